package apitest

import (
	"math/big"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	. "github.com/karat/karat"
	"github.com/karat/karat/internal/tests/limbtest"
	"github.com/karat/karat/internal/tests/rig"
)

func crtOf(t testing.TB, p, q *big.Int) *CRT {
	crt, err := NewCRT(modulusOf(t, p), modulusOf(t, q))
	require.NoError(t, err)
	return crt
}

func TestCRT(t *testing.T) {
	rig.EachEngine(t, func(t *testing.T) {
		source := limbtest.NewSource(137)
		lengths := []int{3, 64, 130, 520, 900, 1300}
		for range rig.Rounds(240) {
			p, q := hardModulus(source, 2+source.IntN(lengths[source.IntN(6)])), hardModulus(source, 2+source.IntN(lengths[source.IntN(6)]))
			for new(big.Int).GCD(nil, nil, p, q).BitLen() > 1 {
				crt, err := NewCRT(modulusOf(t, p), modulusOf(t, q))
				require.EqualError(t, err, "karat: the moduli of a CRT have a common factor")
				require.Nil(t, crt)
				q.Add(q, big.NewInt(1))
			}
			crt, n := crtOf(t, p, q), new(big.Int).Mul(p, q)
			combined := func(a, b *big.Int) *big.Int {
				z := new(big.Int).Sub(b, a)
				return z.Mul(z, new(big.Int).ModInverse(p, q)).Mul(z, p).Add(z, a)
			}
			a, b := hardBase(source, p), hardBase(source, q)
			xp, xq, z := residueOf(modulusOf(t, p), a), residueOf(modulusOf(t, q), b), new(Residue)
			require.Same(t, z, crt.Combine(z, xp, xq))
			requireResidue(t, combined(a, b), n, z, "Combine")

			for i, value := range []*big.Int{hardBase(source, n), p, q} {
				x := residueOf([]*Modulus{crt.Modulus(), modulusOf(t, n)}[i%2], value)
				crt.Split(xp, xq, x)
				requireResidue(t, value, p, xp, "Split")
				requireResidue(t, value, q, xq, "Split")
				xp, xq = new(Residue), new(Residue)

				dp, dq := hardExponent(source, source.IntN(18)), hardExponent(source, source.IntN(18))
				z = []*Residue{x, z, {}}[i]
				require.Same(t, z, crt.Exp(z, x, dp, dq))
				requireResidue(t, combined(bigPower(value, dp, p), bigPower(value, dq, q)), n, z, "CRT.Exp")
			}
		}
	})
}

func TestCRTMisuse(t *testing.T) {
	p, q := modulusOf(t, big.NewInt(11)), modulusOf(t, big.NewInt(14))
	_, err := NewCRT(p, p)
	require.Error(t, err)
	crt := crtOf(t, big.NewInt(11), big.NewInt(14))
	x, xp, xq, fresh := residueOf(crt.Modulus(), big.NewInt(100)), p.NewResidue(), q.NewResidue(), new(Residue)
	for _, f := range []func(){
		func() { crt.Split(xp, xq, xp) }, func() { crt.Split(xq, fresh, x) }, func() { crt.Split(fresh, xp, x) },
		func() { crt.Split(xp, x, x) }, func() { crt.Split(fresh, fresh, x) },
		func() { crt.Combine(fresh, xq, xq) }, func() { crt.Combine(x, xp, xp) }, func() { crt.Combine(xp, xp, xq) },
		func() { crt.Exp(fresh, xp, nil, nil) }, func() { crt.Exp(xq, x, nil, nil) },
	} {
		assert.PanicsWithValue(t, mixedModuli, f)
	}
	assert.Equal(t, [][]byte{{100}, {0}, {0}}, [][]byte{x.Bytes(), xp.Bytes(), xq.Bytes()})
	assert.Zero(t, *fresh)
	assert.PanicsWithValue(t, "karat: a CRT must come from NewCRT", func() { new(CRT).Combine(x, xp, xq) })
	assert.PanicsWithValue(t, "karat: a Modulus must come from NewModulus", func() { _, _ = NewCRT(p, new(Modulus)) })
}
