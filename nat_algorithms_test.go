package karat

import (
	"math"
	"math/big"
	"slices"
	"sync/atomic"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/karat/karat/internal/core/parallel"
	"github.com/karat/karat/internal/core/sieve"
	"github.com/karat/karat/internal/core/workspace"
	"github.com/karat/karat/internal/tests/limbtest"
	"github.com/karat/karat/internal/tests/rig"
)

// The bounds and the parts of algorithms that the public API does not show.

// What lehmer promises is what keeps mulPair and the half-GCD within their bounds.
func TestLehmerKeepsItsBounds(t *testing.T) {
	source, floor := limbtest.NewSource(32), new(big.Int).Lsh(big.NewInt(3), 64)
	for range rig.Rounds(50000) {
		a, b := source.Hard(2), source.Hard(2)
		m, _ := lehmer(a[1], a[0], b[1], b[0], 0)
		require.True(t, m.m00+m.m01 < 1<<63 && m.m10+m.m11 < 1<<63 && m.m00*m.m11-m.m01*m.m10 == 1)
		term := func(f uint64, x []uint64) *big.Int { return limbtest.Big(limbtest.Product(x, []uint64{f})) }
		x, y := term(m.m11, a), term(m.m00, b)
		x.Sub(x, term(m.m01, b))
		y.Sub(y, term(m.m10, a))
		require.True(t, m.m01|m.m10 == 0 || x.Cmp(floor) >= 0 && y.Cmp(floor) >= 0)
	}
}

// Each half of Baillie–PSW is fooled by just the composites that are known to fool
// it: OEIS A001262 and A217719.
func TestPseudoprimesOfEachHalf(t *testing.T) {
	var w workspace.Stack
	defer w.Close()
	const limit = 40000
	primes := sieve.New(limit, &w)
	var strong, lucas []uint64
	for n := uint64(5); n < limit; n += 2 {
		mark, prime := w.Mark(), primes.IsPrime(n)
		r := newRing([]uint64{n}, n%8, &w) // by Montgomery's method, and by division
		if r.strongProbablePrime([]uint64{2}, &w) != prime {
			strong = append(strong, n)
		}
		if r.lucasProbablePrime(&w) != prime {
			lucas = append(lucas, n)
		}
		w.Release(mark)
		if NewInt(int64(n)).ProbablyPrime(0) != prime {
			require.Fail(t, "ProbablyPrime is wrong", n)
		}
	}
	assert.Equal(t, []uint64{2047, 3277, 4033, 4681, 8321, 15841, 29341}, strong)
	assert.Equal(t, []uint64{989, 3239, 5777, 10877, 27971, 29681, 30739, 31631, 39059}, lucas)
}

// An estimate that is too high would refuse a result that fits.
func TestEstimatesAreJustBelow(t *testing.T) {
	for _, n := range []uint64{40, 257, 5000, 1 << 40, math.MaxInt64} {
		for _, k := range []uint64{17, 20} {
			gap := log2(new(Int).Binomial(int64(n), int64(k)).abs.limbs) - log2Binomial(n, k)
			require.True(t, gap > -1e-12 && gap < 1/(4*float64(k)), "C(%d, %d): %g", n, k, gap)
			gap = log2(new(Int).MulRange(int64(n-k), int64(n)).abs.limbs) - log2Range(n-k, n)
			require.True(t, gap > -1e-12 && gap < 0.01, "%d to %d: %g", n-k, n, gap)
		}
	}
}

func TestVectorMillerRabin(t *testing.T) {
	number := func(hex string) []uint64 {
		x, ok := new(Nat).SetString(hex, 16)
		require.True(t, ok)
		return x.limbs
	}
	rig.EachFamily(t, func(t *testing.T) {
		for _, s := range limbtest.ReadVectors(t, "boringssl/miller_rabin_tests.txt", "Result") {
			var w workspace.Stack
			r := newRing(number(s["W"]), 1000, &w)
			require.Equal(t, s["Result"] == "PossiblyPrime", r.strongProbablePrime(number(s["B"]), &w), s)
			r.close()
			w.Close()
		}
	})
}

// A spoilt reciprocal, divisor or matrix does what a wrong product would.
func TestCorrectionsStopAtTheirBounds(t *testing.T) {
	var w workspace.Stack
	source := limbtest.NewSource(51)
	v, q := limbtest.Ones(20), make([]uint64, 10)
	assert.PanicsWithValue(t, wrongResult, func() {
		d := newBarrett(v, len(q), 1, &w)
		clear(d.reciprocal.limbs)
		d.divide(q, source.Uniform(30), &w)
	})
	assert.PanicsWithValue(t, wrongResult, func() {
		// Without its top bit the divisor gives an estimate that is far too large.
		divShortQuotient(q[:2], []uint64{0, 0, 0, 1, 1}, []uint64{allOnes, 1, 1}, divisor2{}, &w)
	})
	assert.PanicsWithValue(t, wrongResult, func() {
		numbers := pair{{5, 5, 1}, {5, 5, 1}}
		numbers.reduceLow(2, &[2]pair{{{1}, {allOnes}}, {{0}, {1}}}, &w)
	})
}

// e·v wraps to 0 here, for the v factors of two in x. Through the API that needs a modulus of 2^32 bits.
func TestPowerModuloTwosCountsFactorsWithoutWrapping(t *testing.T) {
	var w workspace.Stack
	defer w.Close()
	assert.Empty(t, powerModuloTwos([]uint64{0, 1}, []uint64{1 << 58}, 1<<60, &w))
}

// Operands above maxKernelLimbs go in pieces. The loop over the whole, which TestMulPair checks, is the oracle.
func TestMulPairCarriesBetweenPieces(t *testing.T) {
	source := limbtest.NewSource(52)
	for _, minus := range []uint64{0, allOnes} {
		const n = 2*maxKernelLimbs + 1
		x, y, m := source.Uniform(n), source.Uniform(n), source.Uniform(4)
		p, q, r, s := m[0]>>1, m[1]>>1, m[2]>>1, m[3]>>1
		wantX, wantY := slices.Clone(x), slices.Clone(y)
		wantHighX, wantHighY := mulPairAfter(wantX, wantY, p, q, r, s, minus, q&minus, r&minus)
		highX, highY := mulPair(x, y, p, q, r, s, minus)
		limbtest.RequireEqual(t, append(wantX, wantHighX), append(x, highX), "x from mulPair")
		limbtest.RequireEqual(t, append(wantY, wantHighY), append(y, highY), "y from mulPair")
	}
}

// A caller may run these in a loop, with no mark of its own.
func TestWorkWithNoResultInScratchReleasesAllOfIt(t *testing.T) {
	var w workspace.Stack
	defer w.Close()
	source, prime := limbtest.NewSource(53), mersenne(521).abs.limbs
	x, y, z, r := source.Uniform(40), source.Uniform(30), make([]uint64, 71), newRing(prime, 1000, &w)
	d := newSharedDivisor(y, len(x), 1, &w)
	defer d.release()
	for name, work := range map[string]func(){
		"mul":                      func() { mul(z[:70], x, y, &w) },
		"mulLow":                   func() { mulLow(z[:50], x, y, &w) },
		"addProduct":               func() { addProduct(z, x, y, &w) },
		"powerLow":                 func() { powerLow(z, x, 5, &w) },
		"sharedDivisor.divide":     func() { d.divide(z[:11], z[11:], x, &w) },
		"jacobi":                   func() { jacobi(x, prime, &w) },
		"strongProbablePrime":      func() { r.strongProbablePrime(x, &w) },
		"strongProbablePrimeToAll": func() { r.strongProbablePrimeToAll([][]uint64{x, y}, &w) },
		"lucasProbablePrime":       func() { r.lucasProbablePrime(&w) },
		"probablyPrime":            func() { probablyPrime(prime, 1, &w) },
	} {
		mark := w.Mark()
		work()
		assert.Equal(t, mark, w.Mark(), name)
	}
}

// Two workers on one level would race, and one's transforms would never be released.
func TestEachLevelIsPreparedOnce(t *testing.T) {
	group := parallel.NewGroup(2, nil)
	defer group.Close()
	for count := range 6 {
		calls := make([]atomic.Int32, count)
		eachLevel(group, count, func(level int, _ *workspace.Stack) { calls[level].Add(1) })
		for level := range calls {
			assert.Equal(t, int32(1), calls[level].Load(), "level %d of %d", level, count)
		}
	}
}

// SetBits calls this only where a Word has 32 bits.
func TestJoinWordsKeepsTheLimitToTheBit(t *testing.T) {
	rig.LowerLimit(t, 95)
	assert.Equal(t, []uint64{2<<32 | 1, 1 << 30}, joinWords([]Word{1, 2, 1 << 30, 0}))
	limbtest.RequirePanicsWith(t, ErrTooLarge, func() { joinWords([]Word{1, 2, 1 << 31}) })
}

func TestAppendOnThreadsUsesABufferThatJustFits(t *testing.T) {
	forkEarly(t)
	defer SetMaxThreads(SetMaxThreads(2))
	want := new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(16*forkLimbs*chunkDigits)), nil)
	x := new(Int).SetBig(want) // its top chunk has one digit
	buf := make([]byte, len(want.String()))
	x.Append(buf[:0], 10)
	assert.True(t, want.String() == string(buf))
}
