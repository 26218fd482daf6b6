package fft

import (
	"cmp"
	"math"
	"math/big"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/karat/karat/internal/core/workspace"
	"github.com/karat/karat/internal/tests/limbtest"
)

// sumOfDigits returns the number whose digits are in a, times a scale.
func sumOfDigits(tr *transform, a []uint64, b uint, scale float64) *big.Int {
	sum := new(big.Int)
	for j := len(a) - 1; j >= 0; j-- {
		sum.Add(sum.Lsh(sum, b), big.NewInt(int64(math.Float64frombits(a[tr.wordOf(j)])*scale)))
	}
	return sum
}

func TestDigitsAreWithinTheirBounds(t *testing.T) {
	tr, source := engineOf(familyHere(t)).takeTransform(runPoints), limbtest.NewSource(6)
	var w workspace.Stack
	defer w.Close()
	for p := (Plan{runPoints, narrowest}); p.bits <= widest; p.bits++ {
		for n := 1; n <= p.Limbs(); n++ {
			for _, x := range [][]uint64{source.Hard(n), limbtest.Ones(n), extremeOperand(n, p.bits, func(j int) bool { return j%2 == n%2 })} {
				a, checkFence := limbtest.Fenced(t, 2*runPoints)
				tr.load(a, x, p.width(), &w)
				checkFence()
				require.Zero(t, sumOfDigits(tr, a, p.bits, 1).Cmp(limbtest.Big(x)))
				for j := range a {
					limit := [3]int{1 << (p.bits - 1), 1 << p.bits, 0}[1+cmp.Compare(j, (64*n-1)/int(p.bits))] // below, at and above the top
					if digit := math.Float64frombits(a[tr.wordOf(j)]); math.Abs(digit) > float64(limit) {
						t.Fatalf("digit %d of %d limbs is %v, with %d bits", j, n, digit, p.bits)
					}
				}
			}
		}
	}
}

func TestJoiningTheGreatestCoefficients(t *testing.T) {
	tr, source := engineOf(familyHere(t)).takeTransform(runPoints), limbtest.NewSource(7)
	extremes := []float64{0x1p47, -0x1p47, 0x1p47 - 1, -1, 0}
	var w workspace.Stack
	defer w.Close()
	for p := (Plan{runPoints, narrowest}); p.bits <= widest; p.bits++ {
		for round := range 40 {
			a, z := make([]uint64, 2*runPoints), make([]uint64, p.Limbs())
			for i := range a {
				c := extremes[source.IntN(len(extremes))]
				if round < len(extremes) {
					c = extremes[round]
				}
				a[i] = math.Float64bits(c * runPoints)
			}
			want := sumOfDigits(tr, a, p.bits, 1.0/runPoints)
			got := big.NewInt(tr.store(z, a, p.width(), &w))
			require.Zero(t, want.Cmp(got.Add(got.Lsh(got, 64*uint(len(z))), limbtest.Big(z))), p)
		}
	}
}

// The kernels touch no more than the margins that load and store give them.
func TestDigitKernelsAgainstProtectedPages(t *testing.T) {
	e := engineOf(familyHere(t))
	pages := [3]limbtest.Guarded{limbtest.NewGuarded(t, 2*runPoints), limbtest.NewGuarded(t, 2*runPoints), limbtest.NewGuarded(t, 2*runPoints)}
	for p := (Plan{runPoints, narrowest}); p.bits <= widest; p.bits++ {
		for _, upper := range []bool{false, true} {
			x := limbtest.NewSource(8).Uniform(int(p.bits))
			x[len(x)-1] >>= 1
			padded := pages[0].Place(append(append([]uint64{0}, x...), make([]uint64, 4)...), upper)
			a := pages[1].Place(make([]uint64, 2*runPoints), upper)
			e.split(a, &padded[0], 0, p.width())
			low, high := pages[0].Place(make([]uint64, len(x)+1), upper), pages[2].Place(make([]uint64, len(x)+1), upper)
			require.Zero(t, e.join(a, &low[0], &high[0], [2]int64{}, 1, p.width()))
			limbtest.RequireEqual(t, x, low[:len(x)], "split and join", int(p.bits))
		}
	}
}
