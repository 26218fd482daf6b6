package short

import (
	"math/bits"

	"github.com/karat/karat/internal/core/family"
)

// A GCDNumber is a number of up to four limbs, with leading zeros.
type GCDNumber [4]uint64

// GCDLimbs returns the length up to which Stein's steps are quicker than Lehmer's divisions.
func GCDLimbs(f family.Family) int {
	if hasMULX(f) {
		return len(GCDNumber{})
	}
	return 2
}

// BinaryGCDSteps takes steps of Stein's algorithm on odd numbers of up to GCDLimbs. Each makes b
// the lesser of the two, and a the odd part of their difference. It stops if their low limbs are
// equal, if b has one limb, or if b is so much shorter that a division is quicker. The caller
// goes on from there.
func BinaryGCDSteps(f family.Family, a, b *GCDNumber) {
	if hasMULX(f) {
		gcdKernel(a, b)
		return
	}
	a1, a0, b1, b0 := a[1], a[0], b[1], b[0]
	for b1 != 0 && a0 != b0 {
		d0, borrow := bits.Sub64(a0, b0, 0)
		d1, borrow := bits.Sub64(a1, b1, borrow)
		less, zeros := -borrow, uint(bits.TrailingZeros64(d0))&63
		b1, b0 = b1^(a1^b1)&less, b0+d0&less
		d1, d0 = d1^less, d0^less-less // d0 is not 0, so its negation carries nothing
		a1, a0 = d1>>zeros, d0>>zeros|d1<<1<<(^zeros&63)
	}
	a[1], a[0], b[1], b[0] = a1, a0, b1, b0
}

// HasBinaryJacobi reports whether the family has BinaryJacobiSteps. The others take Lehmer's steps.
func HasBinaryJacobi(f family.Family) bool { return hasMULX(f) }

// BinaryJacobiSteps is BinaryGCDSteps, and returns the sign by which the Jacobi symbol (a/b) has changed.
func BinaryJacobiSteps(a, b *GCDNumber) int { return 1 - int(jacobiKernel(a, b)&2) }
