package karat

import (
	"math/bits"

	"github.com/karat/karat/internal/core/short"
	"github.com/karat/karat/internal/core/sieve"
	"github.com/karat/karat/internal/core/workspace"
)

// Square roots, after Zimmermann, "Karatsuba square root".

// setSqrt sets z = ⌊√x⌋ and, unless r is nil, r = x − z². x is trimmed, and may share the storage
// of either. If z and r are one variable, it gets r.
func (z *Nat) setSqrt(x []uint64, r *Nat, w *workspace.Stack) *Nat {
	if len(x) <= 2 {
		high, low, root := limbAt(x, 1), limbAt(x, 0), uint64(0)
		if high == 0 {
			root = sqrtLimb(low)
		} else {
			root = sqrtTwoLimbs(high, low)
		}
		if z.SetUint64(root); r != nil {
			high, low, _ = minusSquare(high, low, root)
			r.setCopy(trim([]uint64{low, high}))
		}
		return z
	}
	var small sqrtRoom
	u, root, shift := scaledForSqrt(x, &small, w)
	n := len(root)
	u[n] = sqrtRem(root, u, r != nil, w)
	z.setRsh(root, uint64(shift))
	if r != nil {
		r.setUnscaledRemainder(u[:n+1], root, shift)
	}
	return z
}

// setUnscaledRemainder sets r to the remainder of x, given the root s and remainder of x·4^shift, which it
// overwrites. With t = s mod 2^shift, x's root is (s − t)/2^shift. So its remainder is
// (remainder + 2t·s − t²)/4^shift. As t < 2^63, the sum is at most 2s·(t + 1) ≤ B·s, which fits.
// And t² < 4^shift, so the shift alone takes it off.
func (r *Nat) setUnscaledRemainder(remainder, s []uint64, shift uint) {
	if t := s[0] & (1<<shift - 1); t != 0 {
		remainder[len(s)] += addMulVVW(remainder[:len(s)], s, 2*t)
	}
	r.setRsh(trim(remainder), 2*uint64(shift))
}

// isSquare is for a trimmed x > 0.
func isSquare(x []uint64) bool { return sieve.HasResiduesOfSquare(kernels, x) && hasExactRoot(x) }

func hasExactRoot(x []uint64) bool {
	var (
		w     workspace.Stack
		small sqrtRoom
	)
	u, root, _ := scaledForSqrt(x, &small, &w)
	square := sqrtRem(root, u, true, &w) == 0 && len(trim(u[:len(root)])) == 0
	w.Close()
	return square
}

// A sqrtRoom spares a short root the workspace.
type sqrtRoom [3 * (short.MaxLimbs + 1)]uint64

// scaledForSqrt returns the operands of sqrtRem: u = x·4^shift, with an even length and one of its top two
// bits set, and room for its root.
func scaledForSqrt(x []uint64, small *sqrtRoom, w *workspace.Stack) (u, root []uint64, shift uint) {
	n, room := (len(x)+1)/2, small[:]
	if 3*n > len(small) {
		room = w.Take(3 * n)
	}
	u, root, shift = room[:2*n], room[2*n:3*n], uint(128*uint64(n)-bitLen(x))/2
	u[0] = 0
	shiftLeft(u[2*n-len(x):], x, 2*shift%64)
	return u, root, shift
}

// sqrtRem sets s = ⌊√u⌋, for len(u) = 2n = 2·len(s) and u ≥ B^2n/4. The remainder
// is at most 2s. If it is wanted, it is left in carry:u[:n].
//
// With u = a·B^2l + a1·B^l + a0 and (t, r) the root and remainder of a, let q and
// r′ be the quotient and remainder of r·B^l + a1 by 2t. Then s = t·B^l + q has the
// remainder r′·B^l + a0 − q². If that is negative, s − 1 is the root.
func sqrtRem(s, u []uint64, wantRemainder bool, w *workspace.Stack) (carry uint64) {
	n := len(s)
	switch n {
	case 1:
		s[0], u[0], carry = sqrtRem2(u[1], u[0])
		return carry
	case 2:
		return sqrtRem4((*[2]uint64)(s), (*[4]uint64)(u))
	case 4:
		return sqrtRem8((*[4]uint64)(s), (*[8]uint64)(u))
	}
	l := n / 2
	q, t, r := s[:l], s[l:], u[l:n]
	carry = sqrtRem(t, u[2*l:], true, w)

	// Divide by t, which is normalised, and halve the quotient.
	var overflow uint64
	for top := u[2*l : n+l]; carry != 0 || compare(top, t) >= 0; overflow++ {
		checkCorrections(int(overflow)+1, 2) // r ≤ 2t
		carry -= sub(top, top, t)
	}
	divide(q, u[l:n+l], t, w)
	if q[0]%2 == 1 {
		carry = add(r, r, t)
	}
	shiftRight(q, q, 1)
	q[l-1] |= overflow << 63
	if overflow == 2 {
		// q = B^l, which is one too large. B^l − 1 has 2t more in r′.
		decrement(q, 1)
		carry += add(r, r, t)
		carry += add(r, r, t)
	}

	if !wantRemainder && carry == 0 {
		// q² is in [c², (c + 1)²)·B^(2l−2), for its top limb c. That settles nearly all.
		estimate, _ := bits.Mul64(q[l-1], q[l-1])
		switch limb := u[2*l-1]; {
		case n > 2*l && u[n-1] != 0 || limb > estimate && limb-estimate > 2:
			return 0
		case limb < estimate:
			decrement(s, 1)
			return 0
		}
	} else if !wantRemainder {
		return 0
	}
	if carry -= subtractSquare(u[:n], q, w); int64(carry) < 0 {
		carry += add(u[:n], u[:n], s)
		decrement(s, 1)
		carry += add(u[:n], u[:n], s)
	}
	return carry
}

// subtractSquare sets z −= x² and returns the borrow, for len(z) ≥ 2·len(x).
func subtractSquare(z, x []uint64, w *workspace.Stack) (borrow uint64) {
	if len(x) <= straightLimbs {
		var square [2 * straightLimbs]uint64
		sqrBasecase(square[:2*len(x)], x)
		return sub(z, z, square[:2*len(x)])
	}
	mark := w.Mark()
	square := w.Take(2 * len(x))
	mul(square, x, x, w)
	borrow = sub(z, z, square)
	w.Release(mark)
	return borrow
}
