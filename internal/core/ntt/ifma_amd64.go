//go:build !purego

package ntt

import "math/bits"

// The IFMA engine holds a residue in the low 52 bits of a lane. IFMA ignores
// the bits above, so they may hold junk, and all arithmetic is modulo 2^52.
//
// A factor is w + p with Shoup's quotient ⌊w·2^52/p⌋, and takes any residue to
// [0, 2p).
// A reduction adds an entry from one of the field's tables. With R = p + 2^48,
// narrow takes any residue to [0, R), and centre to [2p, 3p + 2^49).
//
// Forward, a residue is any number below 2^52. Two levels start from a centred
// residue and add or subtract two products, each offset into [−p, p). That stays
// within [0, 5p + 2^49), and maxPrime is the largest p for which it fits.
//
// In the inverse, a residue is below 2R, which is at most 3p by minPrime. So a
// difference plus 3p is in [0, 5p + 2^49) again, and a sum is below 4R, no more.
// Two narrowed sums add up to less than 2R, and a product is below 2p.
//
// A leaf sums eight products of a residue with at most 2p. After
// Montgomery's reduction that is below 17p + 8 < 2^54, and wide takes it to
// [0, p + 2^50), within 2R.
var ifma = engine{
	leaf: 8, factorWords: 2, leafShift: 52,
	encode: func(f *field, w uint64) factor {
		return factor{w + f.p, f.factor(w).quotient >> 12}
	},
	split:    splitIFMA,
	forward2: forward2IFMA, inverse2: inverse2IFMA,
	addMul: addMulIFMA, subMul: subMulIFMA,
	forward4: forward4IFMA, inverse4: inverse4IFMA,
	mulLeaves: mulLeavesIFMA,
	combine: func(z, r0, r1, r2 []uint64, w *width, c *garner) spill {
		low, middle, high := combineIFMA(z, r0, r1, r2, w, c)
		low, carry := bits.Add64(low, middle, 0)
		s := spill{low, carry}
		spill{high << w.bits, high >> w.slack}.addTo(s[:])
		return s
	},
}

func splitIFMA(dst, src []uint64, w *width, f *field)
func forward2IFMA(low, high, x, y []uint64, w factor, f *field)
func inverse2IFMA(x, y []uint64, w factor, f *field)
func addMulIFMA(dst, x, y []uint64, w factor, f *field)
func subMulIFMA(dst, x, y []uint64, w factor, f *field)
func forward4IFMA(dst, src []uint64, quarter, span int, table []uint64, index int, f *field)
func inverse4IFMA(dst, src []uint64, quarter, span int, table []uint64, index int, f *field)
func mulLeavesIFMA(x, y, table []uint64, f *field)

// combineIFMA's spill is low + middle + high·2^w.bits.
func combineIFMA(z, r0, r1, r2 []uint64, w *width, c *garner) (low, middle, high uint64)
