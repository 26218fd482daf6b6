package fmamul

import (
	"math/big"
	"slices"
	"testing"

	"github.com/karat/karat/internal/tests/floatmode"
	"github.com/karat/karat/internal/tests/limbtest"
)

// In a directed mode a remainder can be nearly D, where the bounds allow D/2. That shows only in the longest
// columns, with digits whose products are just above or below a multiple of D.
func TestEachKernelIgnoresTheFloatingPointState(t *testing.T) {
	needKernels(t)
	for _, digits := range [][2]uint64{{1, 1}, {1, 1<<48 - 1}, {1<<24 - 1, 1<<24 - 1}} {
		x, y := repeatedDigit(digits[0], MaxLong), repeatedDigit(digits[1], MaxShort)
		check := func(kernel string, limbs int, run func(z []uint64)) {
			floatmode.RequireIndependent(t, kernel, func() []uint64 {
				z := make([]uint64, limbs)
				run(z)
				return z
			})
		}
		check("mul", MaxLong+MaxShort, func(z []uint64) { mul(z, x, y) })
		check("square", 2*MaxShort, func(z []uint64) { square(z, y) })
		// With half of each cleared, the differences of the middle columns are those digits.
		clear(x[:MaxShort/2])
		clear(y[MaxShort/2:])
		check("mulBalanced", 2*MaxShort, func(z []uint64) { mulBalanced(z, x[:MaxShort], y) })
	}

	source := limbtest.NewSource(3)
	for width := uint64(narrowest); width <= widest; width++ {
		bits := uint(4*width*min(mostVectors(width), maxVectors) - 2)
		number := new(big.Int).Mod(limbtest.Big(source.Uniform(int(bits/64+1))), limbtest.PowerOfTwo(bits))
		m := newTestModulus(number.SetBit(number.SetBit(number, 0, 1), int(bits-1), 1))
		x, scratch := slices.Repeat([]uint64{wordOf(1)}, len(m.m)), make([]uint64, 2*len(m.m))
		check := func(kernel string, run func(z []uint64)) {
			floatmode.RequireIndependent(t, kernel, func() []uint64 {
				z := slices.Clone(x)
				run(z)
				return z
			})
		}
		check("mulModulo", func(z []uint64) { m.Mul(z, z, x, scratch) })
		check("squareModulo", func(z []uint64) { m.Square(z, scratch, 2) })
	}
}
