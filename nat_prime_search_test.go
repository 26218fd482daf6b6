package karat

import (
	"context"
	"math/big"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/karat/karat/internal/core/cancel"
	"github.com/karat/karat/internal/core/montgomery"
	"github.com/karat/karat/internal/tests/limbtest"
	"github.com/karat/karat/internal/tests/rig"
)

// A pollHook is a context that never ends, and runs a function at each poll.
type pollHook struct {
	context.Context
	atPoll func()
}

func (h pollHook) Err() error {
	h.atPoll()
	return nil
}

// searchAmongPrimes returns a search whose sieve has left only primes, enough for two workers'
// lanes, and their places.
func searchAmongPrimes() (s *primeSearch, primes []uint64) {
	const size = 1 << 12
	start := new(big.Int).SetBit(limbtest.PowerOfTwo(130), 0, 1)
	s = &primeSearch{start: limbtest.Trimmed(start), step: primeStep, struck: limbtest.Ones(size / 64), size: size}
	for i := uint64(0); len(primes) < 2*montgomery.MaxLanes; i++ {
		if start.ProbablyPrime(0) {
			s.struck[i/64] &^= 1 << (i % 64)
			primes = append(primes, i)
		}
		start.Add(start, big.NewInt(primeStep))
	}
	return s, primes
}

// Two workers each hold a prime. One runs wholly inside a poll of the other, so the order in which
// they end is certain, and needs no luck with the scheduler.
func TestTheLeastPrimeWinsWhicheverWorkerEndsFirst(t *testing.T) {
	pollAlways(t)
	s, primes := searchAmongPrimes()
	least, later := primes[0], primes[montgomery.MaxLanes]
	rig.EachEngine(t, func(t *testing.T) {
		for _, claims := range []struct{ slow, quick uint64 }{{least, later}, {later, least}} {
			s.next, s.found = claims.slow, s.size
			overtaken := false
			var signal cancel.Signal
			signal.Start(pollHook{t.Context(), func() {
				if s.next > claims.slow && !overtaken {
					overtaken, s.next = true, claims.quick
					s.work(1, nil)
					require.Equal(t, claims.quick, s.found, "the quick worker's prime")
				}
			}})
			s.work(1, &signal)
			require.True(t, overtaken)
			require.Equal(t, least, s.found, "the slow worker held candidate %d", claims.slow)
		}
	})
}

// A prime ends the claims above it, and none below it.
func TestCandidatesAreClaimedInOrderUpToAFoundPrime(t *testing.T) {
	s, primes := searchAmongPrimes()
	for lanes := 1; lanes <= montgomery.MaxLanes; lanes++ {
		s.next, s.found = 0, primes[len(primes)-2]
		var claimed []uint64
		for range primes {
			claimed = append(claimed, s.claim(make([]uint64, 0, lanes))...)
		}
		require.Equal(t, primes[:len(primes)-2], claimed, "%d lanes", lanes)
	}
}
