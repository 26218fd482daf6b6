package karat

import (
	"math"
	"math/bits"
)

// Products of ranges. Each finds an odd part, and puts the factors of two back with
// one shift.

// shortRange is the most factors that are multiplied on the stack, with no
// estimate of their product.
const shortRange = maxStackLimbs

// setRangeProduct sets z to the product from a to b, for 1 ≤ a ≤ b + 1 < B.
func (z *Nat) setRangeProduct(a, b uint64) {
	var w workspace
	if b+1-a < shortRange {
		var room [shortRange]uint64
		factors := factorListIn(room[:])
		for ; a <= b; a++ {
			factors.add(a)
		}
		z.setShifted("a product", factors.product(&w), 0)
	} else {
		checkEstimate("a product", log2Range(a, b))
		odd, twos := rangeProduct(a, b, &w)
		z.setShifted("a product", odd, twos)
	}
	w.close()
}

// rangeProduct returns the product from a to b as odd·2^twos, in scratch.
func rangeProduct(a, b uint64, w *workspace) (odd []uint64, twos uint64) {
	count := float64(b + 1 - a)
	factors := factorListIn(w.take(int(min(count*float64(bits.Len64(b))/32, count)) + 3))
	for ; a <= b; a++ {
		zeros := bits.TrailingZeros64(a)
		factors.add(a >> zeros)
		twos += uint64(zeros)
	}
	return factors.product(w), twos
}

// log2Range is a little below log₂ of the product from a to b. It is the difference
// of two values of Stirling's formula, arranged so that nothing large cancels. The
// formula for ln Γ(x) is short by less than 1/12x.
func log2Range(a, b uint64) float64 {
	x, count := float64(a), float64(b+1-a)
	return ((x-0.5)*math.Log1p(count/x) + count*(math.Log(x+count)-1) - 1/(12*x)) / math.Ln2
}

// factorialByPrimes is where a sieve begins to repay its cost.
const factorialByPrimes = 400

// setFactorial writes n! as a product of P(k)^(2^k), where P(k) has the primes
// whose exponent has bit k set, and takes that by Horner's rule (Schönhage).
func (z *Nat) setFactorial(n uint64) {
	if n < factorialByPrimes {
		z.setRangeProduct(1, n)
		return
	}
	checkEstimate("a factorial", log2Range(2, n))
	var w workspace
	primes, odd := newSieve(n, &w), []uint64{1}
	for k := bits.Len64(factorialExponent(n, 3)) - 1; k >= 0; k-- {
		// The exponent of p is below n/(p − 1), and the primes up to x multiply to
		// less than 4^x (Erdős).
		largest := n>>k + 1
		factors := newFactorList(2*float64(largest), &w)
		for p := range primes.oddPrimes() {
			if p > largest {
				break
			}
			if factorialExponent(n, p)>>k%2 == 1 {
				factors.add(p)
			}
		}
		odd = productOf(productOf(odd, odd, &w), factors.product(&w), &w)
	}
	z.setShifted("a factorial", odd, n-uint64(bits.OnesCount64(n)))
	w.close()
}

// factorialExponent returns how many times the prime p divides n! (Legendre).
func factorialExponent(n, p uint64) (exponent uint64) {
	for n >= p {
		n /= p
		exponent += n
	}
	return exponent
}
