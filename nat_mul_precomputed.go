package karat

import (
	"github.com/karat/karat/internal/core/fft"
	"github.com/karat/karat/internal/core/ntt"
	"github.com/karat/karat/internal/core/preempt"
	"github.com/karat/karat/internal/core/workspace"
)

// Products that share a factor, whose transform is precomputed where that pays. The shorter
// length chooses: from PrecomputedFFT the FFT, and from PrecomputedNTT the NTT.

// A sharedFactor is an operand of several products, with its precomputed transform if that saves
// time.
type sharedFactor struct {
	limbs []uint64 // from shareable

	// The FFT's plan, if it is the method. If transformed, either byFFT or byNTT holds the transform.
	plan        fft.Plan
	transformed bool
	byFFT       fft.Precomputed
	byNTT       ntt.Precomputed

	// For subtractFrom: the limbs of the difference, and of the wrap-around
	// product that finds it, or 0 if the low limbs of a plain product do.
	differenceLen, wrapLen int
}

// precomputingPays reports whether a product of m by n limbs should use a transform, if that of one
// factor is precomputed.
func precomputingPays(m, n int) bool {
	return min(m, n) >= tuned.PrecomputedNTT || min(m, n) >= tuned.PrecomputedFFT && fft.Has(kernels)
}

// precomputedPlan returns the FFT's plan for a result of the given number of limbs, from factors of
// m and n limbs for which precomputingPays. It returns no plan if the NTT is the method.
func precomputedPlan(limbs, m, n int) fft.Plan {
	if min(m, n) >= tuned.PrecomputedNTT {
		return fft.Plan{}
	}
	return fft.PlanFor(limbs, m, n)
}

// precomputeFactor prepares y for about uses calls of mul, with operands of up to
// longest limbs.
func precomputeFactor(y []uint64, longest, uses int, w *workspace.Stack) sharedFactor {
	f := sharedFactor{limbs: shareable(y, w)}
	if uses > 1 && precomputingPays(len(y), longest) {
		f.plan = precomputedPlan(len(y)+longest, len(y), longest)
		f.transform(longest, w)
	}
	return f
}

// precomputeForDifference is precomputeFactor for subtractFrom, with differences below
// B^differenceLen − 1. No operand is longer than that.
//
// Such a difference is fixed by its residue modulo B^n ± 1 for any n that long, and a wrap-around
// product of n limbs costs only as much as a whole product with n limbs in its result.
func precomputeForDifference(y []uint64, longest, differenceLen, uses int, w *workspace.Stack) sharedFactor {
	if precomputingPays(len(y), longest) {
		plan := precomputedPlan(differenceLen, len(y), longest)
		n := plan.Limbs()
		if plan.IsNone() {
			n = ntt.WrapLen(differenceLen)
		}
		if n < len(y)+longest {
			f := sharedFactor{limbs: shareable(y, w), plan: plan, differenceLen: differenceLen, wrapLen: n}
			if uses > 1 {
				f.transform(longest, w)
			}
			return f
		}
	}
	f := precomputeFactor(y, longest, uses, w)
	f.differenceLen = differenceLen
	return f
}

func (f *sharedFactor) transform(longest int, w *workspace.Stack) {
	switch f.transformed = true; {
	case !f.plan.IsNone():
		f.byFFT = f.plan.Precompute(kernels, f.limbs, w.Signal)
	case f.wrapLen > 0:
		f.byNTT = multiplier(w).PrecomputeWrapped(f.limbs, f.wrapLen)
	default:
		f.byNTT = multiplier(w).Precompute(f.limbs, longest)
	}
}

// mul sets z = x·y, for len(z) = len(x) + len(y) and an x that is not empty.
func (f *sharedFactor) mul(z, x []uint64, w *workspace.Stack) {
	switch {
	case !f.transformed || !precomputingPays(len(x), len(f.limbs)):
		mul(z, x, f.limbs, w)
	case !f.plan.IsNone():
		f.byFFT.Mul(z, x, w)
	default:
		w.Poll(len(z))
		mark := w.Mark()
		f.byNTT.On(budget(w), w.Signal).Mul(z, shareable(x, w))
		w.Release(mark)
	}
}

// mulHigh is mul, but z[from:] may be 1 too small, and z[:from] is left undefined.
func (f *sharedFactor) mulHigh(z, x []uint64, from int, w *workspace.Stack) {
	if f.transformed {
		f.mul(z, x, w)
	} else {
		mulHigh(z, x, f.limbs, from, w)
	}
}

// subtractFrom sets u[:differenceLen] = u − x·y, which is not negative. The rest
// of u is left undefined. len(u) is at most 2·differenceLen.
func (f *sharedFactor) subtractFrom(u, x []uint64, w *workspace.Stack) {
	mark, difference := w.Mark(), u[:f.differenceLen]
	switch {
	case f.wrapLen == 0 && f.transformed:
		product := w.Take(len(x) + len(f.limbs))
		f.mul(product, x, w)
		subVV(difference, u, product)
	case f.wrapLen == 0:
		low := w.Take(len(difference))
		mulLow(low, x, f.limbs, w)
		subVV(difference, u, low)
	case f.plan.IsNone():
		copyLimbs(difference, f.differenceByNTT(u, x, w))
	default:
		copyLimbs(difference, f.differenceByFFT(u, x, w))
	}
	w.Release(mark)
}

// differenceByNTT returns u − x·y in scratch, from its residue modulo B^n − 1.
func (f *sharedFactor) differenceByNTT(u, x []uint64, w *workspace.Stack) []uint64 {
	r, multiplicand := w.Take(f.wrapLen), shareable(x, w)
	if f.transformed {
		f.byNTT.On(budget(w), w.Signal).MulWrapped(r, multiplicand)
	} else {
		multiplier(w).MulWrapped(r, multiplicand, f.limbs)
	}
	// The complement is the negative, and a carry wraps around.
	preempt.Each(r, func(from, to int) {
		for i, limb := range r[from:to] {
			r[from+i] = ^limb
		}
	})
	low := min(len(r), len(u))
	increment(r, add(r, r, u[:low]))
	increment(r, add(r, r, u[low:]))
	if increment(r, 1) == 0 { // or else r was all ones, and is now zero
		decrement(r, 1)
	}
	return r
}

// differenceByFFT returns u − x·y in scratch, from its residue modulo B^n + 1. There B^n is −1, so a
// borrow adds 1, and a carry takes 1 off. That happens at most twice, since the residue is not B^n.
func (f *sharedFactor) differenceByFFT(u, x []uint64, w *workspace.Stack) []uint64 {
	r, rest := w.Take(f.wrapLen), int64(0)
	if f.transformed {
		rest = f.byFFT.Mul(r, x, w)
	} else {
		rest = f.plan.Mul(kernels, r, x, f.limbs, w)
	}
	if len(u) < len(r) {
		padded := w.Take(len(r))
		extend(padded, u)
		u = padded
	}
	rest += int64(subVV(r, u, r))
	rest += int64(sub(r, r, u[len(r):]))
	fft.AddSigned(r, -fft.AddSigned(r, rest))
	return r
}

// release gives back the transform. A second call does nothing.
func (f *sharedFactor) release() {
	switch {
	case !f.transformed:
	case f.plan.IsNone():
		f.byNTT.Release()
	default:
		f.byFFT.Release()
	}
	f.transformed = false
}
