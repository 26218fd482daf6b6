package karat

import (
	"math/bits"

	"github.com/karat/karat/internal/core/short"
	"github.com/karat/karat/internal/core/workspace"
)

// Lehmer's method: the steps of Euclid's algorithm on the top two limbs are valid for the whole
// numbers too, and are applied to them all at once.
//
// Suppose that steps take the tops, below 2^k, to no less than 2^f. M's entries
// are then below 2^(k−f), and so is the effect of the lower bits on the tops. For
// 2f ≥ k + 2, the whole numbers stay above 3/4·2^f in units of the tops.

// A limbMatrix is M in one limb for each entry, by rows.
type limbMatrix struct{ m00, m01, m10, m11 uint64 }

// step shortens the numbers by about a limb with Lehmer's method, or failing that takes one step by
// a division. It reports whether it made progress. When the numbers are one limb above a floor that
// is not 0, it may leave the last few steps untaken.
func (r *reduction) step(w *workspace.Stack) bool {
	a, b := r.numbers[0], r.numbers[1]
	n := len(a)
	w.Poll(n + r.rows[0].length())
	a1, a0, b1, b0 := a[n-1], a[n-2], b[n-1], b[n-2]
	if n > r.floor+1 {
		// The results will be above 2^65 in these units, which is B^(n−2) or more.
		up := uint(bits.LeadingZeros64(a1|b1)) & 63
		down := ^up & 63
		a1, a0 = a1<<up|a0>>1>>down, a0<<up|limbAt(a, n-3)>>1>>down
		b1, b0 = b1<<up|b0>>1>>down, b0<<up|limbAt(b, n-3)>>1>>down
	}
	m, symbol := lehmer(a1, a0, b1, b0, r.symbol)
	if m.m01|m.m10 == 0 {
		return n > r.floor+1 && r.subtractMultiple(w)
	}
	r.symbol = symbol
	mulPair(a, b, m.m11, m.m01, m.m10, m.m00, allOnes)
	r.numbers.setLength(n)
	for i := range r.tracked {
		row := &r.rows[i]
		n := row.length()
		top0, top1 := mulPair(row[0], row[1], m.m00, m.m10, m.m01, m.m11, 0)
		if top0|top1 != 0 {
			row[0], row[1] = row[0][:n+1], row[1][:n+1]
			row[0][n], row[1][n] = top0, top1
		}
	}
	return true
}

// lehmer returns steps that take a1:a0 and b1:b0 to no less than 3/4·2^66. So the
// sum of a row is below 2^63. It makes two rounds, each on the top 64 bits.
func lehmer(a1, a0, b1, b0 uint64, symbol jacobiState) (limbMatrix, jacobiState) {
	m, symbol := stepsAbove(a1, b1, 1<<33, symbol)
	a1, a0, b1, b0 = differenceOfProducts(m.m11, a1, a0, m.m01, b1, b0, m.m00, m.m10)

	// The tops are now in units of 2^t. A floor of 2^(66−t) keeps the results above 3/4·2^66.
	t := uint(bits.Len64(a1 | b1))
	if t < 3 {
		return m, symbol
	}
	k, symbol := stepsAbove(a1<<(-t&63)|a0>>1>>((t-1)&63), b1<<(-t&63)|b0>>1>>((t-1)&63), 1<<(max(33, 66-t)&63), symbol)
	return limbMatrix{
		m.m00*k.m00 + m.m01*k.m10, m.m00*k.m01 + m.m01*k.m11,
		m.m10*k.m00 + m.m11*k.m10, m.m10*k.m01 + m.m11*k.m11,
	}, symbol
}

// differenceOfProducts returns p·a − q·b and r·b − s·a, modulo B².
func differenceOfProducts(p, a1, a0, q, b1, b0, r, s uint64) (x1, x0, y1, y0 uint64) {
	difference := func(p, a1, a0, q, b1, b0 uint64) (high, low uint64) {
		high, low = bits.Mul64(p, a0)
		minusHigh, minusLow := bits.Mul64(q, b0)
		low, borrow := bits.Sub64(low, minusLow, 0)
		high, _ = bits.Sub64(high+p*a1, minusHigh+q*b1, borrow)
		return high, low
	}
	x1, x0 = difference(p, a1, a0, q, b1, b0)
	y1, y0 = difference(r, b1, b0, s, a1, a0)
	return x1, x0, y1, y0
}

// stepsAbove runs Euclid's algorithm while the remainders are at least the floor, which is 2^33 or more.
// Only the divisions are on the critical path: the matrix is updated beside them.
func stepsAbove(a, b, floor uint64, symbol jacobiState) (limbMatrix, jacobiState) {
	m := limbMatrix{m00: 1, m11: 1}
	if min(a, b) < floor {
		return m, symbol
	}
	if symbol == noSymbol && short.HasStepsByShifts(kernels) {
		const low = 1<<32 - 1
		left, right := short.StepsByShifts(a, b, floor)
		if (left&low)*(right>>32) < (right&low)*(left>>32) { // the determinant is 1 in the true order
			left, right = right, left
		}
		return limbMatrix{left & low, right & low, left >> 32, right >> 32}, symbol
	}
	for {
		q, r := a/b, a%b
		if r < floor {
			return m, symbol
		}
		a, m.m01, m.m11, symbol = r, m.m01+q*m.m00, m.m11+q*m.m10, symbol.after(0, q)
		q, r = b/a, b%a
		if r < floor {
			return m, symbol
		}
		b, m.m00, m.m10, symbol = r, m.m00+q*m.m01, m.m10+q*m.m11, symbol.after(1, q)
	}
}
