package karat

import "math/bits"

// searchRounds is the Miller–Rabin rounds that a found prime has passed, beside
// Baillie–PSW. It is what crypto/rand.Prime uses.
const searchRounds = 20

// advanceToPrime moves an odd z ≥ 3 up to the first prime, and reports whether it
// got there. It gives up after a window that nearly always holds one, and leaves z
// at the next odd number.
func (z *Nat) advanceToPrime() bool {
	var w workspace
	defer w.close()
	length := bitLen(z.limbs)
	window := w.take(limbsFor(2 * length)) // bit i: z + 2i has a small factor
	size := 64 * uint64(len(window))
	clearLimbs(window)
	if length > 32 {
		markMultiples(window, z.limbs, min(length*length/4, 1<<24), &w)
	}
	for i := range size {
		if bitAt(window, i) == 0 && probablyPrime(z.limbs, searchRounds) {
			return true
		}
		z.setSum(z.limbs, []uint64{2})
	}
	return false
}

// markMultiples sets bit i of window if x + 2i has an odd factor up to a bound,
// which is below x. One remainder serves as many primes as fit in a limb.
func markMultiples(window, x []uint64, bound uint64, w *workspace) {
	var room [16]uint64
	primes, product := room[:0], uint64(1)
	mark := func() {
		residue := modLimb(x, product)
		for _, p := range primes {
			gap := (p - residue%p) % p
			for i := (gap + gap%2*p) / 2; i < 64*uint64(len(window)); i += p {
				window[i/64] |= 1 << (i % 64)
			}
		}
		primes, product = primes[:0], 1
	}
	for p := range newSieve(bound, w).oddPrimes() {
		if high, _ := bits.Mul64(product, p); high != 0 {
			mark()
		}
		primes, product = append(primes, p), product*p
	}
	mark()
}
