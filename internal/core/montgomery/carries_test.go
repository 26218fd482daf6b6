package montgomery

import (
	"math/big"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/karat/karat/internal/core/family"
	"github.com/karat/karat/internal/tests/limbtest"
)

// The scalar kernels are unrolled, so each length and each row has carries of its own. Many of those are set
// only if a limb of a partial sum is all ones. "mutation -census" lists any that these tests leave constant.

// eachScalarKernel runs a test in each family that has assembly for Radix64.
func eachScalarKernel(t *testing.T, test func(t *testing.T, f family.Family)) {
	limbtest.EachFamily(t, func(t *testing.T, f family.Family) {
		if f != family.Generic && f != family.IFMA { // ifma has those of adx
			test(t, f)
		}
	})
}

// nearlyOnes returns n limbs, of which a random share are all ones. Most of the others are near 0 or B.
func nearlyOnes(source limbtest.Source, n int) []uint64 {
	x, share := limbtest.Ones(n), source.IntN(8)
	for i := range x {
		if source.IntN(8) >= share {
			x[i] = [...]uint64{0, 1, 1, 2, 1 << 63, 1<<64 - 2, source.Uint64(), source.Uint64()}[source.IntN(8)]
		}
	}
	return x
}

func TestCarriesOfProductsAtEveryPairOfLengths(t *testing.T) {
	eachScalarKernel(t, func(t *testing.T, f family.Family) {
		source := limbtest.NewSource(12)
		for m := 1; m <= 20; m++ {
			for n := 1; n <= m; n++ {
				for range 6 {
					x, y, z := nearlyOnes(source, m), nearlyOnes(source, n), make([]uint64, 2*m)
					product(f, z[:m+n], x, y)
					limbtest.RequireEqual(t, limbtest.Product(x, y), z[:m+n], "a product", m, n)
					product(f, z, x, x)
					limbtest.RequireEqual(t, limbtest.Product(x, x), z, "a square", m)
				}
			}
		}
	})
}

// factorWithCarries returns n limbs, of a kind that depends on the round.
func factorWithCarries(source limbtest.Source, round, n int) []uint64 {
	x := nearlyOnes(source, n)
	switch round % 7 {
	case 0, 1: // x²/R is the square of the high half, so the product within a step also meets runs of ones
		clear(x[:n/2])
	case 2: // x²/R is a power of two, so its halves differ only in one limb
		clear(x)
		x[n-1] = 1 << 63
	case 3: // in a square, the last product of each row has a low half of all ones
		x[0] = source.Uint64() | 1
		for i := 1; i < n; i++ {
			x[i] = NegatedInverse(x[i-1])
		}
	}
	return x
}

// cofactor returns the least y for which x·y reaches a multiple of B^(2n−1), for an x of n limbs. The sum of the
// partial products then carries through the whole high half.
func cofactor(source limbtest.Source, x []uint64) []uint64 {
	n, top := len(x), x[len(x)-1]
	if top < 2 {
		return nearlyOnes(source, n)
	}
	y := limbtest.Big(append(limbtest.Ones(2*n-1), source.Uint64N(top/2)))
	return limbtest.Limbs(y.Add(y.Quo(y, limbtest.Big(x)), big.NewInt(1)), n+1)[:n]
}

// requireQuotient checks that z is x·y/R modulo m, and is below m.
func requireQuotient(t *testing.T, z, x, y, m []uint64, what string) {
	rest, modulus := limbtest.Big(z), limbtest.Big(m)
	isReduced := rest.Cmp(modulus) < 0
	rest.Sub(rest.Lsh(rest, 64*uint(len(m))), new(big.Int).Mul(limbtest.Big(x), limbtest.Big(y)))
	if !isReduced || rest.Mod(rest, modulus).Sign() != 0 {
		require.Fail(t, what+" is wrong", "%#x by %#x, modulo %#x", x, y, m)
	}
}

func TestCarriesOfMontgomeryProducts(t *testing.T) {
	eachScalarKernel(t, func(t *testing.T, f family.Family) {
		source := limbtest.NewSource(13)
		for n := 1; n <= 2*straightLimbs+1; n++ {
			rounds := 40
			if n <= straightLimbs {
				rounds = 100 + 40*n
			}
			for round := range rounds {
				// Near R, a sum often carries out. Further down, it often passes m without that.
				m := nearlyOnes(source, n)
				m[n-1] = [...]uint64{1<<64 - 1, 1<<64 - 1, 1<<63 | source.Uint64()}[round%3]
				m[0] |= 1
				reduced := func(x []uint64) []uint64 {
					subIfNotLess(x, 0, m) // m > R/2
					return x
				}
				e, x := NewEngine(f, Radix64, m, nil), reduced(factorWithCarries(source, round, n))
				partner := func(x []uint64) []uint64 {
					if round%5 == 0 {
						return reduced(cofactor(source, x))
					}
					return reduced(nearlyOnes(source, n))
				}
				square, z, scratch := make([]uint64, n), make([]uint64, n), make([]uint64, e.ScratchLen())
				e.Mul(square, x, x, scratch)
				requireQuotient(t, square, x, x, m, "a square")
				y := partner(x)
				e.Mul(z, x, y, scratch)
				requireQuotient(t, z, x, y, m, "a product")
				y = partner(square)
				e.Run(x, y, []Step{{Squarings: 1}}, scratch)
				requireQuotient(t, x, square, y, m, "a step")
			}
		}
	})
}

// rootOfMinusSeven returns 2w − 1 modulo R, where Newton's iteration finds w² − w + 2 = 0.
func rootOfMinusSeven(r *big.Int) *big.Int {
	w, root := new(big.Int), big.NewInt(-1)
	for bits := 1; bits < r.BitLen(); bits *= 2 {
		w.Sub(w.Mul(w, w), big.NewInt(2))
		w.Mod(w.Mul(w, new(big.Int).ModInverse(root, r)), r)
		root.Sub(root.Lsh(w, 1), big.NewInt(1))
	}
	return root.Mod(root, r)
}

// The shortest kernels keep only the high half of q·m, whose low half is that of x·y. So a wrong carry in
// the low half shows only if x·y is just above or just below a multiple of R.
func TestProductsNextToMultiplesOfR(t *testing.T) {
	eachScalarKernel(t, func(t *testing.T, f family.Family) {
		source := limbtest.NewSource(15)
		for n := 1; n <= shortLimbs; n++ {
			r := limbtest.PowerOfTwo(64 * uint(n))
			root := rootOfMinusSeven(r)
			for round := range 120 {
				m := source.Uniform(n)
				m[0] |= 1
				m[n-1] |= 0xff << 56
				residue := func(x *big.Int, factor int64) []uint64 {
					z := new(big.Int).Mul(x, big.NewInt(factor))
					return limbtest.Limbs(z.Mod(z.Mod(z, r), limbtest.Big(m)), n)
				}
				// Modulo R, x² is k² or −7k². Whenever the reduced square is odd, its product by y is ±1.
				k, sign := 1+2*source.Int64N(1<<20), int64(1-round&2)
				e, x := NewEngine(f, Radix64, m, nil), residue([]*big.Int{big.NewInt(1), root}[round%2], k)
				square, z, scratch := make([]uint64, n), make([]uint64, n), make([]uint64, e.ScratchLen())
				e.Mul(square, x, x, scratch)
				requireQuotient(t, square, x, x, m, "a square")
				y := residue(new(big.Int).ModInverse(new(big.Int).SetBit(limbtest.Big(square), 0, 1), r), sign)
				e.Mul(z, square, y, scratch)
				requireQuotient(t, z, square, y, m, "a product")
				e.Run(x, y, []Step{{Squarings: 1}}, scratch)
				requireQuotient(t, x, square, y, m, "a step")
			}
		}
	})
}
