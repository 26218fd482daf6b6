// Package trace runs a kernel's assembly source on symbolic doubles, and records what each
// floating-point instruction computes. The proofs of package gappa are made from that record, so they
// are about the committed code and its constants. Either architecture can be traced on any machine.
//
// Lengths, addresses and branches are concrete. Of other integers only the known bits are followed.
// It panics on an instruction that it does not know, on a branch that depends on data, and on
// arithmetic in any mode but rounding to nearest. Each kernel starts in another mode.
package trace

import (
	"math"
	"math/bits"
)

// An Op says how a Value follows from its terms.
type Op uint8

// The operations. All but Arithmetic are exact, and have one operand or none.
const (
	Given      Op = iota // an input or a constant, within its Range
	Arithmetic           // the sum of the terms, rounded once
	Nearest              // the nearest integer
	Floor                // the greatest integer that is not above
	IsNegative           // 1 or 0
)

// A Term is ±X·Y, or ±X if Y is nil.
type Term struct {
	X, Y  *Value
	Minus bool
}

// A Range is the multiples of 2^Grain in [Low, High].
type Range struct {
	Low, High float64
	Grain     int
}

// Integers returns the integers in [low, high].
func Integers(low, high float64) Range { return Range{low, high, 0} }

// Binade returns the doubles from 2^52·ulp to 2^53·ulp, for ulp = 2^grain. Among them, a
// double's bits grow by 1 with each ulp, so they can be summed as integers.
func Binade(grain int) Range { return Range{math.Ldexp(1, 52+grain), math.Ldexp(1, 53+grain), grain} }

// Holds reports whether all of s is in r.
func (r Range) Holds(s Range) bool { return r.Low <= s.Low && s.High <= r.High && r.Grain <= s.Grain }

// A Value is one lane of the result of an instruction, or of its input.
type Value struct {
	Op    Op
	terms [2]Term
	Range     // if it is Given
	ID    int // counts the values of a Machine from 0
}

// Terms returns the one or two terms of a value. That of a Given one is empty.
func (v *Value) Terms() []Term {
	if v.terms[1].X == nil {
		return v.terms[:1]
	}
	return v.terms[:]
}

// IsConstant reports whether v is one known number, v.Low.
func (v *Value) IsConstant() bool { return v.Op == Given && v.Low == v.High }

// A Word is 64 bits of a register or of memory: a symbolic double, or bits of which some may be unknown.
type Word struct {
	bits, unknown uint64 // a bit that is unknown is 0 in bits
	value         *Value
}

// Unknown is a word of any bits.
var Unknown = Word{unknown: math.MaxUint64}

// Bits returns a word that is known.
func Bits(x uint64) Word { return Word{bits: x} }

// Double returns the word of a constant.
func Double(x float64) Word { return Bits(math.Float64bits(x)) }

// Known returns the bits of w, and whether all are known.
func (w Word) Known() (uint64, bool) { return w.bits, w.unknown == 0 }

func (w Word) float() float64 { return math.Float64frombits(w.bits) }

func (m *Machine) newValue(v Value) Word {
	v.ID = len(m.Values)
	m.Values = append(m.Values, &v)
	return Word{unknown: math.MaxUint64, value: &v}
}

// Inputs returns n independent doubles in a range.
func (m *Machine) Inputs(n int, r Range) []Word {
	words := make([]Word, n)
	for i := range words {
		words[i] = m.newValue(Value{Range: r})
	}
	return words
}

// double reads a word as an operand of floating-point arithmetic.
func (m *Machine) double(w Word) *Value {
	const fractionBits, exponentBias = 52, 1023
	ulp := int(w.bits<<1>>(1+fractionBits)) - exponentBias - fractionBits
	switch {
	case w.value != nil && w.value.Op == IsNegative:
		panic("a mask is used as a double")
	case w.value != nil:
		return w.value
	case w.unknown == 0:
		if m.constants[w.bits] == nil {
			grain := ulp + bits.TrailingZeros64(w.bits|1<<fractionBits)
			if w.float() == 0 {
				grain = exponentBias // any will do
			}
			m.constants[w.bits] = m.newValue(Value{Range: Range{w.float(), w.float(), grain}}).value
		}
		return m.constants[w.bits]
	case w.unknown>>fractionBits == 0 && w.float() >= 1: // an integer with an exponent set above it
		return m.Inputs(1, Range{w.float(), math.Float64frombits(w.bits | w.unknown), ulp})[0].value
	case m.Assumed == nil:
		panic("unknown bits are used as a double")
	}
	return m.Inputs(1, *m.Assumed)[0].value
}

// integer reads a word as an operand of integer arithmetic.
func (m *Machine) integer(w Word) Word {
	if w.value == nil {
		return w
	}
	m.ReadAsBits = append(m.ReadAsBits, w.value)
	return Unknown
}

// The signs of a term.
const plus, minus = 1.0, -1.0

// arithmetic records an instruction that rounds. If its operands are known, so is its result.
func (m *Machine) arithmetic(result float64, unknown uint64, terms func() [2]Term) Word {
	if m.control != m.nearest {
		panic("the kernel has not set the rounding mode")
	}
	if unknown == 0 {
		return Double(result)
	}
	return m.newValue(Value{Op: Arithmetic, terms: terms()})
}

// add returns x ± y.
func (m *Machine) add(x Word, sign float64, y Word) Word {
	if x == y && x.value != nil && sign == plus {
		return m.mul(Double(2), x) // which shows that the sum is even
	}
	return m.arithmetic(x.float()+sign*y.float(), x.unknown|y.unknown, func() [2]Term {
		return [2]Term{{X: m.double(x)}, {X: m.double(y), Minus: sign == minus}}
	})
}

func (m *Machine) mul(x, y Word) Word {
	return m.arithmetic(x.float()*y.float(), x.unknown|y.unknown, func() [2]Term {
		return [2]Term{{X: m.double(x), Y: m.double(y)}}
	})
}

// fma returns ±x·y ± z.
func (m *Machine) fma(sign float64, x, y Word, zSign float64, z Word) Word {
	return m.arithmetic(math.FMA(sign*x.float(), y.float(), zSign*z.float()), x.unknown|y.unknown|z.unknown, func() [2]Term {
		return [2]Term{{m.double(x), m.double(y), sign == minus}, {X: m.double(z), Minus: zSign == minus}}
	})
}

func (m *Machine) negate(x Word) Word {
	return m.arithmetic(-x.float(), x.unknown, func() [2]Term { return [2]Term{{X: m.double(x), Minus: true}} })
}

// unary records an exact function, whose word for a known x is result.
func (m *Machine) unary(op Op, x, result Word) Word {
	if x.unknown == 0 {
		return result
	}
	return m.newValue(Value{Op: op, terms: [2]Term{{X: m.double(x)}}})
}

// Integer operations follow the known bits.

func and(x, y Word) Word {
	return Word{bits: x.bits & y.bits, unknown: (x.bits | x.unknown) & (y.bits | y.unknown) &^ (x.bits & y.bits)}
}

func or(x, y Word) Word {
	return Word{bits: x.bits | y.bits, unknown: (x.unknown | y.unknown) &^ (x.bits | y.bits)}
}

func shiftLeft(x, n Word) Word {
	return Word{bits: x.bits << n.concrete(), unknown: x.unknown << n.bits}
}

func shiftRight(x, n Word) Word {
	return Word{bits: x.bits >> n.concrete(), unknown: x.unknown >> n.bits}
}

func sum(x, y Word) Word        { return ifKnown(x.bits+y.bits, x, y) }
func difference(x, y Word) Word { return ifKnown(x.bits-y.bits, x, y) }
func product(x, y Word) Word    { return ifKnown(x.bits*y.bits, x, y) }
func xor(x, y Word) Word        { return ifKnown(x.bits^y.bits, x, y) }

func shiftRightSigned(x, n Word) Word { return ifKnown(uint64(int64(x.bits)>>n.bits), x, n) }

// halves returns the low 32 bits of low, below those of high.
func halves(low, high Word) Word {
	return or(and(low, Bits(math.MaxUint32)), shiftLeft(high, Bits(32)))
}

func ifKnown(result uint64, x, y Word) Word {
	if x.unknown|y.unknown != 0 {
		return Unknown
	}
	return Bits(result)
}

func (w Word) concrete() uint64 {
	if w.unknown != 0 {
		panic("an address, a count or a branch depends on data")
	}
	return w.bits
}
