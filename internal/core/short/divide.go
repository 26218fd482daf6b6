package short

import (
	"math/bits"
	"unsafe"

	"github.com/karat/karat/internal/core/family"
	"github.com/karat/karat/internal/core/preempt"
)

// Schoolbook division by a divisor y of n limbs, with a remainder that stays in registers.
// No shifted copy of an operand is made. Each row divides a window W < y·B of n + 1 limbs.
//
// The estimate. Let 2^s·y have its top bit set, let V be its top two limbs, and let
// A = a1·B + a0 be the top two of 2^s·W. The quotient t = W/y then has
//
//	A·B²/(V + 1) ≤ t·B < (A + 1)·B²/V.
//
// A reciprocal I = B² + i1·B + i0 has B⁴/V − 9 < I ≤ B⁴/(V + 1). A row computes
//
//	T = A + a1·i1 + ⌊a1·i0/B⌋ + ⌊a0·i1/B⌋,
//
// which is at most A·I/B², and short of that by less than 3. As A < B² and B²/V ≤ 2,
//
//	T ≤ t·B < T + 3 + 9 + 2.
//
// So T fits in two limbs, and the high one is ⌊t⌋ unless the low one is within 14 of B. Unlike
// in Möller and Granlund's method, no row waits for a correction.
//
// The doubtful row. The code rounds that 14 up to 16. If the low limb is at least B − 16, the row's
// remainder R is within 16·y/B of y. Then R − y is so small that its sign shows modulo B^n, and
// says whether the estimate was 1 short.

// doubtful is the least low limb of T that needs the check.
const doubtful = 1<<64 - 16

// maxRows is the most limbs in a quotient, since Go cannot preempt a kernel.
const maxRows = 4096

// Divide sets q = ⌊x/y⌋ and r = x mod y, if y has at most MaxLimbs limbs or the quotient is small. It
// reports whether it did. y is trimmed, with 2 limbs or more, and r is as long. The quotient fits in
// rows ≥ 1 limbs, as many as q has, and x has rows + len(y) limbs or one less. Each of q and r may be
// nil if it is not wanted, and may start where an operand does.
func Divide(f family.Family, q, r, x, y []uint64, rows int) (done bool) {
	n, high := len(y), uint64(0)
	if top := rows + n - 1; top < len(x) {
		high = x[top]
	}
	if rows == 1 {
		if limb, ok := smallQuotient(high, x, y); ok {
			if len(r) > preempt.Len {
				subMulLongRow(r, x, y, limb)
			} else if r != nil {
				subMulRow(r, x, y, limb, 0)
			}
			if q != nil {
				q[0] = limb
			}
			return true
		}
	}
	switch {
	case IsForKernel(f, n, rows):
		DivideKernel(unsafe.SliceData(q), unsafe.SliceData(r), &x[0], &y[0], rows, n, high)
	case n <= MaxLimbs && rows <= maxRows:
		divideGeneric(q, r, x[:rows+n-1], y, high)
	default:
		return false
	}
	return true
}

// IsForKernel reports whether DivideKernel can find a quotient of rows ≥ 1 limbs, for a divisor of
// n ≥ 2 limbs. The dividend is then the limb high on top of rows + n − 1 limbs at x.
func IsForKernel(f family.Family, n, rows int) bool {
	return n <= MaxLimbs && rows <= maxRows && hasDivideKernel(f)
}

// shiftAndReciprocal returns s, i1 and i0 for a divisor.
func shiftAndReciprocal(y []uint64) (shift uint, i1, i0 uint64) {
	n, third := len(y), uint64(0)
	if n > 2 {
		third = y[n-3]
	}
	shift = uint(bits.LeadingZeros64(y[n-1]))
	i1, i0 = reciprocal(shiftIn(y[n-1], y[n-2], shift), shiftIn(y[n-2], third, shift))
	return shift, i1, i0
}

// shiftIn returns the high limb of high:low << s, for s < 64.
func shiftIn(high, low uint64, s uint) uint64 { return high<<(s&63) | low>>1>>(^s&63) }

// reciprocal returns i1 and i0 for V = v1·B + v0, by one of Newton's steps from a division.
//
// The division gives X = B + q, for which E = B³ − X·V = B·(r + 1) − q·v0 is within ±B². Then
//
//	B⁴/V = B·X + (E/B)·(X/B) + E²/(B²·V),
//
// where the last term is in [0, 2). E/B is up to 1 above e = r − ⌊q·v0/B⌋, and X/B < 2. So
// B·X + ⌊e·X/B⌋ is short of B⁴/V by less than 2 + 2 + 1. Taking 4 off covers V + 1 in place of V.
func reciprocal(v1, v0 uint64) (i1, i0 uint64) {
	if v1 == 1<<64-1 && v0 >= 1<<64-8 {
		return 0, 0 // I = B² is within 9. For any other V, B⁴/V > B² + 9, so I cannot fall below B².
	}
	q, r := bits.Div64(^v1, ^v0, v1)
	excess, _ := bits.Mul64(q, v0)
	e, negative := bits.Sub64(r, excess, 0) // a borrow stands for −B, which adds −X
	step, _ := bits.Mul64(e, q)
	i0, borrow := bits.Sub64(e, q&-negative, 0)
	i1, _ = bits.Sub64(q, negative, borrow)
	i0, borrow = bits.Sub64(i0, 4, 0)
	i1, _ = bits.Sub64(i1, 0, borrow)
	i0, carry := bits.Add64(i0, step, 0)
	return i1 + carry, i0
}

// divideGeneric is DivideKernel in Go. The dividend is x with the limb high on top.
func divideGeneric(q, r, x, y []uint64, high uint64) {
	shift, i1, i0 := shiftAndReciprocal(y)
	var divisor, remainder [MaxLimbs]uint64
	n := len(y)
	rows, w := len(x)+1-n, remainder[:n]
	for i := range n - 1 {
		divisor[i], w[i] = y[i], x[rows+i]
	}
	divisor[n-1], w[n-1], y = y[n-1], high, divisor[:n]
	for j := rows - 1; j >= 0; j-- {
		below, third := x[j], x[j]
		if n > 2 {
			third = w[n-3]
		}
		a1, a0 := shiftIn(w[n-1], w[n-2], shift), shiftIn(w[n-2], third, shift)
		left, _ := bits.Mul64(a1, i0)
		right, _ := bits.Mul64(a0, i1)
		limb, fraction := bits.Mul64(a1, i1)
		fraction, carry := bits.Add64(fraction, a0, 0)
		limb, _ = bits.Add64(limb, a1, carry)
		fraction, carry = bits.Add64(fraction, left, 0)
		limb, _ = bits.Add64(limb, 0, carry)
		fraction, carry = bits.Add64(fraction, right, 0)
		limb, _ = bits.Add64(limb, 0, carry)

		var borrow uint64
		for i, above := range w { // each limb moves up a place
			w[i], borrow = subMul(below, y[i], limb, borrow)
			below = above
		}
		if fraction >= doubtful {
			if Sub(w, w, y); int64(w[n-1]) < 0 {
				Add(w, w, y)
			} else {
				limb++
			}
		}
		if q != nil {
			q[j] = limb
		}
	}
	for i, limb := range w[:len(r)] {
		r[i] = limb
	}
}

// subMul returns x − y·q − borrow as a limb, and the limb to borrow. That fits, since
// y·q + borrow + (B − 1) < B².
func subMul(x, y, q, borrow uint64) (_, _ uint64) {
	high, low := bits.Mul64(y, q)
	x, first := bits.Sub64(x, low, 0)
	high, _ = bits.Add64(high, 0, first)
	x, second := bits.Sub64(x, borrow, 0)
	high, _ = bits.Add64(high, 0, second)
	return x, high
}

// Above this many bits, smallQuotient's test would often fail.
const smallQuotientBits = 58

// smallQuotient returns ⌊x/y⌋ if one division of the top limbs proves it, as it nearly always does
// for the quotients of Euclid's algorithm. The dividend is the limb high on top of len(y) limbs of x.
//
// With A as above, and v the high limb of V, A/(v + 1) ≤ x/y < (A + 1)/v. So q = ⌊A/v⌋ is
// not too small, and is not too large if its remainder is at least q.
func smallQuotient(high uint64, x, y []uint64) (q uint64, ok bool) {
	n := len(y)
	shift := uint(bits.LeadingZeros64(y[n-1]))
	a1 := shiftIn(high, x[n-1], shift)
	if a1>>smallQuotientBits != 0 {
		return 0, false
	}
	q, r := bits.Div64(a1, shiftIn(x[n-1], x[n-2], shift), shiftIn(y[n-1], y[n-2], shift))
	return q, r >= q
}

// subMulRow sets z = x − y·q − borrow, modulo B^len(y), and returns the next borrow. z may start where an
// operand does.
func subMulRow(z, x, y []uint64, q, borrow uint64) uint64 {
	z, x = z[:len(y)], x[:len(y)]
	for i, limb := range y {
		z[i], borrow = subMul(x[i], limb, q, borrow)
	}
	return borrow
}

// subMulLongRow is subMulRow in pieces, between which its operation may be cancelled.
func subMulLongRow(z, x, y []uint64, q uint64) {
	var borrow uint64
	preempt.Each(z, func(from, to int) { borrow = subMulRow(z[from:], x[from:], y[from:to], q, borrow) })
}
