package karat

import (
	"slices"

	"github.com/karat/karat/internal/core/workspace"
)

// Remainders by folding (Hasenplaugh, Gaubatz and Gopal, "Fast modular reduction"). It takes as many limb products
// as the schoolbook, but in a few whole products, whose kernels are two or three times as quick as its rows.
//
// A fold replaces the limbs of x from some cut up by their product with B^cut mod y. Each cut is halfway
// from the one before to the length of y.

// A fold is B^cut mod y, in as many limbs as y has.
type fold struct {
	cut   int
	power []uint64
}

var unfoldedLimbs = 4

// foldsFor returns the folds that take twice the length of a trimmed y to a few limbs more than it.
func foldsFor(y []uint64) (folds []fold) {
	var w workspace.Stack
	defer w.Close()
	for n, excess := len(y), len(y); excess > unfoldedLimbs; {
		excess = (excess + 1) / 2
		_, power := divMod(shiftedUp(one, 64*uint64(n+excess), &w), y, &w)
		folds = append(folds, fold{n + excess, slices.Concat(power, make([]uint64, n-len(power)))})
	}
	return folds
}

// folded returns, in scratch, a shorter number that is congruent to x. x has at most twice the limbs of y.
//
// For a y of n limbs and a cut at n + h, the product is at most (B^h − 1)·(B^n − 1). So after a carry
// out of the sum, the limbs below the cut are below B^cut − B^n, and take the power once more with no carry.
func folded(x []uint64, folds []fold, w *workspace.Stack) []uint64 {
	room := w.Take(2 * folds[0].cut)
	sum, product := room[:folds[0].cut], room[folds[0].cut:]
	for _, f := range folds {
		if len(x) > f.cut {
			high := x[f.cut:]
			product := product[:len(f.power)+len(high)]
			mul(product, f.power, high, w)
			if sum = sum[:f.cut]; add(sum, x[:f.cut], product) != 0 {
				add(sum, sum, f.power)
			}
			x = sum
		}
	}
	return x
}
