package karat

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
