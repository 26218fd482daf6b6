package karat

import (
	"math"
	"math/bits"

	"github.com/karat/karat/internal/core/sieve"
	"github.com/karat/karat/internal/core/workspace"
)

// Products of ranges, factorials, primorials and binomials. Each finds an odd part, and puts the
// factors of two back with one shift. nat_sequences_forked.go shares the work among threads.

// shortRange is the most factors that are multiplied on the stack, with no
// estimate of their product.
const shortRange = maxStackLimbs

// setRangeProduct sets z to the product from a to b, for 1 ≤ a ≤ b + 1 < B.
func (z *Nat) setRangeProduct(a, b uint64) {
	var w workspace.Stack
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
	w.Close()
}

// rangeProduct returns the product from a to b as odd·2^twos, in scratch.
func rangeProduct(a, b uint64, w *workspace.Stack) (odd []uint64, twos uint64) {
	twos = twosInFactorial(b) - twosInFactorial(a-1)
	// forkLimbs is set for printing, and a product tree is about half the work of printing its result.
	if threads := threadsFor(rangeRoom(a, b)/4, w); threads > 1 {
		return oddRangeProductForked(a, b, threads, w), twos
	}
	return oddRangeProduct(a, b, w), twos
}

func twosInFactorial(n uint64) uint64 { return n - uint64(bits.OnesCount64(n)) }

// rangeRoom bounds the limbs of a factorList from a to b. It is up to twice those of the product.
func rangeRoom(a, b uint64) int {
	count := float64(b + 1 - a)
	return int(min(count*float64(bits.Len64(b))/32, count)) + 3
}

func oddRangeProduct(a, b uint64, w *workspace.Stack) []uint64 {
	factors := factorListIn(w.Take(rangeRoom(a, b)))
	for ; a <= b; a++ {
		factors.add(a >> bits.TrailingZeros64(a))
	}
	return factors.product(w)
}

// log2Range is a little below log₂ of the product from a to b. It is the difference
// of two values of Stirling's formula, arranged so that nothing large cancels. The
// formula for ln Γ(x) is short by less than 1/12x.
func log2Range(a, b uint64) float64 {
	x, count := float64(a), float64(b+1-a)
	return ((x-0.5)*math.Log1p(count/x) + count*(math.Log(x+count)-1) - 1/(12*x)) / math.Ln2
}

// factorialByPrimes is the least n for which n! is computed from its prime factors. Below it, the
// sieve costs more than it saves.
const factorialByPrimes = 400

func (z *Nat) setFactorial(n uint64) {
	if n < factorialByPrimes {
		z.setRangeProduct(1, n)
		return
	}
	checkEstimate("a factorial", log2Range(2, n))
	var w workspace.Stack
	z.setShifted("a factorial", oddFactorial(n, &w), twosInFactorial(n))
	w.Close()
}

// oddFactorial returns the odd part of n! in scratch. It writes that as a product of P(k)^(2^k), where
// P(k) has the primes whose exponent has bit k set, and takes it by Horner's rule (Schönhage).
func oddFactorial(n uint64, w *workspace.Stack) []uint64 {
	f := factorial{n, newSieve(n, w)}
	if threads := threadsFor(int(n/32), w); threads > 1 {
		return f.oddPartForked(threads, w)
	}
	return f.horner(one, f.exponentBits(), 0, w)
}

// A factorial is n! with the primes up to n.
type factorial struct {
	n      uint64
	primes sieve.Sieve
}

// exponentBits returns the length of the greatest exponent of an odd prime.
func (f factorial) exponentBits() int { return bits.Len64(factorialExponent(f.n, 3)) }

// horner sets odd = odd²·P(k) for each k from high − 1 down to low, and returns the result in
// scratch.
func (f factorial) horner(odd []uint64, high, low int, w *workspace.Stack) []uint64 {
	for k := high - 1; k >= low; k-- {
		odd = productOf(productOf(odd, odd, w), f.primesOfBit(k, w), w)
	}
	return odd
}

// primesOfBit returns P(k) in scratch. The exponent of p is below n/(p − 1), and the primes up
// to x multiply to less than 4^x (Erdős).
func (f factorial) primesOfBit(k int, w *workspace.Stack) []uint64 {
	largest := f.n>>k + 1
	return primeFactors{primes: f.primes, largest: largest, n: f.n, bit: k}.product(2*float64(largest), w)
}

// factorialExponent returns how many times the prime p divides n! (Legendre).
func factorialExponent(n, p uint64) (exponent uint64) {
	for n >= p {
		n /= p
		exponent += n
	}
	return exponent
}

// setPrimorial sets z to the product of the primes up to n. It bounds the length by Chebyshev's
// θ(n), which is its natural logarithm. That is below n, and from 1,423 up above n − 1.95√n, as far
// as 10^19 (Büthe, "An analytic method for bounding ψ(x)").
func (z *Nat) setPrimorial(n uint64) {
	if n < 2 {
		z.SetUint64(1)
		return
	}
	if bound := float64(min(n, 1e19)); n >= 1423 {
		checkEstimate("a primorial", (bound-1.95*math.Sqrt(bound))/math.Ln2)
	}
	var w workspace.Stack
	primes := primeFactors{primes: newSieve(n, &w), largest: n}
	z.setShifted("a primorial", primes.product(float64(n)/math.Ln2, &w), 1)
	w.Close()
}

// setBinomial sets z = C(n, k), for k ≤ n/2.
func (z *Nat) setBinomial(n, k uint64) {
	if k <= shortRange/4 || n <= 4*shortRange {
		z.setShortBinomial(n, k)
		return
	}
	logarithm := log2Binomial(n, k)
	checkEstimate("a binomial", logarithm)
	var w workspace.Stack
	var odd []uint64
	if n/k < sievedRatio {
		odd = primeFactors{primes: newSieve(n, &w), largest: n, n: n, k: k}.product(logarithm+1, &w)
	} else {
		odd = oddBinomialByDivision(n, k, logarithm, &w)
	}
	// Two divides it once for each carry in k + (n − k) (Kummer).
	z.setShifted("a binomial", odd, uint64(bits.OnesCount64(k)+bits.OnesCount64(n-k)-bits.OnesCount64(n)))
	w.Close()
}

// oddBinomialByDivision returns the odd part of C(n, k) in scratch, given log2Binomial. The product
// of all k factors of the numerator can be five times as long as the result, and too long for the
// transform. So it steps from C(n, i) to C(n, j) by runs of factors with at most maxBits/4 bits.
func oddBinomialByDivision(n, k uint64, logarithm float64, w *workspace.Stack) []uint64 {
	// C(n, j) grows with j up to n/2, and the estimate is short by less than a bit.
	odd := w.Take(int(logarithm/64) + 2)[:0]
	run := max(maxBits/4/uint64(bits.Len64(n)), 1)
	for i := uint64(0); i < k; i += run {
		mark, j := w.Mark(), min(i+run, k)
		numerator, _ := rangeProduct(n-j+1, n-i, w)
		denominator, _ := rangeProduct(i+1, j, w)
		if i > 0 {
			numerator = productOf(numerator, odd, w)
		}
		quotient, _ := divMod(numerator, denominator, w)
		odd = odd[:len(quotient)]
		copyLimbs(odd, quotient)
		w.Release(mark)
	}
	return odd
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

// newSieve is sieve.New, on several threads if n is large. Sifting 128 numbers takes about as long
// as printing a limb, the work for which forkLimbs is set.
func newSieve(n uint64, w *workspace.Stack) sieve.Sieve {
	if threads := threadsFor(int(n/128), w); threads > 1 {
		return newSieveForked(n, threads, w)
	}
	return sieve.New(n, w)
}

// primeFactors stands for the odd prime factors of C(n, k). If k is 0, it stands for the odd
// primes whose exponent in n! has a given bit set, or if n is 0 too, for all odd primes.
type primeFactors struct {
	primes  sieve.Sieve
	largest uint64 // no factor is above it
	n, k    uint64
	bit     int
}

// product returns the product of the factors, in scratch. It must have at most mostBits bits.
func (f primeFactors) product(mostBits float64, w *workspace.Stack) []uint64 {
	if threads := threadsFor(int(mostBits/128), w); threads > 1 {
		return f.productForked(threads, w)
	}
	factors := newFactorList(mostBits, w)
	f.gather(&factors, 0, f.largest+1, w)
	return factors.product(w)
}

// gather adds the prime factors in [from, to) to a list.
func (f primeFactors) gather(factors *factorList, from, to uint64, w *workspace.Stack) {
	const run = 1 << 16 // numbers between polls, of which about one in 16 is prime
	for ; from < to; from += run {
		w.Poll(run / 16)
		f.gatherRun(factors, from, min(from+run, to))
	}
}

func (f primeFactors) gatherRun(factors *factorList, from, to uint64) {
	n, k := f.n, f.k
	if k == 0 {
		for p := range f.primes.Between(from, to) {
			if n == 0 || factorialExponent(n, p)>>f.bit%2 == 1 {
				factors.add(p)
			}
		}
		return
	}
	for p := range f.primes.Between(from, to) {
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
}

// log2Binomial is below log₂ C(n, k) by less than 1/4k, for 0 < k ≤ n/2, by
// Stirling's formula.
func log2Binomial(n, k uint64) float64 {
	all, chosen, rest := float64(n), float64(k), float64(n-k)
	entropy := chosen*math.Log(all/chosen) + rest*math.Log1p(chosen/rest)
	return (entropy - math.Log(2*math.Pi*chosen*rest/all)/2 - 1/(6*chosen)) / math.Ln2
}

// A factorList multiplies many small factors. It packs them into limbs, and then
// multiplies those in a balanced tree.
type factorList struct {
	limbs []uint64
	n     int // limbs[n] is being filled
}

// newFactorList returns a list with room for factors whose product has at most productBits bits.
// Any two neighbouring limbs hold more than 64 of those bits.
func newFactorList(productBits float64, w *workspace.Stack) factorList {
	return factorListIn(w.Take(int(productBits/32) + 3))
}

func factorListIn(room []uint64) factorList {
	room[0] = 1
	return factorList{limbs: room}
}

func (f *factorList) add(factor uint64) {
	high, low := bits.Mul64(f.limbs[f.n], factor)
	if high != 0 {
		f.n, low = f.n+1, factor
	}
	f.limbs[f.n] = low
}

// product returns the product, in the list's own storage.
func (f *factorList) product(w *workspace.Stack) []uint64 { return productTree(f.limbs[:f.n+1], w) }

// productTreeLeaf is the most limbs that are multiplied one after another.
const productTreeLeaf = 16

// productTree multiplies limbs that are not zero, in place, and trims the result.
func productTree(z []uint64, w *workspace.Stack) []uint64 {
	if len(z) > productTreeLeaf {
		mark := w.Mark()
		product := productOf(productTree(z[:len(z)/2], w), productTree(z[len(z)/2:], w), w)
		z = z[:len(product)]
		copyLimbs(z, product)
		w.Release(mark)
		return z
	}
	n := 1
	for _, factor := range z[1:] {
		if z[n] = mulAddVWW(z[:n], z, factor, 0); z[n] != 0 {
			n++
		}
	}
	return z[:n]
}
