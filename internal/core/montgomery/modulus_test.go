package montgomery

import (
	"math/big"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/karat/karat/internal/core/family"
	"github.com/karat/karat/internal/tests/limbtest"
)

// newTestModulus has IFMA's kernels in radix 52 alone. The rest would be the adx
// family's, which have their own turn.
func newTestModulus(f family.Family, radix Radix, m *big.Int) *Modulus {
	if f != family.IFMA {
		return NewModulus(f, radix, limbtest.Trimmed(m))
	}
	z := NewModulus(family.AMD64, radix, limbtest.Trimmed(m))
	if z.engine.radix == Radix52 {
		z.engine.family = f
	}
	return z
}

func residueOf(t *testing.T, m *Modulus, x *big.Int) []uint64 {
	z := make([]uint64, m.Words())
	scratch, check := limbtest.Fenced(t, m.ScratchLen())
	m.SetLimbs(z, limbtest.Trimmed(x), scratch)
	check()
	return z
}

func requireResidue(t *testing.T, m *Modulus, want *big.Int, got []uint64, what string) {
	value := make([]uint64, m.Limbs())
	m.Value(value, got, make([]uint64, m.ScratchLen()))
	limbtest.RequireEqual(t, limbtest.Limbs(want, m.Limbs()), value, what, int(m.length))
	words, limit := slices.Clone(got), slices.Clone(m.limbs)
	if m.engine.radix == Radix52 {
		limit = slices.Clone(m.twice)
	}
	slices.Reverse(words)
	slices.Reverse(limit)
	require.Negative(t, slices.Compare(words, limit), "%s is reduced", what)
}

func TestPowersInBatches(t *testing.T) {
	eachRadix(t, func(t *testing.T, f family.Family, radix Radix) {
		source := limbtest.NewSource(3)
		for round := range 10 + limbtest.Rounds(200) {
			var batch []Power
			var want []*big.Int
			for range 1 + round%2 {
				m := hardOfLength(source, source.IntN(limbtest.Shapes), 2+source.IntN([]int{70, 600, 2200}[round%3]))
				m.SetBit(m, 0, min(source.UintN(4), 1))
				x, e := hardBelow(source, m), make([]byte, source.IntN([]int{3, 5, 14, 30, 90}[round%5]))
				hardBelow(source, new(big.Int).Lsh(big.NewInt(1), uint(8*len(e)))).FillBytes(e)
				modulus := newTestModulus(f, radix, m)
				z := residueOf(t, modulus, x)
				batch = append(batch, Power{modulus, make([]uint64, len(z)), Term{z, e}})
				want = append(want, x.Exp(x, new(big.Int).SetBytes(e), m))
			}
			sorted := slices.Clone(batch)
			SortBatch(sorted)
			scratch, check := limbtest.Fenced(t, PowersScratchLen(sorted))
			Powers(sorted, scratch)
			check()
			for i, p := range batch {
				requireResidue(t, p.Modulus, want[i], p.Z, "a power")
			}
		}
	})
}

// Moduli of one length share IFMA's kernel calls.
func TestPairsOfPowersAtEveryLength(t *testing.T) {
	eachRadix(t, func(t *testing.T, f family.Family, radix Radix) {
		if radix != Radix52 {
			return
		}
		source, e := limbtest.NewSource(5), []byte{0xb7}
		for _, length := range edgeLengths(radix) {
			if length > 5000 && (f != family.IFMA || testing.Short()) {
				continue
			}
			var batch []Power
			var want []*big.Int
			for _, kind := range []int{0, source.IntN(limbtest.Shapes)} {
				m := hardOfLength(source, kind, length)
				modulus, x := newTestModulus(f, radix, m.SetBit(m, 0, 1)), hardBelow(source, m)
				z := residueOf(t, modulus, x)
				batch, want = append(batch, Power{modulus, make([]uint64, len(z)), Term{z, e}}), append(want, x.Exp(x, big.NewInt(int64(e[0])), m))
			}
			Powers(batch, make([]uint64, PowersScratchLen(batch)))
			for i, p := range batch {
				requireResidue(t, p.Modulus, want[i], p.Z, "one of a pair")
			}
		}
	})
}

// The greatest numbers and quotients drive Barrett's estimate to its bound.
func TestReductionOfLongNumbers(t *testing.T) {
	eachRadix(t, func(t *testing.T, f family.Family, radix Radix) {
		source := limbtest.NewSource(5)
		for round := range limbtest.Rounds(1000) {
			m := hardOfLength(source, source.IntN(limbtest.Shapes), 2+source.IntN(3)*63+source.IntN(2)*source.IntN(900))
			modulus := newTestModulus(f, radix, m)
			x := limbtest.Big(source.Shape(round%limbtest.Shapes, source.IntN(4*modulus.Limbs())))
			requireResidue(t, modulus, new(big.Int).Mod(x, m), residueOf(t, modulus, x), "a long number")
		}
	})
}
