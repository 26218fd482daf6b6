package apitest

import (
	"flag"
	"math/bits"
	"runtime"
	"slices"
	"sync"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	. "github.com/karat/karat"
	"github.com/karat/karat/internal/core/family"
	"github.com/karat/karat/internal/tests/limbtest"
	"github.com/karat/karat/internal/tests/rig"
)

var longFlag = flag.Bool("long", false, "run the tests that take minutes and gigabytes")

// lucasLehmer reports whether 2^p − 1 is prime, by p − 2 transformed squarings.
func lucasLehmer(p uint) bool {
	mersenne := new(Nat).Lsh(NewNat(1), p)
	mersenne.Sub(mersenne, NewNat(1))
	minusTwo := new(Nat).Sub(mersenne, NewNat(2))
	s, square, high := NewNat(4), new(Nat), new(Nat)
	for range p - 2 {
		s.Add(square.MulUsing(s, s, NTT), minusTwo)
		for high.Rsh(s, p); len(high.Limbs()) > 0; high.Rsh(s, p) {
			s.Sub(s, square.Lsh(high, p)).Add(s, high)
		}
	}
	return len(s.Limbs()) == 0 || s.Cmp(mersenne) == 0
}

func TestLucasLehmer(t *testing.T) {
	rig.EachFamily(t, func(t *testing.T) {
		prime, composite := uint(44497), uint(44501)
		if testing.Short() || rig.Family() != family.Best() {
			prime, composite = 2281, 2287
		}
		assert.True(t, lucasLehmer(prime))
		assert.False(t, lucasLehmer(composite))
	})
}

func TestSetMaxThreadsReturnsThePreviousLimit(t *testing.T) {
	assert.Equal(t, []int{0, 3, 0}, []int{SetMaxThreads(3), SetMaxThreads(-1), SetMaxThreads(0)})
}

// requireProductResidues checks z = x·y modulo three primes near B, which are
// unrelated to the transform's.
func requireProductResidues(t testing.TB, z, x, y []uint64) {
	for _, p := range []uint64{1<<64 - 59, 1<<64 - 83, 1<<64 - 95} {
		residue := func(x []uint64) (r uint64) {
			for _, limb := range slices.Backward(x) {
				r = bits.Rem64(r, limb, p)
			}
			return r
		}
		high, low := bits.Mul64(residue(x), residue(y))
		assert.Equal(t, bits.Rem64(high, low, p), residue(z), "%d × %d limbs", len(x), len(y))
	}
}

func TestConcurrentProductsShareOperandsAndLeaveNoGoroutine(t *testing.T) {
	defer SetMaxThreads(SetMaxThreads(3))
	source, before := limbtest.NewSource(30), runtime.NumGoroutine()
	x, y := natOf(source.Uniform(140000)), natOf(source.Uniform(3000))
	var callers sync.WaitGroup
	for _, other := range []*Nat{x, y, x, y} {
		callers.Add(1)
		go func() {
			defer callers.Done()
			requireProductResidues(t, new(Nat).Mul(x, other).Limbs(), x.Limbs(), other.Limbs())
		}()
	}
	callers.Wait()
	// A goroutine that has signalled its end may still be on its way out.
	for tries := 0; runtime.NumGoroutine() > before && tries < 1000; tries++ {
		time.Sleep(10 * time.Millisecond)
	}
	assert.LessOrEqual(t, runtime.NumGoroutine(), before)
}

// Contract 5: small work that goes on does not keep a large operation's memory.
func TestLargeScratchIsCollected(t *testing.T) {
	small := natOf(limbtest.Ones(3000))
	liveBytes := func() uint64 {
		for range 4 {
			z := new(Nat).Set(small)
			z.Mul(z, z)
			runtime.GC()
		}
		var stats runtime.MemStats
		runtime.ReadMemStats(&stats)
		return stats.HeapAlloc
	}
	before := liveBytes()
	z := new(Nat).SetLimbs(append(make([]uint64, 0, 1<<18), limbtest.Ones(1<<17)...))
	z.Mul(z, z) // in place, so that it takes a workspace as well as a transform
	require.Len(t, z.Limbs(), 1<<18)
	assert.Less(t, liveBytes(), before+1<<19)
}

func TestLongProducts(t *testing.T) {
	if !*longFlag {
		t.Skip("runs with -long, in about 6 GiB")
	}
	rig.EachFamily(t, func(t *testing.T) {
		if rig.Family() == family.AMD64 {
			t.Skip("the same engine as generic")
		}
		source, z := limbtest.NewSource(31), new(Nat)
		for _, n := range []int{1<<21 + 1, 3 << 21, 1 << 23, 20_000_003, 1 << 25} {
			x, y, ones := new(Nat).SetLimbs(source.Uniform(n)), new(Nat).SetLimbs(source.Shape(4, n-source.IntN(n/2))), new(Nat).SetLimbs(limbtest.Ones(n))
			requireProductResidues(t, z.Mul(x, y).Limbs(), x.Limbs(), y.Limbs())
			requireProductResidues(t, z.Mul(ones, ones).Limbs(), ones.Limbs(), ones.Limbs())
		}
	})
}
