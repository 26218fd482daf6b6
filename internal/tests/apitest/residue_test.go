package apitest

import (
	"bytes"
	"io"
	"math/big"
	"math/rand/v2"
	"sync"
	"testing"
	"testing/iotest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	. "github.com/karat/karat"
	"github.com/karat/karat/internal/tests/limbtest"
	"github.com/karat/karat/internal/tests/rig"
)

func modulusOf(t testing.TB, m *big.Int) *Modulus {
	modulus, err := NewModulus(natOfBig(m))
	require.NoError(t, err)
	return modulus
}

func requireResidue(t testing.TB, want, m *big.Int, got *Residue, what string) {
	t.Helper()
	want = new(big.Int).Mod(want, m)
	requireNat(t, want, got.Nat(), what, m.BitLen())
	require.Equal(t, want.FillBytes(make([]byte, len(m.Bytes()))), got.Bytes(), what)
	require.Equal(t, want.Sign(), 1-got.IsZero(), what)
}

func checkResiduePower(t *testing.T, x *big.Int, e []byte, m *big.Int) {
	z := modulusOf(t, m).NewResidue().SetBytes(x.Bytes())
	requireResidue(t, new(big.Int).Exp(x, new(big.Int).SetBytes(e), m), m, z.Exp(z, e), "Residue.Exp")
}

func TestResidueOperationsUnderAliasing(t *testing.T) {
	rig.EachEngine(t, func(t *testing.T) {
		source := limbtest.NewSource(46)
		for round := range rig.Rounds(200) {
			m := hardModulus(source, 2+source.IntN([]int{8, 130, 520, 1200}[round%4]))
			modulus, twin := modulusOf(t, m), modulusOf(t, m)
			values := []*big.Int{hardBase(source, m), hardBase(source, m), hardBase(source, m), new(big.Int)}
			residues := []*Residue{
				modulus.NewResidue().SetBytes(append(make([]byte, round%20), values[0].Bytes()...)),
				modulus.NewResidue().SetNat(natOfBig(values[1])),
				twin.NewResidue().SetNat(natOfBig(values[2])),
				{}, // takes its modulus from the first operands
			}
			for step := range 16 {
				i, j, k := source.IntN(4), source.IntN(3), source.IntN(3)
				z, x, y, a, b, want := residues[i], residues[j], residues[k], values[j], values[k], new(big.Int)
				require.Equal(t, want.Mod(want.Sub(a, b), m).Sign(), 1-x.Equal(y))
				var got *Residue
				switch e := append(make([]byte, step%2), source.Int(1).Bytes()...); step % 8 {
				case 0:
					got, want = z.Add(x, y), want.Add(a, b)
				case 1:
					got, want = z.Sub(x, y), want.Sub(a, b)
				case 2:
					got, want = z.Mul(x, y), want.Mul(a, b)
				case 3:
					got, want = z.Neg(x), want.Neg(a)
				case 4:
					got, want = z.Select(x, y, round%2), want.Set([]*big.Int{b, a}[round%2])
				case 5:
					got, want = z.Exp(x, e), want.Exp(a, new(big.Int).SetBytes(e), m)
				case 6:
					got, want = z.Set(x), want.Set(a)
				default:
					var exists bool
					got, exists = z.Inverse(x)
					require.Equal(t, want.SetInt64(0).ModInverse(a, m) != nil, exists)
				}
				require.Same(t, z, got)
				values[i] = want.Mod(want, m)
				for _, v := range []int{i, j, k} {
					requireResidue(t, values[v], m, residues[v], "a Residue")
				}
			}
		}
	})
}

func TestExpBatchReadsBeforeItWrites(t *testing.T) {
	rig.EachEngine(t, func(t *testing.T) {
		source := limbtest.NewSource(47)
		for count := range 7 {
			moduli := []*big.Int{hardModulus(source, 1024), hardModulus(source, 2+source.IntN(700))}
			moduli[0].SetBit(moduli[0], 0, 1)
			x, z, e, want := make([]*Residue, count), make([]*Residue, count), make([][]byte, count), make([]*big.Int, count)
			for i := range x {
				base, exponent := hardBase(source, moduli[i%2]), source.Int(3)
				x[i], e[i] = modulusOf(t, moduli[i%2]).NewResidue().SetBytes(base.Bytes()), exponent.Bytes()
				want[i] = base.Exp(base, exponent.Abs(exponent), moduli[i%2])
			}
			for i := range z {
				if z[i] = new(Residue); i+2 < count {
					z[i] = x[i+2]
				}
			}
			ExpBatch(z, x, e)
			for i := range z {
				requireResidue(t, want[i], moduli[i%2], z[i], "ExpBatch")
			}
		}
	})
}

func TestResidueMisuse(t *testing.T) {
	for _, n := range []*Nat{nil, {}, NewNat(1)} {
		_, err := NewModulus(n)
		assert.EqualError(t, err, "karat: a modulus must be at least 2")
	}
	x, other := modulusOf(t, big.NewInt(11)).NewResidue().SetBytes([]byte{4}), modulusOf(t, big.NewInt(13)).NewResidue()
	for _, f := range []func(){
		func() { x.Add(x, other) }, func() { x.Mul(other, other) }, func() { x.Equal(other) }, func() { x.Exp(other, nil) },
		func() { ExpBatch([]*Residue{x, x}, []*Residue{x, other}, [][]byte{{2}, {2}}) },
		func() {
			twice := new(Residue)
			ExpBatch([]*Residue{x, new(Residue), twice, twice}, []*Residue{x, x, x, other}, [][]byte{{2}, {2}, {2}, {2}})
		},
	} {
		assert.PanicsWithValue(t, "karat: Residues of different moduli are mixed in one operation", f)
	}
	assert.PanicsWithValue(t, "karat: ExpBatch: the slices differ in length", func() { ExpBatch([]*Residue{x}, []*Residue{x}, nil) })
	assert.PanicsWithValue(t, "karat: a Residue has no modulus; make it with Modulus.NewResidue", func() { x.Neg(new(Residue)) })
	assert.PanicsWithValue(t, "karat: a Modulus must come from NewModulus", func() { new(Modulus).NewResidue() })
	assert.Equal(t, []byte{4}, x.Bytes())
}

func TestModulusIsACopyThatGoroutinesShare(t *testing.T) {
	n := natOf(limbtest.Ones(12))
	modulus, err := NewModulus(n)
	require.NoError(t, err)
	clear(n.Limbs())
	two := modulus.NewResidue().SetBytes([]byte{2})
	var group sync.WaitGroup
	for range 4 {
		group.Add(1)
		go func() {
			defer group.Done()
			assert.Equal(t, "8", new(Residue).Exp(two, []byte{3, 3}).Nat().String()) // 2^768 = 1
		}()
	}
	group.Wait()
}

func TestResiduesDoNotAllocate(t *testing.T) {
	if limbtest.Race {
		t.Skip("the race detector empties pools")
	}
	source := limbtest.NewSource(48)
	for _, length := range []int{64, 256, 1024} {
		for parity := range uint(2) {
			m := hardModulus(source, length)
			x := modulusOf(t, m.SetBit(m, 0, parity)).NewResidue()
			z := new(Residue).Set(x)
			assert.Zero(t, limbtest.SteadyAllocations(5, func() {
				z.Add(x, x).Sub(z, x).Mul(z, x).Neg(z).SetBytes([]byte{9}).Exp(z, []byte{5}).Inverse(z)
			}), length)
		}
	}
}

// In radix 52 a value v is held as v or as v + m. −0 is held as m, so adding it changes the form.
func TestBothFormsOfAValueAreEqual(t *testing.T) {
	rig.EachEngine(t, func(t *testing.T) {
		source := limbtest.NewSource(138)
		for round := range rig.Rounds(60) {
			m := oddModulus(source, []int{513, 829, 830, 831, 1246, 2048}[round%6])
			modulus, value := modulusOf(t, m), hardBase(source, m)
			x, y, zero := residueOf(modulus, value), residueOf(modulus, hardBase(source, m)), modulus.NewResidue()
			otherZero := new(Residue).Neg(zero) // m − 0
			twin, next := new(Residue).Add(x, otherZero), new(Residue).Add(x, residueOf(modulus, big.NewInt(1)))
			for _, z := range []*Residue{zero, otherZero, new(Residue).Sub(x, twin), new(Residue).Sub(twin, x), new(Residue).Mul(y, otherZero)} {
				require.Equal(t, []int{1, 1, 1}, []int{z.IsZero(), z.Equal(zero), otherZero.Equal(z)})
			}
			require.Equal(t, []int{1, 1, 0, 0}, []int{x.Equal(twin), twin.Equal(x), twin.Equal(next), next.Equal(twin)})
			requireResidue(t, value, m, twin, "the other form")
			requireResidue(t, new(big.Int).Neg(value), m, twin.Neg(twin), "its negative")
		}
	})
}

// A keepingReader remembers the buffer that it filled.
type keepingReader struct {
	io.Reader
	buffer []byte
}

func (r *keepingReader) Read(b []byte) (int, error) {
	if r.buffer == nil {
		r.buffer = b
	}
	return r.Reader.Read(b)
}

func TestSetRandom(t *testing.T) {
	rig.EachEngine(t, func(t *testing.T) {
		source := limbtest.NewSource(139)
		for round := range rig.Rounds(60) {
			m := hardModulus(source, 2+source.IntN([]int{8, 520, 2200}[round%3]))
			z, stream := modulusOf(t, m).NewResidue(), hardExponent(source, 2*(len(m.Bytes())+16)-1)
			first, all := stream[:len(m.Bytes())+16], iotest.HalfReader(bytes.NewReader(stream))
			for _, want := range []error{nil, io.ErrUnexpectedEOF, io.EOF} {
				random := &keepingReader{Reader: all}
				got, err := z.SetRandom(random)
				require.Equal(t, want, err)
				require.True(t, err == nil && got == z || err != nil && got == nil)
				requireResidue(t, new(big.Int).SetBytes(first), m, z, "SetRandom")
				require.Equal(t, make([]byte, len(first)), random.buffer, "the bytes are wiped")
			}
		}
	})
}

// One byte modulo 171 would give half of the residues twice the chance of the others.
func TestSetRandomIsUniform(t *testing.T) {
	const m, each = 171, 100
	z, random := modulusOf(t, big.NewInt(m)).NewResidue(), rand.NewChaCha8([32]byte{})
	var counts [m]float64
	for range m * each {
		_, err := z.SetRandom(random)
		require.NoError(t, err)
		counts[z.Bytes()[0]]++
	}
	var chiSquared float64
	for _, count := range counts {
		chiSquared += (count - each) * (count - each) / each
	}
	assert.InDelta(t, m-1, chiSquared, 75) // four standard deviations
}
