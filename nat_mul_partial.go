package karat

// Parts of a product, for division. Where the base case goes by columns, one end
// costs about half of the whole.

// mulLow sets z = x·y modulo B^len(z), for len(z) ≤ len(x) + len(y). It is otherwise
// as mul.
func mulLow(z, x, y []uint64, w *workspace) {
	x, y = longerFirst(x, y)
	if mulLowBasecase(z, x, y) {
		return
	}
	mark := w.mark()
	whole := w.take(len(x) + len(y))
	mul(whole, x, y, w)
	copyLimbs(z, whole)
	w.release(mark)
}

// mulHigh is mul, but z[from:] may be 1 too small, and z[:from] is left undefined.
func mulHigh(z, x, y []uint64, from int, w *workspace) {
	x, y = longerFirst(x, y)
	if !mulHighBasecase(z, x, y, from) {
		mul(z, x, y, w)
	}
}
