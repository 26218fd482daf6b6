// Package montgomery does modular multiplication, exponentiation and inversion in constant time: no
// branch, address or division depends on a value. Only lengths and the modulus's parity steer the
// work.
//
// Numbers are little-endian []uint64, and B is 2^64. A destination may be an
// operand unless a function says otherwise. Scratch is passed in, so one modulus
// serves any number of goroutines.
package montgomery

import (
	"github.com/karat/karat/internal/core/family"
	"github.com/karat/karat/internal/core/fmamul"
	"github.com/karat/karat/internal/core/preempt"
)

// A Radix says how an element, a number modulo m, is cut into words. Its value is the bits in each.
type Radix uint

const (
	// Radix64 has R = B^n for a modulus of n limbs. Its elements are below m.
	Radix64 Radix = 64
	// Radix52 suits IFMA. R is the least power of 2^(8·52) above 4m, and its
	// elements are below 2m, since (2m·2m + R·m)/R < 2m.
	Radix52 Radix = 52
	// RadixFused suits the adx family. Its words are doubles, and its elements may be negative:
	// see fmamul.Modulus. A Modulus uses it only within an exponentiation.
	RadixFused Radix = 0
)

// One call of the IFMA kernel takes up to this many vectors of 8 digits, in some
// tens of microseconds. Up to straightLimbs, straight-line scalar code is quicker.
const (
	maxVectors    = 64
	straightLimbs = 8
	shortLimbs    = 4 // and up to here it works in registers
)

// RadixFor returns the quicker radix for exponentiation modulo a number with the given length in bits.
func RadixFor(f family.Family, bits uint64) Radix {
	if f == family.IFMA && bits > 64*straightLimbs && bits+2 <= 8*52*maxVectors {
		return Radix52
	}
	return Radix64
}

// ForPowers returns r, or RadixFused if that is quicker for a long run of products.
func (r Radix) ForPowers(f family.Family, bits uint64) Radix {
	if r == Radix64 && f == family.ADX && fmamul.ModulusPays(bits) {
		return RadixFused
	}
	return r
}

// Words returns the length of an element, for a modulus with the given length in bits.
func (r Radix) Words(bits uint64) int {
	switch r {
	case Radix64:
		return int((bits + 63) / 64)
	case RadixFused:
		words, _ := fmamul.Shape(bits)
		return words
	}
	return 8 * int((bits+2+8*52-1)/(8*52))
}

// An Engine takes Montgomery's product x·y/R modulo m ("Modular multiplication
// without trial division"). An even modulus has no such product, and gets Barrett's
// reduction with R = 1.
type Engine struct {
	family  family.Family
	radix   Radix
	m       []uint64 // in the engine's radix
	inverse uint64   // −1/m modulo B

	shortModulus, shortInverse [shortLimbs]uint64 // m and 1/m modulo R, if they fit

	width       uint64         // the bits of a digit
	doubles     fmamul.Modulus // for RadixFused
	wideInverse []uint64       // unless in Radix64: −1/m modulo R
	folding     []uint64       // for Radix52, after Fold
	reciprocal  []uint64       // for an even modulus: ⌊(B^2n − 1)/m⌋
}

// NewEngine prepares an odd m, whose top limb is not zero. The engine keeps m. Unless
// in Radix64 it also keeps memory, which is four times radix.Words long.
func NewEngine(f family.Family, radix Radix, m, memory []uint64) Engine {
	e := Engine{family: f, radix: radix, width: uint64(radix), m: m, inverse: NegatedInverse(m[0])}
	if n := len(m); n <= shortLimbs {
		for i, limb := range m {
			e.shortModulus[i], e.shortInverse[i] = limb, 1<<64-1
		}
		divideNegated(e.shortInverse[:n], m, e.inverse)
	}
	if radix == Radix64 {
		return e
	}
	if radix == RadixFused {
		_, e.width = fmamul.Shape(BitLen(m))
	}
	words := len(memory) / 4
	e.m, e.wideInverse = memory[:words], memory[words:2*words]
	limbs := (int(e.width)*words + 63) / 64
	padded, inverse := memory[2*words:][:limbs], memory[3*words:][:limbs]
	extend(padded, m)
	extend(inverse, []uint64{1})
	DivideNegated(inverse, padded)
	toDigits(e.m, 1, m, e.width, 0)
	toDigits(e.wideInverse, 1, inverse, e.width, 0)
	if radix == RadixFused {
		e.doubles = fmamul.NewModulus(e.m, e.wideInverse, e.width)
	}
	return e
}

// Words returns the length of an element.
func (e *Engine) Words() int { return len(e.m) }

// Shift returns the bits of an element: for an odd modulus, the logarithm of R.
func (e *Engine) Shift() uint64 { return e.width * uint64(len(e.m)) }

// ScratchLen returns the scratch that the engine's methods need.
func (e *Engine) ScratchLen() int {
	if e.reciprocal != nil {
		return barrettScratchLen(len(e.m))
	}
	return 2 * len(e.m)
}

// Mul sets z = x·y/R. In Radix64, x may be any number of the modulus's length.
func (e *Engine) Mul(z, x, y, scratch []uint64) {
	switch n := len(e.m); {
	case e.isStraight():
		e.mulStraight(z, x, y)
	case e.radix == Radix52:
		e.mul52(z, x, y, scratch)
	case e.radix == RadixFused:
		e.doubles.Mul(z, x, y, scratch)
	case e.reciprocal != nil:
		product(e.family, scratch[:2*n], x[:n], y[:n])
		e.barrett(z, scratch)
	default:
		product(e.family, scratch[:2*n], x[:n], y[:n])
		e.DivideByR(z, scratch)
	}
}

// A Step of an exponentiation squares, and then multiplies by an entry of a table.
type Step struct {
	Squarings int32 // 1 to MaxSquarings
	Entry     int32 // the word at which it starts, or NoEntry
}

// The limits keep one call of a straight-line kernel to some tens of microseconds.
const (
	NoEntry      = -1
	MaxSquarings = 16
	MaxSteps     = 32
)

// Run applies 1 to MaxSteps steps to z. Its timing reveals the steps, so they must not be secret.
func (e *Engine) Run(z, table []uint64, steps []Step, scratch []uint64) {
	if e.isStraight() {
		e.runStraight(z, table, steps)
		return
	}
	if e.folding != nil {
		steps = e.runFolded(z, table, steps, scratch)
	}
	for _, step := range steps {
		if e.radix == RadixFused {
			e.doubles.Square(z, scratch, int(step.Squarings))
		} else {
			for range step.Squarings {
				e.Mul(z, z, z, scratch)
			}
		}
		if step.Entry != NoEntry {
			e.Mul(z, z, table[step.Entry:], scratch)
		}
	}
}

// Load changes a number below R, or in RadixFused below m, from limbs to the engine's radix.
// z does not overlap x.
func (e *Engine) Load(z, x []uint64) {
	if e.radix == Radix64 {
		extend(z[:len(e.m)], x)
		return
	}
	toDigits(z[:len(e.m)], 1, x, e.width, 0)
	if e.radix == RadixFused {
		e.doubles.FromDigits(z)
	}
}

// Store reduces x below m, and changes it to limbs. It may overwrite x, which z does not overlap.
func (e *Engine) Store(z, x []uint64) {
	switch e.radix {
	case Radix64:
		preempt.Copy(z, x)
		return
	case Radix52:
		e.Reduce(x)
	case RadixFused:
		e.doubles.ToDigits(x)
	}
	toLimbs(z, x[:len(e.m)], 1, e.width)
}

// Reduce takes an element into [0, m), so that equal residues have equal words.
func (e *Engine) Reduce(x []uint64) {
	switch e.radix {
	case Radix52:
		subDigitsModulo(x, x, e.m, e.m)
	case RadixFused:
		e.doubles.ToDigits(x)
		e.doubles.FromDigits(x)
	}
}

// Sub sets z = x − y, for a y in [0, m).
func (e *Engine) Sub(z, x, y []uint64) {
	switch n := len(e.m); e.radix {
	case Radix52:
		subDigitsModulo(z, x, y, e.m)
	case RadixFused:
		e.doubles.Sub(z, x, y)
	default:
		addMasked(z[:n], e.m, -sub(z[:n], x, y))
	}
}
