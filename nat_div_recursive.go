package karat

import "github.com/karat/karat/internal/core/workspace"

// Division by divide and conquer, after Burnikel and Ziegler, "Fast recursive
// division". A quotient as long as the divisor is found in two halves. Each half
// is estimated from as many limbs of the divisor, and then corrected by one
// product with the rest.

// divRecursive is divide, by divide and conquer. top holds the top two limbs of v, which every level
// shares.
func divRecursive(q, u, v []uint64, top divisor2, w *workspace.Stack) {
	k, n := len(q), len(v)
	switch {
	case k <= schoolbookRows && n < tuned.DivRecursive || k < 4:
		divSchoolbook(q, u, v, top)
	case k < n:
		divShortQuotient(q, u, v, top, w)
	default:
		step := schoolbookRows
		if n >= tuned.DivRecursive {
			step = (n + 1) / 2
		}
		for k > 0 {
			w.Poll(step)
			low := (k - 1) / step * step
			divRecursive(q[low:k], u[low:k+n], v, top, w)
			k = low
		}
	}
}

// divShortQuotient is divRecursive for 2 ≤ len(q) < len(v). Dividing by the top
// k = len(q) limbs of a normalised divisor gives at most 2 too much.
func divShortQuotient(q, u, v []uint64, top divisor2, w *workspace.Stack) {
	k, n := len(q), len(v)
	rest := n - k
	var high uint64 // the signed limb above the remainder, u[:n]
	if compare(u[n:], v[rest:]) < 0 {
		divRecursive(q, u[rest:], v[rest:], top, w)
	} else {
		// The tops are equal, and the estimate would not fit. Take B^k − 1.
		for i := range q {
			q[i] = allOnes
		}
		high = addVV(u[rest:n], u[rest:], v[rest:])
	}
	mark := w.Mark()
	product := w.Take(n)
	mul(product, q, v[:rest], w)
	high -= subVV(u[:n], u, product)
	w.Release(mark)
	for count := 1; high != 0; count++ {
		checkCorrections(count, 2)
		decrement(q, 1)
		high += addVV(u[:n], u, v)
	}
}
