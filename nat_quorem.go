package karat

import (
	"math"
	"math/bits"

	"github.com/karat/karat/internal/core/workspace"
)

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
	case inlinedCompare(x, y, compareLong) < 0:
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
		q.setZero().emptyIf(len(x) > 0 && isOneWord(y))
	}
	return up
}

func quoRemLimb(q, r *Nat, x []uint64, y uint64, mode rounding) (up bool) {
	var remainder uint64
	low := x[0]
	switch {
	case y&(y-1) == 0:
		if remainder = low & (y - 1); q != nil {
			q.setRsh(x, uint64(bits.TrailingZeros64(y)))
		}
	case q == nil:
		remainder = modLimb(x, y)
	default:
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
		r.SetUint64(remainder).emptyIf(y > math.MaxUint)
	}
	return up
}

// quoRemLong works on shifted copies of the operands, so it is free to
// overwrite the originals.
func quoRemLong(q, r *Nat, x, y []uint64, mode rounding) (up bool) {
	var (
		w     workspace.Stack
		small [24]uint64
	)
	m, n := len(x)+1, len(y)
	need := m + n
	if q == nil {
		need += m - n
	}
	scratch := small[:]
	if need > len(small) {
		scratch = w.Take(need)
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
		limbs := q.roomToFill(m - n)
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
		r.setRsh(trim(u), uint64(s)).emptyIf(true)
	}
	w.Close()
	return up
}
