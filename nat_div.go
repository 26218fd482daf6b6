package karat

import (
	"math/bits"
	"slices"

	"github.com/karat/karat/internal/core/short"
	"github.com/karat/karat/internal/core/workspace"
)

// Division. nat_quorem.go handles receivers and rounding. Its quoRem, and divMod here, try the
// short cases first:
//
//	a divisor of one limb     a reciprocal of that limb               arith_divide.go
//	a small quotient          one division of the top limbs           internal/core/short
//	a divisor of a few limbs  the schoolbook, in registers            internal/core/short
//
// Any other divisor is shifted until its top bit is set, and the shorter of divisor and quotient
// chooses the method:
//
//	below DivRecursive        a row for each limb of the quotient     nat_div_schoolbook.go
//	below DivNewton           two halves, each with one product       nat_div_recursive.go
//	from there on             Newton's reciprocal, and Barrett        nat_div_newton.go
//
// If the reciprocal serves several divisions, Newton's method wins from DivReused. A sharedDivisor
// holds the shift and the reciprocal, for printing, modular exponentiation and Divisor.

// quotientLen returns the length of ⌊x/y⌋ or one more, for trimmed operands. It is 0 if x < y.
func quotientLen(x, y []uint64) int {
	rows := len(x) - len(y)
	if rows < 0 {
		return 0
	}
	i := len(y) - 1
	for rows == 0 && i > 0 && x[i] == y[i] {
		i--
	}
	if x[rows+i] < y[i] {
		return rows
	}
	return rows + 1
}

// divMod returns ⌊x/y⌋ and x mod y in scratch, trimmed, for a trimmed y > 0.
func divMod(x, y []uint64, w *workspace.Stack) (q, r []uint64) {
	x = pollAndTrim(x, w)
	rows := quotientLen(pollPastEqualTops(x, y, w))
	if rows == 0 {
		return nil, w.CopyOf(x)
	}
	room := w.Take(rows + len(y))
	q, r = room[:rows:rows], room[rows:]
	if len(y) == 1 {
		r[0] = divByLimb(q, x, y[0])
	} else if !short.Divide(kernels, q, r, x, y, rows) {
		divLong(q, r, x, y, rows, w)
	}
	return trim(q), pollAndTrim(r, w)
}

// divByLimb sets q = ⌊x/y⌋ and returns the remainder. len(q) is quotientLen > 0, and q may start at x.
func divByLimb(q, x []uint64, y uint64) (r uint64) {
	if y&(y-1) == 0 {
		twos, top := uint(bits.TrailingZeros64(y)), limbAt(x, len(q))
		r = x[0] & (y - 1)
		shiftRight(q, x, twos)
		q[len(q)-1] |= top << (64 - twos)
		return r
	}
	return divLimbAfter(q, x[:len(q)], y, limbAt(x, len(q)))
}

// divLong sets q = ⌊x/y⌋ and r = x mod y, for rows = quotientLen(x, y) > 0. q has that many limbs,
// and r as many as y. Either may be nil, or start where an operand does.
func divLong(q, r, x, y []uint64, rows int, w *workspace.Stack) {
	mark, m, n := w.Mark(), len(x), len(y)
	room := w.Take(m + 1 + n)
	v, u, s := room[:n], room[n:], uint(bits.LeadingZeros64(y[n-1]))
	shiftLeft(v, y, s)
	u[m] = shiftLeft(u[:m], x, s)
	if q == nil {
		q = w.Take(rows)
	}
	divWithScratch(q, u[:rows+n], v, w)
	if r != nil {
		shiftRight(r, u, s)
	}
	w.Release(mark)
}

// divide sets q = ⌊u/v⌋ and leaves the remainder in u[:len(v)]. The divisor is
// normalised (its top bit is set) and has two limbs or more. The quotient fits:
// len(u) = len(q) + len(v), and the top len(v) limbs of u are less than v.
func divide(q, u, v []uint64, w *workspace.Stack) {
	if !short.Divide(kernels, q, u[:len(v)], u, v, len(q)) {
		divWithScratch(q, u, v, w)
	}
}

// divWithScratch is divide without the short cases.
func divWithScratch(q, u, v []uint64, w *workspace.Stack) {
	if n := len(v); newtonPays(len(q), n, 1) {
		mark := w.Mark()
		d := newBarrett(v, len(q), 1, w)
		defer d.release()
		d.divide(q, u, w)
		w.Release(mark)
	} else {
		divRecursive(q, u, v, newDivisor2(v[n-1], v[n-2]), w)
	}
}

// newtonPays reports whether Newton's reciprocal is the faster way to do uses divisions by one
// divisor of n limbs, each with a quotient of rows limbs. It wins sooner if the quotients together
// are several times as long as the divisor.
func newtonPays(rows, n, uses int) bool {
	shorter := min(rows, n)
	return shorter >= tuned.DivNewton || shorter >= tuned.DivReused && int64(rows)*int64(uses) >= 3*int64(n)
}

// A sharedDivisor is a divisor prepared for several divisions.
type sharedDivisor struct {
	v        []uint64 // normalised
	shift    uint
	top      divisor2
	byNewton bool
	barrett  barrett
}

// newSharedDivisor prepares a trimmed y of two limbs or more, for about uses divisions with
// quotients of about rows limbs.
func newSharedDivisor(y []uint64, rows, uses int, w *workspace.Stack) sharedDivisor {
	n := len(y)
	d := sharedDivisor{v: w.Take(n), shift: uint(bits.LeadingZeros64(y[n-1]))}
	shiftLeft(d.v, y, d.shift)
	d.top = newDivisor2(d.v[n-1], d.v[n-2])
	if d.byNewton = newtonPays(rows, n, uses); d.byNewton {
		d.barrett = newBarrett(d.v, rows, uses, w)
	}
	return d
}

// newLastingDivisor is newSharedDivisor for a divisor that outlives the call, and has any number of
// uses. It holds no scratch and needs no release: the garbage collector frees its transforms.
func newLastingDivisor(y []uint64) sharedDivisor {
	const manyUses = 1 << 20
	var w workspace.Stack
	d := newSharedDivisor(y, len(y), manyUses, &w)
	d.v = slices.Clone(d.v)
	d.barrett.divisor.limbs, d.barrett.reciprocal.limbs = d.v, slices.Clone(d.barrett.reciprocal.limbs)
	w.Close()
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
	if d.byNewton && 8*k >= d.barrett.block { // a far shorter quotient would still pay for whole transforms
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
