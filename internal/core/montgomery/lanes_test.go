package montgomery

import (
	"math"
	"math/big"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/karat/karat/internal/core/family"
	"github.com/karat/karat/internal/tests/floatmode"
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
			z, indices := make([]uint64, max(e.count, 4)*(1+round%24)), make([]uint64, e.count) // any number of vectors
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
		for _, length := range []int{496, 515, 905, 906, 907, 1023, 1024, 1025, 1031, 1032, 1536, 2048, 4134, 8270} {
			batch, want := make([]Power, e.count), make([]*big.Int, e.count)
			for lane := range batch {
				m := hardOfLength(source, source.IntN(limbtest.Shapes), length)
				modulus, x := NewModulus(f, RadixFor(f, uint64(length)), limbtest.Trimmed(m.SetBit(m, 0, 1))), hardBelow(source, m)
				z, exponent := residueOf(t, modulus, x), limbtest.Big(source.Uniform(2))
				batch[lane] = Power{modulus, make([]uint64, len(z)), Term{z, exponent.FillBytes(make([]byte, 16))}}
				want[lane] = x.Exp(x, exponent, m)
			}
			if length/100 == 9 || length/100 == 10 {
				batch = batch[:2+length%3] // a pair, a pair and one more, or all the lanes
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

// The digits are the greatest of either sign, or give the greatest remainders, and the modulus is as long as R allows.
func TestPairedProductsAtTheirBounds(t *testing.T) {
	var pages [6]limbtest.Guarded
	for i := range pages {
		pages[i] = limbtest.NewGuarded(t, 256)
	}
	eachLaneEngine(t, func(t *testing.T, _ family.Family, lanes *laneEngine) {
		e, source := lanes.pair, limbtest.NewSource(9)
		if e == nil {
			return
		}
		const half, slack, size = 1 << 46, 34, 44
		r, kinds := limbtest.PowerOfTwo(22*47), []int64{half + slack, -half - slack, half - 1, -half, half - 1<<23, 1<<23 + 1, 0}
		value := func(x []uint64, lane int) *big.Int {
			z := new(big.Int)
			for i := size - 2 + lane; i >= 0; i -= 2 {
				digit := math.Float64frombits(x[i])
				require.True(t, digit == math.Trunc(digit) && math.Abs(digit) <= half+slack, digit)
				z.Add(z.Lsh(z, 47), big.NewInt(int64(digit)))
			}
			return z
		}
		// element has the given top digit, and others of one kind or of two in turns.
		element := func(page int, top int64, upper bool) []uint64 {
			x := pages[page].Place(make([]uint64, size), upper)
			for lane := range 2 {
				turns := [...]int64{kinds[source.IntN(len(kinds))], kinds[source.IntN(len(kinds))], source.Int64N(2*half) - half}
				period := 1 + source.IntN(3)
				for i := range size / 2 {
					x[2*i+lane] = math.Float64bits(float64(turns[i%period]))
				}
				x[size-2+lane] = math.Float64bits(float64(top))
			}
			return x
		}
		for round := range limbtest.Rounds(1500) {
			upper, top := round%2 == 0, int64(half/2-1)
			m, inverse := element(0, top, upper), pages[1].Place(make([]uint64, size), upper)
			var moduli [2]*big.Int
			for lane := range moduli {
				moduli[lane] = value(m, lane)
				e.put(m, lane, limbtest.Trimmed(moduli[lane].SetBit(moduli[lane], 0, 1)))
				e.putInverse(inverse, lane, limbtest.Trimmed(moduli[lane]), make([]uint64, size))
			}
			x, y := element(2, (top-2)*int64(1-round&2), upper), element(3, top-2, upper)
			z, scratch := pages[4].Place(make([]uint64, size), upper), pages[5].Place(make([]uint64, e.scratchElements*size), upper)
			check := func(z, x, y []uint64) {
				want := [2]*big.Int{value(x, 0), value(x, 1)}
				for lane, product := range want {
					product.Mul(product, value(y, lane))
				}
				e.mul(z, x, y, m, inverse, scratch)
				for lane, modulus := range moduli {
					got := value(z, lane)
					require.Negative(t, got.CmpAbs(modulus))
					require.Zero(t, got.Mod(got.Sub(got.Mul(got, r), want[lane]), modulus).Sign(), round)
				}
			}
			check(z, x, y)
			check(z, y, y)
			check(y, x, y)
			check(x, x, x)
			check(x, x, y)
		}
	})
}

func TestEachLaneKernelIgnoresTheFloatingPointState(t *testing.T) {
	eachLaneEngine(t, func(t *testing.T, _ family.Family, lanes *laneEngine) {
		source := limbtest.NewSource(10)
		for e := lanes; e != nil; e = e.pair {
			length, size := e.blockDigits*int(e.digitBits)-2, e.blockDigits*e.count
			m, x, y, inverse := make([]uint64, size), make([]uint64, size), make([]uint64, size), make([]uint64, e.inverseDigits*e.count)
			scratch := make([]uint64, e.scratchElements*size)
			for round := range 4 * limbtest.Shapes {
				for lane := range e.count {
					modulus := hardOfLength(source, round%limbtest.Shapes, length)
					limbs := limbtest.Trimmed(modulus.SetBit(modulus, 0, 1))
					e.put(m, lane, limbs)
					e.putInverse(inverse, lane, limbs, scratch)
					e.put(x, lane, limbtest.Trimmed(hardBelow(source, modulus)))
					e.put(y, lane, limbtest.Trimmed(hardBelow(source, modulus)))
				}
				for kernel, factor := range map[string][]uint64{"a product": y, "a square": x} {
					floatmode.RequireIndependent(t, kernel, func() []uint64 {
						z := make([]uint64, size)
						e.mul(z, x, factor, m, inverse, scratch)
						return z
					})
				}
			}
		}
	})
}

// Old scratch may hold a secret. Read as doubles it can be subnormal, and then the time would depend on it.
func TestSpareLanesHoldZeros(t *testing.T) {
	eachLaneEngine(t, func(t *testing.T, f family.Family, e *laneEngine) {
		const length = 500
		source, exponent, mul := limbtest.NewSource(11), []byte{0xb7}, e.mul
		defer func() { e.mul = mul }()
		r := limbtest.PowerOfTwo(uint(LaneShift(f, length)))
		for count := 1; count < e.count; count++ {
			var spare uint64
			e.mul = func(z, x, y, m, inverse, q []uint64) {
				for i, word := range slices.Concat(x, y, m, inverse) {
					if i%e.count >= count {
						spare |= word
					}
				}
				mul(z, x, y, m, inverse, q)
			}
			batch, want := make([]LanePower, count), make([][]uint64, count)
			for lane := range batch {
				m := hardOfLength(source, source.IntN(limbtest.Shapes), length)
				x := hardBelow(source, m.SetBit(m, 0, 1))
				reduced := func(x *big.Int) []uint64 { return limbtest.Limbs(new(big.Int).Mod(x, m), (length+63)/64) }
				batch[lane] = LanePower{M: limbtest.Trimmed(m), Scale: []uint64{1}, One: reduced(r), X: reduced(new(big.Int).Mul(x, r)), E: exponent}
				want[lane] = reduced(x.Exp(x, new(big.Int).SetBytes(exponent), m))
			}
			scratch, check := limbtest.Fenced(t, LaneScratchLen(f, length, len(exponent)))
			LanePowers(f, length, batch, scratch, nil)
			check()
			require.Zero(t, spare, "with %d lanes in use", count)
			for lane, p := range batch {
				limbtest.RequireEqual(t, want[lane], p.X, "a power in a lane", count, lane)
			}
		}
	})
}
