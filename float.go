package karat

import (
	"errors"
	"fmt"
	"math"
	"math/big"
)

// A Float is a binary floating-point number of any precision, with the methods of
// math/big's Float and the same results, bit for bit. It is ±0, ±Inf, or a mantissa in
// [0.5, 1) times a power of two. The zero value is +0.
//
// A result is rounded to the precision of its receiver, in the receiver's mode. A
// precision of 0 first becomes the greatest of the operands'. An operation that would give
// a NaN panics with [ErrNaN]. Copy a Float with [Float.Copy]: an assignment would share
// its storage.
type Float struct {
	// math/big keeps the value, rounds it, and does what takes linear time. The rest is in
	// float_arith.go and float_text.go.
	value big.Float
}

// An ErrNaN is the panic of an operation whose result would be a NaN.
type ErrNaN = big.ErrNaN

// The limits of a [Float]'s exponent and precision.
const (
	MaxExp  = big.MaxExp
	MinExp  = big.MinExp
	MaxPrec = big.MaxPrec
)

// NewFloat returns a new Float with the value x and a precision of 53. It panics with
// [ErrNaN] if x is a NaN.
func NewFloat(x float64) *Float { return new(Float).setFirst(x) }

// setFirst stands apart so that NewFloat is inlined, and its result can stay on the stack.
func (z *Float) setFirst(x float64) *Float {
	if math.IsNaN(x) {
		big.NewFloat(x) // panics: only math/big can make an ErrNaN
	}
	return z.SetFloat64(x)
}

// SetBig sets z to a copy of x, with its precision, mode and accuracy, and returns z.
func (z *Float) SetBig(x *big.Float) *Float {
	z.value.Copy(x)
	return z
}

// Big returns a copy of x as a math/big Float, with its precision, mode and accuracy.
func (x *Float) Big() *big.Float { return new(big.Float).Copy(&x.value) }

// Prec returns the precision of x in bits.
func (x *Float) Prec() uint { return x.value.Prec() }

// MinPrec returns the least precision that holds x exactly, or 0 for ±0 and ±Inf.
func (x *Float) MinPrec() uint { return x.value.MinPrec() }

// Mode returns the rounding mode of x.
func (x *Float) Mode() RoundingMode { return x.value.Mode() }

// Acc returns how x compares with the exact result of its last operation.
func (x *Float) Acc() Accuracy { return x.value.Acc() }

// Sign returns -1, 0 or +1 as x is negative, ±0 or positive.
func (x *Float) Sign() int { return x.value.Sign() }

// Signbit reports whether x is negative or −0.
func (x *Float) Signbit() bool { return x.value.Signbit() }

// IsInf reports whether x is ±Inf.
func (x *Float) IsInf() bool { return x.value.IsInf() }

// IsInt reports whether x is an integer, which ±Inf is not.
func (x *Float) IsInt() bool { return x.value.IsInt() }

// Int64 returns x, rounded toward zero or to the nearer limit of its type.
func (x *Float) Int64() (int64, Accuracy) { return x.value.Int64() }

// Uint64 returns x, rounded toward zero or to the nearer limit of its type.
func (x *Float) Uint64() (uint64, Accuracy) { return x.value.Uint64() }

// Float32 returns the float32 nearest to x, which may be ±0 or ±Inf.
func (x *Float) Float32() (float32, Accuracy) { return x.value.Float32() }

// Float64 returns the float64 nearest to x, which may be ±0 or ±Inf.
func (x *Float) Float64() (float64, Accuracy) { return x.value.Float64() }

// Cmp returns -1, 0 or +1 as x is less than, equal to or greater than y. −0 equals +0.
func (x *Float) Cmp(y *Float) int { return x.value.Cmp(&y.value) }

// SetPrec sets the precision of z, to at most [MaxPrec], rounds z to it, and returns z. A
// precision of 0 takes a finite z to ±0.
func (z *Float) SetPrec(prec uint) *Float {
	z.value.SetPrec(prec)
	return z
}

// SetMode sets the rounding mode of z, makes its accuracy [Exact], and returns z.
func (z *Float) SetMode(mode RoundingMode) *Float {
	z.value.SetMode(mode)
	return z
}

// SetInf sets z to −Inf if signbit is set, or else to +Inf, and returns z.
func (z *Float) SetInf(signbit bool) *Float {
	z.value.SetInf(signbit)
	return z
}

// SetInt64 sets z to the rounded x and returns z. A precision of 0 becomes 64.
func (z *Float) SetInt64(x int64) *Float {
	z.value.SetInt64(x)
	return z
}

// SetUint64 sets z to the rounded x and returns z. A precision of 0 becomes 64.
func (z *Float) SetUint64(x uint64) *Float {
	z.value.SetUint64(x)
	return z
}

// Set sets z to the rounded x and returns z.
func (z *Float) Set(x *Float) *Float {
	z.value.Set(&x.value)
	return z
}

// Copy sets z to x, with its precision, mode and accuracy, and returns z.
func (z *Float) Copy(x *Float) *Float {
	z.value.Copy(&x.value)
	return z
}

// SetMantExp sets z = mant·2^exp, with the precision and mode of mant, and returns z.
func (z *Float) SetMantExp(mant *Float, exp int) *Float {
	z.value.SetMantExp(&mant.value, exp)
	return z
}

// Abs sets z to the rounded |x| and returns z.
func (z *Float) Abs(x *Float) *Float {
	z.value.Abs(&x.value)
	return z
}

// Neg sets z to the rounded x with the other sign, and returns z.
func (z *Float) Neg(x *Float) *Float {
	z.value.Neg(&x.value)
	return z
}

// Add sets z to the rounded x + y and returns z. It panics with [ErrNaN] for Inf − Inf.
func (z *Float) Add(x, y *Float) *Float {
	z.value.Add(&x.value, &y.value)
	return z
}

// Sub sets z to the rounded x − y and returns z. It panics with [ErrNaN] for Inf − Inf.
func (z *Float) Sub(x, y *Float) *Float {
	z.value.Sub(&x.value, &y.value)
	return z
}

// MantExp returns the exponent of x, or 0 for ±0 and ±Inf. Unless mant is nil, it sets it
// to the mantissa, with the precision and mode of x, so that x = mant·2^exp.
func (x *Float) MantExp(mant *Float) (exp int) {
	if mant == nil {
		return x.value.MantExp(nil)
	}
	return x.value.MantExp(&mant.value)
}

// SetFloat64 sets z to the rounded x and returns z. A precision of 0 becomes 53. It panics
// with [ErrNaN] if x is a NaN.
func (z *Float) SetFloat64(x float64) *Float {
	pattern := math.Float64bits(x)
	if isSubnormal := pattern<<1-1 < 1<<53-1; !isSubnormal {
		z.value.SetFloat64(x)
		return z
	}
	// The thread may be set to read x as 0. The exact product 2^1074·x is normal.
	z.value.SetFloat64(math.Copysign(float64(pattern%(1<<52)), x))
	return z.scale(-1074)
}

// SetInt sets z to the rounded x and returns z. A precision of 0 becomes the length of x
// in bits, or 64 if that is more.
func (z *Float) SetInt(x *Int) *Float {
	if length := bitLen(x.abs.limbs); length > MaxExp {
		z.defaultPrec(uint(min(length, MaxPrec)))
		return z.SetMantExp(z.SetInt64(int64(x.Sign())), MaxExp) // overflows
	}
	z.value.SetInt(x.asBig())
	return z
}

// SetRat sets z to the rounded x and returns z. A precision of 0 becomes the length in bits
// of the longer of its parts, or 64 if that is more.
func (z *Float) SetRat(x *Rat) *Float {
	if x.IsInt() || x.Sign() == 0 {
		z.defaultPrec(uint(min(max(bitLen(x.num.abs.limbs), bitLen(x.denominator()), 64), MaxPrec)))
		return z.SetInt(&x.num)
	}
	t := borrowFloats()
	defer t.giveBack()
	return z.Quo(t.fresh(0).SetInt(&x.num), t.fresh(1).SetInt(&x.den))
}

// Int sets z, or if that is nil a new Int, to x rounded toward zero, and returns it with its
// accuracy. For ±Inf it returns nil.
func (x *Float) Int(z *Int) (*Int, Accuracy) {
	if x.IsInf() {
		return nil, Accuracy(-x.Sign())
	}
	checkBits("Float.Int", uint64(max(x.MantExp(nil), 0)))
	if z == nil {
		z = new(Int)
	}
	switch m, exponent := x.mantissa(); {
	case exponent >= 0:
		z.abs.setLsh(m, uint64(exponent))
	case x.MantExp(nil) <= 0:
		z.abs.setZero()
	default:
		z.abs.setRsh(m, uint64(-exponent))
	}
	if z.withSign(x.Signbit()); x.IsInt() {
		return z, Exact
	}
	return z, Accuracy(-x.Sign())
}

// Rat sets z, or if that is nil a new Rat, to x, and returns it and [Exact]. For ±Inf it
// returns nil, with [Below] or [Above].
func (x *Float) Rat(z *Rat) (*Rat, Accuracy) {
	if x.IsInf() {
		return nil, Accuracy(-x.Sign())
	}
	if z == nil {
		z = new(Rat)
	}
	m, exponent := x.mantissa()
	if len(m) > 0 && exponent >= 0 { // math/big gives these no denominator, as their gobs show
		x.Int(&z.num)
		z.den.SetUint64(0)
		return z, Exact
	}
	return z.setDyadic(x.Signbit(), m, exponent), Exact
}

// GobEncode implements gob.GobEncoder. It keeps the precision, mode and accuracy.
func (x *Float) GobEncode() ([]byte, error) {
	if x == nil {
		return nil, nil
	}
	return x.value.GobEncode()
}

// GobDecode implements gob.GobDecoder. Unless its precision is 0, z keeps that and its
// mode, and the value is rounded. After an error z is unchanged.
func (z *Float) GobDecode(buf []byte) error {
	// The second byte has 3 bits of mode, 2 of accuracy, 2 of form, and the sign.
	if len(buf) > 1 && (RoundingMode(buf[1]>>5) > ToPositiveInf || buf[1]>>3&3 == 3 || buf[1]>>1&3 == 3) {
		return errors.New("karat: Float.GobDecode: invalid mode, accuracy or form")
	}
	t := borrowFloats()
	defer t.giveBack()
	decoded := t.fresh(0).SetPrec(z.Prec()).SetMode(z.Mode())
	if err := decoded.value.GobDecode(buf); err != nil {
		return fmt.Errorf("karat: %w", err)
	}
	z.Copy(decoded)
	return nil
}
