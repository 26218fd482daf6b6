//go:build ignore

// Both routes add this file to math/big. It says which calls of a public method karat takes whole.
// Zeros stay here, since their signs and their storage follow rules of their own.

package big

import (
	"internal/abi"
	"internal/byteorder"
	"unsafe"
)

// karatCasts says that karat's numbers have the layout of this package's.
const karatCasts = _W == 64

// karatSize returns the size to pass to a threshold's Admits: 1 if karat may take the two operands,
// and otherwise 0, which no threshold admits. The true length is not needed, since these hooks are
// faster at every length, or on some platforms at none. An empty operand gives 0, as its len − 1
// wraps around.
func karatSize(x, y nat) int {
	if karatCasts && uint(len(x)-1)|uint(len(y)-1) <= karatMaxWords/4 {
		return 1
	}
	return 0
}

// karatOutgrown moves z, which has room for at most one word, to new storage. math/big would put a
// sum or a product in new storage, and some programs rely on that: they copy a small number by
// assignment, and expect the copy to stay intact.
func karatOutgrown(z nat) nat { return append(karatNewWords(2), z...) }

// karatNewWords returns an empty nat with room for n words.
func karatNewWords(n int) nat {
	words := karat.NewWords(n)
	return *(*nat)(unsafe.Pointer(&words))
}

// karatSetWords sets z, which has room, to a product of two words. That costs less than a call of karat.
func karatSetWords(z *Int, high, low Word, negative bool) {
	words := z.abs[:2]
	words[0], words[1] = low, high
	z.abs, z.neg = z.abs[:1+min(high, 1)], negative
}

// karatMayDivideInto reports whether karat may store a quotient or remainder in z. It may not if z
// is nil, or shares an operand's words at another offset, as SetBits allows. math/big handles that,
// since it divides a copy.
func karatMayDivideInto(z, x, y *Int) bool {
	return z != nil && !karatIsOffset(z.abs, x.abs) && !karatIsOffset(z.abs, y.abs)
}

// karatIsOffset reports whether z and x are in the same array at different offsets: they start
// apart, and their capacities end together.
func karatIsOffset(z, x nat) bool {
	gap := uintptr(unsafe.Pointer(unsafe.SliceData(x))) - uintptr(unsafe.Pointer(unsafe.SliceData(z)))
	return gap == uintptr(cap(z)-cap(x))*_S && gap != 0
}

// karatShiftSize is karatSize for a shift by n bits.
func karatShiftSize(x nat, n uint) int {
	if n > karatMaxWords {
		return 0
	}
	return karatSize(x, x)
}

// karatLsh returns x << n. It does not reuse a z with room for only one word, for the reason that
// karatOutgrown gives.
func karatLsh(z, x nat, n uint) nat {
	if cap(z) == 1 {
		z = nil
	}
	shifted, value := Int{abs: z}, Int{abs: x}
	karat.Lsh(karatPass(karatHide(&shifted)), karatPass(&value), n)
	return shifted.abs
}

func karatRsh(z, x nat, n uint) nat {
	shifted, value := Int{abs: z}, Int{abs: x}
	karat.Rsh(karatPass(karatHide(&shifted)), karatPass(&value), n)
	return shifted.abs
}

// karatBytes is the method bytes, for a buffer with room for every word.
func karatBytes(buf []byte, x nat) (start int) {
	for i, word := range x {
		byteorder.BEPutUint64(buf[len(buf)-8*i-8:], uint64(word))
	}
	for start = len(buf) - 8*len(x); start < len(buf) && buf[start] == 0; {
		start++
	}
	return start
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

// karatRatSize is karatSize for fractions. It gives 0 if a term is long, or if a denominator has
// been made negative.
func karatRatSize(x, y *Rat) int {
	if max(len(x.a.abs), len(x.b.abs), len(y.a.abs), len(y.b.abs)) > karatMaxRatWords || x.b.neg || y.b.neg {
		return 0
	}
	return karatSize(x.a.abs, y.a.abs)
}

// karatRatResult returns z for a hook to set, after moving any term with room for only one word to
// new storage; see karatOutgrown.
func karatRatResult(z *Rat) *Rat {
	if cap(z.a.abs) == 1 || cap(z.b.abs) == 1 {
		karatOutgrowTerms(z)
	}
	return z
}

// karatOutgrowTerms is karatOutgrown for the terms of z. It does not use karat's shared blocks,
// which could keep more memory alive than math/big would.
//
//go:noinline
func karatOutgrowTerms(z *Rat) {
	for _, term := range [...]*nat{&z.a.abs, &z.b.abs} {
		if cap(*term) == 1 {
			*term = append(make(nat, 0, 2), *term...)
		}
	}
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

// karatFloatResult returns z for a hook to set, after moving a mantissa of one word to new storage;
// see karatOutgrown. The exception is a difference of terms with equal exponents, for which
// math/big needs no second word.
func karatFloatResult(z, x, y *Float, subtracts bool) *Float {
	if cap(z.mant) < 2 && (cap(z.mant) == 1 || max(z.prec, x.prec, y.prec) <= 64) && (!subtracts || x.exp != y.exp) {
		z.mant = karatOutgrown(z.mant)
	}
	return z
}

// karatAfterSum gives a difference of 0 the storage that it has in math/big.
func karatAfterSum(z *Float) *Float {
	if z.mant == nil {
		z.mant = karatNoWords
	}
	return z
}

var karatNoWords = nat{}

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
