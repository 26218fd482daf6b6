package karat

// Products that skip zero limbs: those of shifted numbers, and of 2^n + c.

// denseLimbs is the longest product whose operands are not checked for zero limbs.
const denseLimbs = 16

// maxSparseRows is the most non-zero limbs in an operand of mulByRows. About that many rows cost as
// much as a product by transforms.
const maxSparseRows = 24

// isSparse reports whether x·y should go to mulSparse.
func isSparse(x, y []uint64) bool {
	return len(x)+len(y) > denseLimbs && (looksSparse(x) || looksSparse(y))
}

// looksSparse guesses whether x has many zero limbs. It samples only two, so that dense operands
// lose almost no time.
func looksSparse(x []uint64) bool { return x[0] == 0 || x[len(x)/2] == 0 }

// mulSparse does the part of z = x·y that zero limbs make easy, for len(x) ≥ len(y). It returns the
// product that is left, in the same form. Its z is nil if none is.
func mulSparse(z, x, y []uint64) (restZ, restX, restY []uint64) {
	if x[0] == 0 || y[0] == 0 {
		i, j := lowZeroLimbs(x), lowZeroLimbs(y)
		clearLimbs(z[:i+j])
		z = z[i+j:]
		x, y = longerFirst(x[i:], y[j:])
	}
	if len(y) == 1 {
		z[len(x)] = mulAddVWW(z[:len(x)], x, y[0], 0)
		return nil, nil, nil
	}
	if looksSparse(y) && mulByRows(z, x, y) || looksSparse(x) && mulByRows(z, y, x) {
		return nil, nil, nil
	}
	return z, x, y
}

// mulByRows sets z = x·y with one row for each non-zero limb of y, and reports whether it did. It
// gives up if more than a third of y's limbs, or more than maxSparseRows, are non-zero. The lowest
// and the highest always count as non-zero.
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
