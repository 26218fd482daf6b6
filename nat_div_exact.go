package karat

import (
	"math/bits"

	"github.com/karat/karat/internal/core/montgomery"
	"github.com/karat/karat/internal/core/short"
	"github.com/karat/karat/internal/core/workspace"
)

// Exact division. A quotient of k limbs depends on only about k limbs of each operand, taken from either
// end, and no remainder is needed. QuoExact leaves divisors of a few limbs to quoRem. For the rest:
//
//	a divisor of one limb     Hensel's division, a limb at a time
//	below twice DivNewton     Hensel's division, a strip at a time, where that has a kernel (Jebelean)
//	from there on             the usual division, of the top limbs
//
// If the divisor does not divide, every step still keeps within its slices.

// setExactQuotient sets z = x/y for trimmed operands, with len(x) ≥ len(y) ≥ 1.
func (z *Nat) setExactQuotient(x, y []uint64) {
	if len(y) == 1 {
		divExactByLimb(z.resize(len(x)), x, y[0])
		z.trim()
		return
	}
	var w workspace.Stack
	z.setCopy(exactQuotient(x, y, &w))
	w.Close()
}

// divExactByLimb sets q = x/y, for len(q) = len(x) > 0. q may start at x. For an odd y it is right
// modulo B^len(q), whether y divides x or not.
func divExactByLimb(q, x []uint64, y uint64) {
	if twos := uint(bits.TrailingZeros64(y)); twos > 0 {
		shiftRight(q, x, twos)
		x, y = q, y>>twos
	}
	inverse, borrow := -montgomery.NegatedInverse(y), uint64(0)
	for i, limb := range x[:len(q)] {
		limb, below := bits.Sub64(limb, borrow, 0)
		q[i] = limb * inverse
		borrow, _ = bits.Mul64(q[i], y)
		borrow += below // a high limb is at most B − 2
	}
}

// exactQuotient is setExactQuotient into scratch, trimmed.
func exactQuotient(x, y []uint64, w *workspace.Stack) []uint64 {
	zeros := lowZeroLimbs(y)
	x, y = x[zeros:], y[zeros:]
	k := quotientLen(x, y)
	if n := min(len(y), k+1); n > 1 && hasClearStrip() && (k < 2*tuned.DivNewton || !newtonPays(k, n, 1)) {
		u, v := oddParts(x[:k+1], y[:n], k+min(n, stripLimbs), w)
		divHensel(u, v, k, false)
		return trim(u[:k])
	}
	// Drop d limbs, and leave the divisor v with k + 1. Then v ≥ B^k > q, and the dividend is q·v plus
	// q·(y mod B^d)/B^d, rounded down, which is below v. So the quotient is still q.
	dropped := max(len(y)-k-1, 0)
	q, _ := divMod(x[dropped:], y[dropped:], w)
	return q
}

// quotientIfExact is exactQuotient, but returns nil if y does not divide x. Neither is 0.
func quotientIfExact(x, y []uint64, w *workspace.Stack) []uint64 {
	k, n := quotientLen(x, y), len(y)
	switch {
	case k == 0 || x[0]&((y[0]-1)&^y[0]) != 0: // y is greater, or has more factors of two
		return nil
	case n > 1 && short.IsForKernel(kernels, n, k):
		if q := w.Take(k); dividesInRegisters(&q[0], x, y, k) {
			return trim(q)
		}
		return nil
	case !hasClearStrip() || n <= short.MaxLimbs || n > maxKernelLimbs/2 || y[0] == 0 || newtonPays(k, n, 1):
		if q, r := divMod(x, y, w); len(r) == 0 {
			return q
		}
		return nil
	}
	// u + (B^k − q)·v is B^k·v just if u = q·v. With u below B^(k+n), the sum has at most one more bit.
	u, v := oddParts(x, y, k+n+1, w)
	if divHensel(u, v, k, true); u[k+n] != 0 || compareLong(u[k:k+n], v) != 0 {
		return nil
	}
	return trim(u[:k])
}

// dividesInRegisters reports whether y divides x, for a division that short.IsForKernel. It stores
// the quotient, of rows limbs, at q, unless that is nil.
func dividesInRegisters(q *uint64, x, y []uint64, rows int) bool {
	var r [short.MaxLimbs]uint64
	short.DivideKernel(q, &r[0], &x[0], &y[0], rows, len(y), limbAt(x, rows+len(y)-1))
	return r[0]|r[1]|r[2]|r[3]|r[4]|r[5]|r[6]|r[7] == 0
}

// oddParts returns y without its factors of two, which are fewer than 64, and x shifted as far.
// That is padded to the given number of limbs, in scratch.
func oddParts(x, y []uint64, limbs int, w *workspace.Stack) (u, v []uint64) {
	room, twos := w.Take(limbs+len(y)), uint(bits.TrailingZeros64(y[0]))
	u, v = room[:limbs], y
	shiftRight(u[:len(x)], x, twos)
	clear(u[len(x):])
	if twos > 0 {
		v = room[limbs:]
		shiftRight(v, y, twos)
	}
	return u, v
}

// divHensel finds q = u/v modulo B^k, for an odd v, and leaves it in u[:k]. It adds (B^k − q)·v to
// u, which must have room for that sum if wantAbove is set. Otherwise the limbs above u[:k] are not
// computed, which halves the time; u then needs only min(len(v), stripLimbs) of them, and they are
// left undefined.
func divHensel(u, v []uint64, k int, wantAbove bool) {
	inverse := montgomery.NegatedInverse(v[0])
	for at, width := 0, 0; at < k; at += width {
		if !wantAbove {
			v = v[:min(len(v), k-at)]
		}
		width = min(k-at, len(v), stripLimbs)
		increment(u[at+len(v)+width:], clearStrip(u[at:], v, width, inverse))
	}
	increment(u[:k], 1)
}
