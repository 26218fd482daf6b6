package karat

import (
	"github.com/karat/karat/internal/core/fft"
	"github.com/karat/karat/internal/core/parallel"
	"github.com/karat/karat/internal/core/workspace"
)

// Products by the complex FFT of internal/core/fft: in segments if they are unbalanced, wrapped around
// if they are just past a size of transform, and otherwise whole.

// fftPays reports whether a product of m ≥ n limbs is long enough for the FFT, in a family that has
// one.
func fftPays(m, n int, square bool) bool {
	return transformPays(m, n, square, tuned.MulFFT, tuned.SqrFFT, tuned.UnbalancedFFT) && fft.Has(kernels)
}

// mulFFT is mul by the FFT, for len(x) ≥ len(y). Operands that are too long for its proven error
// bound go to the NTT.
func mulFFT(z, x, y []uint64, w *workspace.Stack) {
	if plan := fft.SegmentPlan(len(x), len(y)); !plan.IsNone() {
		mulInSegments(plan, z, x, y, w)
		return
	}
	switch plan := fft.WrappingPlan(len(x), len(y)); {
	case plan.IsNone():
		mulNTT(z, x, y, w)
	case plan.Limbs() >= len(z):
		plan.Mul(kernels, z, x, y, w)
	default:
		n := plan.Limbs()
		unwrapNegated(z, n, plan.Mul(kernels, z[:n], x, y, w), x, y, w)
	}
}

// unwrapNegated completes z = x·y, given that x·y = z[:n] + rest·B^n + k·(B^n + 1) for some k. Both
// operands have at least e = len(z) − n + 1 limbs, and e ≤ n.
//
// k is within |rest| + 1 of x·y/B^n, which is in [0, B^(e−1)), and |rest| < 2^47. So k is fixed by its residue
// modulo B^e, in two's complement, and that is x·y − z[:n].
func unwrapNegated(z []uint64, n int, rest int64, x, y []uint64, w *workspace.Stack) {
	e, mark := len(z)-n+1, w.Mark()
	low, k := w.Take(e), w.Take(e)
	mulLow(low, x[:e], y[:e], w)
	carry := int64(subVV(k, low, z)) - int64(k[e-1]>>63) // out of z[:e] + k
	copyLimbs(z[:e], low)
	copyLimbs(z[n:], k)
	fft.AddSigned(z[e:], carry)
	fft.AddSigned(z[n:], rest)
	w.Release(mark)
}

// mulInSegments transforms y once, and multiplies it by one segment of x at a time, each as long as
// the plan allows.
func mulInSegments(plan fft.Plan, z, x, y []uint64, w *workspace.Stack) {
	precomputed, step := plan.Precompute(kernels, y, w.Signal), plan.Limbs()-len(y)
	defer precomputed.Release()
	// A limb takes about a quarter of the time that forkLimbs is set for.
	if threads := min(threadsFor(len(x)/4, w), len(x)/step); threads > 1 {
		mulInSegmentsForked(precomputed, onHeap(z), onHeap(x), threads, w)
	} else {
		mulSegments(&precomputed, z[:len(x)], z[len(x):], x, w)
	}
}

// mulSegments sets high:low to x times the precomputed operand. low is as long as x, and high as that operand.
func mulSegments(precomputed *fft.Precomputed, low, high, x []uint64, w *workspace.Stack) {
	mark := w.Mark()
	room, step := w.Take(precomputed.Limbs()), precomputed.Limbs()-len(high)
	for from := 0; from < len(x); from += step {
		segment := x[from:min(from+step, len(x))]
		product := room[:len(segment)+len(high)]
		precomputed.Mul(product, segment, w)
		if from > 0 {
			add(product, product, high)
		}
		copyLimbs(low[from:][:len(segment)], product)
		copyLimbs(high, product[len(segment):])
	}
	w.Release(mark)
}

// mulInSegmentsForked gives each thread a run of whole segments, and then adds the runs' high limbs.
func mulInSegmentsForked(precomputed fft.Precomputed, z, x []uint64, threads int, w *workspace.Stack) {
	n, mark := len(z)-len(x), w.Mark()
	step, highs := precomputed.Limbs()-n, w.Take(threads*n)
	start := func(part int) int { return min(step*int(cut(uint64((len(x)+step-1)/step), part, threads)), len(x)) }
	parallel.Each(threads, threads, w.Signal, func(part int, w *workspace.Stack) {
		from, to := start(part), start(part+1)
		mulSegments(&precomputed, z[from:to], highs[part*n:][:n], x[from:to], w)
	})
	clearLimbs(z[len(x):])
	for part := range threads {
		above := z[start(part+1):]
		add(above, above, highs[part*n:][:n])
	}
	w.Release(mark)
}
