package karat

import (
	"math/bits"

	"github.com/karat/karat/internal/core/short"
	"github.com/karat/karat/internal/core/sieve"
	"github.com/karat/karat/internal/core/workspace"
)

// Square roots, after Zimmermann, "Karatsuba square root".

// setSqrt sets z = ⌊√x⌋ for a trimmed x, which may share z's storage.
func (z *Nat) setSqrt(x []uint64) *Nat {
	switch len(x) {
	case 0:
		return z.setZero()
	case 1:
		return z.SetUint64(sqrtLimb(x[0]))
	case 2:
		return z.SetUint64(sqrtTwoLimbs(x[1], x[0]))
	}
	// This is scaledSqrt written out, since the call would make a root of two limbs a tenth slower.
	var w workspace.Stack
	n := (len(x) + 1) / 2
	room, shift := new(sqrtRoom).orScratch(3*n, &w), sqrtShift(x)
	u, root := room[:2*n], room[2*n:]
	u[0] = 0
	shiftLeft(u[len(x)%2:], x, uint(2*shift%64))
	sqrtRem(root, u, false, &w)
	z.setRsh(root, shift)
	w.Close()
	return z
}

// setSqrtRem is setSqrt for an x > 0, and also sets r = x − z², unless r is nil. If z and r are the
// same variable, it gets the remainder.
func (z *Nat) setSqrtRem(x []uint64, r *Nat, w *workspace.Stack) {
	n := (len(x) + 1) / 2
	room := new(sqrtRoom).orScratch(3*n, w)
	rest, root, shift := room[:n+1], room[2*n:], scaledSqrt(room, x, r != nil, w)
	if z.setRsh(root, shift); r == nil {
		return
	}
	// With t = root mod 2^shift, x's own root is (root − t)/2^shift, and its remainder (rest + 2t·root − t²)/4^shift.
	// As t < 2^63, the sum is at most 2·root·(t + 1) ≤ B·root, which fits. And t² < 4^shift, so the shift
	// alone takes that off.
	if t := root[0] & (1<<shift - 1); t != 0 {
		rest[n] += addMulVVW(rest[:n], root, 2*t)
	}
	r.setRsh(trim(rest), 2*shift)
}

// exactSqrt returns the root of a trimmed x > 0 in scratch, or nil if x is no square.
func exactSqrt(x []uint64, w *workspace.Stack) []uint64 {
	if !sieve.EndsLikeSquare(x[0]) || !sieve.HasResiduesOfSquare(kernels, x) {
		return nil
	}
	n := (len(x) + 1) / 2
	room := w.Take(3 * n)
	if shift := scaledSqrt(room, x, true, w); len(trim(room[:n+1])) == 0 {
		return shiftedDown(room[2*n:], shift, w)
	}
	return nil
}

// hasExactSqrt reports whether a trimmed x > 0 is a square, by computing its root. Unlike exactSqrt
// it makes no test of residues first, and needs no workspace from the caller.
func hasExactSqrt(x []uint64) bool {
	var w workspace.Stack
	n := (len(x) + 1) / 2
	room := new(sqrtRoom).orScratch(3*n, &w)
	scaledSqrt(room, x, true, &w)
	square := len(trim(room[:n+1])) == 0
	w.Close()
	return square
}

// A sqrtRoom is stack memory for a short square root, which then needs no workspace.
type sqrtRoom [3 * (short.MaxLimbs + 1)]uint64

func (r *sqrtRoom) orScratch(n int, w *workspace.Stack) []uint64 {
	if n > len(r) {
		return w.Take(n)
	}
	return r[:n]
}

// sqrtShift returns the shift for which x·4^shift has an even length, 2n limbs, and one of its top two bits set.
func sqrtShift(x []uint64) uint64 { return -bitLen(x) % 128 / 2 }

// scaledSqrt takes the root of x·4^shift, for a trimmed x > 0 and its sqrtShift, which it returns.
// The room has 3n limbs. The last n get the root, and the first n + 1 the remainder, if that is wanted.
func scaledSqrt(room, x []uint64, wantRemainder bool, w *workspace.Stack) uint64 {
	n := (len(x) + 1) / 2
	u, shift := room[:2*n], sqrtShift(x)
	u[0] = 0
	shiftLeft(u[len(x)%2:], x, uint(2*shift%64))
	u[n] = sqrtRem(room[2*n:], u, wantRemainder, w)
	return shift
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
