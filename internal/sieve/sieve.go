// Package sieve finds small primes by the sieve of Eratosthenes.
package sieve

import (
	"iter"
	"math/bits"

	"github.com/karat/karat/internal/workspace"
)

// A Sieve holds the odd numbers: bit i says that 2i + 1 is prime.
type Sieve []uint64

// New returns the sieve up to n, in scratch.
func New(n uint64, w *workspace.Stack) Sieve {
	count := (n + 1) / 2
	s := Sieve(w.Take(int(count/64) + 1))
	for i := range s {
		s[i] = 1<<64 - 1
	}
	s[count/64] = 1<<(count%64) - 1
	s[0] &^= 1
	for p := uint64(3); p*p <= n; p += 2 {
		if s.IsPrime(p) {
			for i := p * p / 2; i < count; i += p {
				s[i/64] &^= 1 << (i % 64)
			}
		}
	}
	return s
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
