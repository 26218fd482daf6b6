package karat

import "math/bits"

// A sharedDivisor is a divisor prepared for several divisions.
type sharedDivisor struct {
	v        []uint64 // normalised
	shift    uint
	top      divisor2
	byNewton bool
	barrett  barrett
}

// newSharedDivisor prepares a trimmed y of two limbs or more, for about so many
// uses with quotients of about that length.
func newSharedDivisor(y []uint64, quotientLen, uses int, w *workspace) sharedDivisor {
	n := len(y)
	d := sharedDivisor{v: w.take(n), shift: uint(bits.LeadingZeros64(y[n-1]))}
	shiftLeft(d.v, y, d.shift)
	if d.byNewton = newtonPays(quotientLen, n, uses); d.byNewton {
		d.barrett = newBarrett(d.v, quotientLen, uses, w)
	} else {
		d.top = newDivisor2(d.v[n-1], d.v[n-2])
	}
	return d
}

// divide sets q = ⌊x/y⌋ and r = x mod y. The quotient fits in q, and r is at
// least as long as y. Both may overlap x.
func (d *sharedDivisor) divide(q, r, x []uint64, w *workspace) {
	mark, n := w.mark(), len(d.v)
	x = trim(x)
	k := min(len(q), max(len(x)+1-n, 0))
	u := w.take(k + n + 1)
	u[len(x)] = shiftLeft(u[:len(x)], x, d.shift)
	clearLimbs(u[len(x)+1:])
	if d.byNewton {
		d.barrett.divide(q[:k], u[:k+n], w)
	} else {
		divRecursive(q[:k], u[:k+n], d.v, d.top, w)
	}
	clearLimbs(q[k:])
	shiftRight(r[:n], u, d.shift)
	clearLimbs(r[n:])
	w.release(mark)
}

// release gives back what the divisor holds outside its workspace.
func (d *sharedDivisor) release() { d.barrett.release() }
