package montgomery

import (
	"math/bits"

	"github.com/karat/karat/internal/core/family"
	"github.com/karat/karat/internal/core/preempt"
)

// A Modulus does arithmetic on residues. A residue of x is an element of its engine that is
// congruent to x·R. In Radix52 there are two such, so compare them with Modulus.EqualResidues.
type Modulus struct {
	engine Engine
	limbs  []uint64
	length uint64 // in bits

	one, squareOfR []uint64 // R and R² modulo m, fully reduced
	twice          []uint64 // 2m, in Radix52
	oneInLanes     []uint64 // the R of the lanes modulo m, if they take this modulus

	inDoubles *fusedModulus // if powers are quicker in RadixFused
}

// NewModulus prepares m ≥ 2, whose top limb is not zero, and keeps it. Its residues have the
// given radix if m is odd.
func NewModulus(f family.Family, radix Radix, m []uint64) *Modulus {
	z := newModulus64(f, m)
	if m[0]%2 == 0 {
		return z
	}
	if radix == Radix52 {
		defer wipe(z.one, z.squareOfR)
		z = z.inRadix52()
	}
	if radix.ForPowers(f, z.length) == RadixFused {
		z.inDoubles = newFusedModulus(z)
	}
	if LanesPay(f, z.length, LaneCount(f)) {
		z.oneInLanes = make([]uint64, z.Words())
		z.loadPowerOfTwo(&z.engine, z.oneInLanes, LaneShift(f, z.length))
	}
	return z
}

func newModulus64(f family.Family, m []uint64) *Modulus {
	n := len(m)
	z := &Modulus{limbs: m, length: BitLen(m), one: make([]uint64, n)}
	if m[0]%2 == 0 {
		z.engine, z.one[0], z.squareOfR = newBarrettEngine(f, m, z.length), 1, z.one
		return z
	}
	z.engine, z.one[n-1] = NewEngine(f, Radix64, m, nil), 1<<((z.length-1)%64)
	for range z.engine.Shift() - z.length + 1 {
		z.Add(z.one, z.one, z.one)
	}
	z.squareOfR = z.residueOfPowerOfTwo(z.engine.Shift())
	return z
}

func (m *Modulus) inRadix52() *Modulus {
	words := Radix52.Words(m.length)
	z := &Modulus{
		engine: NewEngine(m.engine.family, Radix52, m.limbs, make([]uint64, 4*words)), limbs: m.limbs, length: m.length,
		one: make([]uint64, words), squareOfR: make([]uint64, words), twice: make([]uint64, words),
	}
	z.engine.Fold(make([]uint64, z.engine.FoldingLen(m.length)))
	m.loadPowerOfTwo(&z.engine, z.squareOfR, 2*z.engine.Shift())
	scratch := make([]uint64, z.ScratchLen())
	z.leave(z.one, z.squareOfR, scratch)
	wipe(scratch)
	z.engine.Reduce(z.one)
	addDigitsModulo(z.twice, z.engine.m, z.engine.m, z.twice) // z.twice is still 0, so nothing is subtracted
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

// residueOfPowerOfTwo returns the residue of 2^e. It branches on e, which must be public.
func (m *Modulus) residueOfPowerOfTwo(e uint64) []uint64 {
	z, scratch := make([]uint64, m.Words()), make([]uint64, m.ScratchLen())
	preempt.Copy(z, m.one)
	for i := bits.Len64(e) - 1; i >= 0; i-- {
		if m.Mul(z, z, z, scratch); e>>i%2 == 1 {
			m.Add(z, z, z)
		}
	}
	wipe(scratch)
	return z
}

// loadPowerOfTwo sets z to 2^e modulo m, in the radix of an engine.
func (m *Modulus) loadPowerOfTwo(engine *Engine, z []uint64, e uint64) {
	residue, limbs, scratch := m.residueOfPowerOfTwo(e), make([]uint64, m.Limbs()), make([]uint64, m.ScratchLen())
	m.Value(limbs, residue, scratch)
	engine.Load(z, limbs)
	wipe(residue, limbs, scratch)
}

// Times returns the product of two moduli, whose top limb is not zero.
func (m *Modulus) Times(other *Modulus) []uint64 {
	z := make([]uint64, m.Limbs()+other.Limbs())
	productByRows(z, m.limbs, other.limbs)
	if top := len(z) - 1; z[top] == 0 { // this reveals only the product's length, which is public
		return z[:top]
	}
	return z
}

// Limbs returns the length of the modulus, and of a value.
func (m *Modulus) Limbs() int { return len(m.limbs) }

// Words returns the length of a residue.
func (m *Modulus) Words() int { return m.engine.Words() }

// BitLen returns the length of the modulus in bits.
func (m *Modulus) BitLen() uint64 { return m.length }

// Number returns the modulus, which must not be written to.
func (m *Modulus) Number() []uint64 { return m.limbs }

// Equal reports whether two moduli are the same number.
func (m *Modulus) Equal(other *Modulus) bool {
	return m.length == other.length && Equal(m.limbs, other.limbs) == 1
}

// ScratchLen returns the scratch that SetLimbs and Value need.
func (m *Modulus) ScratchLen() int { return m.engine.ScratchLen() + 2*m.Words() }

// MulScratchLen returns the scratch that Mul needs, which may be none.
func (m *Modulus) MulScratchLen() int {
	if e := &m.engine; !e.isStraight() && (e.radix != Radix52 || e.family != family.IFMA) {
		return e.ScratchLen()
	}
	return 0
}

// Add sets z = x + y.
func (m *Modulus) Add(z, x, y []uint64) {
	if m.engine.radix == Radix52 {
		addDigitsModulo(z, x, y, m.twice)
	} else {
		subIfNotLess(z, add(z, x, y), m.limbs)
	}
}

// Sub sets z = x − y.
func (m *Modulus) Sub(z, x, y []uint64) {
	if m.engine.radix == Radix52 {
		subDigitsModulo(z, x, y, m.twice)
	} else {
		m.engine.Sub(z, x, y)
	}
}

// Neg sets z = −x.
func (m *Modulus) Neg(z, x []uint64) {
	if m.engine.radix == Radix52 {
		subDigitsModulo(z, m.engine.m, x, m.twice)
	} else {
		sub(z, m.limbs, x)
		subIfNotLess(z, 0, m.limbs)
	}
}

// Mul sets z = x·y.
func (m *Modulus) Mul(z, x, y, scratch []uint64) { m.engine.Mul(z, x, y, scratch) }

// EqualResidues returns 1 if x and y stand for one number, and otherwise 0.
func (m *Modulus) EqualResidues(x, y []uint64) uint64 {
	if m.engine.radix == Radix52 {
		return Equal(x, y) | isDigitSum(x, y, m.engine.m) | isDigitSum(y, x, m.engine.m)
	}
	return Equal(x, y)
}

// IsZero returns 1 if x stands for 0, and otherwise 0.
func (m *Modulus) IsZero(x []uint64) uint64 { return Equal(x, nil) | Equal(x, m.engine.m) }

// SetLimbs sets z to the residue of x, of any length, which does not overlap it.
//
// It goes by Horner's rule in base R. A block is below R, and R² mod m below m, so their
// product comes out below 2m.
func (m *Modulus) SetLimbs(z, x, scratch []uint64) {
	n, e := len(z), &m.engine
	block, scratch := scratch[:n], scratch[n:]
	preempt.Clear(z)
	top := int((64*uint64(len(x))+e.Shift()-1)/e.Shift()) - 1
	for i := top; i >= 0; i-- {
		if e.radix == Radix52 {
			toDigits(block, 1, x, 52, uint64(i)*e.Shift())
		} else {
			extend(block, x[i*n:min((i+1)*n, len(x))])
		}
		if e.reciprocal != nil {
			preempt.Copy(scratch[:n], block)
			preempt.Copy(scratch[n:2*n], z)
			e.barrett(z, scratch)
			continue
		}
		if i == top {
			e.Mul(z, block, m.squareOfR, scratch)
			continue
		}
		e.Mul(z, z, m.squareOfR, scratch)
		e.Mul(block, block, m.squareOfR, scratch)
		m.Add(z, z, block)
	}
}

// Value sets the limbs z to the number in [0, m) that a residue stands for.
func (m *Modulus) Value(z, x, scratch []uint64) {
	plain := scratch[:m.Words()]
	m.leave(plain, x, scratch[len(plain):])
	m.engine.Store(z, plain)
}

// leave sets z = x/R, which takes x out of Montgomery's form. It needs one element of scratch
// beside the engine's.
func (m *Modulus) leave(z, x, scratch []uint64) {
	one := scratch[:m.Words()]
	extend(one, []uint64{1})
	m.Mul(z, x, one, scratch[len(one):])
}
