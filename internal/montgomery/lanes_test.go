package montgomery

import (
	"math/big"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/karat/karat/internal/family"
	"github.com/karat/karat/internal/limbtest"
)

func eachLaneEngine(t *testing.T, test func(t *testing.T, f family.Family, e *laneEngine)) {
	limbtest.EachFamily(t, func(t *testing.T, f family.Family) {
		if e := lanesOf(f); e != nil {
			test(t, f, e)
		}
	})
}

// The lengths fill their blocks, and the first lanes have the greatest digits and sums.
func TestLaneProductsAgainstProtectedPages(t *testing.T) {
	const mostBlocks = 20
	var pages [6]limbtest.Guarded
	for i := range pages {
		pages[i] = limbtest.NewGuarded(t, 64*mostBlocks)
	}
	eachLaneEngine(t, func(t *testing.T, _ family.Family, e *laneEngine) {
		source, one := limbtest.NewSource(6), big.NewInt(1)
		for round := range mostBlocks + limbtest.Rounds(200) {
			digits, upper := e.blockDigits*(1+round%mostBlocks), source.IntN(2) == 0
			shift, size := uint(digits)*uint(e.digitBits), digits*e.count
			r, blank := limbtest.PowerOfTwo(shift), make([]uint64, size)
			m, x, y, inverse := pages[0].Place(blank, upper), pages[1].Place(blank, upper), pages[2].Place(blank, upper), pages[3].Place(blank[:e.count], upper)
			products, squares := make([]uint64, size), make([]uint64, size)
			for lane := range e.count {
				put := func(z []uint64, x *big.Int) { toDigits(z[lane:], e.count, limbtest.Trimmed(x), e.digitBits, 0) }
				modulus := hardOfLength(source, min(lane, source.IntN(limbtest.Shapes)), int(shift)-2-lane/2*source.IntN(50))
				twice := new(big.Int).Lsh(modulus.SetBit(modulus, 0, 1), 1)
				a, b := hardBelow(source, twice), hardBelow(source, twice)
				if lane == 0 {
					b.Set(a.Sub(twice, one))
				}
				negated := new(big.Int).ModInverse(modulus, r)
				negated.Sub(r, negated)
				product := func(a, b *big.Int) *big.Int {
					t := new(big.Int).Mul(a, b)
					q := new(big.Int).Mul(t, negated)
					return t.Rsh(t.Add(t, q.Mul(q.Mod(q, r), modulus)), shift)
				}
				put(m, modulus)
				put(x, a)
				put(y, b)
				put(inverse, negated)
				put(products, product(a, b))
				put(squares, product(a, a))
			}
			z, q := pages[4].Place(blank, upper), pages[5].Place(blank, upper)
			e.mul(z, x, y, m, inverse, q)
			limbtest.RequireEqual(t, products, z, "a product", digits)
			e.mul(y, x, y, m, inverse, q)
			limbtest.RequireEqual(t, products, y, "a product in place", digits)
			e.mul(x, x, x, m, inverse, q)
			limbtest.RequireEqual(t, squares, x, "a square", digits)
		}
	})
}

func TestLaneLookupTakesAnEntryForEachLane(t *testing.T) {
	tables := limbtest.NewGuarded(t, 32*64*3)
	eachLaneEngine(t, func(t *testing.T, _ family.Family, e *laneEngine) {
		source := limbtest.NewSource(7)
		for round := range 30 {
			z, indices := make([]uint64, e.count*e.blockDigits*(1+round%3)), make([]uint64, e.count)
			table := tables.Place(source.Uniform(32*len(z)), true)
			for lane := range indices {
				indices[lane] = source.Uint64N(32)
			}
			e.lookup(z, table, indices)
			for i, word := range z {
				require.Equal(t, table[int(indices[i%e.count])*len(z)+i], word)
			}
		}
	})
}
