// Package ieee takes IEEE 754 numbers apart and rounds to them. It works on their bits, so
// the thread's rounding mode and its treatment of subnormals make no difference.
package ieee

import (
	"math"
	"math/big"
)

// Split returns a finite |f| as m·2^exponent.
func Split(f float64) (m uint64, exponent int64) {
	pattern := math.Float64bits(f) &^ (1 << 63)
	biased := max(pattern>>52, 1)
	return pattern - (biased-1)<<52, int64(biased) - 1075
}

// A Leading is the leading part of a number: ±Bits·2^(Exponent−64). Unless the number is zero,
// the top bit is set. The lowest is sticky: it is also set if any bit was cut off below it.
type Leading struct {
	Negative bool
	Bits     uint64
	Exponent int64
}

// Float32 is [Leading.Float64] for a float32.
func (x Leading) Float32() (float32, big.Accuracy) {
	pattern, accuracy := x.nearest(23, 8)
	return math.Float32frombits(uint32(pattern)), accuracy
}

// Float64 returns the float64 nearest to x, with ties to even, and how it compares with x.
// It may be subnormal, ±0 or ±Inf.
func (x Leading) Float64() (float64, big.Accuracy) {
	pattern, accuracy := x.nearest(52, 11)
	return math.Float64frombits(pattern), accuracy
}

// nearest rounds to a format with fields of these widths.
func (x Leading) nearest(fractionBits, exponentBits int64) (pattern uint64, accuracy big.Accuracy) {
	sign, away := uint64(0), big.Above
	if x.Negative {
		sign, away = 1<<(fractionBits+exponentBits), big.Below
	}
	infinite, biased := int64(1)<<exponentBits-1, x.Exponent+1<<(exponentBits-1)-2
	dropped := 63 - fractionBits + max(1-biased, 0)
	switch {
	case x.Bits == 0:
		return sign, big.Exact
	case biased >= infinite:
		return sign | uint64(infinite)<<fractionBits, away
	case dropped > 64: // x is under half of the least subnormal
		return sign, -away
	}
	// The leading bit adds one to the exponent, and so does a carry from rounding.
	pattern = sign | (uint64(max(biased, 1)-1)<<fractionBits + x.Bits>>dropped)
	switch rest := x.Bits << (64 - dropped); {
	case rest == 0:
		return pattern, big.Exact
	case rest > 1<<63-pattern%2:
		return pattern + 1, away
	}
	return pattern, -away
}
