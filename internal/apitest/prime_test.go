package apitest

import (
	"bytes"
	"cmp"
	"context"
	cryptorand "crypto/rand"
	"io"
	"math/big"
	"math/rand/v2"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	. "github.com/karat/karat"
	"github.com/karat/karat/internal/limbtest"
	"github.com/karat/karat/internal/rig"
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

func isSafePrime(p *big.Int) bool {
	return p.ProbablyPrime(0) && new(big.Int).Rsh(p, 1).ProbablyPrime(0)
}

func TestRandSafePrime(t *testing.T) {
	defer SetMaxThreads(SetMaxThreads(1))
	rig.EachEngine(t, func(t *testing.T) {
		for _, bits := range []int{3, 4, 5, 6, 7, 8, 9, 16, 32, 33, 34, 63, 64, 65, 66, 128, 259} {
			for seed := range byte(1 + 60/bits) {
				var first *Int
				for _, threads := range []int{1, 2, 64} {
					SetMaxThreads(threads)
					p, err := RandSafePrime(t.Context(), rand.NewChaCha8([32]byte{seed}), bits)
					require.NoError(t, err)
					require.True(t, p.BitLen() == bits && isSafePrime(bigOf(p)), "%v for %d bits", p, bits)
					require.Equal(t, bits != 4 && bits != 5, p.Bit(bits-2) == 1, p)
					first = cmp.Or(first, p)
					require.Zero(t, first.Cmp(p), "%d bits on %d threads", bits, threads)
				}
			}
		}
	})
}

func TestRandSafePrimeSkipsNone(t *testing.T) {
	for _, bits := range []int{40, 48, 72, 80, 136} {
		want, steps := new(big.Int).Lsh(big.NewInt(3), uint(bits-2)), 0
		for want.Add(want, big.NewInt(3)); !isSafePrime(want); steps++ {
			want.Add(want, big.NewInt(4))
		}
		p, err := RandSafePrime(t.Context(), bytes.NewReader(make([]byte, bits/8)), bits)
		if steps >= bits*bits/2 { // beyond the window, so it asks for a new start
			require.ErrorIs(t, err, io.EOF)
			continue
		}
		require.NoError(t, err)
		requireInt(t, want, p, "RandSafePrime", bits)
	}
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
