package karat

import (
	"math/bits"

	"github.com/karat/karat/internal/core/short"
	"github.com/karat/karat/internal/core/storage"
	"github.com/karat/karat/internal/core/workspace"
)

// Division of Nats: receivers, short cases and rounding. nat_div.go has the methods.

// QuoRem sets z = ⌊x/y⌋ and r = x − z·y, and returns z and r. If z and r are the same variable, it
// gets the remainder. QuoRem panics with "division by zero" if y is 0.
func (z *Nat) QuoRem(x, y, r *Nat) (*Nat, *Nat) {
	quoRem(z, r, x, y)
	return z, r
}

// quoRem is QuoRem, but either of q and r may be nil.
func quoRem(q, r, x, y *Nat) {
	if q == r {
		q = nil
	}
	a, b := x.limbs, y.limbs
	if len(b) == 0 {
		panic(divisionByZero)
	}
	switch rows := quotientLen(a, b); {
	case rows == 0:
		if r != nil {
			r.Set(x)
		}
		if q != nil {
			q.setZero()
		}
	case len(b) > 1 && rows > 1 && short.IsForKernel(kernels, len(b), rows):
		// This is quoRemByLimbs written out to save two calls, which would make a modular product a
		// fifth slower.
		var quotient, remainder *uint64
		dividend, divisor, n, high := &a[0], &b[0], len(b), limbAt(a, rows+len(b)-1)
		if q != nil {
			quotient = &q.resize(rows)[0]
		}
		if r != nil {
			remainder = &r.resize(n)[0]
		}
		short.DivideKernel(quotient, remainder, dividend, divisor, rows, n, high)
		q.trim()
		r.trim()
	case len(b) > 1:
		quoRemByLimbs(q, r, x, y, rows)
	case b[0] == 1: // as when a decimal is scaled by 10^0
		if q != nil {
			q.Set(x)
		}
		if r != nil {
			r.setZero()
		}
	case rows == 2 && len(a) == 2: // as when a fee is taken from an amount of 18 decimals
		high, remainder := a[1]/b[0], a[1]%b[0]
		low, remainder := bits.Div64(remainder, a[0], b[0])
		if q != nil {
			quotient := q.resize(2)
			quotient[1], quotient[0] = high, low
		}
		if r != nil {
			r.SetUint64(remainder)
		}
	case rows > 1:
		quoRemByLimb(q, r, a, b[0], rows)
	default: // the commonest of all is one instruction
		quotient, remainder := bits.Div64(limbAt(a, 1), a[0], b[0])
		if q != nil {
			q.SetUint64(quotient)
		}
		if r != nil {
			r.SetUint64(remainder)
		}
	}
}

func quoRemByLimb(q, r *Nat, x []uint64, y uint64, rows int) {
	var remainder uint64
	if q == nil {
		remainder = modLimb(x, y)
	} else {
		remainder = divByLimb(q.resize(rows), x, y)
		q.trim()
	}
	if r != nil {
		r.SetUint64(remainder)
	}
}

func quoRemByLimbs(q, r, x, y *Nat, rows int) {
	var quotient, remainder []uint64
	a, b := x.limbs, y.limbs
	if q != nil {
		quotient = q.resize(rows)
	}
	if r != nil {
		remainder = r.resize(len(b))
	}
	if !short.Divide(kernels, quotient, remainder, a, b, rows) {
		var w workspace.Stack
		divLong(quotient, remainder, a, b, rows, &w)
		w.Close()
	}
	q.trim()
	r.trim()
}

// A rounding says which way the quotient of two magnitudes goes.
type rounding int

const (
	roundDown rounding = iota
	roundUp
	roundToEven // to the nearest, and at a tie to the even one
)

// quoRemRounded is quoRem with a rounded q, and r = |x − q·y|. It reports whether q went up.
func quoRemRounded(q, r, x, y *Nat, mode rounding) (up bool) {
	if q == r {
		q = nil
	}
	if q == nil && r != nil && mode == roundUp && len(x.limbs) > 0 && len(y.limbs) > 0 && quotientLen(x.limbs, y.limbs) == 0 {
		subNats(r, y, x) // as when a negative difference is reduced
		return true
	}
	var w workspace.Stack
	if q.mayOverwrite(y.limbs) || r.mayOverwrite(y.limbs) {
		y = &Nat{w.CopyOf(y.limbs)}
	}
	rest := r
	if n := min(len(x.limbs), len(y.limbs)); r == nil && n <= short.MaxLimbs {
		rest = &Nat{storage.OnStack(make([]uint64, short.MaxLimbs))}
	} else if r == nil {
		rest = &Nat{w.Take(n)}
	}
	if q == nil && mode == roundToEven {
		q = &Nat{w.Take(len(x.limbs))}
	}
	quoRem(q, rest, x, y)
	up = len(rest.limbs) > 0 && (mode == roundUp || compareTwice(rest.limbs, y.limbs)+int(bitAt(q.limbs, 0)) > 0)
	if up && r != nil {
		subNats(r, y, r)
	}
	if up && q != nil {
		if len(q.limbs) == 0 {
			q.SetUint64(1)
		} else if increment(q.limbs, 1) != 0 {
			q.limbs = withCarry(q.limbs)
		}
	}
	w.Close()
	return up
}

// compareTwice returns the sign of 2r − y, for r < y.
func compareTwice(r, y []uint64) int {
	var above uint64
	for i := len(y) - 1; i >= 0; i-- {
		if limb, half := limbAt(r, i), y[i]>>1|above<<63; limb != half {
			_, less := bits.Sub64(limb, half, 0) // with no branch, since it is as good as random
			return 1 - 2*int(less)
		}
		above = y[i]
	}
	return -int(y[0] % 2)
}
