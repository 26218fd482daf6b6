package apitest

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	. "github.com/karat/karat"
	"github.com/karat/karat/internal/command/textbook"
	"github.com/karat/karat/internal/tests/limbtest"
	"github.com/karat/karat/internal/tests/rig"
)

// The textbook algorithms share no code with karat or with math/big, so they are
// a second oracle. A limb is two of their digits.

func digitsOf(limbs []uint64) (x textbook.Digits) {
	for _, limb := range limbs {
		x = append(x, uint32(limb), uint32(limb>>32))
	}
	return x
}

func limbsOfDigits(x textbook.Digits) []uint64 {
	limbs := make([]uint64, (len(x)+1)/2)
	for i, digit := range x {
		limbs[i/2] |= uint64(digit) << (i % 2 * 32)
	}
	return new(Nat).SetLimbs(limbs).Limbs()
}

func TestProductsAgainstTheTextbook(t *testing.T) {
	source, byHand := limbtest.NewSource(40), textbook.New(textbook.MaxBase)
	rig.EachFamily(t, func(t *testing.T) {
		for round := range rig.Rounds(60) {
			longest := []int{12, 40, 500}[round%3]
			x, y := source.Hard(1+source.IntN(longest)), source.Hard(1+source.IntN(longest))
			product, _ := byHand.Long(digitsOf(x), digitsOf(y))
			if longest < 100 {
				product = byHand.Multiply(textbook.Method(source.IntN(3)), digitsOf(x), digitsOf(y))
			}
			want := limbsOfDigits(product)
			limbtest.RequireEqual(t, want, new(Nat).Mul(natOf(x), natOf(y)).Limbs(), "Mul", len(x), len(y))
			for _, a := range algorithms {
				limbtest.RequireEqual(t, want, new(Nat).MulUsing(natOf(x), natOf(y), a).Limbs(), "MulUsing", int(a), len(x), len(y))
			}
		}
	})
}

// A power taken in another base checks Pow and printing together.
func TestPrintedPowersAgainstTheTextbook(t *testing.T) {
	rig.EachFamily(t, func(t *testing.T) {
		const base, exponent = 1_000_000_000, 1500
		power, _ := textbook.New(base).Power(textbook.Digits{base - 1}, exponent)
		var want strings.Builder
		for _, digit := range slices.Backward(power) {
			fmt.Fprintf(&want, "%09d", digit)
		}
		require.True(t, strings.TrimLeft(want.String(), "0") == new(Nat).Pow(NewNat(base-1), exponent).String())
	})
}
