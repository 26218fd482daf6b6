// Package fmamul multiplies with AVX2's double-precision fused multiply-add, for CPUs that have no
// IFMA. Its results are exact in every state of the floating-point unit. Only the adx family and
// those above it may call it. internal/asmgen/fused.go has the method and its bounds.
package fmamul

// The longest operands, in limbs. They fill the kernels' frames, and take some tens of microseconds.
const MaxLong, MaxShort = 312, 210

// From this length, balanced operands go to mulBalanced, which multiplies half as many pairs of vectors.
const balancedLimbs = 25

// Mul sets z = x·y, for len(z) = len(x) + len(y), 1 ≤ len(x) ≤ MaxLong and 1 ≤ len(y) ≤ MaxShort.
func Mul(z, x, y []uint64) {
	if m, n := len(x), len(y); n >= balancedLimbs && m <= MaxShort && vectors(m)-vectors(n) <= 1 {
		mulBalanced(z, x, y)
	} else {
		mul(z, x, y)
	}
}

// vectors returns the number of vectors that hold so many limbs, at three to a vector.
func vectors(limbs int) uint { return uint(limbs+2) / 3 }

// Square sets z = x², for len(z) = 2·len(x) and 1 ≤ len(x) ≤ MaxShort.
func Square(z, x []uint64) { square(z, x) }

// Pays reports whether an m × n product is faster here than with MULX, given that they are equally fast at
// threshold × threshold. The change of radix costs as much per limb of the result as is saved on limbCost limb
// products. A core that has a higher threshold saves less on each.
func Pays(m, n, threshold int) bool {
	limbCost := max(threshold/2-3, 0)
	least := int64(threshold - limbCost)
	return n > limbCost && int64(m-limbCost)*int64(n-limbCost) >= least*least
}
