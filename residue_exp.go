package karat

import (
	"fmt"
	"slices"

	"github.com/karat/karat/internal/core/montgomery"
	"github.com/karat/karat/internal/core/workspace"
)

// Exp does modular exponentiation in constant time: it sets z = x^e and returns z. The exponent is
// unsigned and big-endian, and an empty or zero one gives 1. Timing reveals len(e), which counts
// leading zeros, so pad a secret exponent to a fixed length. Exp panics if the moduli differ.
func (z *Residue) Exp(x *Residue, e []byte) *Residue {
	var w workspace.Stack
	m, terms := z.join(x, x), []montgomery.Term{{X: x.words, E: e}}
	m.ProductOfPowers(z.words, terms, w.Take(m.ProductScratchLen(terms)))
	w.CloseWiped()
	return z
}

// ExpBatch does many modular exponentiations in constant time: it sets z[i] = x[i]^e[i] for each i,
// as [Residue.Exp] does. The moduli and the lengths of the exponents may vary with i. It groups
// exponentiations of similar size, and on a CPU with suitable vector instructions runs up to eight
// at once, which is several times as fast.
//
// Every x is read before any z is written. ExpBatch panics if the slices differ in length, or if a
// z[i] has another modulus than x[i].
func ExpBatch(z, x []*Residue, e [][]byte) {
	if len(z) != len(x) || len(z) != len(e) {
		panic("karat: ExpBatch: the slices differ in length")
	}
	var (
		w    workspace.Stack
		room [montgomery.MaxLanes]montgomery.Power
	)
	results, batch := w.Take(checkBatch(z, x)), slices.Grow(room[:0], len(z))
	for i, free := 0, results; i < len(z); i++ {
		n := len(x[i].words)
		batch, free = append(batch, montgomery.Power{Modulus: x[i].modulus, Z: free[:n], Term: montgomery.Term{X: x[i].words, E: e[i]}}), free[n:]
	}
	montgomery.SortBatch(batch)
	montgomery.Powers(batch, w.Take(montgomery.PowersScratchLen(batch)))
	for i := range z {
		z[i].join(x[i], x[i])
		copyLimbs(z[i].words, results)
		results = results[len(z[i].words):]
	}
	w.CloseWiped()
}

// checkBatch panics now if any z[i] could not take the modulus of x[i] later. It returns the total
// length of the results, in words.
func checkBatch(z, x []*Residue) (words int) {
	var promised map[*Residue]*montgomery.Modulus // to receivers that have none yet
	for i := range z {
		m := x[i].ownModulus()
		words += m.Words()
		switch {
		case z[i].modulus != nil:
			checkSameModulus(z[i].modulus, m)
		case promised[z[i]] != nil:
			checkSameModulus(promised[z[i]], m)
		case promised == nil:
			promised = map[*Residue]*montgomery.Modulus{z[i]: m}
		default:
			promised[z[i]] = m
		}
	}
	return words
}

// MultiExp sets z to the product of all x[i]^e[i], and returns z. The exponents are as in
// [Residue.Exp]. It is faster than separate exponentiations, because they share their squarings,
// and its memory does not grow with their number. Timing reveals that number and the lengths of the
// exponents.
//
// With no terms the result is 1, and z must already have a modulus. MultiExp panics if the slices
// differ in length, or if the moduli differ.
func (z *Residue) MultiExp(x []*Residue, e [][]byte) *Residue {
	if len(x) != len(e) {
		panic("karat: MultiExp: the slices differ in length")
	}
	if len(x) == 0 {
		return z.SetBytes([]byte{1})
	}
	longest := montgomery.Term{}
	for i := range x {
		checkSameModulus(x[0].ownModulus(), x[i].ownModulus())
		if len(e[i]) > len(longest.E) {
			longest.E = e[i]
		}
	}
	var (
		w    workspace.Stack
		room [montgomery.MaxTerms]montgomery.Term
	)
	m := z.join(x[0], x[0])
	rounds := (len(x)-1)/m.TermsAtOnce() + 1
	terms := room[:(len(x)-1)/rounds+1]
	terms[0] = longest
	product, part, scratch := w.Take(m.Words()), w.Take(m.Words()), w.Take(m.ProductScratchLen(terms))
	for to := product; len(x) > 0; to = part {
		terms = terms[:min(len(terms), len(x))]
		for i := range terms {
			terms[i] = montgomery.Term{X: x[i].words, E: e[i]}
		}
		if m.ProductOfPowers(to, terms, scratch); same(to, part) {
			m.Mul(product, product, part, scratch)
		}
		x, e = x[len(terms):], e[len(terms):]
	}
	copyLimbs(z.words, product)
	w.CloseWiped()
	return z
}

// A FixedBase holds precomputed powers of one [Residue] g. With them it raises g to any exponent in
// constant time, several times as fast as [Residue.Exp]. Make one with [NewFixedBase]. It never
// changes, so goroutines may share it.
type FixedBase struct {
	modulus       *montgomery.Modulus
	comb          *montgomery.Comb
	exponentBytes int
}

// NewFixedBase precomputes powers of g, for exponents of up to exponentBytes bytes. That takes
// about as long as one [Residue.Exp], and at most 128 KiB for a modulus of up to 10,000 bits. It
// panics if g has no modulus or exponentBytes is negative, and with [ErrTooLarge] if such an
// exponent would be longer than [MaxBits].
func NewFixedBase(g *Residue, exponentBytes int) *FixedBase {
	switch {
	case exponentBytes < 0:
		panic("karat: NewFixedBase: the length of the exponents is negative")
	case uint64(exponentBytes) > maxBits/8:
		panic(tooLarge("the exponents of a FixedBase"))
	}
	m := g.ownModulus()
	return &FixedBase{m, m.NewComb(g.words, exponentBytes), exponentBytes}
}

// Exp sets z = g^e, for f's base g and a big-endian e, and returns z. A short e takes as long as
// the longest. Exp panics if len(e), which counts leading zeros, is more than f was made for, or if
// z has another modulus than g.
func (f *FixedBase) Exp(z *Residue, e []byte) *Residue {
	switch {
	case f.comb == nil:
		panic("karat: a FixedBase must come from NewFixedBase")
	case len(e) > f.exponentBytes:
		panic(fmt.Sprintf("karat: FixedBase.Exp: the exponent has %d bytes, and the tables are for %d", len(e), f.exponentBytes))
	}
	var w workspace.Stack
	z.adopt(f.modulus)
	f.comb.Power(z.words, e, w.Take(f.comb.ScratchLen()))
	w.CloseWiped()
	return z
}
