package karat

import (
	"math/big"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/karat/karat/internal/limbtest"
)

func TestReciprocalOfTwoLimbs(t *testing.T) {
	source := limbtest.NewSource(16)
	cube := new(big.Int).Sub(powerOfTwo(192), big.NewInt(1))
	for range 5000 {
		d := source.Hard(2)
		d[1] |= 1 << 63
		want := limbtest.Limbs(new(big.Int).Quo(cube, limbtest.Big(d)), 2)
		require.Equal(t, want[0], newDivisor2(d[1], d[0]).reciprocal, "%#x", d)
	}
}

// checkDivision divides q·y + r by y, for the remainders at the edges and one
// between. Quotients and divisors with long runs force the rare corrections.
func checkDivision(t *testing.T, source limbtest.Source, q, y []uint64) {
	bigY, divisor := limbtest.Big(y), natOf(y)
	product := new(big.Int).Mul(limbtest.Big(q), bigY)
	between := new(big.Int).Rem(limbtest.Big(source.Hard(len(y))), bigY)
	for _, r := range []*big.Int{new(big.Int), between, new(big.Int).Sub(bigY, big.NewInt(1))} {
		x := natOfBig(new(big.Int).Add(product, r))
		gotQ, gotR := usedNat(source, len(q)+2).QuoRem(x, divisor, usedNat(source, 3))
		limbtest.RequireEqual(t, q, gotQ.limbs, "a quotient", len(q), len(y))
		requireNat(t, r, gotR, "a remainder", len(q), len(y))
		x.QuoRem(x, divisor, x)
		requireNat(t, r, x, "a remainder alone", len(q), len(y))
	}
}

func TestDivisionOfBuiltDividends(t *testing.T) {
	eachTuning(t, func(t *testing.T) {
		source := limbtest.NewSource(17)
		for round := range limbtest.Rounds(3000) {
			longest := []int{3, 6, 6, 20, 70}[round%5]
			checkDivision(t, source, source.Hard(source.IntN(longest)), source.Hard(1+source.IntN(longest)))
		}
	})
}
