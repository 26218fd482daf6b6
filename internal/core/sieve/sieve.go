// Package sieve finds small primes by the sieve of Eratosthenes.
package sieve

import (
	"iter"
	"math/bits"

	"github.com/karat/karat/internal/core/workspace"
)

// A Sieve holds the odd numbers: bit i says that 2i + 1 is prime.
type Sieve []uint64

// segmentWords is the part that is sifted at a time: 32 KiB, for the first-level cache.
const segmentWords = 1 << 12

// New returns the sieve up to n, in scratch.
func New(n uint64, w *workspace.Stack) Sieve {
	if n >= 128*segmentWords {
		s, small := Unsifted(n, w)
		s.Sift(0, len(s), small, w)
		return s
	}
	s := presifted(n, w)
	for p := uint64(firstSifted); p*p <= n; p += 2 {
		if s.IsPrime(p) {
			s.strike(p, p*p/2, (n+1)/2)
		}
	}
	return s
}

// firstSifted is the least prime whose multiples are struck one by one.
const firstSifted = 17

// presifted returns the odd numbers from 3 to n, without the multiples of smaller primes than firstSifted.
// Those of p repeat after p words, so each prime is struck in one period, and copied from there.
func presifted(n uint64, w *workspace.Stack) Sieve {
	count := (n + 1) / 2
	s := Sieve(w.Take(int(count/64) + 1))
	s[0] = 1<<64 - 1
	period, primes := 1, uint64(0)
	for _, p := range [...]int{3, 5, 7, 11, 13} {
		longer := min(period*p, len(s))
		s[:longer].repeat(period, w)
		s.strike(uint64(p), uint64(p/2), 64*uint64(longer))
		period, primes = longer, primes|1<<(p/2)
	}
	s.repeat(period, w)
	s[0] = s[0]&^1 | primes
	s[count/64] &= 1<<(count%64) - 1
	return s
}

// repeat fills s with copies of its first period words.
func (s Sieve) repeat(period int, w *workspace.Stack) {
	for at := period; at < len(s); at += period {
		w.Poll(period)
		copy(s[at:], s[:period])
	}
}

// strike clears every p-th bit in [from, to).
func (s Sieve) strike(p, from, to uint64) {
	for i := from; i < to; i += p {
		s[i/64] &^= 1 << (i % 64)
	}
}

// Unsifted returns a sieve up to n whose words all await Sift, and the small one that Sift needs.
func Unsifted(n uint64, w *workspace.Stack) (s, small Sieve) {
	return presifted(n, w), New(1<<((bits.Len64(n)+1)/2), w)
}

// Sift finishes the words in [from, to), and touches no others.
func (s Sieve) Sift(from, to int, small Sieve, w *workspace.Stack) {
	for ; from < to; from += segmentWords {
		w.Poll(segmentWords)
		first, end := 64*uint64(from), 64*uint64(min(from+segmentWords, to))
		for p := range small.Between(firstSifted, 128*uint64(len(small))) {
			if p*p/2 >= end {
				break
			}
			// The odd multiples of p are at the bits that are p/2 modulo p.
			s.strike(p, max(p*p/2, first+(p/2+p-first%p)%p), end)
		}
	}
}

// CountAbout returns an upper bound on the number of odd primes in [from, to). It counts those in
// every word that the range touches.
func (s Sieve) CountAbout(from, to uint64) (count int) {
	for _, word := range s.words(from, to) {
		count += bits.OnesCount64(word)
	}
	return count
}

func (s Sieve) words(from, to uint64) Sieve {
	n := uint64(len(s))
	return s[min(from/128, n):min((to+127)/128, n)]
}

// IsPrime reports whether n is prime, for an odd n within the sieve.
func (s Sieve) IsPrime(n uint64) bool { return s[n/128]>>(n/2%64)&1 == 1 }

// OddPrimes yields the odd primes of the sieve, in rising order.
func (s Sieve) OddPrimes() iter.Seq[uint64] {
	return func(yield func(uint64) bool) {
		for i, word := range s {
			for ; word != 0; word &= word - 1 {
				if !yield(128*uint64(i) + 2*uint64(bits.TrailingZeros64(word)) + 1) {
					return
				}
			}
		}
	}
}

// Between yields the odd primes in [from, to), in rising order.
func (s Sieve) Between(from, to uint64) iter.Seq[uint64] {
	return func(yield func(uint64) bool) {
		for i, word := range s.words(from, to) {
			for ; word != 0; word &= word - 1 {
				p := from&^127 + 128*uint64(i) + 2*uint64(bits.TrailingZeros64(word)) + 1
				if p >= to || p >= from && !yield(p) {
					return
				}
			}
		}
	}
}
