package karat

import (
	"math/bits"

	"github.com/karat/karat/internal/core/cancel"
	"github.com/karat/karat/internal/core/workspace"
)

// Multiplication. nat_mul_short.go has the short cases. For the rest, the length of the shorter
// operand chooses the method:
//
//	below MulKaratsuba    one call of a base-case kernel      nat_schoolbook.go
//	below MulToom3        three products of half the size     nat_karatsuba.go
//	below MulFFT          five of a third of the size         nat_toom3.go
//	below MulNTT          a complex FFT in doubles            nat_fft.go, internal/core/fft
//	from there on         number-theoretic transforms         nat_ntt.go, internal/core/ntt
//
// Squares have thresholds of their own. An unbalanced product is cut into balanced ones
// by mulInChunks, or goes to a transform sooner. The thresholds are in internal/core/tuning, and a
// family skips the methods that never win in it. Partial products are in nat_mul_partial.go, those
// that share a factor in nat_mul_precomputed.go, and zero limbs in nat_mul_sparse.go.

// A method is a way to multiply without transforms. The values are in the order in which they take
// over as the operands grow.
type method int

const (
	bySchoolbook method = iota
	byKaratsuba
	byToom3
)

// Mul sets z = x·y and returns z. Squaring is faster, and is used if x and y are the same variable.
// It panics with [ErrTooLarge] if the product would be longer than [MaxBits].
func (z *Nat) Mul(x, y *Nat) *Nat {
	mulNats(z, x, y)
	return z
}

// setLongProduct sets z = x·y, for trimmed operands with len(x) ≥ len(y) ≥ 1.
func (z *Nat) setLongProduct(x, y []uint64) {
	var w workspace.Stack
	product, x, y := z.prepareProduct(x, y, &w)
	mul(product, x, y, &w)
	w.Close()
	z.finishProduct(product)
}

// prepareProduct returns the limbs that will hold x·y, and the operands, copied to scratch if they
// overlap those limbs. A product whose lengths in bits add up to more than the limit is that long,
// or one bit shorter. If only computing it can tell, it gets new room, so that a panic leaves z
// unchanged.
func (z *Nat) prepareProduct(x, y []uint64, w *workspace.Stack) (product, _, _ []uint64) {
	n := len(x) + len(y)
	if nearLimit(n) && bitLen(x)+bitLen(y) > maxBits && !surelyFits(log2(x)+log2(y)) {
		checkBits("a product", bitLen(x)+bitLen(y)-1)
		checkEstimate("a product", log2(x)+log2(y))
		return newLimbsToFill(n, 0), x, y
	}
	product, square := z.roomToFill(n), same(x, y)
	if overlap(product, x) {
		x = w.CopyOf(x)
	}
	if square {
		y = x
	} else if overlap(product, y) {
		y = w.CopyOf(y)
	}
	return product, x, y
}

func (z *Nat) finishProduct(product []uint64) {
	if product = trim(product); nearLimit(len(product)) {
		checkBits("a product", bitLen(product))
	}
	z.limbs = product
}

// mul sets z = x·y, for len(z) = len(x) + len(y) and operands that are not
// empty, in either order. z overlaps neither. If they are one slice it squares.
func mul(z, x, y []uint64, w *workspace.Stack) {
	w.Poll(len(z))
	x, y = longerFirst(x, y)
	if isSparse(x, y) {
		if z, x, y = mulSparse(z, x, y); z == nil {
			return
		}
	}
	switch square := same(x, y); {
	case nttPays(len(x), len(y), square):
		mulNTT(z, x, y, w)
	case fftPays(len(x), len(y), square):
		mulFFT(z, x, y, w)
	case isForKernel(x, y):
		mulByKernel(z, x, y)
	default:
		mark := w.Mark()
		mulStep(methodFor(len(y), square, byToom3), byToom3, z, x, y, w.Take(mulScratchLen(len(x), len(y))))
		w.Release(mark)
	}
}

// transformPays reports whether a product of m ≥ n limbs should use the transform with these
// thresholds. As m/n grows, the threshold for n falls from balanced towards unbalanced, by the
// factor n/m.
func transformPays(m, n int, square bool, balanced, ofSquares, unbalanced int) bool {
	switch {
	case square:
		return n >= ofSquares
	case n >= balanced:
		return true
	case n < unbalanced:
		return false
	}
	return int64(n-unbalanced+1)*int64(m) > int64(balanced-unbalanced)*int64(n)
}

// isForKernel reports whether x·y is a base case that needs no scratch, for len(x) ≥ len(y).
func isForKernel(x, y []uint64) bool {
	least := tuned.MulKaratsuba
	if same(x, y) {
		least = tuned.SqrKaratsuba
	}
	return len(y) < least && len(x) <= basecaseMaxShort || hasEqualKernel(x, y)
}

// mulByKernel is mul for a product that isForKernel.
func mulByKernel(z, x, y []uint64) {
	switch {
	case hasEqualKernel(x, y):
		mulEqualShort(z, x, y)
	case same(x, y):
		sqrBasecase(z, x)
	case len(y) <= 2:
		mulSchoolbook(z, x, y, nil)
	default:
		mulBasecase(z, x, y)
	}
}

// hasEqualKernel reports whether mulEqualShort can compute x·y.
func hasEqualKernel(x, y []uint64) bool {
	return len(x) <= equalLimbs && len(x) == len(y) && hasStraightCode()
}

// methodFor returns the method for a product whose shorter operand has n limbs, but no method above
// the ceiling.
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

// mulRecursive is mul for a sub-product, by no method above the ceiling.
func mulRecursive(ceiling method, z, x, y, scratch []uint64) {
	x, y = longerFirst(x, y)
	if ceiling > bySchoolbook && isForKernel(x, y) {
		mulByKernel(z, x, y)
	} else {
		mulStep(methodFor(len(y), same(x, y), ceiling), ceiling, z, x, y, scratch)
	}
}

// mulStep sets z = x·y, for len(x) ≥ len(y). The top level uses the given method, or a lower one or
// chunks if the operands are too unbalanced for it. Sub-products use no method above the ceiling.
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
	signal := cancel.Of(z)
	for from := 0; from < len(x); from += size {
		if signal != nil && from%cancel.Quantum < size {
			signal.Poll()
		}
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
	if x, y = pollAndTrim(x, w), pollAndTrim(y, w); len(x) == 0 || len(y) == 0 {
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
