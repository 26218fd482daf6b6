package montgomery

import (
	"math/big"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/karat/karat/internal/core/family"
	"github.com/karat/karat/internal/tests/limbtest"
)

// The lengths are the shortest and the longest that fold, for each count of vectors.
func TestFoldedStepsAgainstProtectedPages(t *testing.T) {
	if family.Best() != family.IFMA {
		t.Skip("needs IFMA")
	}
	var pages [3]limbtest.Guarded
	for i := range pages {
		pages[i] = limbtest.NewGuarded(t, mostFoldedWords*mostFoldedWords)
	}
	source := limbtest.NewSource(3)
	for _, lengths := range [][2]int{{513, 774}, {831, 1189}, {1247, 1605}} {
		for round := range limbtest.Rounds(600) {
			length, upper := lengths[round%2], round%4 < 2
			m := hardOfLength(source, round/2%limbtest.Shapes, length)
			m.SetBit(m, 0, 1)
			words := Radix52.Words(uint64(length))
			e := NewEngine(family.IFMA, Radix52, limbtest.Trimmed(m), make([]uint64, 4*words))
			require.Zero(t, e.FoldingLen(uint64(lengths[1]+1)))
			e.Fold(pages[0].Place(slices.Repeat([]uint64{limbtest.Junk}, e.FoldingLen(uint64(length))), upper))
			require.NotNil(t, e.folding)

			limit, overR := new(big.Int).Lsh(m, 1), new(big.Int).ModInverse(limbtest.PowerOfTwo(uint(e.Shift())), m)
			x, y := hardBelow(source, limit), hardBelow(source, limit)
			steps := make([]Step, 1+source.IntN(4))
			for i := range steps {
				steps[i] = Step{int32(1 + source.IntN(3)), []int32{0, NoEntry}[source.IntN(2)]}
			}
			if round%3 == 0 { // the greatest number that a folded product takes
				x.Sub(limbtest.PowerOfTwo(uint(e.Shift()-1)), big.NewInt(1))
				if round%2 == 0 { // nearly as great, and with a square whose low digits all count
					x.Sub(x, limbtest.Big(source.Uniform(int(e.Shift()/64-1))))
				}
				steps[len(steps)-1].Entry = 0
			}
			z := pages[1].Place(wordsOf(&e, x), upper)
			e.Run(z, pages[2].Place(wordsOf(&e, y), upper), steps, nil)
			times := func(y *big.Int) { x.Mod(x.Mul(x.Mul(x, y), overR), m) }
			for _, step := range steps {
				for range step.Squarings {
					times(x)
				}
				if step.Entry != NoEntry {
					times(y)
				}
			}
			e.Reduce(z)
			limbtest.RequireEqual(t, wordsOf(&e, x), z, "Run", length, round)
		}
	}
}

// The table is made in Go, so any CPU can check its rows, and the bound that they must keep.
func TestFoldingRowsArePowersOfTheRadix(t *testing.T) {
	source := limbtest.NewSource(4)
	for _, length := range []int{513, 774, 831, 1189, 1247, 1605} {
		for shape := range limbtest.Shapes {
			m := hardOfLength(source, shape, length)
			m.SetBit(m, 0, 1)
			words := Radix52.Words(uint64(length))
			e := NewEngine(family.IFMA, Radix52, limbtest.Trimmed(m), make([]uint64, 4*words))
			e.Fold(make([]uint64, e.FoldingLen(uint64(length))))
			row, sum := new(big.Int).ModInverse(limbtest.PowerOfTwo(uint(e.Shift())), m), new(big.Int)
			for i := range words {
				limbtest.RequireEqual(t, wordsOf(&e, row), e.folding[i*words:][:words], "Fold", length, i)
				sum.Add(sum, row)
				row.Mod(row.Lsh(row, 52), m)
			}
			require.LessOrEqual(t, sum.BitLen()+52, int(e.Shift())-2, "D·Σ rows must stay below R/4")
		}
	}
}
