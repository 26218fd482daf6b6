// Package numeral holds the syntax of numbers in text, and converts between digits
// and what needs no long multiplication: chunks of digits, and bit fields.
package numeral

import (
	"fmt"
	"math"
	"math/bits"
)

// MaxBase is the largest base.
const MaxBase = 62

const digitChars = "0123456789abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ"

// A Radix describes a base. Conversions work on chunks: as many digits as fit
// in a limb.
type Radix struct {
	Base        uint64
	ChunkDigits int
	ChunkBase   uint64  // base^ChunkDigits
	DigitBits   float64 // log₂ base
}

var radixes = func() (all [MaxBase + 1]Radix) {
	for base := 2; base <= MaxBase; base++ {
		r := Radix{Base: uint64(base), ChunkBase: 1, DigitBits: math.Log2(float64(base))}
		for ; r.ChunkBase <= math.MaxUint64/r.Base; r.ChunkDigits++ {
			r.ChunkBase *= r.Base
		}
		all[base] = r
	}
	return all
}()

// RadixOf returns the Radix of a base. It panics unless 2 ≤ base ≤ 62.
func RadixOf(base int) *Radix {
	if base < 2 || base > MaxBase {
		panic(fmt.Sprintf("karat: invalid number base %d", base))
	}
	return &radixes[base]
}

// Shift returns the bits in a digit if the base is a power of two, or else 0.
func (r *Radix) Shift() uint {
	if r.Base&(r.Base-1) != 0 {
		return 0
	}
	return uint(bits.TrailingZeros64(r.Base))
}

// MaxDigits bounds the digits in a number of n bits, which are at most
// ⌊n/DigitBits⌋ + 1. Rounding can cost the quotient one more. They are also at most n, or
// 1 for zero, so the bound fits in an int if n does.
func (r *Radix) MaxDigits(n uint64) int {
	return int(min(uint64(float64(n)/r.DigitBits)+2, max(n, 1)))
}

// notADigit is the value of a character that is no digit in any base.
const notADigit = 0xff

// Up to base 36 a letter's case is ignored. Above, capitals follow "z".
var foldedDigits, casedDigits = func() (folded, cased [256]uint8) {
	for c := range cased {
		cased[c] = notADigit
	}
	for value, c := range []byte(digitChars) {
		cased[c] = uint8(value)
	}
	folded = cased
	copy(folded['A':'Z'+1], cased['a':'z'+1])
	return folded, cased
}()

// values maps each character to its value as a digit, which may pass the base.
func (r *Radix) values() *[256]uint8 {
	if r.Base <= 36 {
		return &foldedDigits
	}
	return &casedDigits
}
