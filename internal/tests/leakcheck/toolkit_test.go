package leakcheck

import (
	"bytes"
	"fmt"

	"github.com/karat/karat"
)

// toolkitSubjects returns the work that is built on residues, for one size of modulus.
func toolkitSubjects(size int, parity byte, exponentSize int) []subject {
	var (
		m       = mustModulus(natOf(random(1), size, parity))
		x, y, z = m.NewResidue(), m.NewResidue(), m.NewResidue()
		b, e    = make([]byte, size+16), make([]byte, exponentSize)
		xs, es  = []*karat.Residue{x, y}, [][]byte{e[:exponentSize/2], e[exponentSize/2+1:]}
		reader  = new(bytes.Reader)
		fixed   = karat.NewFixedBase(m.NewResidue().SetBytes([]byte{3}), len(e))
	)
	load := func(s secret) {
		s(b)
		s(e)
		x.SetBytes(b)
		y.SetBytes(b[1:])
		reader.Reset(b)
	}
	return labelled(size, parity, load, []subject{
		{name: "MultiExp", work: func() { z.MultiExp(xs, es) }},
		{name: "NewFixedBase", work: func() { karat.NewFixedBase(x, 1) }, allocates: true},
		{name: "FixedBase.Exp", work: func() { fixed.Exp(z, e) }},
		{name: "SetRandom Wipe", work: func() { _, _ = z.SetRandom(reader); z.Wipe() }, allocates: true},
	})
}

// crtSubjects has a first factor of that size and parity, and an odd one as long.
func crtSubjects(size int, parity byte, exponentSize int) []subject {
	// The factors are 1 or 2 apart, and so coprime. Two top bits fix the length of their product.
	factors := func(s secret) (p, q *karat.Modulus) {
		b := natOf(s, size, 1).Bytes()
		b[0], b[size-1] = b[0]|0xc0, b[size-1]|3
		q = mustModulus(new(karat.Nat).SetBytes(b))
		b[size-1] -= 1 + parity
		return mustModulus(new(karat.Nat).SetBytes(b)), q
	}
	p, q := factors(random(1))
	crt, err := karat.NewCRT(p, q)
	if err != nil {
		panic(err)
	}
	x, xp, xq := crt.Modulus().NewResidue(), p.NewResidue(), q.NewResidue()
	b, e := make([]byte, 2*size), make([]byte, 2*exponentSize)
	load := func(s secret) {
		s(b)
		s(e)
		x.SetBytes(b)
	}
	return labelled(size, parity, load, []subject{
		{name: "Split Combine", work: func() { crt.Split(xp, xq, x); crt.Combine(x, xp, xq) }},
		{name: "CRT.Exp", work: func() { crt.Exp(x, x, e[:exponentSize], e[exponentSize:]) }},
		{name: "NewCRT", load: func(s secret) { p, q = factors(s) }, work: func() { _, _ = karat.NewCRT(p, q) }, allocates: true},
	})
}

// laneSubject is a batch with the shortest exponents that go into lanes.
func laneSubject(size, count int) []subject {
	m, b := mustModulus(natOf(random(1), size, 1)), make([]byte, size)
	xs, es := make([]*karat.Residue, count), make([][]byte, count)
	for i := range xs {
		xs[i], es[i] = m.NewResidue(), make([]byte, 8)
	}
	load := func(s secret) {
		for i, x := range xs {
			s(b)
			s(es[i])
			x.SetBytes(b)
		}
	}
	return labelled(size, 1, load, []subject{{name: fmt.Sprint("ExpBatch of ", count), work: func() { karat.ExpBatch(xs, xs, es) }}})
}
