package apitest

import (
	"math/big"
	"testing"

	"github.com/stretchr/testify/require"

	. "github.com/karat/karat"
	"github.com/karat/karat/internal/tests/limbtest"
	"github.com/karat/karat/internal/tests/rig"
)

// checkRoots takes the roots of r^n − 1, r^n and a number up to (r + 1)^n − 1.
func checkRoots(t *testing.T, source limbtest.Source, r *big.Int, n uint) {
	one, exponent := big.NewInt(1), big.NewInt(int64(n))
	power, below := new(big.Int).Exp(r, exponent, nil), new(big.Int).Sub(r, one)
	last := new(big.Int).Exp(new(big.Int).Add(r, one), exponent, nil)
	gap := new(big.Int).Sub(last, power)
	between := gap.Mod(limbtest.Big(source.Hard(len(gap.Bits()))), gap)
	for _, c := range [][2]*big.Int{
		{new(big.Int).Sub(power, one), below}, {power, r}, {between.Add(between, power), r}, {last.Sub(last, one), r},
	} {
		x := intOf(c[0])
		requireInt(t, c[1], usedInt(source, 4).Root(x, n), "Root", r.BitLen(), int(n))
		if n%2 == 1 {
			requireInt(t, new(big.Int).Neg(c[1]), x.Root(x.Neg(x), n), "a negative root", r.BitLen(), int(n))
		}
	}
}

func TestSqrtBesideSquares(t *testing.T) {
	rig.EachTuning(t, func(t *testing.T) {
		source := limbtest.NewSource(33)
		for round := range rig.Rounds(1500) {
			r := limbtest.Big(source.Hard(1 + source.IntN([]int{1, 2, 5, 12, 150}[round%5])))
			checkRoots(t, source, r.Add(r.Rsh(r, uint(source.IntN(2)*source.IntN(64))), big.NewInt(1)), 2)
		}
	})
	source := limbtest.NewSource(34)
	checkRoots(t, source, limbtest.Big(source.Uniform(rig.Rounds(6000))), 2)
}

// A root of one limb starts from a float64, which is furthest off at 2^64, and steps by a
// remainder whose lost bits count most at 2^32.
func TestSqrtOfTwoLimbsAtItsExtremes(t *testing.T) {
	source := limbtest.NewSource(36)
	for length := uint(32); length <= 64; length++ {
		for i := range rig.Rounds(400) {
			offset := int64(i - 2)
			if i >= 8 {
				offset = source.Int64N(2<<(i%31)) - 1<<(i%31)
			}
			checkRoots(t, source, new(big.Int).Sub(limbtest.PowerOfTwo(length), big.NewInt(offset)), 2)
		}
	}
}

func TestRootsBesidePowers(t *testing.T) {
	source := limbtest.NewSource(35)
	for round := range rig.Rounds(2500) {
		r := limbtest.Big(source.Hard(1 + source.IntN([]int{1, 1, 1, 3, 20}[round%5])))
		r.Add(r.Rsh(r, uint(source.IntN(64))), big.NewInt(1))
		checkRoots(t, source, r, uint(1+source.IntN([]int{5, 12, 70}[round%3])))
	}
	for _, bits := range rig.Around(40, 3) { // floating point finds roots of up to 40 bits
		checkRoots(t, source, limbtest.PowerOfTwo(uint(bits)), uint(rig.Rounds(5001)))
	}
	require.Zero(t, NewInt(5).Root(new(Int), 7).Sign())
}
