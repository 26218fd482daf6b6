package karat

// mulSchoolbook sets z = x·y in quadratic time, for len(x) ≥ len(y) ≥ 1. It
// needs scratch only if the operands are too long for one kernel call.
func mulSchoolbook(z, x, y, scratch []uint64) {
	m, n := len(x), len(y)
	switch {
	case n == 1:
		z[m] = mulAddVWW(z[:m], x, y[0], 0)
	case n == 2 && m >= 32: // too narrow a strip to hide the latency of its rows
		z[m] = mulAddVWW(z[:m], x, y[0], 0)
		z[m+1] = addMulVVW(z[1:m+1], x, y[1])
	case n > basecaseMaxShort:
		mulInChunks(bySchoolbook, bySchoolbook, z, x, y, basecaseMaxShort, scratch)
	case m > basecaseMaxLong:
		mulInChunks(bySchoolbook, bySchoolbook, z, x, y, basecaseMaxLong, scratch)
	case same(x, y):
		sqrBasecase(z, x)
	default:
		mulBasecase(z, x, y)
	}
}
