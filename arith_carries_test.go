package karat

import (
	"math/big"
	"slices"
	"testing"

	"github.com/karat/karat/internal/tests/limbtest"
	"github.com/karat/karat/internal/tests/rig"
)

// rareCarries makes factors x and y, and a number to be squared, all of n limbs. They force carries
// that random limbs would meet once in 2^64 tries.
func rareCarries(source limbtest.Source, n int) (operands [3][]uint64) {
	switch kind := source.IntN(5); {
	case kind == 0:
		return justAboveARoundNumber(source, n)
	case kind <= 2 && n >= 8:
		// Karatsuba's step multiplies the low halves, the high halves, and their differences.
		low, high := rareCarries(source, n-n/2), rareCarries(source, n/2)
		for i := range operands {
			if kind == 2 {
				add(low[i], low[i], high[i])
			}
			operands[i] = slices.Concat(low[i], high[i])
		}
		return operands
	}
	// The low half of 1·(B − 1) is all ones, and so passes a carry on.
	for i := range operands {
		for range n {
			edges := [...]uint64{1, 1, allOnes, allOnes, allOnes, 1 << 63, source.Uint64()}
			operands[i] = append(operands[i], edges[source.IntN(len(edges))])
		}
	}
	return operands
}

// justAboveARoundNumber is rareCarries for a product and a square that barely pass B^(2n−1). A sum of
// only some of their terms falls just short of that, so the rest carry through all the upper limbs.
func justAboveARoundNumber(source limbtest.Source, n int) [3][]uint64 {
	round, x := limbtest.Big(append(make([]uint64, 2*n-1), 2+source.Uint64N(1<<62))), source.Uniform(n)
	x[n-1] |= 1 << 63
	above := func(floor *big.Int) []uint64 { return limbtest.Limbs(floor.Add(floor, big.NewInt(1)), n) }
	return [3][]uint64{x, above(new(big.Int).Quo(round, limbtest.Big(x))), above(new(big.Int).Sqrt(round))}
}

// Unrolled code has its own instructions for every carry at every length, so each needs its own operands.
func TestUnrolledProductsWithRareCarries(t *testing.T) {
	rig.EachFamily(t, func(t *testing.T) {
		if !hasStraightCode() {
			t.Skip("this family has no unrolled products")
		}
		tuned.MulIFMA, tuned.SqrIFMA, tuned.MulFused, tuned.SqrFused = 1000, 1000, 1000, 1000
		source := limbtest.NewSource(7)
		for n := 1; n <= 16; n++ {
			z := make([]uint64, 2*n)
			for round := range 16 * n {
				operands := rareCarries(source, n)
				x, y, root := operands[0], operands[1], operands[2]
				product, square := limbtest.Product(x, y), limbtest.Product(root, root)
				mulBasecase(z, x, y)
				limbtest.RequireEqual(t, product, z, "mulBasecase", n, round)
				sqrBasecase(z, root)
				limbtest.RequireEqual(t, square, z, "sqrBasecase", n, round)

				// On amd64, Mul has its own copy of the short kernels.
				a, b, c := &Nat{trim(x)}, &Nat{trim(y)}, &Nat{trim(root)}
				limbtest.RequireEqual(t, trim(product), (&Nat{z[:0]}).Mul(a, b).limbs, "Mul", n, round)
				limbtest.RequireEqual(t, trim(square), (&Nat{z[:0]}).Mul(c, c).limbs, "a square by Mul", n, round)
			}
		}
	})
}
