//go:build !purego

package karat

import "github.com/karat/karat/internal/core/family"

// straightLimbs is the longest n × n product that has straight-line code.
// From there up to equalLimbs, one kernel recurses by Karatsuba's method down to that code.
const straightLimbs, equalLimbs = 16, 128

func hasStraightCode() bool { return kernels == family.ARM64 }

// mulBasecase is mulBasecaseGeneric for len(x) ≤ basecaseMaxLong and
// len(y) ≤ basecaseMaxShort, in one call.
func mulBasecase(z, x, y []uint64) {
	switch {
	case kernels == family.Generic:
		mulBasecaseGeneric(z, x, y)
	case len(x) == len(y) && len(x) <= straightLimbs:
		mulEqualShort(z, x, y)
	default:
		mulBasecaseARM64(z, x, y)
	}
}

// sqrBasecase is sqrBasecaseGeneric for len(x) ≤ basecaseMaxShort.
func sqrBasecase(z, x []uint64) {
	switch {
	case kernels == family.Generic:
		sqrBasecaseGeneric(z, x)
	case len(x) <= straightLimbs:
		mulEqualShort(z, x, x)
	default:
		sqrBasecaseARM64(z, x)
	}
}

// mulPair is mulPairGeneric, in assembly where possible. Long operands stay with the Go version,
// which can be preempted.
func mulPair(x, y []uint64, p, q, r, s, minus uint64) (highX, highY uint64) {
	if len(x) > maxKernelLimbs/2 || kernels == family.Generic {
		return mulPairGeneric(x, y, p, q, r, s, minus)
	}
	return mulPairARM64(&x[0], &y[0], len(x), p, q, r, s, minus)
}

// divRows is divRowsGeneric, for at most schoolbookRows rows.
func divRows(q, u, v []uint64, top divisor2) (left int, negative bool) {
	if kernels == family.Generic || len(v) > basecaseMaxShort {
		return divRowsGeneric(q, u, v, top)
	}
	return divRowsARM64(q, u, v, top.reciprocal)
}

//go:noescape
func mulStraightInFrame(z, x, y *uint64, n int) //nolint:unused // mulStraight jumps to it

//go:noescape
func mulByHalves(z, x, y *uint64, n int) //nolint:unused // the same

//go:noescape
func mulBasecaseARM64(z, x, y []uint64)

//go:noescape
func sqrBasecaseARM64(z, x []uint64)

//go:noescape
func mulPairARM64(x, y *uint64, n int, p, q, r, s, minus uint64) (highX, highY uint64)

//go:noescape
func divRowsARM64(q, u, v []uint64, reciprocal uint64) (left int, negative bool)
