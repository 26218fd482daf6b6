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
	for k := len(q); k > 0; {
		var negative bool
		switch k, negative = divRows(q[:k], u, v, top); {
		case negative:
			q[k]--
			addVV(u[k:k+n], u[k:], v)
		case k > 0:
			// The 3-by-2 quotient would overflow, and the true limb is B − 1.
			k--
			q[k] = allOnes
			subMulVVW(u[k:k+n], v, allOnes)
		}
	}
}

// divRowsGeneric is the common path of divSchoolbook, for a q that is not empty.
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
