package sieve

import (
	"math/big"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/karat/karat/internal/core/family"
	"github.com/karat/karat/internal/core/workspace"
	"github.com/karat/karat/internal/tests/limbtest"
)

func oddPrimesUpTo(n uint64) (primes []uint64) {
	composite := make([]bool, n+1)
	for p := uint64(3); p <= n; p += 2 {
		if !composite[p] {
			primes = append(primes, p)
			for multiple := p * p; multiple <= n; multiple += p {
				composite[multiple] = true
			}
		}
	}
	return primes
}

// The ends are at every place in the first words, and around a segment and a period of the first primes.
func TestSievesOfEveryShape(t *testing.T) {
	var w workspace.Stack
	defer w.Close()
	ends := []uint64{128*segmentWords - 1, 128 * segmentWords, 128*15015 - 1, 128*15015 + 200}
	all := oddPrimesUpTo(slices.Max(ends))
	for n := range uint64(500) {
		ends = append(ends, n)
	}
	for _, n := range ends {
		mark := w.Mark()
		count, _ := slices.BinarySearch(all, n+1)
		limbtest.RequireEqual(t, all[:count], slices.Collect(New(n, &w).OddPrimes()), "the primes", int(n))
		w.Release(mark)
	}
}

func TestGroups(t *testing.T) {
	var primes []uint64
	for _, g := range Groups() {
		product := big.NewInt(1)
		for _, p := range g.Primes {
			primes = append(primes, uint64(p.P))
			product.Mul(product, big.NewInt(int64(p.P)))
			require.True(t, (p.P-1)%p.K == 0 && big.NewInt(int64(p.K)).ProbablyPrime(0), p)
			if p.P < 300 || p.P > GroupedBelow-50 {
				requirePowersOf(t, p)
			}
		}
		require.Equal(t, new(big.Int).SetUint64(g.Product), product)
	}
	assert.Equal(t, oddPrimesUpTo(GroupedBelow), primes)
}

func requirePowersOf(t *testing.T, p Prime) {
	isPower := make([]bool, p.P)
	for root := range int64(p.P) {
		isPower[new(big.Int).Exp(big.NewInt(root), big.NewInt(int64(p.K)), big.NewInt(int64(p.P))).Int64()] = true
	}
	for residue := 1; residue < len(isPower); residue++ {
		require.Equal(t, isPower[residue], p.IsPower(uint32(residue)), p)
	}
}

func isSquareModulo(r, m uint64) bool {
	for root := range m {
		if root*root%m == r%m {
			return true
		}
	}
	return false
}

var squareModuli = []uint64{63, 65, 17, 97, 241}

func TestSlotsTellSquaresAtBothEndsOfTheirRange(t *testing.T) {
	for i, m := range squareModuli {
		for r := range m {
			for _, r := range []uint64{r, 1<<52 + r, 1<<53 - 1 - r} {
				require.Equal(t, isSquareModulo(r, m), squareSlots[slot(r, m)]>>i&1 == 1, "%d modulo %d", r, m)
			}
		}
	}
}

func TestResiduesOfSquares(t *testing.T) {
	limbtest.EachFamily(t, func(t *testing.T, f family.Family) {
		source, pages, modulus := limbtest.NewSource(1), limbtest.NewGuarded(t, 3*maxBlocks*blockLimbs), big.NewInt(1<<48-1)
		check := func(x []uint64) {
			r := new(big.Int).Mod(limbtest.Big(x), modulus).Uint64()
			want := !slices.ContainsFunc(squareModuli, func(m uint64) bool { return !isSquareModulo(r, m) })
			require.Equal(t, want, HasResiduesOfSquare(f, pages.Place(x, source.IntN(2) == 0)), len(x))
			if hasVectors(f) {
				rest, sum := residueOfBlocks(pages.Place(x, true))
				require.Less(t, sum, uint64(3<<49))
				require.Equal(t, new(big.Int).Mod(limbtest.Big(x[:len(x)-len(rest)]), modulus).Uint64(), sum%(1<<48-1), len(x))
			}
		}
		for round := range limbtest.Rounds(2000) {
			root := source.Hard(1 + round%60)
			check(limbtest.Trimmed(limbtest.Big(limbtest.Product(root, root))))
			check(source.Hard(1 + round%120))
		}
		for _, n := range []int{maxBlocks * blockLimbs, 3*maxBlocks*blockLimbs - 1} {
			check(limbtest.Ones(n))
			check(source.Uniform(n))
		}
	})
}

func TestMostNumbersFailTheTestsForSquares(t *testing.T) {
	source, passed := limbtest.NewSource(2), 0
	for range 100_000 {
		x := source.Uniform(2)
		if EndsLikeSquare(x[0]) && HasResiduesOfSquare(family.Best(), x) {
			passed++
		}
		root := x[1] << (x[0] % 34)
		require.True(t, EndsLikeSquare(root*root))
	}
	assert.InDelta(t, 100_000/500, passed, 50)
}
