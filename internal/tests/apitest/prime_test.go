package apitest

import (
	"bytes"
	"cmp"
	"context"
	cryptorand "crypto/rand"
	"errors"
	"fmt"
	"io"
	"math"
	"math/big"
	randv1 "math/rand"
	"math/rand/v2"
	"runtime"
	"slices"
	"testing"
	"testing/iotest"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	. "github.com/karat/karat"
	"github.com/karat/karat/internal/core/family"
	"github.com/karat/karat/internal/tests/exact"
	"github.com/karat/karat/internal/tests/limbtest"
	"github.com/karat/karat/internal/tests/rig"
)

func TestHardCompositesAndPrimes(t *testing.T) {
	one := NewInt(1)
	mersenne := func(p uint) *Int { return new(Int).Sub(new(Int).Lsh(one, p), one) }
	fermat := func(n uint) *Int { return new(Int).Add(new(Int).Lsh(one, 1<<n), one) }
	// Composite Mersenne and Fermat numbers, and squares of Wieferich primes, are strong
	// pseudoprimes to base 2.
	composites := []*Int{mersenne(67), mersenne(257), mersenne(523), fermat(5), fermat(7), fermat(10), NewInt(1093 * 1093), NewInt(3511 * 3511),
		NewInt(3215031751), NewInt(3825123056546413051), new(Int).Mul(mersenne(521), mersenne(521)), NewInt(-7), one, {}}
	// Chernick: three primes 6k + 1, 12k + 1 and 18k + 1 make a Carmichael number.
	for _, start := range []int64{1, 1 << 20, 1 << 58} {
		for k, found := start, 0; found < 3; k++ {
			a, b, c := big.NewInt(6*k+1), big.NewInt(12*k+1), big.NewInt(18*k+1)
			if a.ProbablyPrime(0) && b.ProbablyPrime(0) && c.ProbablyPrime(0) {
				composites, found = append(composites, intOf(a.Mul(a, b.Mul(b, c)))), found+1
			}
		}
	}
	check := func(t *testing.T) {
		for _, x := range composites {
			assert.False(t, x.ProbablyPrime(0), x)
		}
		for _, x := range []*Int{NewInt(2), NewInt(101), NewInt(103), fermat(4), mersenne(61), mersenne(127), mersenne(521), mersenne(607)} {
			assert.True(t, x.ProbablyPrime(2) && x.ProbablyPrime(15), x)
		}
	}
	rig.EachEngine(t, check)
	rig.UseFamily(t, rig.Family())
	*rig.Tuned() = rig.LowThresholds["lowest"]
	t.Run("by division", check)
}

func TestNextPrime(t *testing.T) {
	source := limbtest.NewSource(44)
	// The last is followed by a gap of 1,132, many times the window.
	starts := []*big.Int{big.NewInt(-5), new(big.Int).SetUint64(1<<64 - 59), big.NewInt(1<<32 - 5), big.NewInt(1693182318746371)}
	for n := range int64(130) {
		starts = append(starts, big.NewInt(n))
	}
	for range rig.Rounds(30) {
		starts = append(starts, hardModulus(source, 20+source.IntN(300)))
	}
	// The search crosses a power of two, where lanes change their R. The number after 2^523 − 2
	// passes the screen, and is composite.
	for _, bits := range []uint{128, 256, 258, 259, 518, 523} {
		power := new(big.Int).Lsh(big.NewInt(1), bits)
		starts = append(starts, power.Sub(power, big.NewInt(2)))
	}
	wants := make([]*big.Int, len(starts))
	for i, x := range starts {
		for wants[i] = new(big.Int).Add(x, big.NewInt(1)); !wants[i].ProbablyPrime(0); {
			wants[i].Add(wants[i], big.NewInt(1))
		}
	}
	rig.EachEngine(t, func(t *testing.T) {
		for i, x := range starts {
			z := intOf(x)
			requireInt(t, wants[i], z.NextPrime(z), "NextPrime", x.BitLen())
		}
	})
}

func TestRandSafePrime(t *testing.T) {
	defer SetMaxThreads(SetMaxThreads(1))
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(4)) // which bounds the workers
	rig.EachEngine(t, func(t *testing.T) {
		for _, bits := range []int{3, 4, 5, 6, 7, 8, 9, 16, 32, 33, 34, 63, 64, 65, 66, 128, 259} {
			for seed := range byte(1 + 60/bits) {
				var first *Int
				for _, threads := range []int{1, 2, 64} {
					SetMaxThreads(threads)
					p, err := RandSafePrime(t.Context(), rand.NewChaCha8([32]byte{seed}), bits)
					require.NoError(t, err)
					require.True(t, p.BitLen() == bits && exact.IsSafePrime(bigOf(p)), "%v for %d bits", p, bits)
					require.Equal(t, bits != 4 && bits != 5, p.Bit(bits-2) == 1, p)
					first = cmp.Or(first, p)
					require.Zero(t, first.Cmp(p), "%d bits on %d threads", bits, threads)
				}
			}
		}
	})
}

// At this length a search has four workers, and now and then two of them find a prime at once.
// The root package's tests force that to happen, in either order.
func TestSafePrimesDoNotDependOnThreads(t *testing.T) {
	defer SetMaxThreads(SetMaxThreads(1))
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(7))
	for seed := range byte(limbtest.Rounds(20)) {
		var primes []*Int
		for _, threads := range []int{1, 7} {
			SetMaxThreads(threads)
			p, err := RandSafePrime(t.Context(), rand.NewChaCha8([32]byte{seed}), 320)
			require.NoError(t, err)
			primes = append(primes, p)
		}
		requireInt(t, bigOf(primes[0]), primes[1], "the prime on 7 threads", int(seed))
	}
}

// A cycle is a reader that repeats some bytes. It fails after 64 KiB, so that a function which
// would draw for ever fails its test.
type cycle struct {
	period []byte
	given  int
}

func (c *cycle) Read(p []byte) (int, error) {
	if c.given > 1<<16 {
		return 0, errors.New("the draws do not end")
	}
	for i := range p {
		p[i] = c.period[c.given%len(c.period)]
		c.given++
	}
	return len(p), nil
}

// requireFirstPrime checks that one draw gives the prime of exact.FirstPrimeFrom, on any number of threads.
func requireFirstPrime(t *testing.T, period []byte, bits int, safe bool) {
	t.Helper()
	drawn := bytes.Repeat(period, bits)[:(bits+7)/8]
	want := exact.FirstPrimeFrom(drawn, bits, safe)
	defer SetMaxThreads(SetMaxThreads(0))
	for _, threads := range []int{1, math.MaxInt} {
		SetMaxThreads(threads)
		random, search := &cycle{period: period}, RandPrime
		if safe {
			search = func(random io.Reader, bits int) (*Int, error) { return RandSafePrime(t.Context(), random, bits) }
		}
		p, err := search(random, bits)
		require.NoError(t, err, "%d bits from %x", bits, period)
		requireInt(t, want, p, fmt.Sprintf("the prime from %x", period), bits)
		require.Equal(t, len(drawn), random.given, "bytes read")
	}
}

func TestRandomPrimesFromAnyReader(t *testing.T) {
	periods := [][]byte{{0}, {0xff}, {0xaa}, {0xff, 0xfe}, {0xff, 0xff, 0, 1}}
	for bits := 2; bits <= 10+limbtest.Rounds(190); bits++ {
		for _, period := range periods {
			if requireFirstPrime(t, period, bits, false); bits > 2 && bits <= 10+limbtest.Rounds(60) {
				requireFirstPrime(t, period, bits, true)
			}
		}
	}
	for bits := 3; bits <= 8; bits++ {
		for start := range 1 << (bits - 1) {
			requireFirstPrime(t, []byte{byte(start)}, bits, false)
			requireFirstPrime(t, []byte{byte(start)}, bits, true)
		}
	}
}

func TestRandPrimeGoesOnAfterAnEmptyWindow(t *testing.T) {
	p, err := RandPrime(&cycle{period: []byte{0}}, 98)
	require.NoError(t, err)
	assert.Equal(t, "421", p.Sub(p, new(Int).Lsh(NewInt(3), 96)).String())
}

// The last prime of a length must be found, and the candidate after it must lead to the first. No
// candidate may be longer, which the limit would turn into a panic.
func TestRandomPrimesAtTheTopOfTheRange(t *testing.T) {
	for _, bits := range []int{33, 63, 64, 65, 128, 129} {
		rig.LowerLimit(t, uint64(bits))
		last := limbtest.PowerOfTwo(uint(bits))
		for !last.Sub(last, big.NewInt(1)).ProbablyPrime(0) {
		}
		for _, nudge := range []int64{-2, 0, 2} {
			drawn := new(big.Int).Add(last, big.NewInt(nudge)).Bytes()
			requireFirstPrime(t, drawn, bits, false)
			requireFirstPrime(t, drawn, bits, true)
		}
	}
}

// silent is a reader that gives a byte on every so many calls, and nothing on the others.
type silent struct{ every, calls int }

func (s *silent) Read(p []byte) (int, error) {
	if s.calls++; s.calls%s.every != 0 {
		return 0, nil
	}
	return copy(p, []byte{1}), nil
}

func TestReadersThatMakeNoProgress(t *testing.T) {
	z := modulusOf(t, big.NewInt(101)).NewResidue()
	for name, draw := range map[string]func(random io.Reader) error{
		"RandInt":       func(random io.Reader) error { _, err := RandInt(random, NewInt(1<<40)); return err },
		"RandPrime":     func(random io.Reader) error { _, err := RandPrime(random, 40); return err },
		"RandSafePrime": func(random io.Reader) error { _, err := RandSafePrime(t.Context(), random, 40); return err },
		"SetRandom":     func(random io.Reader) error { _, err := z.SetRandom(random); return err },
	} {
		assert.ErrorIs(t, draw(&silent{every: 1 << 20}), io.ErrNoProgress, name)
		assert.NoError(t, draw(&silent{every: 1 << 15}), name)
		assert.NoError(t, draw(iotest.DataErrReader(bytes.NewReader(make([]byte, 17)))), name)
	}
}

// stuckSource is a source for math/rand whose bits are all ones, until it has given 2^16 numbers.
type stuckSource struct{ given int }

func (s *stuckSource) Seed(int64) {}

func (s *stuckSource) Int63() int64 {
	if s.given++; s.given > 1<<16 {
		panic("the draws do not end")
	}
	return math.MaxInt64
}

func TestRejectionSamplingEnds(t *testing.T) {
	const stuck = "karat: RandInt: the reader is not random: 256 draws in a row were too large"
	for _, limit := range []*big.Int{big.NewInt(3), big.NewInt(255), big.NewInt(257), limbtest.Big([]uint64{1, 0, 1})} {
		n, err := RandInt(&cycle{period: []byte{0xff}}, intOf(limit))
		assert.Nil(t, n)
		assert.EqualError(t, err, stuck)

		want := limbtest.PowerOfTwo(uint(limit.BitLen()))
		z := intOf(limit)
		requireInt(t, want.Sub(want, big.NewInt(1)).Mod(want, limit), z.Rand(randv1.New(&stuckSource{}), z), "Rand")
	}
	n, err := RandInt(&cycle{period: append(bytes.Repeat([]byte{0xff}, 255), 7)}, NewInt(200))
	require.NoError(t, err, "the last draw counts")
	assert.Equal(t, "7", n.String())
}

func TestRandSafePrimeRefusesAndStops(t *testing.T) {
	random := rand.NewChaCha8([32]byte{})
	for _, bits := range []int{-1, 0, 1, 2} {
		_, err := RandSafePrime(t.Context(), random, bits)
		assert.EqualError(t, err, "karat: safe prime size must be at least 3-bit")
	}
	_, err := RandSafePrime(t.Context(), bytes.NewReader(make([]byte, 3)), 64)
	assert.ErrorIs(t, err, io.ErrUnexpectedEOF)

	// A search at this length would outlast the test.
	for _, wait := range []time.Duration{0, time.Millisecond, 300 * time.Millisecond} {
		ctx, cancel := context.WithTimeout(t.Context(), wait)
		p, err := RandSafePrime(ctx, random, 8192)
		cancel()
		assert.Nil(t, p)
		assert.ErrorIs(t, err, context.DeadlineExceeded)
	}
	rig.LowerLimit(t, 640)
	_, err = RandSafePrime(t.Context(), random, 641)
	assert.ErrorIs(t, err, ErrTooLarge)
}

func TestRandPrime(t *testing.T) {
	random := rand.NewChaCha8([32]byte{})
	for _, bits := range []int{2, 3, 4, 5, 6, 7, 8, 9, 32, 33, 63, 64, 65, 128, 521} {
		for range 1 + 100/bits {
			p, err := RandPrime(random, bits)
			require.NoError(t, err)
			require.True(t, p.BitLen() == bits && p.Bit(bits-2) == 1 && bigOf(p).ProbablyPrime(0), "%v for %d bits", p, bits)
		}
	}
	_, err := RandPrime(random, 1)
	assert.EqualError(t, err, "karat: prime size must be at least 2-bit")
	_, err = RandPrime(bytes.NewReader(make([]byte, 3)), 64)
	assert.ErrorIs(t, err, io.ErrUnexpectedEOF)
	rig.LowerLimit(t, 640)
	_, err = RandPrime(random, 641)
	assert.ErrorIs(t, err, ErrTooLarge)
}

func TestRandIntReadsAsCryptoRandDoes(t *testing.T) {
	source, ours, theirs := limbtest.NewSource(45), rand.NewChaCha8([32]byte{}), rand.NewChaCha8([32]byte{})
	for round := range 500 {
		limit := hardModulus(source, 1+round%150)
		want, err := cryptorand.Int(theirs, limit)
		require.NoError(t, err)
		got, err := RandInt(ours, intOf(limit))
		require.NoError(t, err)
		requireInt(t, want, got, "RandInt", round)
	}
	_, err := RandInt(bytes.NewReader(nil), NewInt(9))
	assert.ErrorIs(t, err, io.EOF)
	assert.Panics(t, func() { _, _ = RandInt(ours, new(Int)) })
}

// The bases are derived from all of the number. No answer shows them, but they stay in scratch.
func TestPrimesWithEqualLowLimbsGetDifferentBases(t *testing.T) {
	holdPoolsStill(t)
	rig.UseFamily(t, family.Generic)
	const rounds, limbs = 8, 3
	source := limbtest.NewSource(304)
	var left [2][]uint64
	for i := range left {
		p := limbtest.Big(source.Uniform(limbs - 1))
		for p.Lsh(p, 64).SetBit(p, 0, 1); !p.ProbablyPrime(0); {
			p.Add(p, limbtest.PowerOfTwo(64))
		}
		left[i] = slices.Compact(slices.Sorted(slices.Values(leftInPool(func() { require.True(t, intOf(p).ProbablyPrime(rounds)) }))))
		require.Greater(t, len(left[i]), rounds*limbs)
	}
	shared := slices.DeleteFunc(left[0], func(word uint64) bool { return !slices.Contains(left[1], word) })
	assert.Less(t, len(shared), rounds)
}
