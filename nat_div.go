package karat

import "math/bits"

// QuoRem sets z = ⌊x/y⌋ and r = x − z·y, and returns z and r. If y is 0 it
// panics with "division by zero". If z and r are one variable, it gets r.
func (z *Nat) QuoRem(x, y, r *Nat) (*Nat, *Nat) {
	quoRem(z, r, x.limbs, y.limbs)
	return z, r
}

// quoRem divides x by y, both trimmed. Either of q and r may be nil, and may
// share storage with an operand.
func quoRem(q, r *Nat, x, y []uint64) {
	if q == r {
		q = nil
	}
	switch {
	case len(y) == 0:
		panic(divisionByZero)
	case len(x) < len(y):
		if r != nil {
			r.setCopy(x)
		}
		if q != nil {
			q.setZero()
		}
	case len(y) == 1:
		quoRemLimb(q, r, x, y[0])
	default:
		quoRemLong(q, r, x, y)
	}
}

func quoRemLimb(q, r *Nat, x []uint64, y uint64) {
	var remainder uint64
	if q == nil {
		remainder = modLimb(x, y)
	} else {
		quotient := q.room(len(x))
		remainder = divLimb(quotient, x, y)
		q.limbs = trim(quotient)
	}
	if r != nil {
		r.SetUint64(remainder)
	}
}

// quoRemLong works on shifted copies of the operands, so it is free to
// overwrite the originals.
func quoRemLong(q, r *Nat, x, y []uint64) {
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
	u, v := scratch[:m], scratch[m:m+n]
	s := uint(bits.LeadingZeros64(y[n-1]))
	shiftLeft(v, y, s)
	u[m-1] = shiftLeft(u[:m-1], x, s)

	if q == nil {
		divide(scratch[m+n:need], u, v, &w)
	} else {
		quotient := q.room(m - n)
		divide(quotient, u, v, &w)
		q.limbs = trim(quotient)
	}
	if r != nil {
		r.setRsh(trim(u[:n]), uint64(s))
	}
	w.close()
}

// divide sets q = ⌊u/v⌋ and leaves the remainder in u[:len(v)]. The divisor is
// normalised (its top bit is set) and has two limbs or more. The quotient fits:
// len(u) = len(q) + len(v), and the top len(v) limbs of u are less than v.
func divide(q, u, v []uint64, _ *workspace) {
	n := len(v)
	divSchoolbook(q, u, v, newDivisor2(v[n-1], v[n-2]))
}
