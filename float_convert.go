package karat

import (
	"encoding/binary"
	"errors"
	"fmt"
	"math"
	"math/big"
	"math/bits"

	"github.com/karat/karat/internal/core/ieee"
	"github.com/karat/karat/internal/core/workspace"
)

// Float to and from other numbers, and gobs.

// NewFloat returns a new Float with the value x, a precision of 53 bits and the mode
// [ToNearestEven]. It panics with [ErrNaN] if x is a NaN.
func NewFloat(x float64) *Float { return new(Float).setFirst(x) }

// setFirst is the body of NewFloat. It is a separate function so that NewFloat inlines, and its
// result can stay on the stack.
func (z *Float) setFirst(x float64) *Float {
	if math.IsNaN(x) {
		big.NewFloat(x) // panics: only math/big can make an ErrNaN
	}
	return z.SetFloat64(x)
}

// SetFloat64 sets z to x, rounded to z's precision, and returns z. A precision of 0 first becomes
// 53. It panics with [ErrNaN] if x is a NaN.
func (z *Float) SetFloat64(x float64) *Float {
	switch z.prec = z.precOr(53); {
	case math.IsNaN(x):
		new(big.Float).SetFloat64(x) // panics: only math/big can make an ErrNaN
	case math.IsInf(x, 0):
		return z.SetInf(x < 0)
	}
	m, exponent := ieee.Split(x)
	return z.setLimb(math.Signbit(x), m, exponent, z.prec)
}

// SetInt64 sets z to x, rounded to z's precision, and returns z. A precision of 0 first becomes 64.
func (z *Float) SetInt64(x int64) *Float { return z.setLimb(x < 0, magnitudeOf(x), 0, z.precOr(64)) }

// SetUint64 sets z to x, rounded to z's precision, and returns z. A precision of 0 first becomes
// 64.
func (z *Float) SetUint64(x uint64) *Float { return z.setLimb(false, x, 0, z.precOr(64)) }

// setLimb sets z to the rounded ±m·2^exponent, which is within range.
func (z *Float) setLimb(negative bool, m uint64, exponent int64, prec uint32) *Float {
	switch length := bits.Len64(m); {
	case m == 0:
		return z.setExact(negative, zeroForm, prec)
	case uint32(length) <= prec:
		z.mant.SetUint64(m << (64 - length))
		z.exp = int32(exponent) + int32(length)
		return z.setExact(negative, finiteForm, prec)
	}
	return z.setRounded(negative, dyadic{[]uint64{m}, exponent}, prec)
}

// SetInt sets z to x, rounded to z's precision, and returns z. A precision of 0 first becomes the
// bit length of x, but at least 64 and at most [MaxPrec].
func (z *Float) SetInt(x *Int) *Float { return z.setFraction(x, one) }

// SetRat sets z to x, rounded to z's precision, and returns z. A precision of 0 first becomes the
// bit length of the numerator or the denominator, whichever is longer, but at least 64 and at most
// [MaxPrec].
func (z *Float) SetRat(x *Rat) *Float { return z.setFraction(&x.num, x.denominator()) }

func (z *Float) setFraction(num *Int, den []uint64) *Float {
	m := num.abs.limbs
	prec := z.precOr(uint32(min(max(bitLen(m), bitLen(den), 64), MaxPrec)))
	switch {
	case len(m) == 0:
		return z.setExact(false, zeroForm, prec)
	case isOne(den):
		return z.setRounded(num.negative, dyadic{m, 0}, prec)
	}
	var w workspace.Stack
	z.setQuotient(num.negative, dyadic{m, 0}.normalised(&w), dyadic{den, 0}.normalised(&w), prec)
	w.Close()
	return z
}

// truncation returns the accuracy of x rounded toward zero to an integer.
func (x *Float) truncation() Accuracy {
	if x.IsInt() {
		return Exact
	}
	return -awayFromZero(x.negative)
}

// truncatedUpTo returns x rounded toward zero and into [−below, above], in two's complement.
func (x *Float) truncatedUpTo(above, below uint64) (uint64, Accuracy) {
	whole, accuracy := above, Below
	if x.negative {
		whole, accuracy = below, Above
	}
	switch m := x.mant.limbs; {
	case x.form == zeroForm:
		return 0, Exact
	case x.form == finiteForm && x.exp <= 0:
		return 0, accuracy
	case x.form == finiteForm && x.exp <= 64 && m[len(m)-1]>>(64-x.exp) <= whole:
		top := m[len(m)-1]
		if whole = top >> (64 - x.exp); top<<x.exp == 0 && len(trim(m[:len(m)-1])) == 0 {
			accuracy = Exact
		}
	}
	if x.negative {
		whole = -whole
	}
	return whole, accuracy
}

// Int64 returns x rounded toward zero, and how that result compares with x. An x beyond the range
// of an int64, including ±Inf, gives [math.MinInt64] or [math.MaxInt64].
func (x *Float) Int64() (int64, Accuracy) {
	whole, accuracy := x.truncatedUpTo(math.MaxInt64, 1<<63)
	return int64(whole), accuracy
}

// Uint64 returns x rounded toward zero, and how that result compares with x. A negative x gives 0,
// and one beyond the range of a uint64, including +Inf, gives [math.MaxUint64].
func (x *Float) Uint64() (uint64, Accuracy) { return x.truncatedUpTo(math.MaxUint64, 0) }

func (x *Float) leading() ieee.Leading {
	m := x.mant.limbs
	if x.form == zeroForm {
		return ieee.Leading{Negative: x.negative}
	}
	sticky := min(uint64(len(trim(m[:len(m)-1]))), 1)
	return ieee.Leading{Negative: x.negative, Bits: m[len(m)-1] | sticky, Exponent: int64(x.exp)}
}

// Float32 returns the float32 nearest to x, with ties to even whatever x's mode, and how that
// result compares with x. It underflows to ±0 and overflows to ±Inf.
func (x *Float) Float32() (float32, Accuracy) {
	if x.IsInf() {
		return float32(math.Inf(x.Sign())), Exact
	}
	return x.leading().Float32()
}

// Float64 returns the float64 nearest to x, with ties to even whatever x's mode, and how that
// result compares with x. It underflows to ±0 and overflows to ±Inf.
func (x *Float) Float64() (float64, Accuracy) {
	if x.IsInf() {
		return math.Inf(x.Sign()), Exact
	}
	return x.leading().Float64()
}

// Int returns x rounded toward zero, and how that integer compares with x. It stores the integer in
// z, or in a new Int if z is nil. For +Inf it returns nil and [Below], and for −Inf nil and
// [Above].
func (x *Float) Int(z *Int) (*Int, Accuracy) {
	if x.IsInf() {
		return nil, x.truncation()
	}
	length := max(x.MantExp(nil), 0)
	checkBits("Float.Int", uint64(length))
	if z == nil {
		z = new(Int)
	}
	switch a := x.magnitude(); {
	case length == 0:
		z.abs.setZero()
	case a.exponent >= 0:
		z.abs.setLsh(a.m, uint64(a.exponent))
	default:
		z.abs.setRsh(a.m, uint64(-a.exponent))
	}
	return z.withSign(x.negative), x.truncation()
}

// Rat returns x as a fraction, and [Exact]. It stores the fraction in z, or in a new Rat if z is
// nil. For +Inf it returns nil and [Below], and for −Inf nil and [Above].
func (x *Float) Rat(z *Rat) (*Rat, Accuracy) {
	if x.IsInf() {
		return nil, x.truncation()
	}
	if z == nil {
		z = new(Rat)
	}
	switch a := x.magnitude(); {
	case x.form == zeroForm:
		z.SetUint64(0)
	case a.exponent >= 0: // math/big gives these no denominator, as their gobs show
		x.Int(&z.num)
		z.den.SetUint64(0)
	default:
		z.setDyadic(x.negative, a.m, a.exponent)
	}
	return z, Exact
}

// SetBig makes z an exact copy of math/big's x, including its precision, mode and accuracy, and
// returns z.
func (z *Float) SetBig(x *big.Float) *Float {
	var err error
	if x.Prec() <= MaxPrec-64 {
		gob, _ := x.GobEncode() // it never fails
		err = z.setGob(gob)
	} else { // math/big's count of words wraps, and its gob would have no mantissa
		var parsed *Float
		if parsed, _, err = ParseFloat(x.Text('p', 0), 0, x.Prec(), x.Mode()); err == nil {
			z.Copy(parsed).acc = x.Acc()
		}
	}
	if err != nil {
		panic(err)
	}
	return z
}

// Big returns an exact copy of x as a [math/big.Float], including its precision, mode and accuracy.
func (x *Float) Big() *big.Float {
	var small [floatGobHeader + 64]byte
	z := new(big.Float)
	if err := z.GobDecode(x.appendGob(small[:0])); err != nil {
		panic(wrongResult)
	}
	return z
}

// A Float's gob is a byte of version, a byte of flags, and the precision in four bytes. A finite
// number goes on with its exponent in four bytes, and the words of its mantissa, of 32 or 64
// bits. karat writes whole limbs, which math/big reads on every platform. All are big-endian.
// From the top, the flags have 3 bits of mode, 2 of accuracy, 2 of form, and the sign.
const (
	floatGobPrefix = 6
	floatGobHeader = 10
)

// GobEncode implements [encoding/gob.GobEncoder], in a format that math/big reads too. It encodes
// the precision, mode and accuracy with the value. A nil x gives no bytes.
func (x *Float) GobEncode() ([]byte, error) {
	if x == nil {
		return nil, nil
	}
	return x.appendGob(nil), nil
}

// appendGob appends the gob encoding of x to buf, which must be empty.
func (x *Float) appendGob(buf []byte) []byte {
	flags := byte(x.mode)<<5 | byte(x.acc+1)<<3 | byte(x.form)<<1
	if x.negative {
		flags |= 1
	}
	size := floatGobHeader
	if x.form == finiteForm {
		size += 8 * len(x.mant.limbs)
	}
	if size > cap(buf) {
		buf = make([]byte, 0, size)
	}
	buf = binary.BigEndian.AppendUint32(append(buf, gobVersion, flags), x.prec)
	if x.form != finiteForm {
		return buf
	}
	buf = binary.BigEndian.AppendUint32(buf, uint32(x.exp))
	writeBigEndian(buf[floatGobHeader:size], x.mant.limbs)
	return buf[:size]
}

// GobDecode implements [encoding/gob.GobDecoder], and reads math/big's encoding too. If z's
// precision is 0, z takes the encoded precision, mode and accuracy. Otherwise it keeps its own
// precision and mode, and the value is rounded to them. An encoded mantissa with more bits than the
// encoded precision is first rounded to that precision.
//
// An empty buf resets z to the zero value. Malformed data gives an error, and leaves z unchanged.
func (z *Float) GobDecode(buf []byte) error {
	switch {
	case len(buf) == 0:
		*z = Float{}
		return nil
	case len(buf) > 1 && RoundingMode(buf[1]>>5) > ToPositiveInf:
		return errors.New("karat: Float.GobDecode: invalid rounding mode")
	}
	prec, mode := z.prec, z.mode
	err := z.setGob(buf)
	if err == nil && prec != 0 {
		z.SetMode(mode).SetPrec(uint(prec))
	}
	return err
}

// setGob sets all of z from a gob that is not empty, or fails and leaves z unchanged.
func (z *Float) setGob(buf []byte) error {
	cutShort := func() error { return errors.New("karat: Float.GobDecode: the data is cut short") }
	switch {
	case buf[0] != gobVersion:
		return fmt.Errorf("karat: Float.GobDecode: encoding version %d not supported", buf[0])
	case len(buf) < floatGobPrefix:
		return cutShort()
	}
	mode, acc, form := RoundingMode(buf[1]>>5), Accuracy(buf[1]>>3&3)-1, floatForm(buf[1]>>1&3)
	negative, prec := buf[1]&1 != 0, binary.BigEndian.Uint32(buf[2:])
	switch mantissa := buf[min(len(buf), floatGobHeader):]; {
	case acc > Above || form > infiniteForm:
		return errors.New("karat: Float.GobDecode: invalid accuracy or form")
	case form != finiteForm:
		z.setExact(negative, form, prec).mode = mode
	case len(mantissa) == 0 || len(mantissa)%4 != 0:
		return cutShort()
	case prec == 0 || mantissa[0] < 0x80:
		return errors.New("karat: Float.GobDecode: a finite number needs a precision and a normalised mantissa")
	case !z.mant.setBytes(mantissa):
		return tooLarge("Float.GobDecode")
	default:
		exp := int32(binary.BigEndian.Uint32(buf[floatGobPrefix:]))
		z.mode = mode
		z.setRounded(negative, dyadic{z.mant.limbs, int64(exp) - 8*int64(len(mantissa))}, prec)
	}
	if z.acc == Exact {
		z.acc = acc
	}
	return nil
}
