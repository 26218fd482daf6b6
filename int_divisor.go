package karat

import (
	"cmp"

	"github.com/karat/karat/internal/core/workspace"
)

// A Divisor is an integer with a precomputed reciprocal, which speeds up repeated division by it. A
// long one also holds precomputed transforms for fast multiplication. It is the fast way to work
// modulo one number, but it is not constant-time, so keep secrets in a [Residue].
//
// Make one with [NewDivisor]. It never changes, so goroutines may share it. The zero value stands
// for 0, and its methods panic with "division by zero".
type Divisor struct {
	negative bool
	abs      natDivisor
}

// NewDivisor returns a Divisor for y, of which it keeps a copy. It panics with "division by zero"
// if y is 0.
func NewDivisor(y *Int) *Divisor {
	if len(y.abs.limbs) == 0 {
		panic(divisionByZero)
	}
	d := &Divisor{negative: y.negative}
	d.abs.prepare(&y.abs)
	return d
}

// DivMod divides x by the divisor y as [Int.DivMod] does: it sets q and m so that x = q·y + m, with
// m in [0, |y|). Either may be nil if that result is not wanted. If q and m are the same variable,
// it gets the remainder.
func (d *Divisor) DivMod(q, m, x *Int) {
	if q == nil || q == m {
		d.Mod(cmp.Or(m, new(Int)), x)
		return
	}
	var w workspace.Stack
	if m == nil {
		m = &Int{abs: Nat{w.Take(len(d.abs.y.limbs))}}
	}
	negative := x.negative
	if d.abs.quoRem(&q.abs, &m.abs, &x.abs); negative && len(m.abs.limbs) > 0 {
		q.abs.setSuccessor(q.abs.limbs)
	}
	d.withSign(m, negative)
	q.withSign(negative != d.negative)
	w.Close()
}

// Mod sets z to x modulo the divisor y, in [0, |y|), and returns z.
func (d *Divisor) Mod(z, x *Int) *Int {
	d.abs.quoRem(nil, &z.abs, &x.abs)
	return d.withSign(z, x.negative)
}

// MulMod sets z to x·y modulo the divisor, and returns z. As with [Divisor.Mod], the result is
// never negative. x and y need not be reduced. Squaring is faster, and is used if they are the same
// variable.
func (d *Divisor) MulMod(z, x, y *Int) *Int {
	d.abs.mulMod(&z.abs, &x.abs, &y.abs)
	return d.withSign(z, x.negative != y.negative)
}

// withSign turns z = |x| mod |y| into x mod |y|, given the sign of x.
func (d *Divisor) withSign(z *Int, negative bool) *Int {
	if z.negative = false; negative && len(z.abs.limbs) > 0 {
		subNats(&z.abs, &d.abs.y, &z.abs)
	}
	return z
}
