package karat

import (
	"math/rand/v2"

	"github.com/karat/karat/internal/core/montgomery"
	"github.com/karat/karat/internal/core/workspace"
)

// Tests of primality.

// trialPrimes are the odd primes for trial division. The product of the first 15 fits in a limb,
// and so does that of the other 10.
var trialPrimes = [...]uint64{3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37, 41, 43, 47, 53, 59, 61, 67, 71, 73, 79, 83, 89, 97, 101}

const largestTrialPrime = 101

// isTrialPrime reports whether an odd n ≤ largestTrialPrime is prime. Bit i of the mask stands for
// 2i + 1.
func isTrialPrime(n uint64) bool { return uint64(0x5129a64b4cb6e)>>(n/2%64)&1 == 1 }

func hasTrialFactor(m []uint64) bool {
	if len(m) == 1 && (m[0]%3 == 0 || m[0]%5 == 0 || m[0]%7 == 0) { // half of all, with no division
		return true
	}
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

// probablyPrime is ProbablyPrime for a trimmed m.
func probablyPrime(m []uint64, rounds int, w *workspace.Stack) bool {
	if bitAt(m, 0) == 0 {
		return len(m) == 1 && m[0] == 2
	}
	if len(m) == 1 && m[0] <= largestTrialPrime {
		return isTrialPrime(m[0])
	}
	return !hasTrialFactor(m) && passesPrimeTests(m, min(rounds, int((bitLen(m)+1)/2+64)), w)
}

// passesPrimeTests is probablyPrime for an odd m > 3, without trial division.
func passesPrimeTests(m []uint64, rounds int, w *workspace.Stack) bool {
	defer w.Release(w.Mark())
	r := newRing(m, bitLen(m), w)
	defer r.close()
	if !r.strongProbablePrime([]uint64{2}, w) || !r.lucasProbablePrime(w) {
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
	var bases [montgomery.MaxLanes][]uint64
	for i := range bases {
		bases[i] = w.Take(len(m) + 1) // one limb more makes its residue nearly uniform
	}
	for ; rounds > 0; rounds -= len(bases) {
		batch := bases[:min(rounds, len(bases))]
		for _, base := range batch {
			for i := range base {
				base[i] = random.Uint64()
			}
		}
		if !r.strongProbablePrimeToAll(batch, w) {
			return false
		}
	}
	return true
}

// strongProbablePrime is one round of Miller–Rabin. With m − 1 = q·2^s, base^q is
// 1, or becomes −1 within s − 1 squarings. A base of 0 shows nothing, and passes.
func (r *ring) strongProbablePrime(base []uint64, w *workspace.Stack) bool {
	defer w.Release(w.Mark())
	s, x := trailingZeros(differenceOf(r.m, []uint64{1}, w)), r.element(base, w)
	return r.equal(x, r.element(nil, w)) || r.endsRound(r.powerOfShifted(x, s, w), s, w)
}

// endsRound finishes a round of Miller–Rabin from x = base^q, and reports whether the modulus
// passes.
func (r *ring) endsRound(x []uint64, s uint64, w *workspace.Stack) bool {
	one, minusOne := r.limb(1, w), r.element(nil, w)
	r.sub(minusOne, minusOne, one)
	if r.equal(x, one) {
		return true
	}
	for ; s > 1 && !r.equal(x, minusOne); s-- {
		r.square(x, w)
	}
	return r.equal(x, minusOne)
}

// strongProbablePrimeToAll reports whether the modulus passes a round of Miller–Rabin for every
// base. While enough bases are left, it runs their exponentiations together in vector lanes.
func (r *ring) strongProbablePrimeToAll(bases [][]uint64, w *workspace.Stack) bool {
	defer w.Release(w.Mark())
	length, s := bitLen(r.m), trailingZeros(differenceOf(r.m, []uint64{1}, w))
	for length-s >= 64 && montgomery.LanesPay(kernels, length, len(bases)) {
		var room [montgomery.MaxLanes]montgomery.LanePower
		var isZero [montgomery.MaxLanes]bool
		mark, batch := w.Mark(), room[:min(len(bases), montgomery.LaneCount(kernels))]
		q := bytesOf(shiftedDown(r.m, s, w), w)
		for i := range batch {
			batch[i] = newLanePower(bases[i], q, r.m, length, w)
			isZero[i] = len(trim(batch[i].X)) == 0
		}
		takeLanePowers(batch, length, w)
		for i := range batch {
			if !isZero[i] && !r.endsRound(r.element(batch[i].X, w), s, w) {
				return false
			}
		}
		bases = bases[len(batch):]
		w.Release(mark)
	}
	for _, base := range bases {
		if !r.strongProbablePrime(base, w) {
			return false
		}
	}
	return true
}

// newLanePower prepares x^e modulo m for one vector lane. m is trimmed, odd, above 1, and at most
// length bits long.
func newLanePower(x []uint64, e []byte, m []uint64, length uint64, w *workspace.Stack) montgomery.LanePower {
	timesR := func(x []uint64) []uint64 {
		z, mark := w.Take(len(m)), w.Mark()
		_, x = divMod(shiftedUp(x, montgomery.LaneShift(kernels, length), w), m, w)
		extend(z, x)
		w.Release(mark)
		return z
	}
	one := w.Take(1)
	one[0] = 1
	return montgomery.LanePower{M: m, Scale: one, One: timesR(one), X: timesR(x), E: e}
}

// takeLanePowers runs the exponentiations of a batch, and leaves each result in its X. The last
// exponent must be the longest.
func takeLanePowers(batch []montgomery.LanePower, length uint64, w *workspace.Stack) {
	defer w.Release(w.Mark())
	scratch := w.Take(montgomery.LaneScratchLen(kernels, length, len(batch[len(batch)-1].E)))
	montgomery.LanePowers(kernels, length, batch, scratch, w.Signal)
}

// suspectSquareAt is how far a search for a Jacobi symbol of −1 goes before it
// checks for a square modulus, which has none.
const suspectSquareAt = 20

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
		if parameter == suspectSquareAt && exactSqrt(r.m, w) != nil {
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
