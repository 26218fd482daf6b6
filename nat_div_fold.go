package karat

import (
	"slices"

	"github.com/karat/karat/internal/core/short"
	"github.com/karat/karat/internal/core/workspace"
)

// Remainders by folding (Hasenplaugh, Gaubatz and Gopal, "Fast modular reduction"). It takes as many limb products
// as the schoolbook, but in a few whole products, whose kernels are two or three times as quick as its rows.
//
// A fold replaces the limbs of x from some cut up by their product with B^cut mod y. Each cut is halfway
// from the one before to the length of y. A short quotient of the top limbs then ends the reduction.

// A foldingDivisor is a trimmed y that is longer than short.MaxLimbs.
type foldingDivisor struct {
	y     []uint64
	folds []fold
	top   short.Divisor // the top topLimbs limbs of y
}

// A fold is B^cut mod y, in as many limbs as y has.
type fold struct {
	cut   int
	power []uint64
}

// The folds leave at most unfoldedLimbs more than y has. So the last quotient is below B^(unfoldedLimbs+1),
// and so below the top limbs of y, and dividing by those gives at most 1 too much.
const (
	unfoldedLimbs = 6
	topLimbs      = unfoldedLimbs + 2
)

// newFoldingDivisor precomputes the folds for y, which it keeps without a copy.
func newFoldingDivisor(y []uint64) *foldingDivisor {
	var w workspace.Stack
	defer w.Close()
	n := len(y)
	d := &foldingDivisor{y: y, top: short.NewDivisor(y[n-topLimbs:])}
	for excess := n; excess > unfoldedLimbs; {
		excess = (excess + 1) / 2
		_, power := divMod(shiftedUp(one, 64*uint64(n+excess), &w), y, &w)
		d.folds = append(d.folds, fold{n + excess, slices.Concat(power, make([]uint64, n-len(power)))})
	}
	return d
}

// remainder returns x mod y in scratch, trimmed. x is longer than y, and at most twice as long.
//
// For a y of n limbs and a cut at n + h, a fold's product is at most (B^h − 1)·(B^n − 1). So after a carry
// out of the sum, the limbs below the cut are below B^cut − B^n, and take the power once more with no carry.
func (d *foldingDivisor) remainder(x []uint64, w *workspace.Stack) []uint64 {
	n := len(d.y)
	room := w.Take(4 * n)
	sum, product := room[:2*n], room[2*n:]
	for _, f := range d.folds {
		if len(x) > f.cut {
			high := x[f.cut:]
			mul(product[:n+len(high)], f.power, high, w)
			if sum = sum[:f.cut]; add(sum, x[:f.cut], product[:n+len(high)]) != 0 {
				add(sum, sum, f.power)
			}
			x = sum
		}
	}
	var (
		top      [2 * topLimbs]uint64
		quotient short.Quotient
	)
	moveFresh(top[:len(x)-n+topLimbs], x[n-topLimbs:])
	d.top.DivideWide(kernels, &quotient, top[:topLimbs], top[:])
	rows := max(len(trim(quotient[:topLimbs])), 1)
	mul(product[:n+rows], d.y, quotient[:rows], w)
	// The difference is within ±y, so its sign shows in one limb more than y has.
	if subVV(sum[:n+1], x, product); sum[n] != 0 {
		addVV(sum[:n], sum, d.y)
	}
	return trim(sum[:n])
}
