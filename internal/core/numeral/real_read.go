package numeral

import (
	"cmp"
	"fmt"
	"io"
	"strconv"
	"unsafe"

	"github.com/karat/karat/internal/core/preempt"
)

// A Real is a number with a point or an exponent, as an integer times 2^Twos·5^Fives. An
// exponent near the limits of an int64 may wrap those around, to as far the other way.
type Real struct {
	Numeral
	Twos, Fives int64

	// Exponent is the written one, or 0. It is of ten if IsDecimal, and otherwise of two.
	Exponent  int64
	IsDecimal bool
}

// ReadReal checks the whole of s against the syntax of a finite Float. Its digits may be kept
// in room. The result has a Radix even after an error, unless s is empty, which gives io.EOF.
func ReadReal(s string, base int, room []byte) (r Real, err error) {
	if s == "" {
		return r, io.EOF
	}
	if base != 0 && base != 2 && base != 8 && base != 10 && base != 16 {
		panic(fmt.Sprintf("karat: invalid number base %d", base))
	}
	c := cursor{s: s, underscores: base == 0}
	r.Negative = c.sign()
	if rest := s[c.at:]; base == 0 && len(rest) > 1 && rest[0] == '0' && prefixBase(rest[1]) != 0 {
		base, c.at, c.afterDigit = prefixBase(rest[1]), c.at+2, true
	}
	r.Radix = RadixOf(cmp.Or(base, 10))
	digits, places := c.digits(r.Radix, room), 0
	if c.skip('.', '.') {
		whole := len(digits)
		digits = c.digits(r.Radix, digits)
		places = len(digits) - whole
	}
	if len(digits) == 0 {
		return r, Fault{kind: missingDigits, offset: c.at}.SyntaxError(s)
	}
	for len(digits) > 0 && digits[0] == '0' {
		digits = digits[1:]
	}
	r.Digits = unsafe.String(unsafe.SliceData(digits), len(digits)) // nothing writes to them again
	r.Twos = -int64(places) * int64(max(r.Radix.Shift(), 1))
	if r.Radix.Base == 10 {
		r.Fives = r.Twos
	}
	if r.IsDecimal = c.skip('e', 'E'); r.IsDecimal || c.skip('p', 'P') {
		if r.Exponent, err = c.exponent(); err != nil {
			return r, err
		}
		if r.Twos += r.Exponent; r.IsDecimal {
			r.Fives += r.Exponent
		}
	}
	switch {
	case c.at == len(s):
		return r, nil
	case s[c.at] == '_' && c.underscores:
		return r, Fault{kind: strayUnderscore, offset: c.at}.SyntaxError(s)
	}
	return r, Fault{kind: badDigit, offset: c.at, base: int(r.Radix.Base)}.SyntaxError(s)
}

// A cursor is a place in the text of a Real.
type cursor struct {
	s           string
	at          int
	underscores bool // may stand between digits
	afterDigit  bool // or after a prefix
}

// skip passes one of two characters, if it is next.
func (c *cursor) skip(a, b byte) bool {
	found := c.at < len(c.s) && (c.s[c.at] == a || c.s[c.at] == b)
	if found {
		c.at, c.afterDigit = c.at+1, false
	}
	return found
}

func (c *cursor) sign() (negative bool) { return c.skip('+', '-') && c.s[c.at-1] == '-' }

// digits appends the run of digits at the cursor, and moves past it. It stops before an underscore
// that is out of place.
func (c *cursor) digits(r *Radix, digits []byte) []byte {
	for {
		start := c.at
		if c.underscores && c.afterDigit && start < len(c.s) && c.s[start] == '_' {
			start++
		}
		n := r.countDigits(c.s[start:])
		if n == 0 {
			return digits
		}
		digits = appendLong(digits, unsafe.Slice(unsafe.StringData(c.s[start:]), n)) // which is only read
		c.at, c.afterDigit = start+n, true
	}
}

func (c *cursor) exponent() (int64, error) {
	var room [24]byte
	digits := append(room[:0], '+')
	if c.sign() {
		digits[0] = '-'
	}
	if digits = c.digits(RadixOf(10), digits); len(digits) == 1 {
		return 0, Fault{kind: missingDigits, offset: c.at}.SyntaxError(c.s)
	}
	exponent, err := strconv.ParseInt(unsafe.String(&digits[0], len(digits)), 10, 64)
	if err != nil {
		return 0, fmt.Errorf("karat: cannot parse %s: the exponent is a %w", Excerpt(c.s, c.at), strconv.ErrRange)
	}
	return exponent, nil
}

// ReadFraction checks the whole of s against the syntax "a/b", where b has no sign and is not 0.
func ReadFraction(s string) (above, below Numeral, ok bool) {
	slash := 0
	for slash < len(s) && s[slash] != '/' {
		slash++
	}
	if slash >= len(s)-1 || s[slash+1] == '+' || s[slash+1] == '-' {
		return above, below, false
	}
	above, first := Read(s[:slash], 0, nil)
	below, second := Read(s[slash+1:], 0, nil)
	return above, below, !first.Failed() && !second.Failed() && below.Digits != ""
}

// isReal reports whether text has the syntax of a Real in base 0.
func isReal(text []byte) bool {
	var room [64]byte
	_, err := ReadReal(unsafe.String(unsafe.SliceData(text), len(text)), 0, room[:0])
	return err == nil
}

// ScanReal is Scan for the characters that can belong to a Real in base 0.
func ScanReal(token []byte, s fmt.ScanState) ([]byte, error) {
	var (
		base, start        = 10, 0 // start is that of the mantissa or the exponent
		hasPoint, exponent bool
	)
	for {
		c, ok, err := nextByte(s, len(token) == 0)
		switch {
		case !ok:
			return token, err
		case int(foldedDigits[c]) < base:
		case (c == '+' || c == '-') && len(token) == start && (start == 0 || exponent && token[start-1] > '9'):
			start++
		case !exponent && len(token) == start+1 && token[start] == '0' && prefixBase(c) != 0:
			base = prefixBase(c)
		case c == '.' && !hasPoint && !exponent:
			hasPoint = true
		case (c|0x20 == 'e' || c|0x20 == 'p') && !exponent && isReal(token):
			base, start, exponent = 10, len(token)+1, true
		case c != '_':
			return token, s.UnreadRune()
		}
		token = append(preempt.Grow(token, 1), c)
	}
}
