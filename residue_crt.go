package karat

import (
	"errors"

	"github.com/karat/karat/internal/core/montgomery"
	"github.com/karat/karat/internal/core/workspace"
)

// A CRT converts between a residue modulo p·q and a pair of residues modulo p and modulo q, by the
// Chinese remainder theorem. Its methods are constant-time, and p, q and their product may all be
// secret. Make one with [NewCRT]: the methods of the zero value panic. It never changes, so
// goroutines may share it.
//
// A method panics if an operand or a result has the wrong modulus. A result may be the zero value
// of [Residue], and then gets the right one.
type CRT struct {
	p, q, product *montgomery.Modulus
	unit          []uint64 // the residue of the product that is 1 modulo p, and 0 modulo q
}

// NewCRT returns a CRT for two coprime moduli, such as p and q for RSA, or p² and q² for Paillier's
// scheme. They may differ in length, and one may be even. It returns an error if they have a common
// factor.
func NewCRT(p, q *Modulus) (*CRT, error) {
	inverse := p.NewResidue()
	defer inverse.Wipe()
	factor := &Nat{limbs: q.own().Number()}
	if _, exists := inverse.Inverse(inverse.SetNat(factor)); !exists {
		return nil, errors.New("karat: the moduli of a CRT have a common factor")
	}
	product := newModulus(p.prepared.Times(q.prepared))
	unit, other := product.NewResidue(), product.NewResidue().SetNat(factor)
	defer other.Wipe()
	var w workspace.Stack
	convert(product.prepared, unit.words, p.prepared, inverse.words, &w)
	w.CloseWiped()
	return &CRT{p.prepared, q.prepared, product.prepared, unit.Mul(unit, other).words}, nil
}

// Modulus returns the modulus p·q.
func (c *CRT) Modulus() *Modulus { return &Modulus{c.own()} }

func (c *CRT) own() *montgomery.Modulus {
	if c.product == nil {
		panic("karat: a CRT must come from NewCRT")
	}
	return c.product
}

// Split sets zp = x mod p and zq = x mod q. x must be a residue modulo p·q.
func (c *CRT) Split(zp, zq, x *Residue) {
	checkSameModulus(c.own(), x.ownModulus())
	if zp == zq {
		checkSameModulus(c.p, c.q) // panics, since p and q differ
	}
	if zq.modulus != nil {
		checkSameModulus(c.q, zq.modulus) // before zp changes
	}
	zp.adopt(c.p)
	zq.adopt(c.q)
	var w workspace.Stack
	c.split(zp.words, zq.words, x, &w)
	w.CloseWiped()
}

// Combine sets z to the residue modulo p·q that is xp modulo p and xq modulo q, and returns z.
func (c *CRT) Combine(z, xp, xq *Residue) *Residue {
	product := c.own()
	checkSameModulus(c.p, xp.ownModulus())
	checkSameModulus(c.q, xq.ownModulus())
	z.adopt(product)
	var w workspace.Stack
	c.combine(z.words, xp.words, xq.words, &w)
	w.CloseWiped()
	return z
}

// Exp sets z to the residue modulo p·q that is x^dp modulo p and x^dq modulo q, and returns z. That
// is RSA's private operation. x must be a residue modulo p·q. The exponents are big-endian, and
// timing reveals their lengths, as in [Residue.Exp]. The two exponentiations run together, as in
// [ExpBatch].
//
// If a hardware fault corrupts one of the two, z reveals p and q. So verify a signature before you
// send it.
func (c *CRT) Exp(z, x *Residue, dp, dq []byte) *Residue {
	checkSameModulus(c.own(), x.ownModulus())
	z.adopt(c.product)
	var w workspace.Stack
	xp, xq, zp, zq := w.Take(c.p.Words()), w.Take(c.q.Words()), w.Take(c.p.Words()), w.Take(c.q.Words())
	c.split(xp, xq, x, &w)
	batch := []montgomery.Power{
		{Modulus: c.p, Z: zp, Term: montgomery.Term{X: xp, E: dp}},
		{Modulus: c.q, Z: zq, Term: montgomery.Term{X: xq, E: dq}},
	}
	montgomery.SortBatch(batch)
	montgomery.Powers(batch, w.Take(montgomery.PowersScratchLen(batch)))
	c.combine(z.words, zp, zq, &w)
	w.CloseWiped()
	return z
}

func (c *CRT) split(zp, zq []uint64, x *Residue, w *workspace.Stack) {
	value := x.value(w)
	c.p.SetLimbs(zp, value, w.Take(c.p.ScratchLen()))
	c.q.SetLimbs(zq, value, w.Take(c.q.ScratchLen()))
}

// combine sets z = xq + (xp − xq)·unit.
func (c *CRT) combine(z, xp, xq []uint64, w *workspace.Stack) {
	m := c.product
	base := w.Take(m.Words())
	convert(m, z, c.p, xp, w)
	convert(m, base, c.q, xq, w)
	m.Sub(z, z, base)
	m.Mul(z, z, c.unit, w.Take(m.MulScratchLen()))
	m.Add(z, z, base)
}

// convert reduces a residue x of one modulus by another: it sets z to the value of x, modulo to.
func convert(to *montgomery.Modulus, z []uint64, from *montgomery.Modulus, x []uint64, w *workspace.Stack) {
	value, scratch := w.Take(from.Limbs()), w.Take(max(from.ScratchLen(), to.ScratchLen()))
	from.Value(value, x, scratch)
	to.SetLimbs(z, value, scratch)
}
