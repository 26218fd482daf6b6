package karat

import (
	"github.com/karat/karat/internal/core/short"
	"github.com/karat/karat/internal/core/storage"
	"github.com/karat/karat/internal/core/workspace"
)

// A Divisor is a number that is prepared for many divisions, with its reciprocal, and if it is long with their
// transforms. It is the fast way to work modulo one number. Its time depends on the operands, so keep
// secrets in a [Residue].
//
// A Divisor never changes, and goroutines may share it. The zero value stands for 0, and its methods panic with
// "division by zero".
type Divisor struct {
	y Int

	// The length of y chooses which of these is set.
	byLimb  divisor1
	byShort short.Divisor
	byLong  sharedDivisor
	folds   []fold // for remainders alone, where byLong would take the schoolbook's rows
}

// NewDivisor prepares a copy of y. It panics with "division by zero" if y is 0.
func NewDivisor(y *Int) *Divisor {
	d := new(Divisor)
	switch limbs := d.y.Set(y).abs.limbs; {
	case len(limbs) == 0:
		panic(divisionByZero)
	case len(limbs) == 1:
		d.byLimb = newDivisor1(limbs[0])
	case len(limbs) <= short.MaxLimbs:
		d.byShort = short.NewDivisor(limbs)
	default:
		if d.byLong = newLastingDivisor(limbs); !d.byLong.byNewton {
			d.folds = foldsFor(limbs)
		}
	}
	return d
}

// DivMod sets q and m as [Int.DivMod] does for x and the divisor y: x = q·y + m, with m in [0, |y|).
// Either may be nil. If they are one variable, it gets m.
func (d *Divisor) DivMod(q, m, x *Int) {
	negative := x.negative
	if q == m {
		q = nil
	}
	if m == nil {
		if negative {
			divideInts(q, nil, x, &d.y, roundUp)
			return
		}
	}
	d.quoRem(q.magnitude(), m.magnitude(), &x.abs)
	if negative && len(m.abs.limbs) > 0 {
		if subNats(&m.abs, &d.y.abs, &m.abs); q != nil {
			q.abs.setSuccessor(q.abs.limbs)
		}
	}
	if m != nil {
		m.negative = false
	}
	if q != nil {
		q.withSign(negative != d.y.negative)
	}
}

// Mod sets z to x modulo the divisor y, in [0, |y|), and returns z.
func (d *Divisor) Mod(z, x *Int) *Int {
	d.quoRem(nil, &z.abs, &x.abs)
	return d.withSign(z, x.negative)
}

// withSign takes z from the remainder of a magnitude to that of a number with this sign.
func (d *Divisor) withSign(z *Int, negative bool) *Int {
	if z.negative = false; negative && len(z.abs.limbs) > 0 {
		subNats(&z.abs, &d.y.abs, &z.abs)
	}
	return z
}

// MulMod sets z to x·y modulo the divisor, as [Divisor.Mod] does, and returns z. x and y may be any
// integers. If they are the same variable it squares, which is faster.
func (d *Divisor) MulMod(z, x, y *Int) *Int {
	var room [2 * short.MaxLimbs]uint64
	negative := x.negative != y.negative
	if n := len(x.abs.limbs) + len(y.abs.limbs); n <= len(room) && !nearLimit(n) {
		product := Nat{storage.OnStack(room[:])}
		mulNats(&product, &x.abs, &y.abs)
		d.quoRem(nil, &z.abs, &product)
	} else {
		d.reduceLongProduct(&z.abs, x.abs.limbs, y.abs.limbs)
	}
	return d.withSign(z, negative)
}

// reduceLongProduct first reduces a factor that is longer than the divisor.
func (d *Divisor) reduceLongProduct(z *Nat, x, y []uint64) {
	var w workspace.Stack
	n := len(d.y.abs.limbs)
	reduced := func(x []uint64) []uint64 {
		if len(x) <= n {
			return x
		}
		rest := Nat{w.Take(n)}
		d.quoRem(nil, &rest, &Nat{x})
		return rest.limbs
	}
	if len(x) > 0 && len(y) > 0 && same(x, y) {
		x = reduced(x)
		y = x
	} else {
		x, y = reduced(x), reduced(y)
	}
	product := Nat{productOf(x, y, &w)}
	if n > short.MaxLimbs && len(product.limbs) > n {
		d.quoRemLong(nil, z, product.limbs, &w)
	} else {
		d.quoRem(nil, z, &product)
	}
	w.Close()
}

// quoRem is the function of that name, which takes the cases that need no reciprocal.
func (d *Divisor) quoRem(q, r, x *Nat) {
	a, b := x.limbs, d.y.abs.limbs
	n, rows := len(b), len(a)-len(b)
	if n == 0 || rows <= 0 {
		quoRem(q, r, x, &d.y.abs)
		return
	}
	high := a[len(a)-1]
	if high >= b[n-1] {
		rows, high = rows+1, 0
	}
	switch {
	case n > 1 && short.IsForKernel(kernels, n, rows):
		var quotient, remainder *uint64
		if q != nil {
			quotient = &q.resize(rows)[0]
		}
		if r != nil {
			remainder = &r.resize(n)[0]
		}
		d.byShort.DivideKernel(quotient, remainder, &a[0], rows, high)
		q.trim()
		r.trim()
	case n == 1 && q == nil && rows == 1 && r != nil:
		up := d.byLimb.shift & 63
		_, rest := div2by1(high<<up|a[0]>>1>>(^up&63), a[0]<<up, d.byLimb.d, d.byLimb.reciprocal)
		r.SetUint64(rest >> up)
	case n > short.MaxLimbs:
		var w workspace.Stack
		d.quoRemLong(q, r, a, &w)
		w.Close()
	default:
		quoRem(q, r, x, &d.y.abs)
	}
}

// quoRemLong is quoRem for a long divisor, and a longer x.
func (d *Divisor) quoRemLong(q, r *Nat, x []uint64, w *workspace.Stack) {
	n := len(d.y.abs.limbs)
	if q == nil && d.folds != nil && len(x) <= 2*n {
		x = trim(folded(x, d.folds, w))
	}
	rows := quotientLen(x, d.y.abs.limbs)
	if q == nil {
		q = &Nat{w.Take(rows)}
	}
	if r == nil {
		r = &Nat{w.Take(n)}
	}
	d.byLong.divide(q.resize(rows), r.resize(n), x, w)
	q.trim()
	r.trim()
}
