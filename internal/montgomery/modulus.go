package montgomery

import (
	"math/bits"

	"github.com/karat/karat/internal/family"
	"github.com/karat/karat/internal/pieces"
)

// A Modulus does arithmetic on residues. A residue of x is x·R mod m, in as many
// limbs as m.
type Modulus struct {
	length  uint64 // in bits
	residue form
	power   form // what powers are taken in, which may have another radix
}

// A form is an engine, with R² mod m to bring numbers into it.
type form struct {
	Engine
	squareOfR []uint64
}

// NewModulus prepares m ≥ 2, whose top limb is not zero, and keeps it. Powers are
// taken in the given radix if m is odd.
func NewModulus(f family.Family, radix Radix, m []uint64) *Modulus {
	n, length := len(m), BitLen(m)
	z := &Modulus{length: length}
	if m[0]%2 == 0 {
		z.residue = form{newBarrettEngine(f, m, length), make([]uint64, n)}
		z.residue.squareOfR[0] = 1
		z.power = z.residue
		return z
	}
	z.residue.Engine = NewEngine(f, Radix64, m, nil)
	z.residue.squareOfR = z.powerOfTwo(z.residue.Shift())
	z.power = z.residue
	if radix != Radix64 {
		words := radix.Words(length)
		z.power = form{NewEngine(f, radix, m, make([]uint64, 4*words)), make([]uint64, words)}
		square := z.powerOfTwo(2 * z.power.Shift())
		z.Value(square, square, make([]uint64, z.ScratchLen()))
		z.power.Load(z.power.squareOfR, square)
	}
	return z
}

// BitLen returns the length in bits of m, whose top limb is not zero, and shows no
// more than that. On some platforms bits.Len64 looks the leading bits up in a table.
func BitLen(m []uint64) uint64 {
	length := 64 * uint64(len(m)-1)
	for top := m[len(m)-1]; top != 0; top >>= 1 {
		length++
	}
	return length
}

// powerOfTwo returns the residue of 2^e, for an odd modulus and a public e > 0. It
// doubles its way to R mod m, the residue of 1.
func (m *Modulus) powerOfTwo(e uint64) []uint64 {
	z, scratch := make([]uint64, m.Limbs()), make([]uint64, m.residue.ScratchLen())
	z[len(z)-1] = 1 << ((m.length - 1) % 64)
	for range m.residue.Shift() - m.length + 1 {
		m.Add(z, z, z)
	}
	for i := bits.Len64(e) - 1; i >= 0; i-- {
		if m.Mul(z, z, z, scratch); e>>i%2 == 1 {
			m.Add(z, z, z)
		}
	}
	return z
}

// Limbs returns the length of a residue.
func (m *Modulus) Limbs() int { return len(m.residue.m) }

// BitLen returns the length of the modulus in bits.
func (m *Modulus) BitLen() uint64 { return m.length }

// Equal reports whether two moduli are the same number.
func (m *Modulus) Equal(other *Modulus) bool {
	return m.length == other.length && Equal(m.residue.m, other.residue.m) == 1
}

// ScratchLen returns the scratch that SetLimbs, Value and Mul need.
func (m *Modulus) ScratchLen() int { return m.residue.ScratchLen() + m.Limbs() }

// NeedsScratch reports whether Mul does. If not, its scratch may be nil.
func (m *Modulus) NeedsScratch() bool { return !m.residue.isStraight() }

// Add sets z = x + y.
func (m *Modulus) Add(z, x, y []uint64) { subIfNotLess(z, add(z, x, y), m.residue.m) }

// Sub sets z = x − y.
func (m *Modulus) Sub(z, x, y []uint64) { m.residue.Sub(z, x, y) }

// Neg sets z = −x.
func (m *Modulus) Neg(z, x []uint64) {
	sub(z, m.residue.m, x)
	subIfNotLess(z, 0, m.residue.m)
}

// Mul sets z = x·y.
func (m *Modulus) Mul(z, x, y, scratch []uint64) { m.residue.Mul(z, x, y, scratch) }

// SetLimbs sets z to the residue of x, of any length, which does not overlap it.
func (m *Modulus) SetLimbs(z, x, scratch []uint64) {
	n, e := len(z), &m.residue
	block, scratch := scratch[:n], scratch[n:]
	pieces.Clear(z)
	for blocks := (len(x) + n - 1) / n; blocks > 0; blocks-- {
		// z = z·B^n + block
		first := len(x) <= blocks*n
		extend(block, x[(blocks-1)*n:min(blocks*n, len(x))])
		if e.reciprocal != nil {
			pieces.Copy(scratch[:n], block)
			pieces.Copy(scratch[n:2*n], z)
			e.barrett(z, scratch)
			continue
		}
		if !first {
			e.Mul(z, z, e.squareOfR, scratch)
		}
		e.Mul(block, block, e.squareOfR, scratch)
		m.Add(z, z, block)
	}
}

// Value sets z to the number in [0, m) that a residue stands for.
func (m *Modulus) Value(z, x, scratch []uint64) { m.residue.leave(z, x, scratch) }

// leave divides x by R. It takes one element of scratch beside the engine's.
func (f *form) leave(z, x, scratch []uint64) {
	one := scratch[:f.Words()]
	extend(one, []uint64{1})
	f.Mul(z, x, one, scratch[len(one):])
}
