package fft

import (
	"math"
	"math/big"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/karat/karat/internal/core/workspace"
	"github.com/karat/karat/internal/tests/limbtest"
)

func TestTheConstantsOfTheBound(t *testing.T) {
	for _, m := range []uint64{3, 5, 7} {
		roundings, e := unit*(m/2+3), oddErrors[m]
		require.GreaterOrEqual(t, e.forward*e.forward, roundings*roundings*m)
		require.GreaterOrEqual(t, e.inverse*e.inverse, roundings*roundings*2)
	}
	for points := pointsFrom(1); points <= maxPoints; points = pointsFrom(points + 1) {
		require.Greater(t, errorFactor(points), uint64(32*unit))
		require.Less(t, errorFactor(points), uint64(256*unit))
	}
	require.Less(t, MaxLimbs+2, 1<<20)
	require.False(t, isExact(256*unit-1, narrowest, MaxLimbs, MaxLimbs))
}

// The longest operands that isExact allows have K·u·‖x‖·‖y‖ ≤ 1/2, by the count of their digits.
func TestIsExactAgainstTheNorms(t *testing.T) {
	for _, points := range sizesTo(maxPoints) {
		for p := (Plan{points, narrowest}); p.bits <= widest; p.bits++ {
			if n := longestFor(p); n > 0 {
				digits := (64*int64(n) + int64(p.bits) - 1) / int64(p.bits)
				twiceError := big.NewInt(2 * int64(errorFactor(points)) * (digits - 1 + 4))
				require.LessOrEqual(t, twiceError.Lsh(twiceError, 2*(p.bits-1)).Cmp(limbtest.PowerOfTwo(53+4)), 0, p)
			}
		}
	}
}

// extremeOperand returns n limbs whose digits are all within 1 of ±2^(b−1).
func extremeOperand(n int, b uint, isNegative func(digit int) bool) []uint64 {
	x := make([]uint64, n+1)
	for digit := 0; uint(digit)*b < 64*uint(n); digit++ {
		field, at := uint64(1)<<(b-1), uint(digit)*b
		if !isNegative(digit) {
			field--
		}
		x[at/64] |= field << (at % 64)
		x[at/64+1] |= field >> (64 - at%64)
	}
	return x[:n]
}

// Each plan takes its longest operands. Their energy is spread at random, or gathered in a few values of the
// transform, which makes those and their roundings as great as they can be.
func TestErrorsStayUnderTheBound(t *testing.T) {
	f, source := familyHere(t), limbtest.NewSource(5)
	var w workspace.Stack
	defer w.Close()
	worst := 0.0
	for _, points := range sizesTo(maxPoints) {
		if testing.Short() && points > 1<<11 {
			break
		}
		following := func(k int) func(int) bool { // the powers of a root of X^2N + 1
			return func(j int) bool { return (int64(j)*int64(2*k+1)+int64(points))%int64(4*points) >= int64(2*points) }
		}
		patterns := []func(int) bool{
			func(int) bool { return false }, func(int) bool { return true }, func(j int) bool { return j%2 == 1 },
			following(0), following(points / 4), following(source.IntN(points)), func(int) bool { return source.IntN(2) == 0 },
		}
		if points > 1<<15 {
			patterns = patterns[source.IntN(len(patterns)):][:1]
		}
		tr := engineOf(f).takeTransform(points)
		a, b := make([]uint64, 2*points), make([]uint64, 2*points)
		for p := (Plan{points, narrowest}); p.bits <= widest; p.bits++ {
			n := longestFor(p)
			if 4*n < p.Limbs() || p.bits < widest && longestFor(Plan{points, p.bits + 1}) > p.Limbs() {
				continue
			}
			for _, pattern := range patterns {
				x, y := extremeOperand(n, p.bits, pattern), extremeOperand(n, p.bits, pattern)
				tr.load(a, x, p.width(), &w)
				tr.load(b, y, p.width(), &w)
				bound := float64(errorFactor(points)) / unit * 0x1p-53 * norm(a) * norm(b)
				require.LessOrEqual(t, bound, 0.5)
				tr.convolve(multiply, a, b, tr.stages, 0)
				worst = max(worst, greatestError(a)/bound)

				// So the nearest integers, from which the errors were measured, are the true coefficients.
				z := make([]uint64, p.Limbs())
				requireWrapped(t, z, tr.store(z, a, p.width(), &w), x, y)
			}
		}
	}
	t.Logf("the greatest error is %.3f of its bound", worst)
	require.Less(t, worst, 1.0)
	require.Greater(t, worst, 0.02, "the operands do not stress the bound")
}

func norm(a []uint64) float64 {
	sum := 0.0
	for _, word := range a {
		sum += math.Float64frombits(word) * math.Float64frombits(word)
	}
	return math.Sqrt(sum)
}

// greatestError returns how far the coefficients are from integers, once they are divided by N.
func greatestError(a []uint64) (greatest float64) {
	points := float64(len(a) / 2)
	for _, word := range a {
		c := math.Float64frombits(word)
		greatest = max(greatest, math.Abs(math.FMA(-math.Round(c/points), points, c))/points)
	}
	return greatest
}
