//go:build purego || !(amd64 || arm64)

package karat

func addVV(z, x, y []uint64) uint64               { return addVVGeneric(z, x, y) }
func subVV(z, x, y []uint64) uint64               { return subVVGeneric(z, x, y) }
func mulAddVWW(z, x []uint64, y, r uint64) uint64 { return mulAddVWWGeneric(z, x, y, r) }
func addMulVVW(z, x []uint64, y uint64) uint64    { return addMulVVWGeneric(z, x, y) }
func subMulVVW(z, x []uint64, y uint64) uint64    { return subMulVVWGeneric(z, x, y) }
func lshVU(z, x []uint64, s uint) uint64          { return lshVUGeneric(z, x, s) }
func rshVU(z, x []uint64, s uint) uint64          { return rshVUGeneric(z, x, s) }
func mulBasecase(z, x, y []uint64)                { mulBasecaseGeneric(z, x, y) }
func sqrBasecase(z, x []uint64)                   { sqrBasecaseGeneric(z, x) }
func mulEqualShort(z, x, y []uint64)              { mulBasecaseGeneric(z, x, y) }

func mulPair(x, y []uint64, p, q, r, s, minus uint64) (highX, highY uint64) {
	return mulPairGeneric(x, y, p, q, r, s, minus)
}

func divRows(q, u, v []uint64, top divisor2) (left int, negative bool) {
	return divRowsGeneric(q, u, v, top)
}

// There is no straight-line code, but products this short still stay on the stack.
const straightLimbs, equalLimbs = 8, 0

func hasStraightCode() bool { return false }
