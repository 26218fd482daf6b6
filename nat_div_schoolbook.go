package karat

import "math/bits"

// schoolbookRows bounds the quotient of one call of divSchoolbook, whose time is
// nearly all in kernels that cannot be preempted.
const schoolbookRows = 256

// divSchoolbook is divide in quadratic time (Knuth's Algorithm 4.3.1D). top
// holds the top two limbs of v.
//
// Each quotient limb comes from three limbs of u and two of v, so it is right
// or, with a chance of about 2/B, one too large.
func divSchoolbook(q, u, v []uint64, top divisor2) {
	n := len(v)
	rest := v[:n-2]
	u2, u1 := u[len(u)-1], u[len(u)-2]
	for j := len(q) - 1; j >= 0; j-- {
		row := u[j : j+n]
		if u2 == top.high && u1 == top.low {
			// The 3-by-2 quotient would overflow, and the true limb is B − 1.
			row[n-1] = u1
			q[j] = allOnes
			subMulVVW(row, v, q[j])
			u2, u1 = row[n-1], row[n-2]
			continue
		}
		q[j], u2, u1 = top.div3by2(u2, u1, row[n-2])
		if n == 2 {
			continue
		}
		borrow := subMulVVW(row[:n-2], rest, q[j])
		u1, borrow = bits.Sub64(u1, borrow, 0)
		u2, borrow = bits.Sub64(u2, 0, borrow)
		if borrow != 0 {
			q[j]--
			var carry uint64
			u1, carry = bits.Add64(u1, top.low, addVV(row[:n-2], row, rest))
			u2 += top.high + carry
		}
	}
	u[n-1], u[n-2] = u2, u1
}
