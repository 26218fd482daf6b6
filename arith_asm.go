//go:build !purego && (amd64 || arm64)

//nolint:unused // only the assembly refers to some of these functions
package karat

import "github.com/karat/karat/internal/core/preempt"

// The linear kernels of arith_amd64.s and arith_arm64.s. Their twins in
// arith_generic.go say what each does.

//go:noescape
func addVV(z, x, y []uint64) (carry uint64)

//go:noescape
func subVV(z, x, y []uint64) (borrow uint64)

//go:noescape
func mulAddVWW(z, x []uint64, y, r uint64) (carry uint64)

//go:noescape
func addMulVVW(z, x []uint64, y uint64) (carry uint64)

//go:noescape
func subMulVVW(z, x []uint64, y uint64) (borrow uint64)

//go:noescape
func lshVU(z, x []uint64, s uint) (out uint64)

//go:noescape
func rshVU(z, x []uint64, s uint) (out uint64)

// Go cannot preempt assembly. Given more than maxKernelLimbs, each kernel
// jumps to its function below, which feeds it pieces and lets the scheduler in
// between them.

func addVVInPieces(z, x, y []uint64) (carry uint64) {
	preempt.Each(z, func(from, to int) {
		piece := z[from:to]
		carry = addVV(piece, x[from:to], y[from:to]) + increment(piece, carry)
	})
	return carry
}

func subVVInPieces(z, x, y []uint64) (borrow uint64) {
	preempt.Each(z, func(from, to int) {
		piece := z[from:to]
		borrow = subVV(piece, x[from:to], y[from:to]) + decrement(piece, borrow)
	})
	return borrow
}

func mulAddVWWInPieces(z, x []uint64, y, r uint64) (carry uint64) {
	carry = r
	preempt.Each(z, func(from, to int) {
		carry = mulAddVWW(z[from:to], x[from:to], y, carry)
	})
	return carry
}

func addMulVVWInPieces(z, x []uint64, y uint64) (carry uint64) {
	preempt.Each(z, func(from, to int) {
		piece := z[from:to]
		carry = addMulVVW(piece, x[from:to], y) + increment(piece, carry)
	})
	return carry
}

func subMulVVWInPieces(z, x []uint64, y uint64) (borrow uint64) {
	preempt.Each(z, func(from, to int) {
		piece := z[from:to]
		borrow = subMulVVW(piece, x[from:to], y) + decrement(piece, borrow)
	})
	return borrow
}

func lshVUInPieces(z, x []uint64, s uint) (out uint64) {
	n := len(z)
	preempt.Each(z, func(from, to int) {
		spill := lshVU(z[n-to:n-from], x[n-to:n-from], s)
		if from == 0 {
			out = spill
		} else {
			z[n-from] |= spill
		}
	})
	return out
}

func rshVUInPieces(z, x []uint64, s uint) (out uint64) {
	preempt.Each(z, func(from, to int) {
		spill := rshVU(z[from:to], x[from:to], s)
		if from == 0 {
			out = spill
		} else {
			z[from-1] |= spill
		}
	})
	return out
}

// mulEqualShort sets z = x·y for 1 ≤ len(x) = len(y) ≤ equalLimbs. Call it only if hasStraightCode
// reports true.
func mulEqualShort(z, x, y []uint64) { mulStraight(&z[0], &x[0], &y[0], len(x)) }

// mulStraight sets z = x·y for operands of n limbs, in unrolled code. It squares if x and y are the
// same pointer.
//
//go:noescape
func mulStraight(z, x, y *uint64, n int)
