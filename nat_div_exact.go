package karat

import (
	"math/bits"
	"slices"

	"github.com/karat/karat/internal/core/montgomery"
	"github.com/karat/karat/internal/core/workspace"
)

// Exact division. A quotient of k limbs depends on only about k limbs of each operand, taken from either
// end, and no remainder is needed. QuoExact leaves divisors of a few limbs to quoRem. For the rest:
//
//	a divisor of one limb     Hensel's division, a limb at a time
//	below DivNewton           Hensel's division, a block at a time (Jebelean)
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
	q := w.Take(quotientLen(x, y))
	mark := w.Mark()
	switch k := len(q); {
	case k == 0:
	case henselPays(k, len(y)):
		divHensel(q, x, y, w)
	default:
		// Drop d limbs, and leave the divisor v with k + 1. Then v ≥ B^k > q, and the dividend is q·v plus
		// q·(y mod B^d)/B^d, rounded down, which is below v. So the quotient is still q.
		dropped := max(len(y)-k-1, 0)
		q, _ = divMod(x[dropped:], y[dropped:], w)
		return q
	}
	w.Release(mark)
	return trim(q)
}

// henselPays weighs a quotient of k limbs by a divisor of n.
func henselPays(k, n int) bool { return min(k, n) > henselBlock && !newtonPays(k, min(k, n), 1) }

// henselBlock is the quotient limbs that one product by the inverse finds. It has straight-line code.
const henselBlock = 8

// divHensel sets q = x/y modulo B^len(q), from the low limbs up. y[0] is not 0. Both q and y are longer
// than a block, and x is longer than q.
func divHensel(q, x, y []uint64, w *workspace.Stack) {
	k, n, twos := len(q), min(len(y), len(q)+1), uint(bits.TrailingZeros64(y[0]))
	room := w.Take(k + 1 + 2*n + henselBlock)
	u, v, product := room[:k+1], room[k+1:][:n], room[k+1+n:]
	shiftRight(u, x, twos)
	shiftRight(v, y, twos)
	var inverse [henselBlock]uint64
	setInverseOfBlock(&inverse, v)
	for u = u[:k]; len(u) > henselBlock; u, q = u[henselBlock:], q[henselBlock:] {
		mulByKernel(product[:2*henselBlock], u[:henselBlock], inverse[:])
		moveFresh(q[:henselBlock], product)
		// The low limbs of this product are those of u.
		m := min(n, len(u))
		mul(product[:m+henselBlock], v[:m], q[:henselBlock], w)
		sub(u[henselBlock:], u[henselBlock:], product[henselBlock:min(m+henselBlock, len(u))])
	}
	mulByKernel(product[:2*len(u)], u, inverse[:len(u)])
	moveFresh(q, product)
}

// setInverseOfBlock sets z = 1/v modulo B^8, for an odd v. If v·z = 1 + e·B^n modulo B^2n, Newton's step
// gives z the further limbs −e·z.
func setInverseOfBlock(z *[henselBlock]uint64, v []uint64) {
	z0 := -montgomery.NegatedInverse(v[0])
	e0, _ := bits.Mul64(v[0], z0)
	z1 := -(e0 + v[1]*z0) * z0

	e1, e0, _, _ := mulTwoLimbs(v[1], v[0], z1, z0)
	high, low := bits.Mul64(v[2], z0)
	e0, carry := bits.Add64(e0, low, 0)
	e1 += high + carry + v[3]*z0 + v[2]*z1
	z3, z2 := bits.Mul64(e0, z0)
	z2, borrow := bits.Sub64(0, z2, 0)
	*z = [henselBlock]uint64{z0, z1, z2, -(z3 + e1*z0 + e0*z1) - borrow}

	var defect [12]uint64
	var step [8]uint64
	mulByKernel(defect[:], v[:8], z[:4])
	mulByKernel(step[:], defect[4:8], z[:4])
	sub(z[4:], z[4:], step[:4])
}

// quotientIfExact returns x/y in scratch, or nil if y does not divide x. Both are trimmed, and not 0.
func quotientIfExact(x, y []uint64, w *workspace.Stack) (q []uint64) {
	if len(x) < len(y) {
		return nil
	}
	// Half a division and a product beat the schoolbook's rows.
	if k := len(x) - len(y); 2*k >= len(y) && henselPays(k, len(y)) {
		q = exactQuotient(x, y, w)
		if len(q) == 0 || !isNear(log2(q)+log2(y), log2(x)) || !slices.Equal(productOf(q, y, w), x) {
			return nil
		}
		return q
	}
	if q, r := divMod(x, y, w); len(r) == 0 {
		return q
	}
	return nil
}
