//go:build !purego

package karat

import (
	"github.com/karat/karat/internal/core/family"
	"github.com/karat/karat/internal/core/fmamul"
)

// The names by which arith_amd64.s knows the families.
//
//nolint:unused // through go_asm.h
const (
	familyADX  = family.ADX
	familyIFMA = family.IFMA
)

// There is straight-line code for every product whose operands have at most straightLimbs limbs,
// and for n × n limbs up to wideLimbs, which is used unless a vector kernel is quicker. equalLimbs
// is the longest operand of mulEqualShort.
const straightLimbs, equalLimbs, wideLimbs = 8, 8, 16

func hasStraightCode() bool { return kernels >= family.ADX }

// mulBasecase is mulBasecaseGeneric for len(x) ≤ basecaseMaxLong and
// len(y) ≤ basecaseMaxShort, in one call of the best kernel.
func mulBasecase(z, x, y []uint64) {
	switch n := len(y); {
	case kernels < family.ADX:
		if kernels == family.Generic {
			mulBasecaseGeneric(z, x, y)
		} else {
			mulBasecaseMULQ(z, x, y)
		}
	case n == len(x) && n <= straightLimbs:
		mulEqualShort(z, x, y)
	case kernels == family.IFMA && ifmaPays(len(x), n):
		mulBasecaseIFMA(z, x, y)
	case kernels == family.ADX && fmamul.Pays(len(x), n, tuned.MulFused):
		fmamul.Mul(z, x, y)
	case n == len(x) && n <= wideLimbs:
		mulStraight(&z[0], &x[0], &y[0], n)
	default:
		mulBasecaseADX(z, x, y)
	}
}

// ifmaPays reports whether the IFMA kernel is the faster one for m × n limbs. Converting to and
// from its 52-bit digits costs as much per limb of the result as the scalar kernel spends on
// ifmaLimbCost limb products.
func ifmaPays(m, n int) bool {
	const ifmaLimbCost = 2
	least := tuned.MulIFMA - ifmaLimbCost
	return (m-ifmaLimbCost)*(n-ifmaLimbCost) >= least*least
}

// sqrBasecase is sqrBasecaseGeneric for len(x) ≤ basecaseMaxShort.
func sqrBasecase(z, x []uint64) {
	switch n := len(x); {
	case kernels < family.ADX:
		if kernels == family.Generic {
			sqrBasecaseGeneric(z, x)
		} else {
			sqrBasecaseMULQ(z, x)
		}
	case n <= straightLimbs:
		mulEqualShort(z, x, x)
	case kernels == family.IFMA && n >= tuned.SqrIFMA:
		sqrBasecaseIFMA(z, x)
	case kernels == family.ADX && n >= tuned.SqrFused:
		fmamul.Square(z, x)
	case n <= wideLimbs:
		mulStraight(&z[0], &x[0], &x[0], n)
	default:
		sqrBasecaseADX(z, x)
	}
}

// hasColumns reports whether x·y, with len(x) ≥ len(y), goes to the IFMA base case and is long
// enough for a partial product to save time. That kernel works by columns, and can leave some out.
func hasColumns(x, y []uint64) bool {
	return kernels == family.IFMA && len(y) >= 2*tuned.MulIFMA && len(x) <= basecaseMaxLong && len(y) <= basecaseMaxShort
}

// mulLowBasecase does mulLow if a kernel suits the operands, and reports whether it did. The kernel
// stops at the column that fills z.
func mulLowBasecase(z, x, y []uint64) (done bool) {
	if done = hasColumns(x, y); done {
		mulBasecaseIFMA(z, x, y)
	}
	return done
}

// mulHighBasecase does mulHigh if a kernel suits the operands, and reports whether it did. Two
// columns are 13 limbs, and the kernel leaves out the first k, for an even k < 48. With W = 2^416,
// they sum to less than 48·W^(k+1), which is below B^(13k/2 + 7).
func mulHighBasecase(z, x, y []uint64, from int) (done bool) {
	if done = hasColumns(x, y); done {
		pairs := max(min(from-7, len(x)-1), 0) / 13
		mulHighIFMA(z[13*pairs:], x, y, 2*pairs)
	}
	return done
}

// mulPair is mulPairGeneric, in assembly where possible. Long operands stay with the Go version,
// which can be preempted.
func mulPair(x, y []uint64, p, q, r, s, minus uint64) (highX, highY uint64) {
	if len(x) > maxKernelLimbs || kernels == family.Generic {
		return mulPairGeneric(x, y, p, q, r, s, minus)
	}
	return mulPairMULQ(&x[0], &y[0], len(x), p, q, r, s, minus)
}

//go:noescape
func mulPairMULQ(x, y *uint64, n int, p, q, r, s, minus uint64) (highX, highY uint64)

// divRows is divRowsGeneric, for at most schoolbookRows rows.
func divRows(q, u, v []uint64, top divisor2) (left int, negative bool) {
	if kernels < family.ADX || len(v) > basecaseMaxShort {
		return divRowsGeneric(q, u, v, top)
	}
	return divRowsADX(q, u, v, top.reciprocal)
}

// hasClearStrip reports whether the family has a kernel for clearStrip. Without one, exact division
// uses ordinary division and not Hensel's.
func hasClearStrip() bool { return kernels >= family.ADX }

// clearStrip is a step of Hensel's division. It adds q·v to u[:len(v)+width], for the q of width limbs that
// makes the low width limbs zero, and returns the carry. It leaves the complement of q in their place.
// The inverse is −1/v modulo B, and 1 ≤ width ≤ min(len(v), stripLimbs).
// It is not inlined, so that a loop of strips has a prologue in which to yield.
//
//go:noinline
func clearStrip(u, v []uint64, width int, inverse uint64) (carry uint64) {
	return clearStripADX(&u[:len(v)+width][0], v, width, inverse)
}

//go:noescape
func clearStripADX(u *uint64, v []uint64, width int, inverse uint64) (carry uint64)

//go:noescape
func divRowsADX(q, u, v []uint64, reciprocal uint64) (left int, negative bool)

//go:noescape
func mulBasecaseMULQ(z, x, y []uint64)

//go:noescape
func sqrBasecaseMULQ(z, x []uint64)

//go:noescape
func mulBasecaseADX(z, x, y []uint64)

//go:noescape
func sqrBasecaseADX(z, x []uint64)

// mulBasecaseIFMA sets z = x·y. If z is too short for the product, it gets the low limbs.
//
//go:noescape
func mulBasecaseIFMA(z, x, y []uint64)

// mulHighIFMA is mulBasecaseIFMA without the first skip columns, of 416 bits each. The next column
// must begin within x.
//
//go:noescape
func mulHighIFMA(z, x, y []uint64, skip int)

//go:noescape
func sqrBasecaseIFMA(z, x []uint64)

// Only assembly calls or jumps to these, with the operands in registers.

func finishShortProduct(z, x, y *uint64) (positive bool) //nolint:unused
func mulWide()                                           //nolint:unused
func squareWide()                                        //nolint:unused
