package karat

import (
	"math"
	"math/bits"
)

// Binomial coefficients: the odd part, and then one shift.

// setBinomial is for k ≤ n/2.
func (z *Nat) setBinomial(n, k uint64) {
	if k <= shortRange/4 || n <= 4*shortRange {
		z.setShortBinomial(n, k)
		return
	}
	logarithm := log2Binomial(n, k)
	checkEstimate("a binomial", logarithm)
	var w workspace
	var odd []uint64
	if n/k < sievedRatio {
		odd = oddBinomialByPrimes(n, k, logarithm+1, &w)
	} else {
		numerator, _ := rangeProduct(n-k+1, n, &w)
		denominator, _ := rangeProduct(1, k, &w)
		odd, _ = divMod(numerator, denominator, &w)
	}
	// Two divides it once for each carry in k + (n − k) (Kummer).
	z.setShifted("a binomial", odd, uint64(bits.OnesCount64(k)+bits.OnesCount64(n-k)-bits.OnesCount64(n)))
	w.close()
}

// sievedRatio is the n/k up to which a sieve to n is quicker than a division.
const sievedRatio = 32

// setShortBinomial steps from C(n, i) to C(n, j), for as many factors at a time as
// fit in a limb. Its results have at most 16 limbs.
func (z *Nat) setShortBinomial(n, k uint64) {
	var room [shortRange/4 + 2]uint64
	c := append(room[:0], 1)
	for i := uint64(0); i < k; {
		above, below := uint64(1), uint64(1) // below ≤ above, as k ≤ n/2
		for ; i < k; i++ {
			high, low := bits.Mul64(above, n-i)
			if high != 0 {
				break
			}
			above, below = low, below*(i+1)
		}
		c = trim(append(c, mulAddVWW(c, c, above, 0)))
		divLimb(c, c, below)
		c = trim(c)
	}
	z.setShifted("a binomial", c, 0)
}

func oddBinomialByPrimes(n, k uint64, mostBits float64, w *workspace) []uint64 {
	factors := newFactorList(mostBits, w)
	for p := range newSieve(n, w).oddPrimes() {
		// A carry out of digit j in base p shows as n mod p^j < k mod p^j.
		for power := p; ; power *= p {
			if n%power < k%power {
				factors.add(p)
			}
			if high, next := bits.Mul64(power, p); high != 0 || next > n {
				break
			}
		}
	}
	return factors.product(w)
}

// log2Binomial is below log₂ C(n, k) by less than 1/4k, for 0 < k ≤ n/2, by
// Stirling's formula.
func log2Binomial(n, k uint64) float64 {
	all, chosen, rest := float64(n), float64(k), float64(n-k)
	entropy := chosen*math.Log(all/chosen) + rest*math.Log1p(chosen/rest)
	return (entropy - math.Log(2*math.Pi*chosen*rest/all)/2 - 1/(6*chosen)) / math.Ln2
}
