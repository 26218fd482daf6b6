package apitest

import (
	"math/big"
	"runtime"
	"slices"
	"sync"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	. "github.com/karat/karat"
	"github.com/karat/karat/internal/core/family"
	"github.com/karat/karat/internal/tests/limbtest"
	"github.com/karat/karat/internal/tests/rig"
)

func oddModulus(source limbtest.Source, length int) *big.Int {
	m := hardModulus(source, length)
	return m.SetBit(m, 0, 1)
}

// hardExponent has exactly so many bytes, and may be 0.
func hardExponent(source limbtest.Source, size int) []byte {
	e := make([]byte, 8*(size/8+1))
	if source.IntN(12) > 0 {
		limbtest.Big(source.Hard(size/8 + 1)).FillBytes(e)
	}
	return e[len(e)-size:]
}

func bigPower(x *big.Int, e []byte, m *big.Int) *big.Int {
	return new(big.Int).Exp(x, new(big.Int).SetBytes(e), m)
}

func residueOf(m *Modulus, x *big.Int) *Residue { return m.NewResidue().SetBytes(x.Bytes()) }

// checkBatch takes a power for each modulus, with an exponent of each size. Some are in place.
func checkBatch(t *testing.T, source limbtest.Source, moduli []*big.Int, sizes []int) {
	n := len(moduli)
	z, x, e, want := make([]*Residue, n), make([]*Residue, n), make([][]byte, n), make([]*big.Int, n)
	for i, m := range moduli {
		base := hardBase(source, m)
		x[i], e[i] = residueOf(modulusOf(t, m), base), hardExponent(source, sizes[i])
		z[i], want[i] = []*Residue{x[i], {}}[source.IntN(2)], bigPower(base, e[i], m)
	}
	ExpBatch(z, x, e)
	for i, m := range moduli {
		requireResidue(t, want[i], m, z[i], "ExpBatch")
		requireResidue(t, want[i].Lsh(want[i], 1), m, z[i].Add(z[i], z[i]), "a sum after ExpBatch")
	}
}

// Each batch has one length, or starts with a group one bit longer. IFMA's lanes grow in blocks of 260 bits, and
// those of adx in blocks of 517.
func TestExpBatchFillsLanesAtEveryLength(t *testing.T) {
	rig.EachEngine(t, func(t *testing.T) {
		source := limbtest.NewSource(130)
		for length := 18; length < 8300; length++ {
			edge := length%260 == 258 && length < 4200 || length%517 == 515 && rig.Family() == family.ADX
			between := length%40 == 0 && length < 1100 && rig.Family() >= family.ADX
			if !edge && !between || testing.Short() && (!edge || length > 520) {
				continue
			}
			for _, spread := range []int{0, 1} {
				moduli, sizes := make([]*big.Int, 8+spread*source.IntN(10)), []int{}
				for i := range moduli {
					moduli[i], sizes = oddModulus(source, length+spread*(1-i/8)), append(sizes, 9)
				}
				checkBatch(t, source, moduli, sizes)
			}
		}
	})
}

func TestExpBatchOfAnyMix(t *testing.T) {
	rig.EachEngine(t, func(t *testing.T) {
		source := limbtest.NewSource(131)
		for round := range rig.Rounds(90) {
			moduli, sizes := make([]*big.Int, round%30), make([]int, round%30)
			length, size := 2+source.IntN(900), source.IntN(70)
			for i := range moduli {
				moduli[i], sizes[i] = oddModulus(source, length+source.IntN(40)), size+source.IntN(3)
				if source.IntN(5) == 0 {
					moduli[i], sizes[i] = hardModulus(source, 2+source.IntN(1100)), source.IntN(80)
				}
			}
			checkBatch(t, source, moduli, sizes)
		}
	})
}

// These moduli have residues of one length but lanes of two, so either exponent may come first.
func TestExpBatchPairsUnequalExponents(t *testing.T) {
	rig.EachEngine(t, func(t *testing.T) {
		source := limbtest.NewSource(132)
		for _, sizes := range [][]int{{0, 0}, {0, 9}, {1, 80}, {12, 13}, {13, 12}, {64, 65}, {65, 64}, {80, 1}} {
			checkBatch(t, source, []*big.Int{oddModulus(source, 600), oddModulus(source, 800)}, sizes)
		}
	})
}

func TestMultiExp(t *testing.T) {
	rig.EachEngine(t, func(t *testing.T) {
		source := limbtest.NewSource(133)
		counts := []int{0, 1, 2, 3, 8, 9, 31, 32, 33, 65}
		for round := range rig.Rounds(90) {
			m, count := hardModulus(source, 2+source.IntN([]int{8, 520, 2200}[round%3])), counts[round%len(counts)]
			if round == 1 && !testing.Short() {
				count = 3001
			}
			modulus, want, longest := modulusOf(t, m), big.NewInt(1), []int{4, 14, 70}[source.IntN(3)]
			x, e := make([]*Residue, count), make([][]byte, count)
			for i := range x {
				base := hardBase(source, m)
				for count > 3 && new(big.Int).GCD(nil, nil, base, m).BitLen() > 1 { // or nearly every product is 0
					base.Add(base, big.NewInt(1))
				}
				x[i], e[i] = residueOf(modulus, base), hardExponent(source, source.IntN(longest))
				want.Mod(want.Mul(want, bigPower(base, e[i], m)), m)
			}
			z := modulus.NewResidue()
			if count > 0 {
				z = []*Residue{{}, x[0], x[count-1]}[source.IntN(3)]
			}
			require.Same(t, z, z.MultiExp(x, e))
			requireResidue(t, want, m, z, "MultiExp")
		}
	})
}

func TestMultiExpHasBoundedMemory(t *testing.T) {
	x := residueOf(modulusOf(t, oddModulus(limbtest.NewSource(134), 512)), big.NewInt(3))
	count := limbtest.Rounds(5000)
	bases, e := slices.Repeat([]*Residue{x}, count), slices.Repeat([][]byte{make([]byte, 16)}, count)
	var before, after runtime.MemStats
	runtime.GC()
	runtime.GC() // the pools are now empty
	runtime.ReadMemStats(&before)
	x.MultiExp(bases, e)
	runtime.ReadMemStats(&after)
	assert.Less(t, after.TotalAlloc-before.TotalAlloc, uint64(256<<10), "5,000 tables would take 5 MB")
}

func TestResiduePowersThatAreZero(t *testing.T) {
	rig.EachEngine(t, func(t *testing.T) {
		source := limbtest.NewSource(135)
		for _, root := range []*big.Int{big.NewInt(2), big.NewInt(3), limbtest.PowerOfTwo(200), oddModulus(source, 129), oddModulus(source, 400)} {
			m := new(big.Int).Mul(root, root)
			x, e := residueOf(modulusOf(t, m), root), []byte{0, 0, 0, 0, 0, 0, 0, 2}
			z := []*Residue{{}, {}, {}, {}, {}, {}, {}, {}, {}, {}}
			ExpBatch(z, slices.Repeat([]*Residue{x}, len(z)), slices.Repeat([][]byte{e}, len(z)))
			for _, got := range append(z, new(Residue).MultiExp([]*Residue{x, x}, [][]byte{{1}, {1}}), NewFixedBase(x, 8).Exp(new(Residue), e)) {
				requireResidue(t, new(big.Int), m, got, "a power that is 0")
			}
		}
	})
}

func TestFixedBase(t *testing.T) {
	rig.EachEngine(t, func(t *testing.T) {
		source := limbtest.NewSource(136)
		sizes := []int{13, 0, 1, 2, 5, 12, 24, 32, 33, 100, 257}
		for round := range rig.Rounds(66) {
			m, size := hardModulus(source, 2+source.IntN([]int{8, 520, 2200}[round%3])), sizes[round%len(sizes)]
			base := hardBase(source, m)
			g := residueOf(modulusOf(t, m), base)
			f := NewFixedBase(g, size)
			for _, e := range [][]byte{hardExponent(source, size), slices.Repeat([]byte{0xff}, size), hardExponent(source, size/2), nil} {
				z := []*Residue{g, {}}[source.IntN(2)] // f does not need g any more
				require.Same(t, z, f.Exp(z, e))
				requireResidue(t, bigPower(base, e, m), m, z, "FixedBase.Exp")
			}
		}
	})
}

func TestGoroutinesShareAFixedBaseAndACRT(t *testing.T) {
	p, q := new(big.Int).SetBit(big.NewInt(1), 600, 1), new(big.Int).SetBit(big.NewInt(3), 600, 1)
	crt, n := crtOf(t, p, q), new(big.Int).Mul(p, q)
	g := residueOf(crt.Modulus(), big.NewInt(5))
	f := NewFixedBase(g, 16)
	var group sync.WaitGroup
	for seed := range uint64(4) {
		group.Add(1)
		go func() {
			defer group.Done()
			source := limbtest.NewSource(seed)
			for range limbtest.Rounds(30) {
				e := hardExponent(source, 16)
				want := bigPower(big.NewInt(5), e, n).String()
				assert.Equal(t, want, f.Exp(new(Residue), e).Nat().String())
				assert.Equal(t, want, crt.Exp(new(Residue), g, e, e).Nat().String())
			}
		}()
	}
	group.Wait()
}

const mixedModuli = "karat: Residues of different moduli are mixed in one operation"

func TestMisuseOfMultiExpAndFixedBase(t *testing.T) {
	x, other := residueOf(modulusOf(t, big.NewInt(11)), big.NewInt(4)), modulusOf(t, big.NewInt(13)).NewResidue()
	f := NewFixedBase(x, 2)
	assert.PanicsWithValue(t, "karat: FixedBase.Exp: the exponent has 3 bytes, and the tables are for 2", func() { f.Exp(x, []byte{0, 0, 2}) })
	assert.PanicsWithValue(t, "karat: NewFixedBase: the length of the exponents is negative", func() { NewFixedBase(x, -1) })
	assert.PanicsWithValue(t, "karat: a FixedBase must come from NewFixedBase", func() { new(FixedBase).Exp(x, nil) })
	assert.PanicsWithValue(t, "karat: MultiExp: the slices differ in length", func() { x.MultiExp([]*Residue{x}, nil) })
	assert.PanicsWithValue(t, "karat: a Residue has no modulus; make it with Modulus.NewResidue", func() { new(Residue).MultiExp(nil, nil) })
	assert.PanicsWithValue(t, mixedModuli, func() { f.Exp(other, nil) })
	assert.PanicsWithValue(t, mixedModuli, func() { x.MultiExp([]*Residue{x, other}, [][]byte{{2}, {2}}) })
	assert.PanicsWithValue(t, mixedModuli, func() { x.MultiExp([]*Residue{other}, [][]byte{{2}}) })
	assert.Equal(t, []byte{4}, x.Bytes())
}

func TestTheToolkitDoesNotAllocate(t *testing.T) {
	if limbtest.Race {
		t.Skip("the race detector empties pools")
	}
	for _, length := range []int{128, 600} {
		crt := crtOf(t, new(big.Int).SetBit(big.NewInt(1), length, 1), new(big.Int).SetBit(big.NewInt(3), length, 1))
		x, xp, xq, e := crt.Modulus().NewResidue(), new(Residue), new(Residue), make([]byte, 8)
		f, xs, es := NewFixedBase(x, len(e)), slices.Repeat([]*Residue{x}, 8), slices.Repeat([][]byte{e}, 8)
		assert.Zero(t, limbtest.SteadyAllocations(3, func() {
			ExpBatch(xs, xs, es)
			crt.Split(xp, xq, f.Exp(x.MultiExp(xs, es), e))
			crt.Exp(x, crt.Combine(x, xp, xq), e, e).Wipe()
		}), length)
	}
}
