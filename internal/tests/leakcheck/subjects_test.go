package leakcheck

import (
	"fmt"
	"math/rand/v2"

	"github.com/karat/karat"
)

// A subject is work on secrets. load puts a secret in place, and is not watched.
type subject struct {
	name string
	load func(s secret)
	work func()

	allocates bool // so its addresses differ from one run to the next
	leaks     bool // it is a control, which a check must flag
}

// A secret fills buffers: with one byte, or at random.
type secret func(b []byte)

func repeated(fill byte) secret {
	return func(b []byte) {
		for i := range b {
			b[i] = fill
		}
	}
}

func random(seed byte) secret {
	source := rand.NewChaCha8([32]byte{seed})
	return func(b []byte) { _, _ = source.Read(b) }
}

// natOf returns a secret of exactly so many bytes, odd or even.
func natOf(s secret, size int, parity byte) *karat.Nat {
	b := make([]byte, size)
	s(b)
	b[0] |= 0x80
	b[size-1] = b[size-1]&^1 | parity
	return new(karat.Nat).SetBytes(b)
}

func mustModulus(n *karat.Nat) *karat.Modulus {
	m, err := karat.NewModulus(n)
	if err != nil {
		panic(err)
	}
	return m
}

// residueSubjects returns the operations of a Residue, for one size of modulus.
func residueSubjects(size int, parity byte, exponentSize int) []subject {
	var (
		n       = natOf(random(1), size, parity)
		m       = mustModulus(n)
		x, y, z = m.NewResidue(), m.NewResidue(), m.NewResidue()
		long, e = make([]byte, 2*size+1), make([]byte, exponentSize)
		zs, xs  = []*karat.Residue{z, y}, []*karat.Residue{x, y}
		es      = [][]byte{e, e[1:]}
		choice  int
	)
	load := func(s secret) {
		s(long)
		s(e)
		x.SetBytes(long)
		y.SetBytes(long[1:])
		choice = int(e[0] % 2)
	}
	subjects := []subject{
		{name: "SetBytes", work: func() { z.SetBytes(long) }},
		{name: "Add Sub Neg", work: func() { z.Add(x, y).Sub(x, y).Neg(x) }},
		{name: "Set Select Equal IsZero", work: func() { choice += z.Set(x).Select(x, y, choice).Equal(y) + x.IsZero() }},
		{name: "Mul", work: func() { z.Mul(x, y).Mul(x, x) }},
		{name: "Exp", work: func() { z.Exp(x, e) }},
		{name: "ExpBatch", work: func() { karat.ExpBatch(zs, xs, es) }},
		{name: "Inverse", work: func() { z.Inverse(x) }},
		{name: "Bytes", work: func() { x.Bytes() }, allocates: true},
	}
	var secretModulus *karat.Nat
	subjects = append(subjects, subject{
		name: "a secret modulus", allocates: true,
		load: func(s secret) { load(s); secretModulus = natOf(s, size, parity) },
		work: func() { r := mustModulus(secretModulus).NewResidue().SetBytes(long); r.Exp(r, e[:1]) },
	})
	return labelled(size, parity, load, subjects)
}

// labelled adds the modulus to each name, and the load to each subject that has none.
func labelled(size int, parity byte, load func(s secret), subjects []subject) []subject {
	for i := range subjects {
		subjects[i].name += fmt.Sprintf(", %d bits, %s", 8*size, []string{"even", "odd"}[parity])
		if subjects[i].load == nil {
			subjects[i].load = load
		}
	}
	return subjects
}

// variableExp is the control: Int.Exp, with exponents of one length.
func variableExp(size, exponentSize int) subject {
	m := new(karat.Int).SetNat(natOf(random(1), size, 1))
	x, e, z := new(karat.Int).SetNat(natOf(random(2), size-1, 1)), new(karat.Int), new(karat.Int)
	return subject{
		name: "Int.Exp", leaks: true,
		load: func(s secret) { e.SetNat(natOf(s, exponentSize, 1)) },
		work: func() { z.Exp(x, e, m) },
	}
}
