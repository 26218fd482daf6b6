package karat

import (
	"math/bits"

	"github.com/karat/karat/internal/core/workspace"
)

// Division. nat_quorem.go settles rounding and aliasing. The divisor is then shifted
// until its top bit is set, and the shorter of divisor and quotient chooses the method:
//
//	a divisor of one limb    a reciprocal of that limb            arith_divide.go
//	below DivRecursive       a row for each limb of the quotient  nat_div_recursive.go
//	below DivNewton          two halves, each with one product    nat_div_recursive.go
//	from there on            Newton's reciprocal, and Barrett     nat_div_newton.go
//
// A reciprocal that serves several times pays from DivReused. A sharedDivisor keeps
// the shift and the reciprocal, for printing and for modular powers.

// divMod returns ⌊x/y⌋ and x mod y in scratch, trimmed, for a trimmed y > 0.
func divMod(x, y []uint64, w *workspace.Stack) (q, r []uint64) {
	if x = trim(x); compare(x, y) < 0 {
		return nil, w.CopyOf(x)
	}
	n := len(y)
	q, r = w.Take(len(x)+1-n), w.Take(len(x)+1)
	if isOne(y) {
		copyLimbs(q, x)
		return q, r[:0]
	}
	if n == 1 {
		r[0] = divLimb(q, x, y[0])
		return trim(q), trim(r[:1])
	}
	mark := w.Mark()
	v, s := w.Take(n), uint(bits.LeadingZeros64(y[n-1]))
	shiftLeft(v, y, s)
	r[len(x)] = shiftLeft(r[:len(x)], x, s)
	divide(q, r, v, w)
	shiftRight(r[:n], r, s)
	w.Release(mark)
	return trim(q), trim(r[:n])
}

// divide sets q = ⌊u/v⌋ and leaves the remainder in u[:len(v)]. The divisor is
// normalised (its top bit is set) and has two limbs or more. The quotient fits:
// len(u) = len(q) + len(v), and the top len(v) limbs of u are less than v.
func divide(q, u, v []uint64, w *workspace.Stack) {
	n := len(v)
	if newtonPays(len(q), n, 1) {
		mark := w.Mark()
		d := newBarrett(v, len(q), 1, w)
		d.divide(q, u, w)
		d.release()
		w.Release(mark)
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
func newSharedDivisor(y []uint64, quotientLen, uses int, w *workspace.Stack) sharedDivisor {
	n := len(y)
	d := sharedDivisor{v: w.Take(n), shift: uint(bits.LeadingZeros64(y[n-1]))}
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
func (d *sharedDivisor) divide(q, r, x []uint64, w *workspace.Stack) {
	mark, n := w.Mark(), len(d.v)
	x = trim(x)
	k := min(len(q), max(len(x)+1-n, 0))
	u := w.Take(k + n + 1)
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
	w.Release(mark)
}

// release gives back what the divisor holds outside its workspace.
func (d *sharedDivisor) release() { d.barrett.release() }
