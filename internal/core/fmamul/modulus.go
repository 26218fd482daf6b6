package fmamul

import (
	"math"

	"github.com/karat/karat/internal/core/family"
)

// A Modulus takes Montgomery's product x·y/R modulo an odd m < R/4, in constant time.
//
// An element is a number in (−m, m). Each of its words is a double: a signed digit in radix D, of little more
// than D/2. The quotient q has such digits too, so |q| < 0.51·R, and a product is within (m² + 0.51·R·m)/R <
// m. Its top digit, before carrying, is within (D/4)²/D + (0.51·D)(D/4)/D + 2 < D/2, and so has no carry to
// lose.
type Modulus struct {
	m, inverse []uint64 // m, and −1/m modulo R
	width      uint64   // log D
}

// One product of up to maxVectors takes some tens of microseconds.
const (
	narrowest, widest      = 44, 50
	minVectors, maxVectors = 2, 96

	// MaxBits is the length of the longest modulus.
	MaxBits = 4*maxVectors*narrowest - 2
)

// mostVectors returns the most vectors V that an element may have. A column sums 2(V − 1) pairs of vectors,
// and its low sums are exact for up to 2^52/D.
func mostVectors(width uint64) uint64 { return 1<<(51-width) + 1 }

// Shape returns the words of an element and the bits of a digit, for a modulus of up to MaxBits.
// R is 2^(words·width).
func Shape(bits uint64) (words int, width uint64) {
	for width = widest; 4*width*mostVectors(width) < bits+2; {
		width--
	}
	return 4 * int(max((bits+2+4*width-1)/(4*width), minVectors)), width
}

// NewModulus keeps m and −1/m modulo R, which come as unsigned digits of the modulus's Shape.
func NewModulus(m, inverse []uint64, width uint64) Modulus {
	z := Modulus{m, inverse, width}
	z.FromDigits(m)
	z.FromDigits(inverse)
	return z
}

// Mul sets z = x·y/R, with two elements of scratch. z may be an operand.
func (m *Modulus) Mul(z, x, y, scratch []uint64) {
	if &x[0] == &y[0] {
		squareModulo(&z[0], &x[0], &m.m[0], &m.inverse[0], &scratch[0], len(m.m), int(m.width), 1)
	} else {
		mulModulo(&z[0], &x[0], &y[0], &m.m[0], &m.inverse[0], &scratch[0], len(m.m), int(m.width))
	}
}

// Square squares z in place, 1 to 16 times, with Mul's scratch. At a quarter of the longest
// element, all 16 take as long as one product of the longest, and so can share a call.
func (m *Modulus) Square(z, scratch []uint64, times int) {
	if len(m.m)/4 <= maxVectors/4 {
		squareModulo(&z[0], &z[0], &m.m[0], &m.inverse[0], &scratch[0], len(m.m), int(m.width), times)
		return
	}
	for range times {
		m.Mul(z, z, z, scratch)
	}
}

// Digits are below 2^53, so these conversions are exact in every rounding mode.
func wordOf(digit int64) uint64 { return math.Float64bits(float64(digit)) }
func digitOf(word uint64) int64 { return int64(math.Float64frombits(word)) }

// FromDigits changes integer digits, of either sign, to an element, modulo R. The element's
// digits are in [−D/2, D/2), so equal numbers get equal words.
func (m *Modulus) FromDigits(x []uint64) {
	width := m.width % 64
	half := int64(1) << width / 2
	var carry int64
	for i, digit := range x[:len(m.m)] {
		sum := int64(digit) + half + carry
		x[i], carry = wordOf(sum&(2*half-1)-half), sum>>width
	}
}

// ToDigits changes an element to the unsigned digits of its residue in [0, m).
func (m *Modulus) ToDigits(x []uint64) {
	for i, word := range x[:len(m.m)] {
		x[i] = uint64(digitOf(word))
	}
	m.raise(x)
}

// Sub sets z = x − y, for a y that is not negative.
func (m *Modulus) Sub(z, x, y []uint64) {
	for i := range m.m {
		z[i] = uint64(digitOf(x[i]) - digitOf(y[i]))
	}
	m.raise(z)
	m.FromDigits(z)
}

// raise adds m to integer digits if their number is negative, and makes them unsigned, modulo R.
func (m *Modulus) raise(x []uint64) {
	x, width := x[:len(m.m)], m.width%64
	var sign, carry int64
	for _, digit := range x {
		sign = (sign + int64(digit)) >> width
	}
	for i, word := range m.m {
		sum := int64(x[i]) + digitOf(word)&sign + carry
		x[i], carry = uint64(sum)&(1<<width-1), sum>>width
	}
}

// ModulusPays reports whether a long run of products modulo a number of so many bits is faster here than with
// MULX.
func ModulusPays(bits uint64) bool {
	if family.SpeedInDoubles() == family.SlowFloats {
		return bits > 1920 && bits <= MaxBits // from llvm-mca's models
	}
	return bits > 704 && bits <= MaxBits
}
