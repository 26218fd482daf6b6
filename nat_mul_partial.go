package karat

import "github.com/karat/karat/internal/core/workspace"

// Partial products: only the low limbs, or only the high ones. They cost about half of a whole
// product with the IFMA base case, which works by columns. Otherwise the whole is computed.

// mulLow sets z = x·y modulo B^len(z), for len(z) ≤ len(x) + len(y). It is otherwise
// as mul.
func mulLow(z, x, y []uint64, w *workspace.Stack) {
	x, y = longerFirst(x, y)
	if mulLowBasecase(z, x, y) {
		return
	}
	mark := w.Mark()
	whole := w.Take(len(x) + len(y))
	mul(whole, x, y, w)
	copyLimbs(z, whole)
	w.Release(mark)
}

// mulHigh is mul, but z[from:] may be 1 too small, and z[:from] is left undefined.
func mulHigh(z, x, y []uint64, from int, w *workspace.Stack) {
	x, y = longerFirst(x, y)
	if !mulHighBasecase(z, x, y, from) {
		mul(z, x, y, w)
	}
}
