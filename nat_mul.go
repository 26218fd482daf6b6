package karat

import (
	"fmt"
	"math/bits"

	"github.com/karat/karat/internal/core/workspace"
)

// Multiplication. The length of the shorter operand chooses the method:
//
//	below MulKaratsuba    one call of a base-case kernel      nat_schoolbook.go
//	below MulToom3        three products of half the size     nat_karatsuba.go
//	below MulNTT          five of a third of the size         nat_toom3.go
//	from there on         number-theoretic transforms         nat_ntt.go, internal/core/ntt
//
// Squares have thresholds of their own. A lopsided product is cut into balanced ones
// by mulInChunks, or goes to the transform sooner. The thresholds are in
// internal/core/tuning, partial products in nat_mul_partial.go, and zero limbs in nat_mul_sparse.go.

// An Algorithm is a way to multiply, for [Nat.MulUsing].
type Algorithm int

const (
	// Schoolbook multiplies every limb by every limb, in time n².
	Schoolbook Algorithm = iota
	// Karatsuba makes three products of half the size, in time n^1.585.
	Karatsuba
	// NTT multiplies by number-theoretic transforms, in time about n·log n.
	NTT
)

// A method is what the dispatchers choose among, in the order in which they
// take over as operands grow.
type method int

const (
	bySchoolbook method = iota
	byKaratsuba
	byToom3
	byNTT
	byBest // whichever the thresholds choose
)

// Mul sets z = x·y and returns z. If x and y are the same variable it squares,
// which is faster.
func (z *Nat) Mul(x, y *Nat) *Nat {
	mulNats(z, x, y)
	return z
}

// mulAnyNats is mulNats, once that has found no straight-line code for the operands.
func mulAnyNats(z, x, y *Nat) (positive bool) {
	a, b := longerFirst(x.limbs, y.limbs)
	switch n := len(a) + len(b); {
	case len(b) == 0 || nearLimit(n):
	case n == 2:
		z.setTwoLimbs(bits.Mul64(a[0], b[0]))
		return true
	case len(b) == 1:
		z.setProductByLimb(a, b[0])
		return true
	case len(b) < tuned.MulKaratsuba && len(a) <= basecaseMaxShort || hasEqualKernel(a, b):
		if product := z.room(n); !overlap(product, a) && !overlap(product, b) {
			rest := product
			if n > denseLimbs && (looksSparse(a) || looksSparse(b)) {
				rest, a, b = mulSparse(product, a, b)
			}
			switch { // mulSchoolbook's commonest cases are written out, to save a call
			case rest == nil:
			case hasEqualKernel(a, b):
				mulEqualShort(rest, a, b)
			case same(a, b):
				sqrBasecase(rest, a)
			case len(b) == 2:
				mulSchoolbook(rest, a, b, nil)
			default:
				mulBasecase(rest, a, b)
			}
			z.limbs = trim(product)
			return true
		}
	}
	return len(z.setProduct(a, b, byBest).limbs) > 0
}

// MulUsing is Mul by a chosen algorithm, for comparing them. It uses a at the
// top level whatever the size, and nothing higher below. An unknown a panics.
func (z *Nat) MulUsing(x, y *Nat, a Algorithm) *Nat {
	switch a {
	case Schoolbook:
		return z.setProduct(x.limbs, y.limbs, bySchoolbook)
	case Karatsuba:
		return z.setProduct(x.limbs, y.limbs, byKaratsuba)
	case NTT:
		return z.setProduct(x.limbs, y.limbs, byNTT)
	}
	panic(fmt.Sprintf("karat: MulUsing: unknown Algorithm %d", a))
}

// setProduct sets z = x·y, for trimmed operands in either order.
func (z *Nat) setProduct(x, y []uint64, top method) *Nat {
	x, y = longerFirst(x, y)
	switch {
	case len(y) == 0:
		return z.setZero()
	case bitLen(x)+bitLen(y) > maxBits && !surelyFits(log2(x)+log2(y)):
		return z.setProductAtLimit(x, y, top)
	}
	return z.multiply(x, y, top)
}

// setProductAtLimit is for operands whose lengths in bits add up to more than
// the limit. The product is that long, or one bit shorter.
func (z *Nat) setProductAtLimit(x, y []uint64, top method) *Nat {
	checkBits("a product", bitLen(x)+bitLen(y)-1)
	checkEstimate("a product", log2(x)+log2(y))
	var aside Nat
	checkBits("a product", bitLen(aside.multiply(x, y, top).limbs))
	z.limbs = aside.limbs
	return z
}

func (z *Nat) setProductByLimb(x []uint64, y uint64) {
	n := len(x)
	product := z.room(n + 1)
	if n <= shortLimbs {
		var carry uint64
		for i, xi := range x {
			carry, product[i] = mulAdd(xi, y, carry)
		}
		product[n] = carry
	} else {
		product[n] = mulAddVWW(product[:n], x, y, 0)
	}
	z.limbs = trim(product)
}

// multiply sets z = x·y with no regard to the limit, for len(x) ≥ len(y) ≥ 1.
// An operand that shares z's storage is set aside first.
func (z *Nat) multiply(x, y []uint64, top method) *Nat {
	var (
		w     workspace.Stack
		small [16]uint64
	)
	square, product := same(x, y), z.roomToFill(len(x)+len(y))
	spare := small[:]
	setAside := func(operand []uint64) []uint64 {
		if len(operand) > len(spare) {
			return w.CopyOf(operand)
		}
		aside := spare[:copy(spare, operand)]
		spare = spare[len(aside):]
		return aside
	}
	if overlap(product, x) {
		x = setAside(x)
	}
	if square {
		y = x
	} else if overlap(product, y) {
		y = setAside(y)
	}
	mulBy(top, product, x, y, &w)
	w.Close()
	z.limbs = trim(product)
	return z
}

// mul sets z = x·y, for len(z) = len(x) + len(y) and operands that are not
// empty, in either order. z overlaps neither. If they are one slice it squares.
func mul(z, x, y []uint64, w *workspace.Stack) {
	x, y = longerFirst(x, y)
	mulBy(byBest, z, x, y, w)
}

// mulBy is mul for len(x) ≥ len(y). Unless top is byBest, it uses that method
// at the top level and none higher below.
func mulBy(top method, z, x, y []uint64, w *workspace.Stack) {
	if top == byBest && len(x)+len(y) > denseLimbs && (looksSparse(x) || looksSparse(y)) {
		if z, x, y = mulSparse(z, x, y); z == nil {
			return
		}
	}
	square, ceiling := same(x, y), top
	if top == byNTT || top == byBest && nttPays(len(x), len(y), square) {
		mulNTT(z, x, y, w)
		return
	}
	if top == byBest && hasEqualKernel(x, y) {
		mulEqualShort(z, x, y)
		return
	}
	if top == byBest {
		top = methodFor(len(y), square, ceiling)
	}
	if top == bySchoolbook && len(x) <= basecaseMaxShort {
		mulSchoolbook(z, x, y, nil)
		return
	}
	mark := w.Mark()
	mulStep(top, ceiling, z, x, y, w.Take(mulScratchLen(len(x), len(y))))
	w.Release(mark)
}

// hasEqualKernel reports whether mulEqualShort takes x·y.
func hasEqualKernel(x, y []uint64) bool {
	return len(x) <= equalLimbs && len(x) == len(y) && hasStraightCode()
}

// methodFor chooses by the shorter operand's length n, up to the ceiling.
func methodFor(n int, square bool, ceiling method) method {
	karatsuba, toom3 := tuned.MulKaratsuba, tuned.MulToom3
	if square {
		karatsuba, toom3 = tuned.SqrKaratsuba, tuned.SqrToom3
	}
	switch {
	case n < karatsuba:
		return bySchoolbook
	case n < toom3:
		return min(byKaratsuba, ceiling)
	}
	return min(byToom3, ceiling)
}

// mulScratchLen is the scratch that mulStep needs for m ≥ n limbs.
//
// Let S(m) = 3m + 16·⌈log₂ m⌉. Every sub-product is at most ⌈m/2⌉ limbs long.
// Karatsuba holds m + 1 limbs over it, chunks hold no more, and Toom-3 holds
// 2m + 10 over one of at most (m + 5)/3. In each case the sum is within S(m).
// If m > 2n, the chunks hold n over S(n). The schoolbook, for
// n > basecaseMaxShort, holds n + basecaseMaxShort < 2n.
func mulScratchLen(m, n int) int {
	m = min(m, 2*n)
	return 3*m + 16*bits.Len(uint(m-1))
}

// mulRecursive is the dispatcher for sub-products, whose operands may be in
// either order.
func mulRecursive(ceiling method, z, x, y, scratch []uint64) {
	if ceiling > bySchoolbook && hasEqualKernel(x, y) {
		mulEqualShort(z, x, y)
		return
	}
	x, y = longerFirst(x, y)
	square := same(x, y)
	step := methodFor(len(y), square, ceiling)
	switch {
	case step != bySchoolbook || len(x) > basecaseMaxShort:
		mulStep(step, ceiling, z, x, y, scratch)
	case square:
		sqrBasecase(z, x)
	default:
		mulBasecase(z, x, y)
	}
}

// mulStep takes one step by the given method, or by the next that suits the
// shape, for len(x) ≥ len(y).
func mulStep(step, ceiling method, z, x, y, scratch []uint64) {
	m, n := len(x), len(y)
	switch {
	case step == bySchoolbook || n == 1:
		mulSchoolbook(z, x, y, scratch)
	case step == byToom3 && n > 2*((m+2)/3):
		mulToom3(z, x, y, scratch)
	case same(x, y):
		sqrKaratsuba(ceiling, z, x, scratch)
	case n > (m+1)/2:
		mulKaratsuba(ceiling, z, x, y, scratch)
	default:
		mulInChunks(step, ceiling, z, x, y, n, scratch)
	}
}

// mulInChunks multiplies y by size limbs of x at a time, for size < len(x).
// Each product overwrites the top len(y) limbs of the one before, which wait in
// scratch.
func mulInChunks(step, ceiling method, z, x, y []uint64, size int, scratch []uint64) {
	n := len(y)
	waiting, scratch := scratch[:n], scratch[n:]
	for from := 0; from < len(x); from += size {
		chunk := x[from:min(from+size, len(x))]
		product := z[from : from+len(chunk)+n]
		if from > 0 {
			copyLimbs(waiting, product)
		}
		if len(chunk) >= n {
			mulStep(step, ceiling, product, chunk, y, scratch)
		} else {
			mulRecursive(ceiling, product, y, chunk, scratch)
		}
		if from > 0 {
			add(product, product, waiting)
		}
	}
}

// productOf returns x·y in scratch, trimmed. The operands may be any slices.
func productOf(x, y []uint64, w *workspace.Stack) []uint64 {
	if x, y = trim(x), trim(y); len(x) == 0 || len(y) == 0 {
		return nil
	}
	z := w.Take(len(x) + len(y))
	mul(z, x, y, w)
	return trim(z)
}

// addProduct sets z += x·y, where z is longer than the product.
func addProduct(z, x, y []uint64, w *workspace.Stack) {
	mark := w.Mark()
	add(z, z, productOf(x, y, w))
	w.Release(mark)
}
