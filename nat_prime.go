package karat

import (
	"math/rand/v2"
	"slices"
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
	var w workspace
	defer w.close()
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
	base := w.take(len(m) + 1) // one limb more makes its residue nearly uniform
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
func (r *ring) strongProbablePrime(base []uint64, w *workspace) bool {
	defer w.release(w.mark())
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

func isSquare(x []uint64, w *workspace) bool {
	root := new(Nat).setSqrt(x).limbs
	return compare(productOf(root, root, w), x) == 0
}

// lucasProbablePrime is the extra strong Lucas test (Grantham, "Frobenius
// pseudoprimes"), with Q = 1 and the least P ≥ 3 for which ((P² − 4)/m) = −1. With
// m + 1 = q·2^s, either U(q) = 0 and V(q) = ±2, or V(q·2^i) = 0 for an i < s − 1.
func (r *ring) lucasProbablePrime(w *workspace) bool {
	defer w.release(w.mark())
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
	above := w.take(len(r.m) + 1)
	extend(above, r.m)
	increment(above, 1)
	s := trailingZeros(above)

	// v holds V(k) and V(k+1). V(2k) = V(k)² − 2 and V(2k+1) = V(k)·V(k+1) − P.
	p, two := r.limb(parameter, w), r.limb(2, w)
	v := [2][]uint64{w.copyOf(two), w.copyOf(p)}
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
