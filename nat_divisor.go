package karat

import (
	"github.com/karat/karat/internal/core/short"
	"github.com/karat/karat/internal/core/storage"
	"github.com/karat/karat/internal/core/workspace"
)

// Division by a prepared number, whose length chooses the method:
//
//	one limb            its reciprocal                        arith_divide.go
//	a few limbs         Barrett's method, in registers        internal/core/short
//	below DivReused     folds, or for a quotient too, rows    nat_div_fold.go
//	from there on       Barrett's method                      nat_div_newton.go
//
// The first two apply if the dividend's top limb shows that the quotient is no longer than the
// divisor. That is nearly always so for a product of two remainders. The plain function quoRem
// handles the other dividends of a short divisor, and any dividend that is no longer than the
// divisor.

// A natDivisor is the magnitude of a Divisor.
type natDivisor struct {
	y       Nat
	byLimb  divisor1
	byShort short.Divisor
	byFolds *foldingDivisor
	byLong  sharedDivisor
}

// prepare sets d to a copy of y > 0, with what its method of division precomputes.
func (d *natDivisor) prepare(y *Nat) {
	switch limbs := d.y.Set(y).limbs; {
	case len(limbs) == 1:
		d.byLimb = newDivisor1(limbs[0])
	case len(limbs) <= short.MaxLimbs:
		d.byShort = short.NewDivisor(limbs)
	default:
		if d.byLong = newLastingDivisor(limbs); !d.byLong.byNewton {
			d.byFolds = newFoldingDivisor(limbs)
		}
	}
}

// A wideRoom holds the dividend of a short divisor, with zeros above it.
type wideRoom [2 * short.MaxLimbs]uint64

// takesWide reports whether quoRemWide can divide x: the divisor is short, x is longer, and the
// quotient is no longer than the divisor.
func (d *natDivisor) takesWide(x []uint64) bool {
	y := d.y.limbs
	return len(y) <= short.MaxLimbs && len(x) > len(y) && len(x) <= 2*len(y) && limbAt(x, 2*len(y)-1) < y[len(y)-1]
}

// quoRem sets q and r to the quotient and remainder of x by the divisor. q may be nil, but r may
// not.
func (d *natDivisor) quoRem(q, r, x *Nat) {
	switch a, n := x.limbs, len(d.y.limbs); {
	case d.takesWide(a):
		var room wideRoom
		moveFresh(room[:len(a)], a)
		d.quoRemWide(q, r, &room)
	case n > short.MaxLimbs && len(a) > n:
		var w workspace.Stack
		d.quoRemLong(q, r, a, &w)
		w.Close()
	default:
		quoRem(q, r, x, &d.y)
	}
}

func (d *natDivisor) quoRemWide(q, r *Nat, x *wideRoom) {
	var quotient short.Quotient
	n := len(d.y.limbs)
	if rest := r.resize(n); n == 1 {
		quotient[0], rest[0] = d.byLimb.divideTwoLimbs(x[1], x[0])
	} else {
		d.byShort.DivideWide(kernels, &quotient, rest, x[:2*n])
	}
	if r.trim(); q != nil {
		moveFresh(q.resize(n), quotient[:])
		q.trim()
	}
}

// quoRemLong is quoRem for a long divisor, and a longer x.
func (d *natDivisor) quoRemLong(q, r *Nat, x []uint64, w *workspace.Stack) {
	y := d.y.limbs
	if q == nil && d.byFolds != nil && len(x) <= 2*len(y) {
		r.setCopy(d.byFolds.remainder(x, w))
		return
	}
	rows := quotientLen(x, y)
	if q == nil {
		q = &Nat{w.Take(rows)}
	}
	d.byLong.divide(q.resize(rows), r.resize(len(y)), x, w)
	q.trim()
	r.trim()
}

// mulMod sets z = x·y modulo the divisor.
func (d *natDivisor) mulMod(z, x, y *Nat) {
	var room wideRoom
	if n := len(x.limbs) + len(y.limbs); n > len(room) || nearLimit(n) {
		d.mulModLong(z, x, y)
		return
	}
	product := Nat{storage.OnStack(room[:])}
	if mulNats(&product, x, y); d.takesWide(product.limbs) {
		d.quoRemWide(nil, z, &room)
	} else {
		d.quoRem(nil, z, &product)
	}
}

// mulModLong is mulMod for a product that is too long for the stack. It first reduces any factor
// that is longer than the divisor.
func (d *natDivisor) mulModLong(z, x, y *Nat) {
	var w workspace.Stack
	n, square := len(d.y.limbs), x == y
	a, b := x.limbs, y.limbs
	if len(a) > n {
		a = d.remainderOf(x, &w)
	}
	if square {
		b = a
	} else if len(b) > n {
		b = d.remainderOf(y, &w)
	}
	if product := productOf(a, b, &w); n > short.MaxLimbs && len(product) > n {
		d.quoRemLong(nil, z, product, &w)
	} else {
		d.quoRem(nil, z, &Nat{product})
	}
	w.Close()
}

// remainderOf returns x modulo the divisor, in scratch.
func (d *natDivisor) remainderOf(x *Nat, w *workspace.Stack) []uint64 {
	rest := Nat{w.Take(len(d.y.limbs))}
	d.quoRem(nil, &rest, x)
	return rest.limbs
}
