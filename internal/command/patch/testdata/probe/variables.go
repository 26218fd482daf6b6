package main

import (
	"math"
	"math/big"
	"slices"
)

// Ints, Rats and Floats with a given sign and spare capacity.

// spareWords draws a spare capacity for class 0, 1 or 2: none, a little, or enough for most results.
func spareWords(class, length int) int {
	return [...]int{0, 1 + random.IntN(4), length + 30}[class]
}

// store gives z a copy of the magnitude, in new storage whose spare words are dirty.
func store(z, magnitude *big.Int, negative bool, spare int) *big.Int {
	var words []big.Word
	if n := len(magnitude.Bits()); n+spare > 0 {
		words = make([]big.Word, n+spareWords(spare, n))
		for i := copy(words, magnitude.Bits()); i < len(words); i++ {
			words[i] = ^big.Word(i)
		}
		words = words[:n]
	}
	if z.SetBits(words); negative && z.Neg(z).Sign() == 0 && random.IntN(4) == 0 {
		_ = z.GobDecode([]byte{3}) // a negative zero, which GCD also returns
	}
	return z
}

func newInt(magnitude *big.Int, negative bool, spare int) *big.Int {
	return store(new(big.Int), magnitude, negative, spare)
}

// newRat may leave its fraction unreduced, as an edit through Num does, or with no denominator.
func newRat(numerator *big.Int, negative bool, spare int) *big.Rat {
	z := new(big.Rat)
	if denominator := relative(numerator); denominator.Sign() != 0 {
		store(z.SetInt64(0).Denom(), denominator, false, spare)
	}
	store(z.Num(), numerator, negative, spare)
	return z
}

// sharedPrecision is drawn for each call.
var sharedPrecision uint

func newFloat(mantissa *big.Int, negative bool, spare int) *big.Float {
	// A new mantissa gets 4 spare words, so an earlier value of this length sets the capacity.
	n := len(mantissa.Bits())
	earlier := slices.Repeat([]big.Word{math.MaxUint}, max(0, n+spareWords(spare, n)-4))
	z := new(big.Float).SetInt(new(big.Int).SetBits(earlier)).SetPrec(0).SetInt(mantissa)
	exponent := oneOf(random.IntN(600)-300, random.IntN(600)-300, random.IntN(70), random.IntN(3), 0, -random.IntN(1500))
	z.SetMantExp(z, exponent-mantissa.BitLen()).SetMode(roundingMode())
	switch random.IntN(12) {
	case 0:
		z.SetInf(false)
	case 1, 2, 3, 4, 5:
		z.SetPrec(precision())
	case 6, 7, 8, 9: // programs mostly use one precision, and fill it
		z.SetPrec(sharedPrecision).Add(z, new(big.Float).SetMantExp(z, -int(sharedPrecision)+random.IntN(3)))
	}
	if negative {
		z.Neg(z)
	}
	return z
}
