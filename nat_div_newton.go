package karat

import (
	"github.com/karat/karat/internal/core/parallel"
	"github.com/karat/karat/internal/core/workspace"
)

// Division by a reciprocal. Newton's iteration finds it (after Brent and
// Zimmermann, "Modern Computer Arithmetic", section 3.4), and Barrett's method
// turns it into the quotient, a block of limbs at a time.

// reciprocal sets x, of n + 1 limbs, so that B^2n/v − 2 < x < B^2n/v, for a
// normalised v of n ≥ 2 limbs.
func reciprocal(x, v []uint64, w *workspace.Stack) {
	n := len(v)
	if n < max(tuned.DivRecursive, 4) {
		mark := w.Mark()
		u := w.Take(2*n + 1)
		for i := range u {
			u[i] = allOnes
		}
		u[2*n] = 0
		divRecursive(x, u, v, newDivisor2(v[n-1], v[n-2]), w)
		w.Release(mark)
		return
	}
	l := (n - 1) / 2
	reciprocal(x[l:], v[l:], w)
	newtonStep(x, v, l, w)
}

// newtonStep completes a reciprocal, given that of v[l:] in x[l:].
func newtonStep(x, v []uint64, l int, w *workspace.Stack) {
	n, mark := len(v), w.Mark()
	h, half := n-l, x[l:]
	decrement(half, 4) // as in lowerReciprocal

	// The defect e = B^(n+h) − v·half is in (0, 6v). Newton's step adds
	// half·e/B^2h, and falls short by less than 2B^n·(6/B^h)² ≤ 72/B, as 2h > n.
	// Dropping l limbs of e loses 2/B more, and rounding down less than 1.
	e := w.Take(n + h + 1)
	clearLimbs(e)
	e[n+h] = 1
	times := precomputeForDifference(half, n, n+1, 1, w)
	times.subtractFrom(e, v, w)
	step := w.Take(2*h + 2)
	mul(step, e[l:n+1], half, w)
	step = step[2*h-l:]
	copyLimbs(x[:l], step)
	add(half, half, step[l:])
	w.Release(mark)
}

// lowerReciprocal sets x, of k + 1 limbs, so that T − 6 < x < T, where
// T = B^(n+k)/v. With t the top k limbs of v, B^2k/t is in [T, T + 4).
func lowerReciprocal(x, v []uint64, k int, w *workspace.Stack) {
	reciprocal(x, v[len(v)-k:], w)
	decrement(x, 4)
}

// A barrett divides by one normalised divisor.
type barrett struct {
	block               int // the quotient limbs that one step finds
	divisor, reciprocal sharedFactor
}

// newBarrett prepares v for uses divisions, with quotients of about quotientLen limbs. A single
// division is quickest with a shorter reciprocal and one more block.
func newBarrett(v []uint64, quotientLen, uses int, w *workspace.Stack) barrett {
	n := len(v)
	blocks := (quotientLen + n - 1) / n
	if uses == 1 {
		blocks = (quotientLen + n + n/2) / n
	}
	block := max((quotientLen+blocks-1)/blocks, 2)
	x := w.Take(block + 1)
	uses = min(uses, 2) * blocks
	// Transforming the divisor takes as long as a reciprocal of about a tenth of these limbs.
	if short := (n + block) / 10; uses > 1 && short < block {
		if threads := threadsFor(short/2, w); threads > 1 {
			return newBarrettForked(x, onHeap(v), short, uses, threads, w)
		}
	}
	lowerReciprocal(x, v, block, w)
	return barrett{block, precomputeForDifference(v, block, n+1, uses, w), precomputeFactor(x, block, uses, w)}
}

// newBarrettForked is newBarrett on several threads. Newton's first steps, up to short limbs, are
// too small to share, so the divisor is transformed beside them. The later steps have all the
// threads.
func newBarrettForked(x, v []uint64, short, uses, threads int, w *workspace.Stack) barrett {
	d := barrett{block: len(x) - 1}
	d.divisor = reciprocalBesideDivisor(x, v, d.block, short, uses, threads, w)
	decrement(x, 4) // as in lowerReciprocal
	d.reciprocal = precomputeFactor(x, d.block, uses, w)
	return d
}

// reciprocalBesideDivisor sets x to the reciprocal of the top len(x) − 1 limbs of v, and returns v
// with its precomputed transform. As v is long, that holds no scratch.
func reciprocalBesideDivisor(x, v []uint64, block, short, uses, threads int, w *workspace.Stack) sharedFactor {
	top := v[len(v)-(len(x)-1):]
	if len(top) > short {
		l := (len(top) - 1) / 2
		divisor := reciprocalBesideDivisor(x[l:], v, block, short, uses, threads, w)
		newtonStep(x, top, l, w)
		return divisor
	}
	var divisor sharedFactor
	parallel.Each(threads, 2, w.Signal, func(part int, w *workspace.Stack) {
		if part == 0 {
			reciprocal(x, top, w)
		} else {
			divisor = precomputeForDifference(v, block, len(v)+1, uses, w)
		}
	})
	return divisor
}

// divide has the contract of the function divide.
//
// An estimate is never too large. It is short by less than 2 for the limbs of u
// that it ignores, 6 for the reciprocal, 1 for rounding and 1 for mulHigh. So what
// remains is below 11v, and fits in one limb more than v.
func (d *barrett) divide(q, u []uint64, w *workspace.Stack) {
	v, mark := d.divisor.limbs, w.Mark()
	n, product := len(v), w.Take(2*d.block+1)
	for k := len(q); k > 0; {
		low := max(k-d.block, 0)
		estimate, window := q[low:k], u[low:k+n]
		d.reciprocal.mulHigh(product[:len(estimate)+d.block+1], window[n:], d.block, w)
		copyLimbs(estimate, product[d.block:])
		d.divisor.subtractFrom(window, estimate, w)
		for count := 1; window[n] != 0 || compare(window[:n], v) >= 0; count++ {
			checkCorrections(count, 10)
			window[n] -= subVV(window[:n], window, v)
			increment(estimate, 1)
		}
		k = low
	}
	w.Release(mark)
}

// release gives back the transforms.
func (d *barrett) release() {
	d.divisor.release()
	d.reciprocal.release()
}
