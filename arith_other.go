//go:build purego || !amd64

package karat

// The kernels that only amd64 has in assembly.

func mulPair(x, y []uint64, p, q, r, s, minus uint64) (highX, highY uint64) {
	return mulPairGeneric(x, y, p, q, r, s, minus)
}

func divRows(q, u, v []uint64, top divisor2) (left int, negative bool) {
	return divRowsGeneric(q, u, v, top)
}

// Only the IFMA base case goes by columns, and can leave some out.

func mulLowBasecase(_, _, _ []uint64) (done bool) { return false }

func mulHighBasecase(_, _, _ []uint64, _ int) (done bool) { return false }
