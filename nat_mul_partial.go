package karat

import (
	"github.com/karat/karat/internal/core/ntt"
	"github.com/karat/karat/internal/core/workspace"
)

// Products for less than the whole price: one end alone, which costs about half where
// the base case goes by columns, and products that share a factor.

// mulLow sets z = x·y modulo B^len(z), for len(z) ≤ len(x) + len(y). It is otherwise
// as mul.
func mulLow(z, x, y []uint64, w *workspace.Stack) {
	x, y = longerFirst(x, y)
	if mulLowBasecase(z, x, y) {
		return
	}
	mark := w.Mark()
	whole := w.Take(len(x) + len(y))
	mul(whole, x, y, w)
	copyLimbs(z, whole)
	w.Release(mark)
}

// mulHigh is mul, but z[from:] may be 1 too small, and z[:from] is left undefined.
func mulHigh(z, x, y []uint64, from int, w *workspace.Stack) {
	x, y = longerFirst(x, y)
	if !mulHighBasecase(z, x, y, from) {
		mul(z, x, y, w)
	}
}

// A keptFactor is one side of several products. Where transforms pay, it is
// transformed once.
type keptFactor struct {
	limbs       []uint64 // from shareable
	transformed bool
	transform   ntt.Kept

	// For subtractFrom: the limbs of the difference, and of the wrap-around
	// product that finds it, or 0 if the low limbs of a plain product do.
	differenceLen, wrapLen int
}

// keepingPays weighs products with a factor of m or n limbs already transformed.
func keepingPays(m, n int) bool { return min(m, n) >= tuned.KeptNTT }

// keepFactor prepares y for about so many calls of mul, with operands of up to
// longest limbs.
func keepFactor(y []uint64, longest, uses int, w *workspace.Stack) keptFactor {
	f := keptFactor{limbs: shareable(y, w), transformed: uses > 1 && keepingPays(len(y), longest)}
	if f.transformed {
		f.transform = multiplier(w).Keep(f.limbs, longest)
	}
	return f
}

// keepForDifference is keepFactor for subtractFrom, with differences below
// B^differenceLen − 1. No operand is longer than that.
//
// Such a difference is fixed by its residue modulo B^n − 1 for any n that long,
// and a wrap-around product of n limbs costs as much as a whole one.
func keepForDifference(y []uint64, longest, differenceLen, uses int, w *workspace.Stack) keptFactor {
	var f keptFactor
	if keepingPays(len(y), longest) && ntt.WrapLen(differenceLen) < len(y)+longest {
		f = keptFactor{limbs: shareable(y, w), transformed: uses > 1, wrapLen: ntt.WrapLen(differenceLen)}
		if f.transformed {
			f.transform = multiplier(w).KeepWrapped(f.limbs, f.wrapLen)
		}
	} else {
		f = keepFactor(y, longest, uses, w)
	}
	f.differenceLen = differenceLen
	return f
}

// mul sets z = x·y, for len(z) = len(x) + len(y) and an x that is not empty.
func (f *keptFactor) mul(z, x []uint64, w *workspace.Stack) {
	if !f.transformed || !keepingPays(len(x), len(f.limbs)) {
		mul(z, x, f.limbs, w)
		return
	}
	mark := w.Mark()
	f.transform.On(budget(w)).Mul(z, shareable(x, w))
	w.Release(mark)
}

// mulHigh is mul, but z[from:] may be 1 too small, and z[:from] is left undefined.
func (f *keptFactor) mulHigh(z, x []uint64, from int, w *workspace.Stack) {
	if f.transformed {
		f.mul(z, x, w)
	} else {
		mulHigh(z, x, f.limbs, from, w)
	}
}

// subtractFrom sets u[:differenceLen] = u − x·y, which is not negative. The rest
// of u is left undefined. len(u) is at most 2·differenceLen.
func (f *keptFactor) subtractFrom(u, x []uint64, w *workspace.Stack) {
	mark, difference := w.Mark(), u[:f.differenceLen]
	switch n := f.wrapLen; {
	case n == 0 && f.transformed:
		product := w.Take(len(x) + len(f.limbs))
		f.mul(product, x, w)
		subVV(difference, u, product)
	case n == 0:
		low := w.Take(len(difference))
		mulLow(low, x, f.limbs, w)
		subVV(difference, u, low)
	default:
		r, multiplicand := w.Take(n), shareable(x, w)
		if f.transformed {
			f.transform.On(budget(w)).MulWrapped(r, multiplicand)
		} else {
			multiplier(w).MulWrapped(r, multiplicand, f.limbs)
		}
		// Modulo B^n − 1 the complement is the negative, and a carry wraps around.
		for i, limb := range r {
			r[i] = ^limb
		}
		low := min(n, len(u))
		increment(r, add(r, r, u[:low]))
		increment(r, add(r, r, u[low:]))
		if increment(r, 1) == 0 { // or else r was all ones, and is now zero
			decrement(r, 1)
		}
		copyLimbs(difference, r)
	}
	w.Release(mark)
}

func (f *keptFactor) release() {
	if f.transformed {
		f.transform.Release()
	}
}
