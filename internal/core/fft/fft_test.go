package fft

import (
	"math/big"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/karat/karat/internal/core/family"
	"github.com/karat/karat/internal/core/ntt"
	"github.com/karat/karat/internal/core/workspace"
	"github.com/karat/karat/internal/tests/limbtest"
)

// familyHere returns the family of this CPU that has an FFT, or skips the test.
func familyHere(t *testing.T) family.Family {
	for _, f := range family.Available() {
		if Has(f) {
			return f
		}
	}
	t.Skip("no kernels for the FFT")
	return 0
}

// eachCache runs a test with the true lengths of the caches, and with short ones.
func eachCache(t *testing.T, test func(t *testing.T)) {
	usual := cache
	defer func() { cache = usual }()
	t.Run("usual", test)
	cache.batch, cache.span = 2*runPoints, runPoints
	t.Run("shrunken", test)
}

// sizesTo returns every number of points up to a limit, which -short cuts to a sixteenth.
func sizesTo(limit int) (all []int) {
	if testing.Short() {
		limit /= 16
	}
	for points := pointsFrom(1); points <= limit; points = pointsFrom(points + 1) {
		all = append(all, points)
	}
	return all
}

// longestFor returns the most limbs that both operands of a plan may have, or 0.
func longestFor(p Plan) int {
	n := p.Limbs()
	for n > 0 && !isExact(errorFactor(p.points), p.bits, n, n) {
		n--
	}
	return n
}

// trueProduct is by math/big, or by the NTT where that would be slow.
func trueProduct(x, y []uint64) []uint64 {
	if min(len(x), len(y)) < 2000 {
		return limbtest.Product(x, y)
	}
	z := make([]uint64, len(x)+len(y))
	ntt.Multiplier{Family: family.Best(), Threads: 1}.Mul(z, x, y)
	return z
}

// requireWrapped checks that x·y is z + rest·B^n modulo B^n + 1, where z has n limbs.
func requireWrapped(t *testing.T, z []uint64, rest int64, x, y []uint64) {
	t.Helper()
	n, product := len(z), limbtest.Big(trueProduct(x, y))
	high := new(big.Int).Rsh(product, 64*uint(n))
	product.Sub(product, new(big.Int).Lsh(high, 64*uint(n))).Sub(product, high)
	product.Sub(product, limbtest.Big(z)).Add(product, big.NewInt(rest))
	modulus := limbtest.PowerOfTwo(64 * uint(n))
	require.Zero(t, product.Mod(product, modulus.Add(modulus, big.NewInt(1))).Sign(), "%d limbs by %d, modulo %d", len(x), len(y), n)
}

func TestProductsAtEverySizeAndWidth(t *testing.T) {
	f := familyHere(t)
	eachCache(t, func(t *testing.T) {
		var w workspace.Stack
		defer w.Close()
		source := limbtest.NewSource(1)
		for _, points := range sizesTo(1 << 13) {
			for p := (Plan{points, narrowest}); p.bits <= widest; p.bits++ {
				longest := longestFor(p)
				if longest == 0 {
					continue
				}
				for _, m := range []int{1, min(longest, p.Limbs()/2), 1 + source.IntN(longest), longest} {
					x, y := source.Hard(m), source.Hard([]int{m, 1 + source.IntN(m), longest}[source.IntN(3)])
					precomputed := p.Precompute(f, y, nil)
					check := func(x []uint64, mul func(z []uint64) int64) {
						z, checkFence := limbtest.Fenced(t, min(len(x)+len(y), p.Limbs()))
						if rest := mul(z); len(z) < len(x)+len(y) {
							requireWrapped(t, z, rest, x, y)
						} else {
							limbtest.RequireEqual(t, trueProduct(x, y), z, "Mul", len(x), len(y), points, int(p.bits))
						}
						checkFence()
					}
					check(x, func(z []uint64) int64 { return p.Mul(f, z, x, y, &w) })
					check(y, func(z []uint64) int64 { return p.Mul(f, z, y, y, &w) })
					check(x, func(z []uint64) int64 { return precomputed.Mul(z, x, &w) })
					precomputed.Release()
				}
			}
		}
	})
}

// A top digit that is full, at the end of either half of the points or short of it, has nowhere to carry to.
func TestOperandsOfEveryLengthAndShape(t *testing.T) {
	f, source := familyHere(t), limbtest.NewSource(2)
	var w workspace.Stack
	defer w.Close()
	for p := (Plan{runPoints, narrowest}); p.bits <= widest; p.bits++ {
		z := make([]uint64, p.Limbs())
		for n := 1; n <= p.Limbs(); n++ {
			for shape := range limbtest.Shapes {
				x, y := source.Shape(shape, n), source.Hard(1+source.IntN(p.Limbs()))
				requireWrapped(t, z, p.Mul(f, z, x, y, &w), x, y)
			}
		}
	}
}

func TestPlansHoldWhatTheyAreMadeFor(t *testing.T) {
	source := limbtest.NewSource(3)
	for range limbtest.Rounds(5000) {
		n := 1 + source.IntN(2<<source.IntN(18))
		m := n + source.IntN(n<<source.IntN(6))
		if p := PlanFor(m+n, m, n); !p.IsNone() {
			require.NotPanics(t, func() { p.check(m+n, m, n) })
			require.GreaterOrEqual(t, p.Limbs(), m+n)
		} else {
			require.Greater(t, m+n, 1<<17)
		}
		if p := WrappingPlan(m, n); !p.IsNone() {
			require.NotPanics(t, func() { p.check(min(m+n, p.Limbs()), m, n) })
			require.LessOrEqual(t, m+n-p.Limbs(), min((m+n)/8, n-1))
		}
		if p := SegmentPlan(m, n); !p.IsNone() {
			require.NotPanics(t, func() { p.check(p.Limbs(), p.Limbs()-n, n) })
			require.Less(t, p.Limbs()-n, m)
		}
	}
	require.True(t, PlanFor(MaxLimbs+1, 1, 1).IsNone())
}

func TestAPlanRefusesWhatItsBoundDoesNotCover(t *testing.T) {
	p := PlanFor(1000, 990, 10)
	require.NotPanics(t, func() { p.check(1000, 990, 10) })
	require.Panics(t, func() { p.check(1000, 500, 500) })
	require.Panics(t, func() { p.check(999, 990, 10) })
	require.Panics(t, func() { p.check(p.Limbs(), p.Limbs()+1, 1) })
}
