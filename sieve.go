package karat

import (
	"iter"
	"math/bits"
)

// A sieve is that of Eratosthenes, on odd numbers: bit i says that 2i + 1 is prime.
type sieve []uint64

// newSieve returns the sieve up to n, in scratch.
func newSieve(n uint64, w *workspace) sieve {
	count := (n + 1) / 2
	s := w.take(int(count/64) + 1)
	for i := range s {
		s[i] = allOnes
	}
	s[count/64] = 1<<(count%64) - 1
	s[0] &^= 1
	for p := uint64(3); p*p <= n; p += 2 {
		if bitAt(s, p/2) == 1 {
			for i := p * p / 2; i < count; i += p {
				s[i/64] &^= 1 << (i % 64)
			}
		}
	}
	return s
}

// oddPrimes yields them in rising order.
func (s sieve) oddPrimes() iter.Seq[uint64] {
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
