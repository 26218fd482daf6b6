package karat

import "github.com/karat/karat/internal/workspace"

// Products that skip zero limbs: those of shifted numbers, and of 2^n + c.

// denseLimbs is the longest product that is too short to be worth a look.
const denseLimbs = 16

// maxSparseRows is about as many rows as cost what a transform does.
const maxSparseRows = 24

// looksSparse samples two limbs, which is all that a dense operand pays.
func looksSparse(x []uint64) bool { return x[0] == 0 || x[len(x)/2] == 0 }

// mulSparse is mul for len(x) ≥ len(y), if an operand has zeros at its low end or few limbs that are not zero.
func mulSparse(z, x, y []uint64, w *workspace.Stack) (done bool) {
	if i, j := lowZeroLimbs(x), lowZeroLimbs(y); i+j > 0 {
		clearLimbs(z[:i+j])
		if x, y = longerFirst(x[i:], y[j:]); len(y) == 1 {
			z[len(z)-1] = mulAddVWW(z[i+j:len(z)-1], x, y[0], 0)
		} else {
			mulBy(byBest, z[i+j:], x, y, w)
		}
		return true
	}
	return mulByRows(z, x, y) || len(y) > 2 && mulByRows(z, y, x)
}

// mulByRows adds a row for each limb of y that is not zero, if at most a third are such.
// It takes the lowest and the highest to be among them.
func mulByRows(z, x, y []uint64) (done bool) {
	var rows [maxSparseRows]int
	count, most := 0, min((len(y)+1)/3, maxSparseRows)
	for j := 0; j < len(y); j += 1 + lowZeroLimbs(y[min(j+1, len(y)-1):]) {
		if count == most {
			return false
		}
		rows[count] = j
		count++
	}
	m := len(x)
	z[m] = mulAddVWW(z[:m], x, y[0], 0)
	clearLimbs(z[m+1:])
	for _, j := range rows[1:count] {
		z[j+m] = addMulVVW(z[j:j+m], x, y[j])
	}
	return true
}
