package karat

import (
	"math"
	"math/bits"

	"github.com/karat/karat/internal/core/workspace"
)

// n-th roots, by Newton's iteration with doubling precision.

// setRoot sets z = ⌊x^(1/n)⌋ for a trimmed x, which may share z's storage, and
// n ≥ 1.
func (z *Nat) setRoot(x []uint64, n uint64) *Nat {
	switch {
	case n == 1 || len(x) == 0:
		return z.setCopy(x)
	case n == 2:
		return z.setSqrt(x)
	case n >= bitLen(x):
		return z.SetUint64(1)
	}
	var w workspace.Stack
	root, sure := rootFromAbove(x, n, &w)
	for corrections := 0; !sure; corrections++ {
		checkCorrections(corrections, 1)
		mark := w.Mark()
		if sure = compare(powLimbs(root, n, &w), x) <= 0; !sure {
			decrement(root, 1)
			root = trim(root)
		}
		w.Release(mark)
	}
	z.setCopy(root)
	w.Close()
	return z
}

// floatRootBits is the longest root that floating point finds. Its logarithm is
// then within 40·2^−48.8, so the root is within a factor of 1 ± 2^−43, in any rounding mode.
const floatRootBits = 40

// rootFromAbove returns, in scratch, ⌊x^(1/n)⌋ or one more. If sure is true, it is the former.
func rootFromAbove(x []uint64, n uint64, w *workspace.Stack) (root []uint64, sure bool) {
	k := (bitLen(x) + n - 1) / n // the bits of the root
	root = w.Take(limbsFor(k) + 2)
	if k <= floatRootBits {
		estimate := math.Exp2(log2(x) / float64(n))
		root[0] = uint64(estimate * (1 + 0x1p-42))
		return root[:1], root[0] == uint64(estimate*(1-0x1p-42))
	}

	// r = t·2^h is above the real root by at most 2^(h+1). Newton's step
	// ((n − 1)·r + x/r^(n−1))/n stays above it, by at most n·2^(2h+2−k) < 1/4.
	// As n < 2^36/40 here, h is at least 3.
	mark := w.Mark()
	h := (k - uint64(bits.Len64(n)) - 4) / 2
	top, _ := rootFromAbove(shiftedDown(x, n*h, w), n, w)
	t := w.Take(len(top) + 2)
	extend(t, top)
	increment(t, 1)
	quotient, _ := divMod(shiftedDown(x, (n-1)*h, w), powLimbs(trim(t), n-1, w), w)

	mulAddVWW(t, t, n-1, 0)
	t = trim(t)
	clearLimbs(root)
	whole := int(h / 64)
	root[whole+len(t)] = shiftLeft(root[whole:whole+len(t)], t, uint(h%64))
	add(root, root, quotient)
	divLimb(root, root, n)
	w.Release(mark)
	return trim(root), false
}
