package montgomery

import (
	"math/big"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/karat/karat/internal/core/family"
	"github.com/karat/karat/internal/tests/limbtest"
)

func eachLaneEngine(t *testing.T, test func(t *testing.T, f family.Family, e *laneEngine)) {
	limbtest.EachFamily(t, func(t *testing.T, f family.Family) {
		if e := lanesOf(f); e != nil {
			test(t, f, e)
		}
	})
}

// The lengths fill their blocks, and the first lane has the greatest digits and sums. The second
// repeats one digit, for the greatest remainders of either sign from a rounded product.
func TestLaneProductsAgainstProtectedPages(t *testing.T) {
	const mostBlocks = 20
	var pages [6]limbtest.Guarded
	for i := range pages {
		pages[i] = limbtest.NewGuarded(t, 128*mostBlocks)
	}
	eachLaneEngine(t, func(t *testing.T, _ family.Family, e *laneEngine) {
		source, one := limbtest.NewSource(6), big.NewInt(1)
		for round := range 64 + limbtest.Rounds(150) {
			digits, upper := e.blockDigits*(1+round%mostBlocks), source.IntN(2) == 0
			shift, size := uint(digits)*uint(e.digitBits), digits*e.count
			r, blank := limbtest.PowerOfTwo(shift), make([]uint64, size)
			m, x, y, inverse := pages[0].Place(blank, upper), pages[1].Place(blank, upper), pages[2].Place(blank, upper), pages[3].Place(blank[:e.inverseDigits*e.count], upper)
			products, squares := make([]uint64, size), make([]uint64, size)
			repeated := func(kind int) *big.Int {
				radix := int64(1) << e.digitBits
				z := new(big.Int).Quo(r, big.NewInt(radix-1))
				z.Mul(z, big.NewInt([]int64{1, radix / 2, radix/2 + 1, radix - 1}[kind%4]))
				return z.Mod(z, limbtest.PowerOfTwo(shift-2))
			}
			for lane := range e.count {
				put := func(z []uint64, x *big.Int) { e.put(z, lane, limbtest.Trimmed(x)) }
				modulus := hardOfLength(source, min(lane, source.IntN(limbtest.Shapes)), int(shift)-2-lane/2*source.IntN(50))
				twice := new(big.Int).Lsh(modulus.SetBit(modulus, 0, 1), 1)
				a, b := hardBelow(source, twice), hardBelow(source, twice)
				switch lane {
				case 0:
					b.Set(a.Sub(twice, one))
				case 1:
					modulus = repeated(round)
					modulus.SetBit(modulus, int(shift)-3, 1).SetBit(modulus, 0, 1)
					a, b = repeated(round/4), repeated(round/16)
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
				e.putInverse(inverse, lane, limbtest.Trimmed(modulus), make([]uint64, size))
				put(products, product(a, b))
				put(squares, product(a, a))
			}
			z, q := pages[4].Place(blank, upper), pages[5].Place(make([]uint64, 2*size), upper)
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

func TestBatchesThatFillTheFMALanes(t *testing.T) {
	eachLaneEngine(t, func(t *testing.T, f family.Family, e *laneEngine) {
		if f == family.IFMA {
			return // this also runs under Bochs, which gets the ADX in NewModulus wrong
		}
		source := limbtest.NewSource(8)
		for _, length := range []int{496, 515, 905, 1024, 1032, 1536, 2048, 4134, 8270} {
			batch, want := make([]Power, e.count), make([]*big.Int, e.count)
			for lane := range batch {
				m := hardOfLength(source, source.IntN(limbtest.Shapes), length)
				modulus, x := NewModulus(f, RadixFor(f, uint64(length)), limbtest.Trimmed(m.SetBit(m, 0, 1))), hardBelow(source, m)
				z, exponent := residueOf(t, modulus, x), limbtest.Big(source.Uniform(2))
				batch[lane] = Power{modulus, make([]uint64, len(z)), Term{z, exponent.FillBytes(make([]byte, 16))}}
				want[lane] = x.Exp(x, exponent, m)
			}
			require.True(t, nextGroup(batch).inLanes, length)
			scratch, check := limbtest.Fenced(t, PowersScratchLen(batch))
			Powers(batch, scratch)
			check()
			for lane, p := range batch {
				requireResidue(t, p.Modulus, want[lane], p.Z, "a power in a lane")
			}
		}
	})
}
