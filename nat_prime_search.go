package karat

import (
	"math/bits"
	"runtime"
	"sync"

	"github.com/karat/karat/internal/core/cancel"
	"github.com/karat/karat/internal/core/montgomery"
	"github.com/karat/karat/internal/core/parallel"
	"github.com/karat/karat/internal/core/sieve"
	"github.com/karat/karat/internal/core/workspace"
)

// The search for primes. A sieve strikes out most of a window of candidates. Fermat's test, run on
// several at once in vector lanes, removes most of the rest. The first one that passes the full
// test is the answer.

// searchRounds is the Miller–Rabin rounds that a found prime has passed, beside
// Baillie–PSW. It is what crypto/rand.Prime uses.
const searchRounds = 20

// A primeSearch tries start + step·i for each i below size.
type primeSearch struct {
	start  []uint64
	step   uint64   // 2, or 4 for safe primes, which are 3 modulo 4
	struck []uint64 // bit i: candidate i has a small factor
	size   uint64

	mu    sync.Mutex
	next  uint64 // the first candidate that no worker has claimed
	found uint64 // the least that has passed, or size
}

const primeStep, safePrimeStep = 2, 4

// endless is a count of candidates that no search exhausts.
const endless = allOnes

// advanceToPrime moves an odd z ≥ 3 up to the first prime, or with safePrimeStep a z that is 3
// modulo 4 to the first safe prime. It tries count ≥ 1 candidates, and reports whether one passed.
// If none did, z means nothing.
func (z *Nat) advanceToPrime(step, count uint64, threads int, signal *cancel.Signal) bool {
	for {
		failed, found := searchWindow(z.limbs, step, count, threads, signal)
		if count -= failed; count == 0 {
			return false
		}
		if z.Add(z, NewNat(step*failed)); found {
			return true
		}
	}
}

// searchWindow tries at most count candidates from start up, in a window that usually holds a prime.
// It returns how many failed, and whether the next one passed.
func searchWindow(start []uint64, step, count uint64, threads int, signal *cancel.Signal) (failed uint64, found bool) {
	w := workspace.Stack{Signal: signal}
	defer closeSearch(start, &w)
	// One odd number in 0.35·length is prime, and one candidate in 0.18·length² is safe. The
	// bounds are about where one more prime in the sieve costs what it saves.
	length, workers := bitLen(start), 1
	l := min(length, 1<<16)
	size, bound := 2*l, l*l/4
	if step == safePrimeStep {
		size, bound = min(l*l/2, 1<<24), l*l*l/512
		// Each worker holds a candidate and its tables, so those that cannot run would only take
		// memory, and delay the end of a search that is cancelled.
		threads = min(threads, runtime.GOMAXPROCS(0))
		workers = int(min(uint64(threads), 1+l*l>>15)) // each gets a millisecond or more
	}
	size = min(size, count)
	s := primeSearch{start: w.CopyOf(start), step: step, struck: w.Take(limbsFor(size)), size: size, found: size}
	clearLimbs(s.struck)
	if length > 32 {
		s.strike(min(bound, 1<<24), &w)
	}
	parallel.Run(workers, func(worker int) { s.work(parallel.Share(threads, workers, worker), signal) })
	return s.found, s.found < size
}

// maxKeyLimbs is the greatest length of a prime that could plausibly be a key. The search for a
// longer one takes days.
const maxKeyLimbs = 1 << 11

// closeSearch closes w, and first wipes it, since a prime is often a secret key. It does not wipe
// above maxKeyLimbs, where that would only delay a cancelled search.
func closeSearch(start []uint64, w *workspace.Stack) {
	if len(start) <= maxKeyLimbs {
		w.CloseAllWiped()
	} else {
		w.Close()
	}
}

// strike marks each candidate p with an odd factor up to a bound, which is below p/2, and for
// safe primes each p whose (p − 1)/2 has one. One remainder serves as many primes as fit in a limb.
func (s *primeSearch) strike(bound uint64, w *workspace.Stack) {
	var room [16]uint64
	primes, product := room[:0], uint64(1)
	mark := func() {
		w.Poll(len(s.start))
		residue := modLimb(s.start, product)
		for _, p := range primes {
			gap := p - residue%p
			s.strikeEvery(p, gap, w)
			if s.step == safePrimeStep {
				s.strikeEvery(p, gap+1, w)
			}
		}
		primes, product = primes[:0], 1
	}
	for p := range sieve.New(bound, w).OddPrimes() {
		if high, _ := bits.Mul64(product, p); high != 0 {
			mark()
		}
		primes, product = append(primes, p), product*p
	}
	mark()
}

// strikeEvery marks each i with step·i ≡ gap modulo p, for a gap below 2p.
func (s *primeSearch) strikeEvery(p, gap uint64, w *workspace.Stack) {
	if gap >= p {
		gap -= p
	}
	for step := s.step; step > 1; step /= 2 {
		gap = (gap + gap%2*p) / 2
	}
	const run = 1 << 10 // a small prime marks millions of safe candidates
	for struck, i := s.struck, gap; ; w.Poll(run) {
		for end := min(i+run*p, s.size); i < end; i += p {
			struck[i/64] |= 1 << (i % 64)
		}
		if i >= s.size {
			return
		}
	}
}

// work tests candidates until none is left below one that has passed. They are claimed in order
// and the least wins, so the answer does not depend on the number of workers.
func (s *primeSearch) work(threads int, signal *cancel.Signal) {
	w := workspace.Stack{Threads: threads, Signal: signal}
	defer closeSearch(s.start, &w)
	var room [montgomery.MaxLanes]uint64
	// Lanes that test candidates after the first prime are wasted, and about length/32 candidates
	// come before it.
	length, lanes := bitLen(s.start), 1
	if length > 64 && montgomery.LanesPay(kernels, length+1, int(min(length*s.step/64, montgomery.MaxLanes))) {
		lanes = montgomery.LaneCount(kernels)
	}
	for {
		signal.Poll()
		claimed := s.claim(room[:0:lanes])
		if len(claimed) == 0 {
			return
		}
		if lanes > 1 {
			claimed = s.screen(claimed, &w)
		}
		for _, i := range claimed {
			if s.passes(i, &w) {
				s.mu.Lock()
				s.found = min(s.found, i)
				s.mu.Unlock()
				return
			}
		}
	}
}

// claim fills a batch with the next candidates that the sieve has left.
func (s *primeSearch) claim(batch []uint64) []uint64 {
	s.mu.Lock()
	defer s.mu.Unlock()
	for len(batch) < cap(batch) && s.next < s.found {
		left := ^s.struck[s.next/64] >> (s.next % 64)
		if left&1 == 1 {
			batch = append(batch, s.next)
		}
		s.next += min(max(uint64(bits.TrailingZeros64(left)), 1), 64-s.next%64)
	}
	return batch
}

func (s *primeSearch) candidate(i uint64, w *workspace.Stack) []uint64 {
	p := w.Take(len(s.start) + 1)
	extend(p, s.start)
	increment(p, s.step*i)
	return trim(p)
}

// screen keeps the candidates with 2^p ≡ 2 modulo p, as every prime has.
func (s *primeSearch) screen(claimed []uint64, w *workspace.Stack) []uint64 {
	defer w.Release(w.Mark())
	var room [montgomery.MaxLanes]montgomery.LanePower
	batch, two := room[:len(claimed)], []uint64{2}
	length := bitLen(s.candidate(claimed[len(claimed)-1], w))
	for lane, i := range claimed {
		p := s.candidate(i, w)
		batch[lane] = newLanePower(two, bytesOf(p, w), p, length, w)
	}
	takeLanePowers(batch, length, w)
	kept := claimed[:0]
	for lane, i := range claimed {
		if x := trim(batch[lane].X); len(x) == 1 && x[0] == 2 {
			kept = append(kept, i)
		}
	}
	return kept
}

// passes is the full test. If (p − 1)/2 is prime, then base 2 and trial division prove that p is
// (Pocklington), and it needs no more rounds.
func (s *primeSearch) passes(i uint64, w *workspace.Stack) bool {
	defer w.Release(w.Mark())
	p := s.candidate(i, w)
	if s.step == safePrimeStep {
		return probablyPrime(trim(shiftedDown(p, 1, w)), searchRounds, w) && probablyPrime(p, 0, w)
	}
	return probablyPrime(p, searchRounds, w)
}
