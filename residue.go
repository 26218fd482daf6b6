package karat

import (
	"errors"

	"github.com/karat/karat/internal/montgomery"
	"github.com/karat/karat/internal/workspace"
)

// A Modulus is a number prepared for constant-time arithmetic on its [Residue]s.
// It never changes, so goroutines may share it. Make one with [NewModulus].
//
// The modulus may itself be secret. The work depends on its length in bits and on
// whether it is odd.
type Modulus struct{ prepared *montgomery.Modulus }

// NewModulus prepares a copy of n, which may be odd or even. It returns an error
// if n is below 2.
func NewModulus(n *Nat) (*Modulus, error) {
	if n == nil || len(n.limbs) == 0 || montgomery.BitLen(n.limbs) < 2 {
		return nil, errors.New("karat: a modulus must be at least 2")
	}
	radix := radixFor(montgomery.BitLen(n.limbs))
	return &Modulus{montgomery.NewModulus(kernels, radix, new(Nat).Set(n).limbs)}, nil
}

// NewResidue returns a new Residue of m, with the value 0.
func (m *Modulus) NewResidue() *Residue {
	if m.prepared == nil {
		panic("karat: a Modulus must come from NewModulus")
	}
	return &Residue{m.prepared, make([]uint64, m.prepared.Limbs())}
}

// A Residue is a number modulo a [Modulus]. Its methods take constant time: no
// branch, memory address or division depends on a value, only on lengths and on
// the modulus's parity. docs/constant-time.md has the promise and its limits.
//
// All the Residues in one call have equal moduli, or it panics. The zero value has
// no modulus yet: as a receiver it takes that of its operands.
//
// Copy a Residue with [Residue.Set]: an assignment would share its storage.
type Residue struct {
	modulus *montgomery.Modulus
	limbs   []uint64
}

// ownModulus returns the modulus of a Residue that must have one.
func (x *Residue) ownModulus() *montgomery.Modulus {
	if x.modulus == nil {
		panic("karat: a Residue has no modulus; make it with Modulus.NewResidue")
	}
	return x.modulus
}

// join returns the modulus that z shares with its operands. It may set z.limbs.
func (z *Residue) join(x, y *Residue) *montgomery.Modulus {
	if m := z.modulus; m == x.modulus && m == y.modulus && m != nil {
		return m
	}
	m := x.ownModulus()
	checkSameModulus(m, y.ownModulus())
	if z.modulus == nil {
		z.modulus, z.limbs = m, make([]uint64, m.Limbs())
	}
	checkSameModulus(m, z.modulus)
	return m
}

func checkSameModulus(a, b *montgomery.Modulus) {
	if a != b && !a.Equal(b) {
		panic("karat: Residues of different moduli are mixed in one operation")
	}
}

// Set sets z = x and returns z.
func (z *Residue) Set(x *Residue) *Residue {
	z.join(x, x)
	copyLimbs(z.limbs, x.limbs)
	return z
}

// SetBytes sets z to the residue of the big-endian number in b, which may have any
// length, and returns z.
func (z *Residue) SetBytes(b []byte) *Residue {
	var w workspace.Stack
	m, limbs := z.ownModulus(), w.Take((len(b)+7)/8)
	readBigEndian(limbs, b)
	m.SetLimbs(z.limbs, limbs, w.Take(m.ScratchLen()))
	w.Close()
	return z
}

// Bytes returns x in [0, m), big-endian, in as many bytes as the modulus has.
func (x *Residue) Bytes() []byte {
	var w workspace.Stack
	buf := make([]byte, (x.ownModulus().BitLen()+7)/8)
	writeBigEndian(buf, x.value(&w))
	w.Close()
	return buf
}

// value returns x in scratch, untrimmed.
func (x *Residue) value(w *workspace.Stack) []uint64 {
	m, limbs := x.ownModulus(), w.Take(len(x.limbs))
	m.Value(limbs, x.limbs, w.Take(m.ScratchLen()))
	return limbs
}

// SetNat sets z to the residue of x and returns z. A Nat does not hide its length,
// so use [Residue.SetBytes] for a secret.
func (z *Residue) SetNat(x *Nat) *Residue {
	var w workspace.Stack
	m := z.ownModulus()
	m.SetLimbs(z.limbs, x.limbs, w.Take(m.ScratchLen()))
	w.Close()
	return z
}

// Nat returns x in [0, m) as a new Nat. That does not hide its length, so use
// [Residue.Bytes] for a secret.
func (x *Residue) Nat() *Nat {
	var w workspace.Stack
	z := new(Nat).setCopy(trim(x.value(&w)))
	w.Close()
	return z
}

// Add sets z = x + y and returns z.
func (z *Residue) Add(x, y *Residue) *Residue {
	m := z.join(x, y)
	m.Add(z.limbs, x.limbs, y.limbs)
	return z
}

// Sub sets z = x − y and returns z.
func (z *Residue) Sub(x, y *Residue) *Residue {
	m := z.join(x, y)
	m.Sub(z.limbs, x.limbs, y.limbs)
	return z
}

// Neg sets z = −x and returns z.
func (z *Residue) Neg(x *Residue) *Residue {
	m := z.join(x, x)
	m.Neg(z.limbs, x.limbs)
	return z
}

// Mul sets z = x·y and returns z.
func (z *Residue) Mul(x, y *Residue) *Residue {
	m := z.join(x, y)
	if !m.NeedsScratch() {
		m.Mul(z.limbs, x.limbs, y.limbs, nil)
		return z
	}
	var w workspace.Stack
	m.Mul(z.limbs, x.limbs, y.limbs, w.Take(m.ScratchLen()))
	w.Close()
	return z
}

// Inverse sets z = 1/x and returns z and true. If x has a factor in common with the
// modulus, it sets z = 0 and returns z and false, in the same time.
func (z *Residue) Inverse(x *Residue) (*Residue, bool) {
	var w workspace.Stack
	m := z.join(x, x)
	exists := m.Inverse(z.limbs, x.limbs, w.Take(m.InverseScratchLen()))
	w.Close()
	return z, exists == 1
}

// Equal returns 1 if x = y, and otherwise 0, as crypto/subtle does.
func (x *Residue) Equal(y *Residue) int {
	checkSameModulus(x.ownModulus(), y.ownModulus())
	return int(montgomery.Equal(x.limbs, y.limbs))
}

// IsZero returns 1 if x = 0, and otherwise 0.
func (x *Residue) IsZero() int { return int(montgomery.Equal(x.limbs, nil)) }

// Select sets z = x if choice is 1, or z = y if it is 0, and returns z. Only the
// lowest bit of choice counts.
func (z *Residue) Select(x, y *Residue, choice int) *Residue {
	z.join(x, y)
	montgomery.Select(z.limbs, x.limbs, y.limbs, uint64(choice&1))
	return z
}

// Exp sets z = x^e for a big-endian e, and returns z. x^0 is 1. The time depends on
// the length of e, with its leading zeros.
func (z *Residue) Exp(x *Residue, e []byte) *Residue {
	var w workspace.Stack
	m := z.join(x, x)
	batch := []montgomery.Power{{Modulus: m, Z: z.limbs, X: x.limbs, E: e}}
	montgomery.Powers(batch, w.Take(montgomery.PowersScratchLen(batch)))
	w.Close()
	return z
}

// ExpBatch sets z[i] = x[i]^e[i] for each i, as [Residue.Exp] does. It interleaves
// the powers, so that the CPU overlaps them. Their moduli may differ.
//
// Every x is read before any z is written. It panics if the slices differ in length.
func ExpBatch(z, x []*Residue, e [][]byte) {
	if len(z) != len(x) || len(z) != len(e) {
		panic("karat: ExpBatch: the slices differ in length")
	}
	var w workspace.Stack
	results := w.Take(checkBatch(z, x))
	for i, free := 0, results; i < len(z); {
		var room [montgomery.MaxBatch]montgomery.Power
		batch, mark := room[:min(len(z)-i, len(room))], w.Mark()
		for k := range batch {
			n := len(x[i].limbs)
			batch[k] = montgomery.Power{Modulus: x[i].modulus, Z: free[:n], X: x[i].limbs, E: e[i]}
			i, free = i+1, free[n:]
		}
		montgomery.Powers(batch, w.Take(montgomery.PowersScratchLen(batch)))
		w.Release(mark)
	}
	for i := range z {
		z[i].join(x[i], x[i])
		copyLimbs(z[i].limbs, results)
		results = results[len(z[i].limbs):]
	}
	w.Close()
}

// checkBatch panics now if any z[i] could not take the modulus of x[i] later. It
// returns the limbs of all the results.
func checkBatch(z, x []*Residue) (limbs int) {
	var promised map[*Residue]*montgomery.Modulus // to receivers that have none yet
	for i := range z {
		m := x[i].ownModulus()
		limbs += m.Limbs()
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
	return limbs
}
