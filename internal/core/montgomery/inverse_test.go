package montgomery

import (
	"math/big"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/karat/karat/internal/core/family"
	"github.com/karat/karat/internal/tests/limbtest"
)

func checkInverse(t *testing.T, modulus *Modulus, x, m *big.Int) {
	z := residueOf(t, modulus, x)
	scratch, check := limbtest.Fenced(t, modulus.InverseScratchLen())
	want, exists := new(big.Int), modulus.Inverse(z, z, scratch)
	check()
	require.Equal(t, want.ModInverse(x, m) != nil, exists == 1, "1/%#x modulo %#x", x, m)
	requireResidue(t, modulus, want, z, "an inverse")
}

func TestInverses(t *testing.T) {
	eachRadix(t, func(t *testing.T, f family.Family, radix Radix) {
		for m := int64(2); m < 20+int64(limbtest.Rounds(120)); m++ {
			modulus := newTestModulus(f, radix, big.NewInt(m))
			for x := range m {
				checkInverse(t, modulus, big.NewInt(x), big.NewInt(m))
			}
		}
		source := limbtest.NewSource(4)
		for round := range limbtest.Rounds(2000) {
			unit := []int{64, batchSteps}[source.IntN(2)]
			length := unit*(1+source.IntN([]int{1, 2, 5, 18, 70}[round%5])) - source.IntN(2)*source.IntN(unit-1)
			m := hardOfLength(source, source.IntN(limbtest.Shapes), length)
			checkInverse(t, newTestModulus(f, radix, m), hardBelow(source, m), m)
		}
	})
}

func TestSchedulesSufficeForAllSmallNumbers(t *testing.T) {
	steps := func(zeta, f, g int64) (count uint64) {
		for ; g != 0; count++ {
			if zeta < 0 && g&1 == 1 {
				zeta, f, g = -zeta, g, -f
			}
			zeta, g = zeta-2, (g+g&1*f)/2
		}
		return count
	}
	for length := uint64(1); length <= 8+uint64(limbtest.Rounds(3)); length++ {
		ordered, general := orderedSchedule(length), generalSchedule(length)
		for f := int64(1); f < 1<<length; f += 2 {
			for g := range int64(1) << length {
				if g <= f && steps(ordered.zeta, f, g) > ordered.steps || steps(general.zeta, f, g) > general.steps {
					require.Fail(t, "too few steps", "for %d and %d", f, g)
				}
			}
		}
	}
}

// slowPairs takes steps backwards from (1, 0), and keeps the least pairs for each δ. It
// visits those at which an inversion can start, with the steps that they need.
func slowPairs(steps int, visit func(f, g *big.Int, steps int)) {
	type pair struct{ f, g, size *big.Int }
	const widest, kept = 7, 40
	beams := map[int][]pair{}
	for zeta := -widest; zeta <= widest; zeta += 2 {
		beams[zeta] = []pair{{f: big.NewInt(1), g: new(big.Int)}}
	}
	for step := 1; step <= steps; step++ {
		before := map[int][]pair{}
		add := func(zeta int, f, g *big.Int) {
			if f.Sign() < 0 {
				f, g = new(big.Int).Neg(f), new(big.Int).Neg(g)
			}
			if size := new(big.Int).Mul(f, f); g.Sign() != 0 && zeta <= widest {
				before[zeta] = append(before[zeta], pair{f, g, size.Add(size, new(big.Int).Mul(g, g))})
			}
		}
		for zeta := -widest; zeta <= widest; zeta += 2 {
			for _, p := range beams[zeta] {
				twice := new(big.Int).Lsh(p.g, 1)
				if add(zeta+2, p.f, twice); zeta+2 > 0 {
					add(zeta+2, p.f, new(big.Int).Sub(twice, p.f))
					add(-zeta-2, new(big.Int).Sub(p.f, twice), p.f)
				}
			}
		}
		for zeta, beam := range before {
			slices.SortFunc(beam, func(a, b pair) int { return a.size.Cmp(b.size) })
			before[zeta] = beam[:min(len(beam), kept)]
		}
		beams = before
		if i := slices.IndexFunc(beams[-1], func(p pair) bool { return p.g.Sign() > 0 && p.g.Cmp(p.f) < 0 }); i >= 0 {
			visit(beams[-1][i].f, beams[-1][i].g, step)
		}
	}
}

func TestInversesNearTheWorstCase(t *testing.T) {
	var last float64
	slowPairs(200+limbtest.Rounds(1000), func(m, residue *big.Int, steps int) {
		modulus := newTestModulus(family.Best(), Radix64, m)
		bound := orderedSchedule(modulus.length).steps
		require.LessOrEqual(t, uint64(steps), bound)
		last = float64(steps) / float64(bound)
		x := new(big.Int).ModInverse(limbtest.PowerOfTwo(uint(modulus.engine.Shift())), m)
		checkInverse(t, modulus, x.Mod(x.Mul(x, residue), m), m)
	})
	t.Logf("the longest pair needs %.3f of the bound", last)
	require.Greater(t, last, 0.95)
}

func TestTooFewStepsPanic(t *testing.T) {
	m := NewModulus(family.Generic, Radix64, limbtest.Ones(4))
	require.PanicsWithValue(t, "montgomery: an inversion ran out of steps", func() {
		m.divide([]uint64{1, 0, 0, 0}, []uint64{0, 0, 0, 1}, m.limbs, schedule{-1, batchSteps}, make([]uint64, m.InverseScratchLen()))
	})
}

// The model takes single steps on whole numbers. The operands are often at the ends of
// their ranges, and runs of zeros in g make the greatest transitions.
func TestBatchesAgainstProtectedPages(t *testing.T) {
	const mostDigits = 7000 // past the longest that a kernel takes
	page := limbtest.NewGuarded(t, columns*mostDigits)
	limbtest.EachFamily(t, func(t *testing.T, kernels family.Family) {
		source, one := limbtest.NewSource(8), big.NewInt(1)
		for round := range limbtest.Rounds(3000) {
			digits, count := 1+round%12, 1+source.IntN(3)
			if round < 2 {
				digits, count = mostDigits-1000*round, 2
			}
			m := hardOfLength(source, source.IntN(limbtest.Shapes), batchSteps*digits)
			m.SetBit(m, 0, 1)
			within := func(below int64) *big.Int { // in [−below·m, m]
				least := new(big.Int).Mul(m, big.NewInt(-below))
				span := new(big.Int).Sub(m, least)
				return least.Add(least, hardBelow(source, span.Add(span, one)))
			}
			f, g, zeta := within(1), within(1), source.Int64N(9)-4+source.Int64N(2)*(source.Int64N(300)-150)
			f.SetBit(f, 0, 1)
			if zeros := source.UintN(200); zeros < 100 {
				g.Lsh(g.Quo(g, limbtest.PowerOfTwo(zeros)), zeros)
			}
			d, e := within(2), within(2)
			want := interleaved(digits, f, g, d, e, m)
			got, inverse := page.Place(want, round/12%2 == 0), -NegatedInverse(want[columnM])
			gotZeta := runBatches(kernels, got, zeta, inverse, count)
			require.Equal(t, runBatchesGeneric(want, zeta, inverse, count), gotZeta)
			limbtest.RequireEqual(t, want, got, "batches", digits, round)
			if digits > 12 {
				continue
			}

			for range count * batchSteps {
				if zeta < 0 && g.Bit(0) == 1 {
					zeta, f, g, d, e = -zeta, g, f.Neg(f), e, d.Neg(d)
				}
				if g.Bit(0) == 1 {
					g.Add(g, f)
					e.Add(e, d)
				}
				if e.Bit(0) == 1 {
					e.Add(e, m)
				}
				zeta, g, e = zeta-2, g.Rsh(g, 1), e.Rsh(e, 1)
			}
			require.Equal(t, zeta, gotZeta)
			for column, model := range []*big.Int{f, g, d, e} {
				x := columnOf(got, column)
				if count%2 == 1 {
					model.Neg(model)
				}
				if model.Sub(model, x); column >= columnD {
					require.True(t, x.Cmp(m) <= 0 && x.Cmp(new(big.Int).Mul(m, big.NewInt(-2))) >= 0, "in range")
					model.Mod(model, m)
				}
				require.Zero(t, model.Sign(), "column %d in round %d", column, round)
			}
		}
	})
}

func interleaved(digits int, numbers ...*big.Int) []uint64 {
	z := make([]uint64, columns*digits)
	for column, x := range numbers {
		low := new(big.Int).Mod(x, limbtest.PowerOfTwo(uint(batchSteps*digits)))
		toDigits(z[column:], columns, limbtest.Trimmed(low), batchSteps, 0)
		z[len(z)-columns+column] = uint64(low.Rsh(x, uint(batchSteps*(digits-1))).Int64())
	}
	return z
}

func columnOf(numbers []uint64, column int) *big.Int {
	x := new(big.Int)
	for i := len(numbers) - columns + column; i >= 0; i -= columns {
		x.Add(x.Lsh(x, batchSteps), big.NewInt(int64(numbers[i])))
	}
	return x
}
