package montgomery

import (
	"math/big"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/karat/karat/internal/core/family"
	"github.com/karat/karat/internal/tests/limbtest"
)

// eachRadix runs a test in every family, with the radixes that have code of their
// own there. So ifma runs nothing that needs ADX.
func eachRadix(t *testing.T, test func(t *testing.T, f family.Family, radix Radix)) {
	limbtest.EachFamily(t, func(t *testing.T, f family.Family) {
		if f != family.IFMA {
			t.Run("radix 64", func(t *testing.T) { test(t, f, Radix64) })
		}
		if f == family.IFMA || f == family.Generic {
			t.Run("radix 52", func(t *testing.T) { test(t, f, Radix52) })
		}
	})
}

// hardOfLength returns a number of exactly so many bits.
func hardOfLength(source limbtest.Source, kind, length int) *big.Int {
	x := limbtest.Big(source.Shape(kind, (length+63)/64))
	x.Mod(x, new(big.Int).Lsh(big.NewInt(1), uint(length)))
	return x.SetBit(x, length-1, 1)
}

// hardBelow returns a number in [0, limit), often at either end.
func hardBelow(source limbtest.Source, limit *big.Int) *big.Int {
	x := limbtest.Big(source.Hard(source.IntN(len(limbtest.Trimmed(limit)) + 2)))
	if source.IntN(2) == 0 {
		x.Not(x)
	}
	return x.Mod(x, limit)
}

// wordsOf returns x in the engine's radix, without the engine's own conversion.
func wordsOf(e *Engine, x *big.Int) []uint64 {
	if e.radix == Radix64 {
		return limbtest.Limbs(x, e.Words())
	}
	z := make([]uint64, e.Words())
	for i := range x.BitLen() {
		z[i/52] |= uint64(x.Bit(i)) << (i % 52)
	}
	return z
}

// wantProduct returns (x·y + q·m)/R, and in Radix64 reduces it.
func wantProduct(e *Engine, x, y, m, inverse *big.Int) *big.Int {
	t, mask := new(big.Int).Mul(x, y), new(big.Int).Lsh(big.NewInt(1), uint(e.Shift()))
	q := new(big.Int).Mul(t, inverse)
	q.And(q.Neg(q), mask.Sub(mask, big.NewInt(1)))
	t.Rsh(t.Add(t, q.Mul(q, m)), uint(e.Shift()))
	if e.radix == Radix64 && t.Cmp(m) >= 0 {
		t.Sub(t, m)
	}
	return t
}

// The lengths are at both ends of every count of limbs or vectors, and past the
// longest that a kernel takes.
func edgeLengths(radix Radix) (lengths []int) {
	if radix == Radix52 {
		for _, vectors := range []int{1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 20, maxVectors} {
			lengths = append(lengths, max(416*vectors-417, 2), 416*vectors-2)
		}
		return lengths
	}
	for limbs := 1; limbs <= 42; limbs++ {
		lengths = append(lengths, 64*limbs-62, 64*limbs)
	}
	return append(lengths, 64*208, 64*209, 64*320, 64*321)
}

func TestProductsAgainstProtectedPages(t *testing.T) {
	var pages [4]limbtest.Guarded
	for i := range pages {
		pages[i] = limbtest.NewGuarded(t, 8*maxVectors)
	}
	eachRadix(t, func(t *testing.T, f family.Family, radix Radix) {
		source := limbtest.NewSource(1)
		for _, length := range edgeLengths(radix) {
			for round := range 2 + limbtest.Rounds(50)*256/max(length/8, 256) {
				upper, m := round%2 == 0, hardOfLength(source, round%limbtest.Shapes, length)
				m.SetBit(m, 0, 1)
				words := radix.Words(uint64(length))
				e := NewEngine(f, radix, pages[0].Place(limbtest.Trimmed(m), upper), slices.Repeat([]uint64{limbtest.Junk}, 4*words))
				limit, inverse := new(big.Int).Set(m), new(big.Int).Lsh(big.NewInt(1), uint(e.Shift()))
				inverse.ModInverse(m, inverse)
				if radix == Radix52 {
					limit.Lsh(m, 1)
				}
				x, y := hardBelow(source, limit), hardBelow(source, limit)
				if round < 2 {
					x.Sub(limit, big.NewInt(1))
					y.Set(x)
				}
				scratch, checkScratch := limbtest.Fenced(t, e.ScratchLen())
				a, b := pages[1].Place(wordsOf(&e, x), upper), pages[2].Place(wordsOf(&e, y), upper)
				z := pages[3].Place(scratch[:words], upper)

				want := wantProduct(&e, x, y, m, inverse)
				e.Mul(z, a, b, scratch)
				limbtest.RequireEqual(t, wordsOf(&e, want), z, "Mul", length, round)
				e.Mul(b, a, b, scratch)
				limbtest.RequireEqual(t, z, b, "Mul in place", length, round)
				for range 1 + round%3 {
					x = wantProduct(&e, x, x, m, inverse)
				}
				x = wantProduct(&e, wantProduct(&e, x, x, m, inverse), want, m, inverse)
				e.Run(a, slices.Concat(a, z), []Step{{int32(1 + round%3), NoEntry}, {1, int32(words)}}, scratch)
				limbtest.RequireEqual(t, wordsOf(&e, x), a, "Run", length, round)
				checkScratch()

				e.Reduce(z)
				e.Sub(a, a, z)
				got := make([]uint64, (length+63)/64)
				e.Store(got, a)
				limbtest.RequireEqual(t, limbtest.Limbs(x.Mod(x.Sub(x, want), m), len(got)), got, "Sub", length, round)
			}
		}
	})
}

// All-ones digits make the greatest sums, and carries that cross every vector.
func TestRadix52AtItsGreatestSums(t *testing.T) {
	limbtest.EachFamily(t, func(t *testing.T, f family.Family) {
		for _, vectors := range []int{1, 2, 5, maxVectors} {
			one := big.NewInt(1)
			r := new(big.Int).Lsh(one, uint(416*vectors))
			m := new(big.Int).Sub(new(big.Int).Rsh(r, 2), one)
			e := NewEngine(f, Radix52, limbtest.Trimmed(m), make([]uint64, 32*vectors))
			inverse, x := new(big.Int).ModInverse(m, r), new(big.Int).Sub(new(big.Int).Rsh(r, 1), big.NewInt(3))
			for _, y := range []*big.Int{x, m, one, new(big.Int), new(big.Int).Sub(m, one)} {
				z := wordsOf(&e, x)
				e.Mul(z, z, wordsOf(&e, y), make([]uint64, e.ScratchLen()))
				limbtest.RequireEqual(t, wordsOf(&e, wantProduct(&e, x, y, m, inverse)), z, "Mul", vectors)
			}
		}
	})
}

func TestLookupReturnsEachEntry(t *testing.T) {
	tables, zs := limbtest.NewGuarded(t, 32*72), limbtest.NewGuarded(t, 72)
	limbtest.EachFamily(t, func(t *testing.T, f family.Family) {
		source := limbtest.NewSource(2)
		for words := 4; words <= 72; words += 4 {
			entries := 4 << (words / 4 % 4)
			table := tables.Place(source.Uniform(entries*words), true)
			z := zs.Place(source.Uniform(words), true)
			for i := range entries {
				lookup(f, z, table, uint64(i))
				require.Equal(t, table[i*words:][:words], z)
			}
		}
	})
}
