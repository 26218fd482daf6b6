package karat

import (
	"fmt"
	"math"
	"math/bits"
)

// MaxBase is the largest base of a number in text.
const MaxBase = 'Z' - 'A' + 1 + 36 // an untyped rune constant, as in math/big

const digitChars = "0123456789abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ"

// A radix describes a base. Conversions work on chunks: as many digits as fit
// in a limb.
type radix struct {
	base        uint64
	chunkDigits int
	chunkBase   uint64   // base^chunkDigits
	divisor     divisor1 // of chunkBase
	digitBits   float64  // log₂ base
}

var radixes = func() (all [MaxBase + 1]radix) {
	for base := 2; base <= MaxBase; base++ {
		r := radix{base: uint64(base), chunkBase: 1, digitBits: math.Log2(float64(base))}
		for ; r.chunkBase <= math.MaxUint64/r.base; r.chunkDigits++ {
			r.chunkBase *= r.base
		}
		r.divisor = newDivisor1(r.chunkBase)
		all[base] = r
	}
	return all
}()

// radixOf panics unless 2 ≤ base ≤ 62.
func radixOf(base int) *radix {
	if base < 2 || base > MaxBase {
		panic(fmt.Sprintf("karat: invalid number base %d", base))
	}
	return &radixes[base]
}

// shift returns the bits in a digit if the base is a power of two, or else 0.
func (r *radix) shift() uint {
	if r.base&(r.base-1) != 0 {
		return 0
	}
	return uint(bits.TrailingZeros64(r.base))
}

// maxDigits bounds the digits in a number of n bits, which are at most
// ⌊n/digitBits⌋ + 1. Rounding can cost the quotient one more.
func (r *radix) maxDigits(n uint64) int { return int(float64(n)/r.digitBits) + 2 }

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
func (r *radix) values() *[256]uint8 {
	if r.base <= 36 {
		return &foldedDigits
	}
	return &casedDigits
}
