//go:build ignore

// Both routes add this file to math/big. It says which calls of a public method karat takes whole.
// Zeros stay here, since their signs and their storage follow rules of their own.

package big

import (
	"internal/abi"
	"unsafe"
)

// karatCasts says that karat's numbers have the layout of this package's.
const karatCasts = _W == 64

// karatSize returns the length by which a threshold judges two operands, or 0 if karat may not
// take them.
func karatSize(x, y nat) int {
	if !karatCasts || len(x)+len(y) > karatMaxWords {
		return 0
	}
	return min(len(x), len(y))
}

// karatMayGrow leaves out a receiver that is an operand and has room for only one word. math/big
// gives it new storage, so programs that copy a small Int by assignment work there, by luck.
func karatMayGrow(z, x, y *Int) bool { return cap(z.abs) != 1 || z != x && z != y }

// karatShiftSize is karatSize for a shift by n bits.
func karatShiftSize(x nat, n uint) int {
	if n > karatMaxWords {
		return 0
	}
	return karatSize(x, x)
}

// karatTextSize is karatSize for printing.
func karatTextSize(x *Int, base int) int {
	if x == nil || base < 2 || base > MaxBase {
		return 0
	}
	return karatSize(x.abs, x.abs)
}

// karatAppend prints a decimal of up to karatAppendWords on the stack, so that buf grows as it would have.
func karatAppend(buf []byte, x *Int) []byte {
	var room [1 + 20*karatAppendWords]byte
	return append(buf, karat.Append(karatPass(x), karatPassRoom(&room[0], len(room)), 10)...)
}

const karatAppendWords = 8

// karatPowerSize is karatSize for x^y with no modulus.
func karatPowerSize(x, y, m nat) int {
	if !karatCasts || len(m) > 0 || len(y) != 1 || y[0] > 1<<20 || len(x) >= karatMaxWords>>20 {
		return 0
	}
	return len(x)
}

func karatPower(z, x, y nat) nat {
	power, base := Int{abs: karatApart(z, x, y)[:0]}, Int{abs: x}
	karat.Power(karatPass(karatHide(&power)), karatPass(&base), uint(y[0]))
	return power.abs
}

// karatRatSize is karatSize for fractions. It leaves out a denominator that has been given a sign.
func karatRatSize(x, y *Rat) int {
	if max(len(x.a.abs), len(x.b.abs), len(y.a.abs), len(y.b.abs)) > karatMaxRatWords || x.b.neg || y.b.neg {
		return 0
	}
	return karatSize(x.a.abs, y.a.abs)
}

// karatRatResult returns z for a hook to set. As for karatMayGrow, an operand's single word is
// not overwritten. The new storage has room to spare, so that happens only once.
func karatRatResult(z, x, y *Rat) *Rat {
	if z == x || z == y {
		z.a.abs, z.b.abs = karatOutgrown(z.a.abs), karatOutgrown(z.b.abs)
	}
	return z
}

func karatOutgrown(z nat) nat {
	if cap(z) == 1 && len(z) == 1 {
		return append(make(nat, 0, 6), z[0])
	}
	return z
}

// karatFloatSize is karatSize for z = x ∘ y. It takes finite operands whose result cannot leave the
// range of exponents, at precisions up to which karat's mantissas are as long as math/big's.
func karatFloatSize(z, x, y *Float) int {
	const maxExp = 1 << 29
	if x.form != finite || y.form != finite || uint32(x.exp+maxExp)|uint32(y.exp+maxExp) >= 2*maxExp ||
		!karatTakesFloat(z) || max(x.prec, y.prec) > karatMaxPrec || len(x.mant)+len(y.mant) > 2*karatMaxPrec/_W {
		return 0
	}
	return min(len(x.mant), len(y.mant))
}

const karatMaxPrec = 1 << 12

func karatTakesFloat(z *Float) bool {
	return karatCasts && z.prec <= karatMaxPrec && z.mode <= ToPositiveInf
}

// karatFloatResult is karatRatResult for Floats.
func karatFloatResult(z, x, y *Float) *Float {
	if z == x || z == y {
		z.mant = karatOutgrown(z.mant)
	}
	return z
}

// karatAfterSum gives a difference of 0 the storage that it has in math/big.
func karatAfterSum(z *Float) *Float {
	if z.mant == nil {
		z.mant = nat{}
	}
	return z
}

// karatDigitsSize returns the binary places of m·2^shift, or 0 if it has none or too many.
func karatDigitsSize(m nat, shift int) int {
	if len(m) == 0 || len(m) > karatMaxWords/2 || shift >= 0 || shift < -4*karatMaxWords {
		return 0
	}
	return -shift
}

func karatAllDigits(m nat, shift int) ([]byte, int) {
	mantissa := Int{abs: m}
	return karat.Digits(karatPass(&mantissa), -shift)
}

// karatPassRoom returns an empty slice of the room, which does not escape through the table.
func karatPassRoom(room *byte, size int) []byte {
	return unsafe.Slice((*byte)(abi.NoEscape(unsafe.Pointer(room))), size)[:0]
}
