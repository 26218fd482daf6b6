// Package sieve finds small primes by the sieve of Eratosthenes.
package sieve

import (
	"iter"
	"math/bits"

	"github.com/karat/karat/internal/core/workspace"
)

// A Sieve holds the odd numbers: bit i says that 2i + 1 is prime.
type Sieve []uint64

// New returns the sieve up to n, in scratch.
func New(n uint64, w *workspace.Stack) Sieve {
	s := allOdd(n, w)
	for p := uint64(3); p*p <= n; p += 2 {
		if s.IsPrime(p) {
			s.strike(p, p*p/2, (n+1)/2)
		}
	}
	return s
}

// allOdd returns the odd numbers from 3 to n.
func allOdd(n uint64, w *workspace.Stack) Sieve {
	count := (n + 1) / 2
	s := Sieve(w.Take(int(count/64) + 1))
	for i := range s {
		s[i] = 1<<64 - 1
	}
	s[count/64] = 1<<(count%64) - 1
	s[0] &^= 1
	return s
}

// strike clears every p-th bit in [from, to).
func (s Sieve) strike(p, from, to uint64) {
	for i := from; i < to; i += p {
		s[i/64] &^= 1 << (i % 64)
	}
}

// Unsifted returns a sieve up to n whose words all await Sift, and the small one that Sift needs.
func Unsifted(n uint64, w *workspace.Stack) (s, small Sieve) {
	return allOdd(n, w), New(1<<((bits.Len64(n)+1)/2), w)
}

// Sift finishes the words in [from, to), and touches no others.
func (s Sieve) Sift(from, to int, small Sieve) {
	first, end := 64*uint64(from), 64*uint64(to)
	for p := range small.OddPrimes() {
		// The odd multiples of p are at the bits that are p/2 modulo p.
		s.strike(p, max(p*p/2, first+(p/2+p-first%p)%p), end)
	}
}

// CountAbout returns the odd primes in the words that hold [from, to).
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

// IsPrime is for an odd n within the sieve.
func (s Sieve) IsPrime(n uint64) bool { return s[n/128]>>(n/2%64)&1 == 1 }

// OddPrimes yields them in rising order.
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
