package karat

import (
	"math/bits"

	"github.com/karat/karat/internal/core/preempt"
)

// Division by one limb or two, through a precomputed reciprocal, after Möller
// and Granlund, "Improved division by invariant integers".

// A divisor1 is a limb d, shifted until its top bit is set, with its reciprocal
// ⌊(B² − 1)/d⌋ − B.
type divisor1 struct {
	d, reciprocal uint64
	shift         uint
}

func newDivisor1(d uint64) divisor1 {
	shift := uint(bits.LeadingZeros64(d))
	d <<= shift
	reciprocal, _ := bits.Div64(^d, 1<<64-1, d)
	return divisor1{d, reciprocal, shift}
}

// div2by1 divides high:low by the normalised d, for high < d. The estimate is
// one too large about half the time, and rarely one too small.
func div2by1(high, low, d, reciprocal uint64) (q, r uint64) {
	q, fraction := bits.Mul64(high, reciprocal)
	fraction, carry := bits.Add64(fraction, low, 0)
	q, _ = bits.Add64(q, high, carry)
	r = low - d - q*d
	_, tooLarge := bits.Sub64(fraction, r, 0)
	q, r = q+1-tooLarge, r+d&-tooLarge
	if r >= d {
		return q + 1, r - d
	}
	return q, r
}

// reciprocalLimbs is the dividend's length from which computing a reciprocal is faster than a
// hardware division for each limb.
const reciprocalLimbs = 4

// divLimb sets q = ⌊x/y⌋ and returns the remainder. q may be x.
func divLimb(q, x []uint64, y uint64) (r uint64) { return divLimbAfter(q, x, y, 0) }

// divLimbAfter is divLimb for a dividend with one more limb above x, which is r < y.
func divLimbAfter(q, x []uint64, y, r uint64) uint64 {
	if len(x) >= reciprocalLimbs {
		if len(x) > maxKernelLimbs {
			return divLimbInPieces(q, x, y, r)
		}
		return newDivisor1(y).divideAfter(q, x, r)
	}
	for i := len(x) - 1; i >= 0; i-- {
		q[i], r = bits.Div64(r, x[i], y)
	}
	return r
}

func divLimbInPieces(q, x []uint64, y, r uint64) uint64 {
	n := len(x)
	preempt.Each(q[:n], func(from, to int) { r = divLimbAfter(q[n-to:n-from], x[n-to:n-from], y, r) })
	return r
}

// divide is divLimb for an x that is not empty.
func (v divisor1) divide(q, x []uint64) (r uint64) { return v.divideAfter(q, x, 0) }

// divideTwoLimbs is bits.Div64 of high:low by the original, unshifted divisor, which must be
// greater than high.
func (v divisor1) divideTwoLimbs(high, low uint64) (q, r uint64) {
	up, down := v.shift&63, ^v.shift&63
	q, r = div2by1(high<<up|low>>1>>down, low<<up, v.d, v.reciprocal)
	return q, r >> up
}

// divideAfter is divLimbAfter for an x that is not empty. It shifts each limb of x as it reads it,
// to match the normalised divisor.
func (v divisor1) divideAfter(q, x []uint64, r uint64) uint64 {
	q = q[:len(x)]
	up, down := v.shift&63, ^v.shift&63
	limb := x[len(x)-1]
	r = r<<up | limb>>1>>down
	for i := len(x) - 1; i > 0; i-- {
		below := x[i-1]
		q[i], r = div2by1(r, limb<<up|below>>1>>down, v.d, v.reciprocal)
		limb = below
	}
	q[0], r = div2by1(r, limb<<up, v.d, v.reciprocal)
	return r >> up
}

// modLimb returns x mod y.
func modLimb(x []uint64, y uint64) (r uint64) {
	if len(x) < reciprocalLimbs {
		for i := len(x) - 1; i >= 0; i-- {
			_, r = bits.Div64(r, x[i], y)
		}
		return r
	}
	if y&(y-1) == 0 {
		return x[0] & (y - 1)
	}
	// Reduce by the shifted divisor, which is a multiple of y.
	v := newDivisor1(y)
	if len(x) >= foldingLimbs {
		return v.fold(x) % y
	}
	for i := len(x) - 1; i >= 0; i-- {
		_, r = div2by1(r, x[i], v.d, v.reciprocal)
	}
	return r % y
}

// foldingLimbs is the dividend's length from which fold saves more than its table of powers costs.
const foldingLimbs = 24

// fold returns x modulo the normalised divisor. The limbs are multiplied by their powers of B modulo
// that, eight at a time, so that no product waits for the one before.
//
// A turn adds one limb and ten products, one of them by the sum's top limb. That limb is at most 10.
func (v divisor1) fold(x []uint64) (r uint64) {
	powers := [11]uint64{1}
	for i := 1; i < len(powers); i++ {
		_, powers[i] = div2by1(powers[i-1], 0, v.d, v.reciprocal)
	}
	var sum [3]uint64
	low, x := x[:len(x)%8], x[len(x)%8:]
	if n := len(x); n <= maxKernelLimbs {
		foldInto(&sum, x, &powers)
	} else {
		preempt.Each(x, func(from, to int) { foldInto(&sum, x[n-to:n-from], &powers) })
	}
	_, r = div2by1(sum[2], sum[1], v.d, v.reciprocal)
	_, r = div2by1(r, sum[0], v.d, v.reciprocal)
	for i := len(low) - 1; i >= 0; i-- {
		_, r = div2by1(r, low[i], v.d, v.reciprocal)
	}
	return r
}

// foldInto is the loop of fold: it sets sum to a number congruent to sum·B^len(x) + x. len(x) is a
// multiple of 8.
func foldInto(sum *[3]uint64, x []uint64, powers *[11]uint64) {
	for n := len(x); n >= 8; n -= 8 {
		limbs := (*[8]uint64)(x[n-8 : n])
		s2, s1, s0 := plusProduct(0, 0, limbs[0], limbs[1], powers[1])
		s2, s1, s0 = plusProduct(s2, s1, s0, limbs[2], powers[2])
		s2, s1, s0 = plusProduct(s2, s1, s0, limbs[3], powers[3])
		s2, s1, s0 = plusProduct(s2, s1, s0, limbs[4], powers[4])
		s2, s1, s0 = plusProduct(s2, s1, s0, limbs[5], powers[5])
		s2, s1, s0 = plusProduct(s2, s1, s0, limbs[6], powers[6])
		s2, s1, s0 = plusProduct(s2, s1, s0, limbs[7], powers[7])
		s2, s1, s0 = plusProduct(s2, s1, s0, sum[0], powers[8])
		s2, s1, s0 = plusProduct(s2, s1, s0, sum[1], powers[9])
		sum[2], sum[1], sum[0] = plusProduct(s2, s1, s0, sum[2], powers[10])
	}
}

// plusProduct returns s2:s1:s0 + x·y.
func plusProduct(s2, s1, s0, x, y uint64) (_, _, _ uint64) {
	high, low := bits.Mul64(x, y)
	s0, carry := bits.Add64(s0, low, 0)
	s1, carry = bits.Add64(s1, high, carry)
	s2, _ = bits.Add64(s2, 0, carry)
	return s2, s1, s0
}

// A divisor2 is the top two limbs of a normalised divisor, with the reciprocal
// ⌊(B³ − 1)/(high·B + low)⌋ − B.
type divisor2 struct{ high, low, reciprocal uint64 }

func newDivisor2(high, low uint64) divisor2 {
	// The reciprocal is the quotient of ^high:^low:(B − 1) by high:low. Divide the
	// top two limbs by high, and step down while the full remainder is negative:
	// twice at most (Knuth, Theorem 4.3.1B).
	q, r := bits.Div64(^high, ^low, high)
	for carry := uint64(0); carry == 0; q-- {
		if excess, _ := bits.Mul64(q, low); excess <= r {
			break
		}
		r, carry = bits.Add64(r, high, 0)
	}
	return divisor2{high, low, q}
}

// div3by2 divides u2:u1:u0 by the divisor, for u2:u1 less than it.
func (v divisor2) div3by2(u2, u1, u0 uint64) (q, r1, r0 uint64) {
	q, fraction := bits.Mul64(u2, v.reciprocal)
	fraction, carry := bits.Add64(fraction, u1, 0)
	q, _ = bits.Add64(q, u2, carry)

	// r = u − (q + 1)·v, modulo B².
	r0, borrow := bits.Sub64(u0, v.low, 0)
	r1, _ = bits.Sub64(u1, v.high, borrow)
	t1, t0 := bits.Mul64(q, v.low)
	r0, borrow = bits.Sub64(r0, t0, 0)
	r1, _ = bits.Sub64(r1-q*v.high, t1, borrow)

	_, fits := bits.Sub64(r1, fraction, 0)
	undo := fits - 1
	r0, carry = bits.Add64(r0, v.low&undo, 0)
	r1, _ = bits.Add64(r1, v.high&undo, carry)
	q += fits
	if r1 >= v.high && (r1 > v.high || r0 >= v.low) {
		r0, borrow = bits.Sub64(r0, v.low, 0)
		r1, _ = bits.Sub64(r1, v.high, borrow)
		q++
	}
	return q, r1, r0
}

// divRowsGeneric is the common path of schoolbook division, for a q that is not empty.
// It stops after a row that leaves a negative remainder, or before one whose top
// two limbs are the divisor's. The remainder is then u[left:left+len(v)].
func divRowsGeneric(q, u, v []uint64, top divisor2) (left int, negative bool) {
	rest := v[:len(v)-2]
	left, n := len(q), len(rest)
	u2, u1 := u[left+n+1], u[left+n]
	for left > 0 && !negative && (u2 != top.high || u1 != top.low) {
		left--
		q[left], u2, u1 = top.div3by2(u2, u1, u[left+n])
		if n > 0 {
			borrow := subMulVVW(u[left:left+n], rest, q[left])
			u1, borrow = bits.Sub64(u1, borrow, 0)
			u2, borrow = bits.Sub64(u2, 0, borrow)
			negative = borrow != 0
		}
	}
	u[left+n+1], u[left+n] = u2, u1
	return left, negative
}
