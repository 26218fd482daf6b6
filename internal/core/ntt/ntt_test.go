package ntt

import (
	"math/big"
	"math/bits"
	"slices"
	"sync"
	"sync/atomic"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/karat/karat/internal/core/family"
	"github.com/karat/karat/internal/tests/limbtest"
)

// eachEngine runs a test once for each engine that this CPU has.
func eachEngine(t *testing.T, test func(t *testing.T, m Multiplier)) {
	limbtest.EachFamily(t, func(t *testing.T, f family.Family) {
		if f != family.Generic && engineOf(f) == &portable {
			t.Skip("the same engine as generic")
		}
		test(t, Multiplier{Family: f, Threads: 3})
	})
}

// shrinkCache makes transforms from 8,192 residues up large and parallel.
func shrinkCache(t *testing.T) {
	old := cache
	t.Cleanup(func() { cache = old })
	cache.batch, cache.strip, cache.piece, cache.small, cache.span, cache.parallel = 64, 2048, group, 4096, 16, 256
}

// narrowTo makes the widths with less slack seem inexact.
func narrowTo(t *testing.T, slack int) {
	old := widths
	t.Cleanup(func() { widths = old })
	for i := range slack {
		widths[i].maxTerms = 0
	}
}

// eachLayout runs a test on small and large transforms, with whole and narrow widths.
func eachLayout(t *testing.T, test func(t *testing.T, m Multiplier)) {
	eachEngine(t, func(t *testing.T, m Multiplier) {
		for name, layout := range map[string]struct {
			large bool
			slack int
		}{"plain": {false, 0}, "narrow": {false, 8}, "large": {true, 0}, "large and narrow": {true, 1}} {
			t.Run(name, func(t *testing.T) {
				if layout.large {
					shrinkCache(t)
				}
				narrowTo(t, layout.slack)
				test(t, m)
			})
		}
	})
}

func checkMul(t *testing.T, m Multiplier, x, y []uint64) {
	z, checkFence := limbtest.Fenced(t, len(x)+len(y))
	m.Mul(z, x, y)
	limbtest.RequireEqual(t, limbtest.Product(x, y), z, "Mul", len(x), len(y))
	checkFence()
}

// Every multiple of a group is a length of transform up to 2,048, and every
// multiple of a row from there on.
func TestMulAroundEveryLength(t *testing.T) {
	eachLayout(t, func(t *testing.T, m Multiplier) {
		source, e := limbtest.NewSource(1), engineOf(m.Family)
		for length := group; length <= 16384; length = e.newPlan(length + 1).length {
			if testing.Short() && source.IntN(12) != 0 {
				continue
			}
			for d := -2; d <= 2; d++ {
				total := widthFor(1).limbs(length) + 1 + d
				n := total/2 - source.IntN(2)*source.IntN(total/4)
				x := source.Hard(total - n)
				if d == 0 || length < 2048 {
					checkMul(t, m, limbtest.Ones(total-n), limbtest.Ones(n))
					checkMul(t, m, x[:total/2], x[:total/2])
				}
				checkMul(t, m, x, source.Hard(n))
			}
		}
	})
}

func TestMulAtEveryWidth(t *testing.T) {
	eachEngine(t, func(t *testing.T, m Multiplier) {
		xs, ys, zs := limbtest.NewGuarded(t, 200), limbtest.NewGuarded(t, 200), limbtest.NewGuarded(t, 400)
		source := limbtest.NewSource(2)
		for slack := range widths {
			narrowTo(t, slack)
			for n := 1; n < 20+limbtest.Rounds(180); n++ {
				upper := source.IntN(4) > 0
				x, y := xs.Place(source.Hard(n), upper), ys.Place(source.Hard(1+source.IntN(n)), upper)
				z := zs.Place(make([]uint64, len(x)+len(y)), upper)
				m.Mul(z, x, y)
				limbtest.RequireEqual(t, limbtest.Product(x, y), z, "Mul", slack, len(x), len(y))
			}
		}
	})
}

func TestUnbalancedProducts(t *testing.T) {
	eachLayout(t, func(t *testing.T, m Multiplier) {
		source, segmented := limbtest.NewSource(3), 0
		for round := range 6 + limbtest.Rounds(50) {
			n := 1 + source.IntN([]int{3, 200, 3000}[round%3])
			long := 2*n + source.IntN(30000)
			if segmentSize(long, n) != 0 {
				segmented++
			}
			checkMul(t, m, source.Hard(long), source.Hard(n))
			checkMul(t, m, limbtest.Ones(long), limbtest.Ones(n))
		}
		assert.Positive(t, segmented)
	})
}

func TestPrecomputedAndWrappedProducts(t *testing.T) {
	eachLayout(t, func(t *testing.T, m Multiplier) {
		source := limbtest.NewSource(4)
		for round := range 3 + limbtest.Rounds(24) {
			least := 1 + source.IntN([]int{100, 1000, 9000}[round%3])
			n := WrapLen(least)
			require.GreaterOrEqual(t, n, least)
			require.Equal(t, n, WrapLen(n))
			modulus := limbtest.Big(limbtest.Ones(n))
			reduced := func(x []uint64) []uint64 { return limbtest.Limbs(new(big.Int).Mod(limbtest.Big(x), modulus), n) }

			y := source.Hard(n - source.IntN(2)*source.IntN(n))
			precomputed, wrapped := m.Precompute(y, n), m.PrecomputeWrapped(y, n)
			for _, x := range [][]uint64{limbtest.Ones(n), source.Hard(n), source.Hard(1 + source.IntN(n)), y} {
				want := limbtest.Product(x, y)
				z := slices.Repeat([]uint64{limbtest.Junk}, len(want))
				precomputed.Mul(z, x)
				limbtest.RequireEqual(t, want, z, "Precomputed.Mul", len(x), len(y))

				want, z = reduced(want), z[:0]
				z = append(z, make([]uint64, n)...)
				m.MulWrapped(z, x, y)
				limbtest.RequireEqual(t, want, reduced(z), "MulWrapped", n, len(x), len(y))
				clear(z)
				wrapped.MulWrapped(z, x)
				limbtest.RequireEqual(t, want, reduced(z), "Precomputed.MulWrapped", n, len(x), len(y))
			}
			precomputed.Release()
			wrapped.Release()
		}
	})
}

func TestMisuseIsRefused(t *testing.T) {
	var m Multiplier
	x := limbtest.Ones(500)
	assert.Panics(t, func() { m.MulWrapped(make([]uint64, 501), x, x) })
	assert.Panics(t, func() { m.Precompute(x[:10], 10).Mul(make([]uint64, 510), x) })
}

// checkOnes checks (B^m − 1)(B^n − 1) = (B^n − 2)·B^m + (B^m − B^n) + 1.
func checkOnes(t *testing.T, multiplier Multiplier, m, n int) {
	x, z, want := limbtest.Ones(m), make([]uint64, m+n), limbtest.Ones(m+n)
	clear(want[:n])
	want[0]++
	want[m]--
	multiplier.Mul(z, x, x[:n])
	limbtest.RequireEqual(t, want, z, "all ones", m, n)
}

// All-ones operands drive every coefficient to its bound.
func TestOnesAtTheTopOfEachPlan(t *testing.T) {
	eachEngine(t, func(t *testing.T, m Multiplier) {
		for n := group / 2; n <= limbtest.Rounds(1<<20); n *= 2 {
			checkOnes(t, m, n+1, n)
			checkOnes(t, m, n, n)
		}
		if widest := int(widths[0].maxTerms); !testing.Short() || widest < 1<<16 {
			checkOnes(t, m, widest, widest)
			checkOnes(t, m, widest+1, widest+1)
		}
	})
}

func TestResultsDoNotDependOnThreads(t *testing.T) {
	source := limbtest.NewSource(5)
	x, y := source.Uniform(70001), source.Uniform(66000)
	want, z := make([]uint64, len(x)+len(y)), make([]uint64, len(x)+len(y))
	Multiplier{Family: family.Generic, Threads: 1}.Mul(want, x, y)
	eachEngine(t, func(t *testing.T, m Multiplier) {
		for _, m.Threads = range []int{0, 2, 64} {
			clear(z)
			m.Mul(z, x, y)
			limbtest.RequireEqual(t, want, z, "Mul", m.Threads)
		}
	})
}

func TestAPanicInAnyWorkerReachesTheCaller(t *testing.T) {
	const workers = 3
	for guilty := range workers {
		var started sync.WaitGroup
		var finished atomic.Int32
		started.Add(workers)
		assert.PanicsWithValue(t, "a fault", func() {
			(&job{workers: workers}).inParallel(workers, func(_ *job, worker, _ int) {
				started.Done()
				if started.Wait(); worker == guilty {
					panic("a fault")
				}
				finished.Add(1)
			})
		})
		assert.EqualValues(t, workers-1, finished.Load())
	}
}

// An operand has up to 2^30 limbs, and a product of two may wrap around.
func TestTheWidthsReachTheLongestOperands(t *testing.T) {
	if bits.UintSize == 32 {
		t.Skip("no operand is so long")
	}
	longest := 1 << (bits.UintSize/2 - 2)
	assert.NotPanics(t, func() { widthFor(longest) })
	assert.GreaterOrEqual(t, WrapLen(longest+1), longest+1)
	assert.NotPanics(t, func() { ShortWrapLen(longest, longest) })
}

func TestShorterTransformsShareTablesWithinABound(t *testing.T) {
	e := &engine{leaf: portable.leaf, factorWords: portable.factorWords, encode: portable.encode}
	long := e.tablesFor(1<<14, 1<<14, nil)
	near := e.tablesFor(1<<11, 1<<11, nil)
	assert.Same(t, &long.forward[0][0], &near.forward[0][0])
	assert.NotEqual(t, long.garner, near.garner)
	assert.Equal(t, 1<<10/(2*e.leaf), e.tablesFor(1<<10, 1<<10, nil).twiddles)
}
