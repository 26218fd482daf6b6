package karat

import (
	"math"
	"math/bits"
)

// The short cases of square roots, in registers. nat_sqrt.go has their method.

// sqrtLimb returns ⌊√x⌋. In any rounding mode the floating-point root errs by less
// than 2^32·2^−51, so its integer part is within 1. That stays so without the low bit of x, and
// signed conversions need no branch.
func sqrtLimb(x uint64) uint64 {
	s := min(uint64(int64(math.Sqrt(2*float64(int64(x>>1))))), 1<<32-1)
	if square := s * s; square > x {
		s--
	} else if x-square > 2*s {
		s++
	}
	return s
}

// sqrtTwoLimbs returns ⌊√x⌋ for x = high·B + low ≥ B, by one of Newton's steps in floating point.
//
// In any rounding mode, root is within a factor 1 ± 2^−50.9 of √x. So s starts below √x, by a gap
// g < 2^−48·√x + 2 ≤ 2^16 + 2. Then d = x − s² < 2^82, and g = d/(√x + s). The step takes d/(2·root)
// for g. It loses under 2^20/2^33 with the low bits of d and g²/(2·√x) < 2^−29 by its divisor, and errs
// by under 2^17·2^−49 in rounding. Lowered by 2^−10, it leaves s at the root or 1 short.
func sqrtTwoLimbs(high, low uint64) uint64 {
	root := math.Sqrt(0x1p65*float64(int64(high>>1)) + 4*float64(int64(high&1<<62|low>>2)))
	s := 2 * uint64(int64(root*(0.5-0x1p-50)))
	d1, d0, _ := minusSquare(high, low, s)
	s += uint64(int64(float64(int64(d1<<44|d0>>20))*(0x1p19/root) - 0x1p-10)) // above −1, so it truncates to 0 or more
	d1, d0, _ = minusSquare(high, low, s)
	_, isShort := bits.Sub64(s<<1, d0, 0)
	_, isShort = bits.Sub64(s>>63, d1, isShort)
	return s + isShort
}

// minusSquare returns high:low − s², modulo B², and the borrow.
func minusSquare(high, low, s uint64) (d1, d0, borrow uint64) {
	squareHigh, squareLow := bits.Mul64(s, s)
	d0, borrow = bits.Sub64(low, squareLow, 0)
	d1, borrow = bits.Sub64(high, squareHigh, borrow)
	return d1, d0, borrow
}

// sqrtRem2 is sqrtRem for n = 1. It is the same step on halves of limbs.
func sqrtRem2(high, low uint64) (s, r, carry uint64) {
	top := sqrtLimb(high)
	// high − top² ≤ 2·top < 2^33, so half of the dividend fits in a limb.
	q := min(((high-top*top)<<31|low>>33)/top, 1<<32-1)
	s = top<<32 | q
	carry, r, borrow := minusSquare(high, low, s)
	if borrow != 0 {
		s--
		r, borrow = bits.Add64(r, s<<1|1, 0)
		carry += s>>63 + borrow
	}
	return s, r, carry
}

// sqrtRem4 is sqrtRem for n = 2.
func sqrtRem4(s *[2]uint64, u *[4]uint64) (carry uint64) {
	t, r, carry := sqrtRem2(u[3], u[2])

	// Divide half of carry:r:u1 by t. As carry:r ≤ 2t, the quotient is at most B, and then 1 too large.
	high, low := carry<<63|r>>1, r<<63|u[1]>>1
	q, half, top := uint64(allOnes), uint64(0), uint64(0)
	if high < t {
		q, half = bits.Div64(high, low, t)
	} else {
		half, top = bits.Add64(low, t, 0)
	}
	r1, r0, borrow := minusSquare(half<<1|u[1]&1, u[0], q)
	carry = top<<1 | half>>63 - borrow
	if int64(carry) < 0 {
		// q > 0, since its square was too large. (s − 1)² is 2·(s − 1) + 1 less than s².
		q--
		r0, borrow = bits.Add64(r0, q<<1|1, 0)
		r1, borrow = bits.Add64(r1, t<<1|q>>63, borrow)
		carry += t>>63 + borrow
	}
	s[1], s[0], u[1], u[0] = t, q, r1, r0
	return carry
}

// sqrtRem8 is sqrtRem for n = 4. It is sqrtRem4 on pairs of limbs.
func sqrtRem8(s *[4]uint64, u *[8]uint64) (carry uint64) {
	carry = sqrtRem4((*[2]uint64)(s[2:]), (*[4]uint64)(u[4:]))
	t1, t0 := s[3], s[2]

	h3, h2, h1, h0 := carry<<63|u[5]>>1, u[5]<<63|u[4]>>1, u[4]<<63|u[3]>>1, u[3]<<63|u[2]>>1
	q1, q0, top := uint64(allOnes), uint64(allOnes), uint64(0)
	if h3 != t1 || h2 != t0 {
		t := newDivisor2(t1, t0)
		q1, h2, h1 = t.div3by2(h3, h2, h1)
		q0, h1, h0 = t.div3by2(h2, h1, h0)
	} else {
		h0, top = bits.Add64(h0, t0, 0)
		h1, top = bits.Add64(h1, t1, top)
	}
	p3, p2, p1, p0 := mulTwoLimbs(q1, q0, q1, q0)
	r3, r2 := h1<<1|h0>>63, h0<<1|u[2]&1
	r0, borrow := bits.Sub64(u[0], p0, 0)
	r1, borrow := bits.Sub64(u[1], p1, borrow)
	r2, borrow = bits.Sub64(r2, p2, borrow)
	r3, borrow = bits.Sub64(r3, p3, borrow)
	if carry = top<<1 | h1>>63 - borrow; int64(carry) < 0 {
		q0, borrow = bits.Sub64(q0, 1, 0)
		q1 -= borrow
		d3, d2, d1 := t1<<1|t0>>63, t0<<1|q1>>63, q1<<1|q0>>63
		r0, borrow = bits.Add64(r0, q0<<1|1, 0)
		r1, borrow = bits.Add64(r1, d1, borrow)
		r2, borrow = bits.Add64(r2, d2, borrow)
		r3, borrow = bits.Add64(r3, d3, borrow)
		carry += t1>>63 + borrow
	}
	s[1], s[0], u[3], u[2], u[1], u[0] = q1, q0, r3, r2, r1, r0
	return carry
}
