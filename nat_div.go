package karat

import "math/bits"

// QuoRem sets z = ⌊x/y⌋ and r = x − z·y, and returns z and r. If y is 0 it
// panics with "division by zero". If z and r are one variable, it gets r.
func (z *Nat) QuoRem(x, y, r *Nat) (*Nat, *Nat) {
	quoRem(z, r, x.limbs, y.limbs, roundDown)
	return z, r
}

// A rounding says which way the quotient of two magnitudes goes.
type rounding int

const (
	roundDown rounding = iota
	roundUp
	roundToEven // to the nearest, and at a tie to the even one
)

// goesUp decides for a remainder r < y, of any length, and the parity of the
// quotient below.
func (mode rounding) goesUp(r, y []uint64, odd bool) bool {
	if mode != roundToEven {
		return mode == roundUp && len(trim(r)) > 0
	}
	// Compare r with ⌊y/2⌋, from the top.
	var above uint64
	for i := len(y) - 1; i >= 0; i-- {
		if limb, half := limbAt(r, i), y[i]>>1|above<<63; limb != half {
			return limb > half
		}
		above = y[i]
	}
	return odd && y[0]%2 == 0
}

// quoRem sets q to the rounded x/y and r to |x − q·y|, for trimmed operands. It
// reports whether q was rounded up. Either of q and r may be nil, and may be the
// variable that holds an operand.
func quoRem(q, r *Nat, x, y []uint64, mode rounding) (up bool) {
	if q == r {
		q = nil
	}
	switch {
	case len(y) == 0:
		panic(divisionByZero)
	case len(x) < len(y) || len(x) == len(y) && x[len(x)-1] < y[len(x)-1]:
		up = quoRemOfLess(q, r, x, y, mode)
	case len(y) == 1:
		up = quoRemLimb(q, r, x, y[0], mode)
	default:
		up = quoRemLong(q, r, x, y, mode)
	}
	if up && q != nil {
		q.setSuccessor(q.limbs)
	}
	return up
}

// The three cases of quoRem leave q rounded down.

func quoRemOfLess(q, r *Nat, x, y []uint64, mode rounding) (up bool) {
	up = mode != roundDown && mode.goesUp(x, y, false)
	switch {
	case r == nil:
	case up:
		r.setDifference(y, x)
	default:
		r.setCopy(x)
	}
	if q != nil {
		q.setZero()
	}
	return up
}

func quoRemLimb(q, r *Nat, x []uint64, y uint64, mode rounding) (up bool) {
	var remainder uint64
	low := x[0]
	if q == nil {
		remainder = modLimb(x, y)
	} else {
		quotient := q.room(len(x))
		remainder = divLimb(quotient, x, y)
		q.limbs = trim(quotient)
	}
	if mode != roundDown {
		// low − remainder = quotient·y modulo B, which shows the quotient's parity.
		odd := (low-remainder)&(y&-y) != 0
		if up = mode.goesUp([]uint64{remainder}, []uint64{y}, odd); up {
			remainder = y - remainder
		}
	}
	if r != nil {
		r.SetUint64(remainder)
	}
	return up
}

// quoRemLong works on shifted copies of the operands, so it is free to
// overwrite the originals.
func quoRemLong(q, r *Nat, x, y []uint64, mode rounding) (up bool) {
	var (
		w     workspace
		small [24]uint64
	)
	m, n := len(x)+1, len(y)
	need := m + n
	if q == nil {
		need += m - n
	}
	scratch := small[:]
	if need > len(small) {
		scratch = w.take(need)
	}
	u, v, quotient := scratch[:m], scratch[m:m+n], scratch[m+n:need]
	s := uint(bits.LeadingZeros64(y[n-1]))
	shiftLeft(v, y, s)
	u[m-1] = shiftLeft(u[:m-1], x, s)
	if u[m-1] == 0 && u[m-2] < v[n-1] {
		m-- // the top limb of the quotient is zero
	}

	if q == nil {
		quotient = quotient[:m-n]
		divide(quotient, u[:m], v, &w)
	} else {
		limbs := q.room(m - n)
		divide(limbs, u[:m], v, &w)
		q.limbs, quotient = trim(limbs), limbs
	}
	u = u[:n]
	if mode != roundDown {
		if up = mode.goesUp(u, v, limbAt(quotient, 0)%2 == 1); up {
			subVV(u, v, u)
		}
	}
	if r != nil {
		r.setRsh(trim(u), uint64(s))
	}
	w.close()
	return up
}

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
