//go:build purego || !amd64

package karat

// The kernels that only amd64 has in assembly.

func mulPair(x, y []uint64, p, q, r, s, minus uint64) (highX, highY uint64) {
	return mulPairGeneric(x, y, p, q, r, s, minus)
}

func divRows(q, u, v []uint64, top divisor2) (left int, negative bool) {
	return divRowsGeneric(q, u, v, top)
}
