package karat

import (
	"math/bits"
	"math/rand/v2"
	"slices"

	"github.com/karat/karat/internal/sieve"
	"github.com/karat/karat/internal/workspace"
)

// Tests of primality.

// The product of the first 15 fits in a limb, and so does that of the other 10.
var trialPrimes = [...]uint64{3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37, 41, 43, 47, 53, 59, 61, 67, 71, 73, 79, 83, 89, 97, 101}

const largestTrialPrime = 101

func hasTrialFactor(m []uint64) bool {
	for _, primes := range [][]uint64{trialPrimes[:15], trialPrimes[15:]} {
		residue := m[0]
		if len(m) > 1 {
			product := uint64(1)
			for _, p := range primes {
				product *= p
			}
			residue = modLimb(m, product)
		}
		for _, p := range primes {
			if residue%p == 0 {
				return true
			}
		}
	}
	return false
}

// probablyPrime is ProbablyPrime for a trimmed odd m.
func probablyPrime(m []uint64, rounds int) bool {
	if len(m) == 1 && m[0] <= largestTrialPrime {
		return slices.Contains(trialPrimes[:], m[0])
	}
	return !hasTrialFactor(m) && passesPrimeTests(m, rounds)
}

// passesPrimeTests is probablyPrime for an odd m > 3, without trial division.
func passesPrimeTests(m []uint64, rounds int) bool {
	var w workspace.Stack
	defer w.Close()
	r := newRing(m, bitLen(m), &w)
	defer r.close()
	if !r.strongProbablePrime([]uint64{2}, &w) || !r.lucasProbablePrime(&w) {
		return false
	}
	if len(m) == 1 {
		return true // Feitsma and Galway listed the pseudoprimes to base 2 below 2^64
	}
	var seed uint64
	for _, limb := range m {
		seed = seed*0x9e3779b97f4a7c15 + limb
	}
	var random rand.PCG
	random.Seed(seed, m[0])
	base := w.Take(len(m) + 1) // one limb more makes its residue nearly uniform
	for range rounds {
		for i := range base {
			base[i] = random.Uint64()
		}
		if !r.strongProbablePrime(base, &w) {
			return false
		}
	}
	return true
}

// strongProbablePrime is one round of Miller–Rabin. With m − 1 = q·2^s, base^q is
// 1, or becomes −1 within s − 1 squarings. A base of 0 shows nothing, and passes.
func (r *ring) strongProbablePrime(base []uint64, w *workspace.Stack) bool {
	defer w.Release(w.Mark())
	below := differenceOf(r.m, []uint64{1}, w)
	s, x, zero := trailingZeros(below), r.element(base, w), r.element(nil, w)
	if r.equal(x, zero) {
		return true
	}
	one, minusOne := r.limb(1, w), zero
	r.sub(minusOne, zero, one)
	x = r.powerOfShifted(x, s, w)
	if r.equal(x, one) {
		return true
	}
	for ; s > 1 && !r.equal(x, minusOne); s-- {
		r.square(x, w)
	}
	return r.equal(x, minusOne)
}

// suspectSquareAt is how far a search for a Jacobi symbol of −1 goes before it
// checks for a square modulus, which has none.
const suspectSquareAt = 20

// isSquare is for a trimmed x > 0.
func isSquare(x []uint64, w *workspace.Stack) bool {
	defer w.Release(w.Mark())
	n := (len(x) + 1) / 2
	root := w.Take(n)
	u := shiftedUp(x, (128*uint64(n)-bitLen(x))&^1, w)
	return sqrtRem(root, u, true, w) == 0 && len(trim(u[:n])) == 0
}

// lucasProbablePrime is the extra strong Lucas test (Grantham, "Frobenius
// pseudoprimes"), with Q = 1 and the least P ≥ 3 for which ((P² − 4)/m) = −1. With
// m + 1 = q·2^s, either U(q) = 0 and V(q) = ±2, or V(q·2^i) = 0 for an i < s − 1.
func (r *ring) lucasProbablePrime(w *workspace.Stack) bool {
	defer w.Release(w.Mark())
	parameter := uint64(3)
	for ; ; parameter++ {
		symbol := jacobi([]uint64{parameter - 2}, r.m, w) * jacobi([]uint64{parameter + 2}, r.m, w)
		if symbol == -1 {
			break
		}
		if symbol == 0 { // m shares a factor with P² − 4, for the first time
			return len(r.m) == 1 && r.m[0] == parameter+2
		}
		if parameter == suspectSquareAt && isSquare(r.m, w) {
			return false
		}
	}
	above := w.Take(len(r.m) + 1)
	extend(above, r.m)
	increment(above, 1)
	s := trailingZeros(above)

	// v holds V(k) and V(k+1). V(2k) = V(k)² − 2 and V(2k+1) = V(k)·V(k+1) − P.
	p, two := r.limb(parameter, w), r.limb(2, w)
	v := [2][]uint64{w.CopyOf(two), w.CopyOf(p)}
	double := func(x []uint64) {
		r.square(x, w)
		r.sub(x, x, two)
	}
	for i := bitLen(trim(above)); i > s; i-- {
		bit := bitAt(above, i-1)
		r.mul(v[1-bit], v[0], v[1], w)
		r.sub(v[1-bit], v[1-bit], p)
		double(v[bit])
	}

	// (P² − 4)·U(q) = 2V(q+1) − P·V(q), so the first case is v = ±(2, P).
	zero := r.element(nil, w)
	for range 2 {
		if first, second := r.equal(v[0], two), r.equal(v[1], p); first && second {
			return true
		}
		r.sub(v[0], zero, v[0])
		r.sub(v[1], zero, v[1])
	}
	for ; s > 1; s-- {
		if r.equal(v[0], zero) {
			return true
		}
		double(v[0])
	}
	return false
}

// The search for primes.

// searchRounds is the Miller–Rabin rounds that a found prime has passed, beside
// Baillie–PSW. It is what crypto/rand.Prime uses.
const searchRounds = 20

// advanceToPrime moves an odd z ≥ 3 up to the first prime, and reports whether it
// got there. It gives up after a window that nearly always holds one, and leaves z
// at the next odd number.
func (z *Nat) advanceToPrime() bool {
	var w workspace.Stack
	defer w.Close()
	length := bitLen(z.limbs)
	window := w.Take(limbsFor(2 * length)) // bit i: z + 2i has a small factor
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
func markMultiples(window, x []uint64, bound uint64, w *workspace.Stack) {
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
	for p := range sieve.New(bound, w).OddPrimes() {
		if high, _ := bits.Mul64(product, p); high != 0 {
			mark()
		}
		primes, product = append(primes, p), product*p
	}
	mark()
}
