package karat

import (
	"errors"
	"io"

	"github.com/karat/karat/internal/core/entropy"
	"github.com/karat/karat/internal/core/montgomery"
	"github.com/karat/karat/internal/core/preempt"
	"github.com/karat/karat/internal/core/workspace"
)

// A Modulus holds a number m ≥ 2 and the precomputed values for constant-time arithmetic modulo m;
// see [Residue]. Make one with [NewModulus]: the methods of the zero value panic. It never changes,
// so goroutines may share it.
//
// m may itself be secret. Timing reveals only its bit length and whether it is odd.
type Modulus struct{ prepared *montgomery.Modulus }

// NewModulus returns a Modulus for n, of which it keeps a copy. n may be odd or even. It returns an
// error if n is nil or below 2.
func NewModulus(n *Nat) (*Modulus, error) {
	if n == nil || len(n.limbs) == 0 || montgomery.BitLen(n.limbs) < 2 {
		return nil, errors.New("karat: a modulus must be at least 2")
	}
	return newModulus(new(Nat).Set(n).limbs), nil
}

// newModulus is NewModulus for valid limbs, which it keeps without a copy.
func newModulus(limbs []uint64) *Modulus {
	return &Modulus{montgomery.NewModulus(kernels, montgomeryRadix(montgomery.BitLen(limbs)), limbs)}
}

func (m *Modulus) own() *montgomery.Modulus {
	if m.prepared == nil {
		panic("karat: a Modulus must come from NewModulus")
	}
	return m.prepared
}

// NewResidue returns a new Residue modulo m, with the value 0.
func (m *Modulus) NewResidue() *Residue {
	return &Residue{m.prepared, make([]uint64, m.own().Words())}
}

// A Residue is an integer modulo a [Modulus], for arithmetic on secrets. Its methods are
// constant-time: no branch, memory address or division depends on a value, only on lengths and on
// whether the modulus is odd. [Constant time] gives the exact promise and its limits. This code has
// had no outside audit.
//
// Make one with [Modulus.NewResidue]. A method panics unless all its Residues have equal moduli.
// The zero value has no modulus yet. It may receive the result of an operation on other Residues,
// and then takes their modulus. Any other use of it panics, except [Residue.IsZero] and
// [Residue.Wipe].
//
// Copy a Residue with [Residue.Set]: an assignment would share its storage.
//
// [Constant time]: https://github.com/karat/karat/blob/main/docs/constant-time.md
type Residue struct {
	modulus *montgomery.Modulus
	words   []uint64 // in the modulus's own representation: Montgomery's form, if it is odd
}

// ownModulus returns the modulus of a Residue that must have one.
func (x *Residue) ownModulus() *montgomery.Modulus {
	if x.modulus == nil {
		panic("karat: a Residue has no modulus; make it with Modulus.NewResidue")
	}
	return x.modulus
}

// join returns the modulus that z shares with its operands, and panics if they differ. A z with no
// modulus gets theirs, and new words.
func (z *Residue) join(x, y *Residue) *montgomery.Modulus {
	if m := z.modulus; m == x.modulus && m == y.modulus && m != nil {
		return m
	}
	m := x.ownModulus()
	checkSameModulus(m, y.ownModulus())
	z.adopt(m)
	return m
}

// adopt gives z the modulus if it has none, and panics if it has another.
func (z *Residue) adopt(m *montgomery.Modulus) {
	if z.modulus == nil {
		z.modulus, z.words = m, make([]uint64, m.Words())
	}
	checkSameModulus(m, z.modulus)
}

func checkSameModulus(a, b *montgomery.Modulus) {
	if a != b && !a.Equal(b) {
		panic("karat: Residues of different moduli are mixed in one operation")
	}
}

// Set sets z = x and returns z. It panics if z already has a different modulus.
func (z *Residue) Set(x *Residue) *Residue {
	z.join(x, x)
	copyLimbs(z.words, x.words)
	return z
}

// SetBytes sets z to the big-endian number in b, reduced by z's modulus, and returns z. b may have
// any length, and timing reveals only that length. SetBytes panics if z has no modulus.
func (z *Residue) SetBytes(b []byte) *Residue {
	var w workspace.Stack
	m := z.ownModulus()
	// A long b is read in pieces, by Horner's rule, so that the scratch does not grow with it.
	piece := max(preempt.Len, 2*m.Limbs())
	head := len(b)
	if head > 8*piece {
		head %= 8 * piece
	}
	limbs, scratch := w.Take((head+7)/8), w.Take(m.ScratchLen())
	readBigEndian(limbs, b[:head])
	m.SetLimbs(z.words, limbs, scratch)
	if b = b[head:]; len(b) > 0 {
		limbs = w.Take(piece + m.Limbs())
	}
	for ; len(b) > 0; b = b[8*piece:] {
		readBigEndian(limbs[:piece], b[:8*piece])
		m.Value(limbs[piece:], z.words, scratch)
		m.SetLimbs(z.words, limbs, scratch)
	}
	w.CloseWiped()
	return z
}

// SetRandom sets z to a random residue, and returns z. The distribution is within 2^−128 of
// uniform. For a secret, pass [crypto/rand.Reader].
//
// It always reads 16 bytes more than the modulus has, and never retries, so it reveals only the
// length of a secret modulus. If the read fails, it returns nil and the error, and leaves z
// unchanged. It panics if z has no modulus.
func (z *Residue) SetRandom(random io.Reader) (*Residue, error) {
	// Of N ≥ 2^128·m numbers each residue gets N/m, give or take 1: a distance below m/N.
	buf := make([]byte, (z.ownModulus().BitLen()+7)/8+16)
	defer clear(buf)
	if err := entropy.Read(random, buf); err != nil {
		return nil, err
	}
	return z.SetBytes(buf), nil
}

// Bytes returns the value of x, which is below its modulus, as big-endian bytes. It pads them with
// zeros to the length of the modulus, and panics if x has none.
func (x *Residue) Bytes() []byte {
	var w workspace.Stack
	buf := make([]byte, (x.ownModulus().BitLen()+7)/8)
	writeBigEndian(buf, x.value(&w))
	w.CloseWiped()
	return buf
}

// value returns x in scratch, untrimmed.
func (x *Residue) value(w *workspace.Stack) []uint64 {
	m := x.ownModulus()
	limbs := w.Take(m.Limbs())
	m.Value(limbs, x.words, w.Take(m.ScratchLen()))
	return limbs
}

// SetNat sets z to x, reduced by z's modulus, and returns z. It panics if z has no modulus. A Nat
// reveals its length through timing, so for a secret use [Residue.SetBytes].
func (z *Residue) SetNat(x *Nat) *Residue {
	var w workspace.Stack
	m := z.ownModulus()
	m.SetLimbs(z.words, x.limbs, w.Take(m.ScratchLen()))
	w.CloseWiped()
	return z
}

// Nat returns the value of x, which is below its modulus, as a new Nat. It panics if x has no
// modulus. A Nat reveals its length through timing, so for a secret use [Residue.Bytes].
func (x *Residue) Nat() *Nat {
	var w workspace.Stack
	z := new(Nat).setCopy(trim(x.value(&w)))
	w.CloseWiped()
	return z
}

// Add sets z = x + y and returns z. It panics if the moduli differ.
func (z *Residue) Add(x, y *Residue) *Residue {
	m := z.join(x, y)
	m.Add(z.words, x.words, y.words)
	return z
}

// Sub sets z = x − y and returns z. It panics if the moduli differ.
func (z *Residue) Sub(x, y *Residue) *Residue {
	m := z.join(x, y)
	m.Sub(z.words, x.words, y.words)
	return z
}

// Neg sets z = −x and returns z. It panics if the moduli differ.
func (z *Residue) Neg(x *Residue) *Residue {
	m := z.join(x, x)
	m.Neg(z.words, x.words)
	return z
}

// Mul sets z = x·y and returns z. It panics if the moduli differ.
func (z *Residue) Mul(x, y *Residue) *Residue {
	m := z.join(x, y)
	n := m.MulScratchLen()
	if n == 0 {
		m.Mul(z.words, x.words, y.words, nil)
		return z
	}
	var w workspace.Stack
	m.Mul(z.words, x.words, y.words, w.Take(n))
	w.CloseWiped()
	return z
}

// Inverse sets z to the modular inverse of x, and returns z and true. If x has a factor in common
// with the modulus, there is none: it sets z = 0 and returns z and false. Both cases take the same
// time. It panics if the moduli differ.
func (z *Residue) Inverse(x *Residue) (*Residue, bool) {
	var w workspace.Stack
	m := z.join(x, x)
	exists := m.Inverse(z.words, x.words, w.Take(m.InverseScratchLen()))
	w.CloseWiped()
	return z, exists == 1
}

// Equal returns 1 if x = y, and otherwise 0. As in [crypto/subtle], the result is an int so that it
// can be used without a branch, as by [Residue.Select]. Equal panics if the moduli differ.
func (x *Residue) Equal(y *Residue) int {
	checkSameModulus(x.ownModulus(), y.ownModulus())
	return int(x.modulus.EqualResidues(x.words, y.words))
}

// IsZero returns 1 if x is 0 or has no modulus yet, and otherwise 0.
func (x *Residue) IsZero() int {
	if x.modulus == nil {
		return 1
	}
	return int(x.modulus.IsZero(x.words))
}

// Wipe erases the value of z by overwriting its storage with zeros, and returns z, which is then 0
// with the same modulus. [Constant time] lists where other copies of a secret may remain.
//
// [Constant time]: https://github.com/karat/karat/blob/main/docs/constant-time.md
func (z *Residue) Wipe() *Residue {
	clearLimbs(z.words)
	return z
}

// Select sets z = x if choice is 1, or z = y if it is 0, without revealing which, and returns z.
// Only the lowest bit of choice counts. It panics if the moduli differ.
func (z *Residue) Select(x, y *Residue, choice int) *Residue {
	z.join(x, y)
	montgomery.Select(z.words, x.words, y.words, uint64(choice&1))
	return z
}
