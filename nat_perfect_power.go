package karat

import (
	"cmp"
	"math"
	"math/bits"
	"math/rand/v2"

	"github.com/karat/karat/internal/core/montgomery"
	"github.com/karat/karat/internal/core/sieve"
	"github.com/karat/karat/internal/core/workspace"
)

// Perfect powers, after Bernstein, "Detecting perfect powers in essentially linear time".
//
// An odd number has one k-th root modulo a power of two, for an odd k. It follows from only as many low bits as
// a true root would have, so all the prime exponents together cost little more than the first. A small prime
// factor leaves only the divisors of its multiplicity to try.

// perfectPower returns the greatest k for which a trimmed x > 1 is (root·2^twos)^k, or with onlyOdd
// the greatest odd k. The root is x itself, or in scratch.
func perfectPower(x []uint64, onlyOdd bool, w *workspace.Stack) (root []uint64, twos, k uint64) {
	allTwos := trailingZeros(x)
	clues := exponentClues{multiple: allTwos, leastRoot: 3}
	if allTwos == 0 {
		clues.divideByTrial(x, w)
	}
	if onlyOdd && clues.multiple > 0 {
		clues.multiple >>= bits.TrailingZeros64(clues.multiple)
	}
	if root, k = x, 1; clues.multiple == 1 {
		return x, 0, 1
	} else if allTwos > 0 {
		root = shiftedDown(x, allTwos, w)
	}
	if isOne(root) {
		return root, allTwos / clues.multiple, clues.multiple
	}
	for !onlyOdd && clues.allow(2, k) {
		lower := exactSqrt(root, w)
		if lower == nil {
			break
		}
		root, k = lower, 2*k
	}
	power := suspect{limbs: root, logarithm: log2(root)}
	greatest := clues.greatest(power.logarithm)
	for p := range sieve.New(max(greatest, 3), w).OddPrimes() {
		for clues.allow(p, k) {
			lower := power.oddRoot(p, w)
			if lower == nil {
				break
			}
			power, k = suspect{limbs: lower, logarithm: log2(lower)}, p*k
			greatest = clues.greatest(power.logarithm)
		}
		if p >= greatest {
			break
		}
	}
	return power.limbs, allTwos / k, k
}

// exponentClues holds what is known of the k for which an x is a k-th power.
type exponentClues struct {
	multiple  uint64                           // k divides it; it may be 0
	leastRoot uint64                           // no root of x's odd part is less
	excluded  [sieve.GroupedBelow / 128]uint64 // bit p: the prime p does not divide k
}

// allow reports whether the clues let x be a power with the exponent p·k, for a prime p.
func (c *exponentClues) allow(p, k uint64) bool {
	return bitAt(c.excluded[:], p) == 0 && (c.multiple == 0 || c.multiple%(p*k) == 0)
}

// greatest bounds the exponent of a root of x's odd part, given its logarithm.
func (c *exponentClues) greatest(logarithm float64) uint64 {
	bound := uint64(logarithm/log2([]uint64{c.leastRoot})) + 1
	return min(bound, cmp.Or(c.multiple, bound))
}

// divideByTrial gathers clues by dividing an odd x > 1 by small primes. It stops at the first that
// divides x, whose multiplicity the exponent must divide. A remainder that is not 0 usually rules
// out one prime exponent.
func (c *exponentClues) divideByTrial(x []uint64, w *workspace.Stack) {
	// Most numbers have one of these factors, and then the same remainder usually shows that its
	// square does not divide x.
	const firstPrimes = 3 * 5 * 7 * 11 * 13 * 17 * 19 * 23 * 29
	rest := modLimb(x, firstPrimes*firstPrimes)
	for _, p := range trialPrimes[:9] {
		if r := rest % (p * p); r != 0 && r%p == 0 {
			c.multiple = 1
			return
		}
	}
	// The work that a factor would save grows faster than a remainder's, so a longer x is worth
	// more primes.
	groups := sieve.Groups()
	for _, group := range groups[:min(len(groups), 1+len(x)/10)] {
		rest := modLimb(x, group.Product)
		for _, p := range group.Primes {
			c.leastRoot = uint64(p.P)
			switch r, k := rest%c.leastRoot, uint64(p.K); {
			case r == 0:
				mark := w.Mark()
				_, _, c.multiple = withoutFullPowers(x, c.leastRoot, w)
				w.Release(mark)
				return
			case c.allow(k, 1) && !p.IsPower(uint32(r)):
				c.excluded[k/64] |= 1 << (k % 64)
			}
		}
	}
}

// A suspect is an odd number above 1 that may be a power.
type suspect struct {
	limbs            []uint64
	logarithm        float64 // log2 of it
	modulus, residue uint64  // for hasResidueOf, once that has run
}

// hasResidueOf reports whether s is congruent to root^k modulo a random limb. A number can be built
// so that the wrong roots of many exponents pass any fixed test, and each would then cost a whole
// power. No result depends on the limb.
func (s *suspect) hasResidueOf(root []uint64, k uint64) bool {
	if s.modulus == 0 {
		s.modulus = rand.Uint64() | 1<<63 | 1
		s.residue = modLimb(s.limbs, s.modulus)
	}
	return powerModuloLimb(root, []uint64{k}, s.modulus) == s.residue
}

// oddRoot returns the k-th root in scratch, for an odd k, or nil if there is none.
func (s *suspect) oddRoot(k uint64, w *workspace.Stack) []uint64 {
	x, logarithm := s.limbs, s.logarithm
	mark, length := w.Mark(), (bitLen(x)+k-1)/k
	var root []uint64
	if length <= 64 {
		limb := oddRootOfLimb(x[0], k, length) & (allOnes >> (64 - length))
		if bits.Len64(limb) != int(length) || !isNear(float64(k)*log2([]uint64{limb}), logarithm) {
			return nil
		}
		root = w.CopyOf([]uint64{limb})
	} else {
		root = oddRootModulo(x, k, limbsFor(length), w)
		root[len(root)-1] &= allOnes >> (-length % 64)
	}
	if root = trim(root); isNear(float64(k)*log2(root), logarithm) && s.hasResidueOf(root, k) {
		kept := w.Mark()
		isRoot := compare(powLimbs(root, k, w), x) == 0
		if w.Release(kept); isRoot {
			return root
		}
	}
	w.Release(mark)
	return nil
}

// isNear reports whether two logarithms could be estimates of one, each within a factor of 1 ± 2^−48.
func isNear(a, b float64) bool { return math.Abs(a-b) <= b*0x1p-46 }

// oddRootOfLimb returns the k-th root of an odd x modulo 2^length, in a limb's low bits. The order of x
// divides 2^length, so the root is its power by 1/k.
func oddRootOfLimb(x, k, length uint64) uint64 {
	return powLimb(x, -montgomery.NegatedInverse(k)&(allOnes>>(64-length)))
}

// oddRootModulo returns the k-th root of an odd x modulo B^n, in n limbs of scratch, for n ≤ len(x).
//
// Newton's step r ← r − r·(x·r^k − 1)/k doubles the limbs of r = x^(−1/k). The root is x·r^(k−1).
func oddRootModulo(x []uint64, k uint64, n int, w *workspace.Stack) []uint64 {
	root := w.Take(n)
	defer w.Release(w.Mark())
	r, power, defect := w.Take(n), w.Take(n), w.Take(n)
	clearLimbs(r)
	r[0] = -montgomery.NegatedInverse(oddRootOfLimb(x[0], k, 64))
	for known, step := 1, bits.Len(uint(n-1))-1; step >= 0; step-- {
		next := (n-1)>>step + 1
		powerLow(power[:next], r[:known], k, w)
		mulLow(defect[:next], x[:next], power[:next], w)
		excess, fresh := defect[known:next], r[known:next]
		divExactByLimb(excess, excess, k)
		mulLow(power[:len(fresh)], r[:len(fresh)], excess, w)
		sub(fresh, fresh, power[:len(fresh)])
		known = next
	}
	powerLow(power, r, k-1, w)
	mulLow(root, x[:n], power, w)
	return root
}

// powerLow sets z = x^k modulo B^len(z), for k ≥ 1 and an x that is no longer.
func powerLow(z, x []uint64, k uint64, w *workspace.Stack) {
	mark := w.Mark()
	room := w.Take(4 * len(z))
	power, here, spare := x, room[:2*len(z)], room[2*len(z):]
	multiplyBy := func(factor []uint64) {
		product := here[:len(power)+len(factor)]
		mul(product, power, factor, w)
		power, here, spare = product[:min(len(product), len(z))], spare, here
	}
	for i := bits.Len64(k) - 2; i >= 0; i-- {
		if multiplyBy(power); k>>i&1 != 0 {
			multiplyBy(x)
		}
	}
	extend(z, power)
	w.Release(mark)
}
