package main

import (
	"math"
	"strconv"
	"strings"

	"github.com/karat/karat"
)

// A numeral is the digits of one number, with its prefix and separators removed.
type numeral struct {
	base   int
	digits string // with no leading zero

	// How it was written.
	end            place  // just after the last digit
	spaced, commas bool   // what stood between digits
	joinedByWidth  bool   // only their widths made its lines one number
	zeroOnNewLine  bool   // its last line is a lone 0, perhaps the start of a prefix
	irregular      bool   // its spaces make no regular groups
	separable      bool   // its groups would also be decimal numbers in a row
	groups         int64  // its runs of digits
	lastRun        int64  // the digits after its last separator
	doubt          string // why it may have been meant as several numbers
}

func (n numeral) value() (*karat.Int, error) {
	if n.digits == "" {
		return new(karat.Int), nil
	}
	return karat.ParseInt(n.digits, n.base)
}

// lastGroup returns the digits after the last separator.
func (n numeral) lastGroup() string { return n.digits[max(int64(len(n.digits))-n.lastRun, 0):] }

// endsInPrime reports whether the last group of a decimal numeral may be a prime factor.
func (n numeral) endsInPrime() bool {
	group, err := strconv.ParseInt(n.lastGroup(), 10, 64)
	return err != nil || karat.NewInt(group).ProbablyPrime(0)
}

// log2 returns the logarithm, or −∞ for 0. It reads about 60 bits, so the length of
// a power, up to 2^36, is estimated to far less than a bit.
func (n numeral) log2() float64 {
	if n.digits == "" {
		return math.Inf(-1)
	}
	bitsPerDigit := math.Log2(float64(n.base))
	top := n.digits[:min(len(n.digits), int(63/bitsPerDigit))]
	leading, _ := strconv.ParseUint(top, n.base, 64) // they are digits, and fit
	return math.Log2(float64(leading)) + float64(len(n.digits)-len(top))*bitsPerDigit
}

// A digitBuffer collects digits, from the first that is not 0.
type digitBuffer struct {
	strings.Builder
	base      int
	maxDigits uint64
}

// newDigitBuffer makes room for as many digits as maxBits bits could need.
func newDigitBuffer(base int, maxBits uint64) *digitBuffer {
	return &digitBuffer{base: base, maxDigits: uint64(float64(maxBits)/math.Log2(float64(base))) + 1}
}

// scan takes a run of digits, and returns its length.
func (b *digitBuffer) scan(c *cursor) (length int64, err error) {
	for ; isDigit(c.char, b.base); c.advance() {
		if uint64(b.Len()) == b.maxDigits {
			return 0, c.wrap(errOperandTooLarge)
		}
		if c.char != '0' || b.Len() > 0 {
			b.WriteByte(byte(c.char))
		}
		length++
	}
	return length, nil
}

func isDigit(char rune, base int) bool {
	if '0' <= char && char <= '9' {
		return int(char-'0') < base
	}
	return base == 16 && ('a' <= char && char <= 'f' || 'A' <= char && char <= 'F')
}
