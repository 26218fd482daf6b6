//go:build !purego && (amd64 || arm64)

//nolint:unused // only the assembly refers to these functions
package karat

// Go cannot preempt assembly. Given more than maxKernelLimbs, each kernel
// jumps to its function below, which feeds it pieces and lets the scheduler in
// between them.

func addVVInPieces(z, x, y []uint64) (carry uint64) {
	inPieces(len(z), func(from, to int) {
		piece := z[from:to]
		carry = addVV(piece, x[from:to], y[from:to]) + increment(piece, carry)
	})
	return carry
}

func subVVInPieces(z, x, y []uint64) (borrow uint64) {
	inPieces(len(z), func(from, to int) {
		piece := z[from:to]
		borrow = subVV(piece, x[from:to], y[from:to]) + decrement(piece, borrow)
	})
	return borrow
}

func mulAddVWWInPieces(z, x []uint64, y, r uint64) (carry uint64) {
	carry = r
	inPieces(len(z), func(from, to int) {
		carry = mulAddVWW(z[from:to], x[from:to], y, carry)
	})
	return carry
}

func addMulVVWInPieces(z, x []uint64, y uint64) (carry uint64) {
	inPieces(len(z), func(from, to int) {
		piece := z[from:to]
		carry = addMulVVW(piece, x[from:to], y) + increment(piece, carry)
	})
	return carry
}

func subMulVVWInPieces(z, x []uint64, y uint64) (borrow uint64) {
	inPieces(len(z), func(from, to int) {
		piece := z[from:to]
		borrow = subMulVVW(piece, x[from:to], y) + decrement(piece, borrow)
	})
	return borrow
}

func lshVUInPieces(z, x []uint64, s uint) (out uint64) {
	n := len(z)
	inPieces(n, func(from, to int) {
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
	inPieces(len(z), func(from, to int) {
		spill := rshVU(z[from:to], x[from:to], s)
		if from == 0 {
			out = spill
		} else {
			z[from-1] |= spill
		}
	})
	return out
}
