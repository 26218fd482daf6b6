package karat

import "math/bits"

// The dispatcher of division. Its methods are in the files that follow.

// divMod returns ⌊x/y⌋ and x mod y in scratch, trimmed, for a trimmed y > 0.
func divMod(x, y []uint64, w *workspace) (q, r []uint64) {
	if x = trim(x); compare(x, y) < 0 {
		return nil, w.copyOf(x)
	}
	n := len(y)
	q, r = w.take(len(x)+1-n), w.take(len(x)+1)
	if n == 1 {
		r[0] = divLimb(q, x, y[0])
		return trim(q), trim(r[:1])
	}
	mark := w.mark()
	v, s := w.take(n), uint(bits.LeadingZeros64(y[n-1]))
	shiftLeft(v, y, s)
	r[len(x)] = shiftLeft(r[:len(x)], x, s)
	divide(q, r, v, w)
	shiftRight(r[:n], r, s)
	w.release(mark)
	return trim(q), trim(r[:n])
}

// divide sets q = ⌊u/v⌋ and leaves the remainder in u[:len(v)]. The divisor is
// normalised (its top bit is set) and has two limbs or more. The quotient fits:
// len(u) = len(q) + len(v), and the top len(v) limbs of u are less than v.
func divide(q, u, v []uint64, w *workspace) {
	n := len(v)
	if newtonPays(len(q), n, 1) {
		mark := w.mark()
		d := newBarrett(v, len(q), 1, w)
		d.divide(q, u, w)
		d.release()
		w.release(mark)
		return
	}
	divRecursive(q, u, v, newDivisor2(v[n-1], v[n-2]), w)
}

// newtonPays weighs some divisions by one divisor of n limbs. A reciprocal that
// serves several times its own length pays sooner.
func newtonPays(quotientLen, n, uses int) bool {
	shorter := min(quotientLen, n)
	return shorter >= tuned.DivNewton || shorter >= tuned.DivReused && int64(quotientLen)*int64(uses) >= 3*int64(n)
}
