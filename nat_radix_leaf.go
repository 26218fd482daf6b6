package karat

import (
	"slices"
	"sync/atomic"
)

// The base cases of nat_radix.go, in quadratic time.

// leafFromChunks is Horner's rule. Each step moves the number one limb down, over
// its chunk.
func (r *radix) leafFromChunks(z []uint64) {
	top := len(z) - 1
	for i := top - 1; i >= 0; i-- {
		if top-i > shortLimbs {
			z[top] = mulAddVWW(z[i:top], z[i+1:], r.chunkBase, z[i])
			continue
		}
		carry := z[i]
		for j := i; j < top; j++ {
			carry, z[j] = mulAdd(z[j+1], r.chunkBase, carry)
		}
		z[top] = carry
	}
}

const (
	maxLeafChunks  = maxStackLimbs // bounds tuned.PrintSplit
	fractionChunks = 7             // from here on a fraction beats repeated division
)

func (r *radix) leafToChunks(z []uint64) {
	if len(z) >= fractionChunks {
		r.leafByFraction(z)
		return
	}
	var spare [fractionChunks]uint64
	rest := spare[:copy(spare[:], z)]
	for i := range z {
		z[i] = 0
		if rest = trim(rest); len(rest) > 0 {
			z[i] = r.divisor.divide(rest, rest)
		}
	}
}

// leafByFraction reads the n chunks of x off a fraction f, by multiplying it by b
// (Bouvier and Zimmermann, "Division-free binary-to-decimal conversion").
//
// Any f in [x, x + 1)/b^n has x's chunks. This one starts just below the top of
// that range, since b^n divides no power of B. It has n + 1 limbs, and drops one
// for each chunk. The reciprocal and each truncation lower it by less than 1/B of
// the range, and n + 2 of those cannot take it out.
func (r *radix) leafByFraction(z []uint64) {
	n := len(z)
	increment(z, 1) // x + 1 ≤ b^n < B^n
	var space [2*maxLeafChunks + 8]uint64
	inverse := r.leafReciprocals()[n]
	mulBasecase(space[:n+len(inverse)], inverse, z)
	f := space[n : 2*n+1]
	for i := n - 1; i >= 0; i-- {
		z[i] = mulAddVWW(f, f, r.chunkBase, 0)
		f = f[1:]
	}
}

// A reciprocalTable holds ⌊B^(2n+1)/b^n⌋ at n. As 2^58 < b < B, that has from
// n + 2 to n + 8 limbs. The table takes 20 KiB, for each base that is printed.
type reciprocalTable [maxLeafChunks + 1][]uint64

var reciprocalTables [MaxBase + 1]atomic.Pointer[reciprocalTable]

func (r *radix) leafReciprocals() *reciprocalTable {
	if table := reciprocalTables[r.base].Load(); table != nil {
		return table
	}
	table, quotient := new(reciprocalTable), make([]uint64, 2*maxLeafChunks+2)
	quotient[len(quotient)-1] = 1
	for n := 1; n <= maxLeafChunks; n++ {
		r.divisor.divide(quotient, quotient)
		table[n] = slices.Clone(trim(quotient)[2*(maxLeafChunks-n):])
	}
	reciprocalTables[r.base].Store(table)
	return table
}
