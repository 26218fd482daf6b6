package short

import (
	"math/bits"

	"github.com/karat/karat/internal/core/family"
)

// Barrett's division by a prepared y of n limbs, for an x < y·B^n. The schoolbook's rows wait for one
// another, and none of these products does.
//
// The reciprocal I = ⌊(B^(2n+1) − 1)/y⌋ has n + 2 limbs. The kernel takes T from the limb products of x·I in
// columns 2n and up, and the high limbs of those in column 2n − 1. In units of B^2n, T is short of x·B/y by
//
//	less than 1 for rounding I, as x < B^2n,
//	less than n + 2 for the low limbs in column 2n − 1,
//	less than n + 2 + 1 for column 2n − 2, and for all those below it.
//
// That is less than 2n + 6 ≤ 22. So the limbs of T above the lowest are the quotient, unless that one is
// within 22 of B. The check is then that of a doubtful row in divide.go.

// barrettDoubtful is the least low limb of T that needs the check.
const barrettDoubtful = 1<<64 - 32

// A Divisor is a trimmed y of 2 to MaxLimbs limbs, with its reciprocal.
type Divisor struct {
	y []uint64

	// For barrettKernel: I, and from MaxLimbs + 2 on, B^n − y.
	table [2*MaxLimbs + 2]uint64

	// For the schoolbook's kernel on arm64.
	shift  uint
	i1, i0 uint64
}

// NewDivisor precomputes the reciprocal of y, which it keeps without a copy.
func NewDivisor(y []uint64) Divisor {
	d, n := Divisor{y: y}, len(y)
	d.shift, d.i1, d.i0 = shiftAndReciprocal(y)
	var ones [2*MaxLimbs + 1]uint64
	for i := range ones {
		ones[i] = 1<<64 - 1
	}
	divideGeneric(d.table[:n+2], nil, ones[:2*n+1], y, 0)
	Sub(d.table[MaxLimbs+2:], d.table[MaxLimbs+2:], y)
	return d
}

// A Quotient has room for any quotient of DivideWide.
type Quotient [MaxLimbs]uint64

// DivideWide sets q[:n] = ⌊x/y⌋ and r = x mod y, for a y of n limbs. r has as many and x twice as many, of which
// the top one is less than y's. r may start at x.
func (d *Divisor) DivideWide(f family.Family, q *Quotient, r, x []uint64) {
	if !hasMULX(f) {
		d.divideByRows(f, q[:len(r)], r, x)
	} else if barrettKernel(&q[0], &r[0], &x[0], &d.table[0], len(r)) >= barrettDoubtful {
		d.settle(q[:len(r)], r)
	}
}

// settle adds 1 to a doubtful quotient if its remainder is y or more. Their difference is so small
// that its sign shows modulo B^n.
func (d *Divisor) settle(q, r []uint64) {
	if Sub(r, r, d.y); int64(r[len(r)-1]) < 0 {
		Add(r, r, d.y)
		return
	}
	for i, carry := 0, uint64(1); carry != 0; i++ {
		q[i], carry = bits.Add64(q[i], 0, carry)
	}
}

// divideByRows is DivideWide by the schoolbook.
func (d *Divisor) divideByRows(f family.Family, q, r, x []uint64) {
	if top := len(x) - 1; hasDivideKernel(f) {
		d.divideKernel(&q[0], &r[0], &x[0], x[top])
	} else {
		divideGeneric(q, r, x[:top], d.y, x[top])
	}
}
