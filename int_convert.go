package karat

import (
	"math/big"
	"math/bits"
	"unsafe"

	"github.com/karat/karat/internal/core/ieee"
)

// A Word is one digit of the slices that [Int.Bits] and [Int.SetBits] use. It has the size of a
// uint, and is the same type as [math/big.Word].
type Word = big.Word

// An Accuracy says whether a rounded result is [Below] or [Above] the true value, or is [Exact]. It
// is the same type as [math/big.Accuracy].
type Accuracy = big.Accuracy

// The values of an [Accuracy].
const (
	Below = big.Below
	Exact = big.Exact
	Above = big.Above
)

// Int64 returns x as an int64. If x does not fit, it returns the low 64 bits of x in two's
// complement; [Int.IsInt64] tells the cases apart.
func (x *Int) Int64() int64 {
	if x.negative {
		return -int64(x.Uint64())
	}
	return int64(x.Uint64())
}

// Uint64 returns x as a uint64. If x does not fit, it returns the low 64 bits of |x|;
// [Int.IsUint64] tells the cases apart.
func (x *Int) Uint64() uint64 { return limbAt(x.abs.limbs, 0) }

// IsInt64 reports whether x fits in an int64.
func (x *Int) IsInt64() bool {
	low := x.Uint64()
	return len(x.abs.limbs) <= 1 && (low < 1<<63 || low == 1<<63 && x.negative)
}

// IsUint64 reports whether x fits in a uint64.
func (x *Int) IsUint64() bool { return !x.negative && len(x.abs.limbs) <= 1 }

// Float64 returns the float64 nearest to x, with ties to even, and how that result compares with x.
// It overflows to ±Inf.
func (x *Int) Float64() (float64, Accuracy) {
	m := x.abs.limbs
	n, length := len(m), bitLen(m)
	if length <= 53 {
		return float64(x.Int64()), Exact
	}
	s := uint(bits.LeadingZeros64(m[n-1]))
	top := m[n-1]<<s | limbAt(m, n-2)>>(64-s)
	if length <= 1024 && trailingZeros(m)+64 < length { // a longer x overflows anyway
		top |= 1
	}
	return ieee.Leading{Negative: x.negative, Bits: top, Exponent: int64(length)}.Float64()
}

// SetBytes sets z to the big-endian, unsigned number in buf and returns z.
func (z *Int) SetBytes(buf []byte) *Int {
	if !z.abs.setBytes(buf) {
		panic(tooLarge("SetBytes"))
	}
	z.negative = false
	z.emptyIf(len(buf) > 0)
	return z
}

// Bytes returns |x| as big-endian bytes, with no leading zero. For 0 the slice is empty.
func (x *Int) Bytes() []byte { return x.abs.Bytes() }

// FillBytes writes |x| to buf, big-endian and padded on the left with zeros, and returns buf. If
// |x| does not fit, it panics and leaves buf unchanged.
func (x *Int) FillBytes(buf []byte) []byte { return x.abs.FillBytes(buf) }

// Bits returns the words of |x|, least significant first, with no leading zero word. On 64-bit
// platforms the slice is x's own storage. On 32-bit platforms it is a copy, unlike in math/big.
func (x *Int) Bits() []Word {
	if bits.UintSize == 64 {
		return (*words)(unsafe.Pointer(x)).abs // a call would add to the cost of inlining
	}
	return splitLimbs(x.abs.limbs)
}

// SetBits sets z to the non-negative number whose words, least significant first, are in abs, and
// returns z. It panics with [ErrTooLarge] if that is longer than [MaxBits].
//
// On 64-bit platforms the slice becomes z's storage, including its spare capacity. So an operation
// that writes to z must have no operand in that memory, other than z itself. On 32-bit platforms
// the words are copied, unlike in math/big.
func (z *Int) SetBits(abs []Word) *Int {
	if bits.UintSize == 64 {
		// This costs the inliner no more than math/big's, so its callers still inline.
		for range abs {
			if abs[len(abs)-1] != 0 {
				break
			}
			abs = abs[:len(abs)-1]
		}
		if len(abs) > MaxBits/64 {
			panic(errSetBits)
		}
		*(*words)(unsafe.Pointer(z)) = words{abs: abs}
	} else {
		z.abs.SetLimbs(joinWords(abs))
		z.negative = false
	}
	return z
}

// words has the same layout as an Int, on platforms where a Word has 64 bits.
type words struct {
	_   bool
	abs []Word
}

var errSetBits = tooLarge("SetBits")

func splitLimbs(x []uint64) []Word {
	if x == nil {
		return nil
	}
	words := make([]Word, (bitLen(x)+31)/32)
	for i := range words {
		words[i] = Word(uint32(x[i/2] >> (i % 2 * 32)))
	}
	return words
}

// joinWords returns words of 32 bits as limbs. If they pass MaxBits, it panics before it allocates.
func joinWords(words []Word) []uint64 {
	if words == nil {
		return nil
	}
	for len(words) > 0 && words[len(words)-1] == 0 {
		words = words[:len(words)-1]
	}
	if top := len(words) - 1; top >= 0 {
		checkBits("SetBits", 32*uint64(top)+uint64(bits.Len(uint(words[top]))))
	}
	x := make([]uint64, (len(words)+1)/2)
	for i, word := range words {
		x[i/2] |= uint64(word) << (i % 2 * 32)
	}
	return x
}

// SetBig sets z to a copy of math/big's x, and returns z.
func (z *Int) SetBig(x *big.Int) *Int {
	var view Int
	return z.setCopy(x.Sign() < 0, view.SetBits(x.Bits()).abs.limbs)
}

// Big returns a copy of x as a [math/big.Int], for packages that take one.
func (x *Int) Big() *big.Int {
	z := new(big.Int).SetBits(new(Int).Set(x).Bits())
	if x.negative {
		z.Neg(z)
	}
	return z
}
