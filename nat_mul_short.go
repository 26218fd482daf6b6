package karat

import (
	"math/bits"

	"github.com/karat/karat/internal/core/storage"
)

// The short cases of multiplication, which need no scratch. mulNats comes first, in
// nat_mul_short_amd64.s or nat_mul_short_other.go. It goes straight to a kernel if z has room, and otherwise here.

// shortFactorLimbs is half the length of the longest product that setProductInPlace computes on the
// stack.
const shortFactorLimbs = 9

// mulAnyNats is mulNats for any operands and receiver.
func mulAnyNats(z, x, y *Nat) (positive bool) {
	a, b := longerFirst(x.limbs, y.limbs)
	switch {
	case len(b) == 0:
		z.setZero()
		return false
	case nearLimit(len(a) + len(b)):
		z.setLongProduct(a, b)
	case len(a) == 1:
		z.setTwoLimbs(bits.Mul64(a[0], b[0]))
	case len(b) == 1:
		z.setProductByLimb(a, b[0])
	case len(a) == 2:
		p3, p2, p1, p0 := mulTwoLimbs(a[1], a[0], b[1], b[0])
		product := z.resize(3 + int(min(p3, 1)))
		product[len(product)-1] = p3
		product[0], product[1], product[2] = p0, p1, p2
	case !isForKernel(a, b) || isSparse(a, b):
		z.setLongProduct(a, b)
	default:
		product := z.room(len(a) + len(b))
		if overlap(product, a) || overlap(product, b) {
			z.setProductInPlace(a, b)
			break
		}
		mulByKernel(product, a, b)
		z.limbs = trim(product)
	}
	return true
}

// setProductByLimb sets z = x·y for a y of one limb. It allocates an extra top limb only if the
// product may need one. The carry into the top product is below y, so there is none if
// (top + 1)·y ≤ B.
func (z *Nat) setProductByLimb(x []uint64, y uint64) {
	n, product := len(x), z.limbs
	if n >= cap(product) {
		high, _ := mulAdd(x[n-1], y, y)
		if need := n + int(min(high, 1)); need > cap(product) {
			product = storage.New(need, cap(product))
		}
	}
	product = product[:n]
	var carry uint64
	if n <= shortLimbs {
		for i, limb := range x {
			carry, product[i] = mulAdd(limb, y, carry)
		}
	} else {
		carry = mulAddVWW(product, x, y, 0)
	}
	if carry != 0 {
		product = product[:n+1]
		product[n] = carry
	}
	z.limbs = product
}

// setProductInPlace sets z = x·y, for a product that isForKernel, where z's storage overlaps an
// operand. It computes a short product on the stack, and then copies it.
func (z *Nat) setProductInPlace(x, y []uint64) {
	var room [2 * shortFactorLimbs]uint64
	if len(x)+len(y) > len(room) {
		z.setLongProduct(x, y)
		return
	}
	product := room[:len(x)+len(y)]
	mulByKernel(product, x, y)
	product = trim(product)
	moveFresh(z.resize(len(product)), product)
}

// mulTwoLimbs returns the limbs of x1:x0·y1:y0, the highest first.
func mulTwoLimbs(x1, x0, y1, y0 uint64) (p3, p2, p1, p0 uint64) {
	low, p0 := bits.Mul64(x0, y0)
	left, p1 := mulAdd(x1, y0, low)
	right, p1 := mulAdd(x0, y1, p1)
	p3, p2 = mulAdd2(x1, y1, left, right)
	return p3, p2, p1, p0
}
