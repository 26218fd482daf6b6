package karat

import (
	"github.com/karat/karat/internal/core/ntt"
	"github.com/karat/karat/internal/core/workspace"
)

func multiplier(w *workspace.Stack) ntt.Multiplier {
	return ntt.Multiplier{Family: kernels, Threads: budget(w), Signal: w.Signal}
}

// nttPays reports whether a product of m ≥ n limbs is long enough for the number-theoretic
// transform.
func nttPays(m, n int, square bool) bool {
	return transformPays(m, n, square, tuned.MulNTT, tuned.SqrNTT, tuned.UnbalancedNTT)
}

// mulNTT is mul by transforms, for len(x) ≥ len(y).
func mulNTT(z, x, y []uint64, w *workspace.Stack) {
	mark := w.Mark()
	long := shareable(x, w)
	short := long
	if !same(x, y) {
		short = shareable(y, w)
	}
	if n := ntt.ShortWrapLen(len(x), len(y)); n == 0 {
		multiplier(w).Mul(z, long, short)
	} else {
		multiplier(w).MulWrapped(z[:n], long, short)
		unwrap(z, n, x, y, w)
	}
	w.Release(mark)
}

// unwrap completes z = x·y from its residue r = z[:n] modulo B^n − 1. Both
// operands have at least e = len(z) − n limbs. Then x·y = r + k·(B^n − 1) for some
// k < B^e, and modulo B^e that gives k = r − x·y. k is not negative, since a zero
// product has r = 0.
func unwrap(z []uint64, n int, x, y []uint64, w *workspace.Stack) {
	e := len(z) - n
	low := w.Take(e)
	mulLow(low, x[:e], y[:e], w)
	subVV(z[n:], z, low)
	decrement(z[e:], subVV(z[:e], z, z[n:]))
}
