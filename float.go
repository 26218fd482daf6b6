package karat

import (
	"cmp"
	"math/big"
)

// A Float is a binary floating-point number of any precision, with the methods of
// math/big's Float. It is ±0, ±Inf, or a mantissa in [0.5, 1) times a power of two. The
// zero value is +0.
//
// Every result is correctly rounded: it is the exact one, rounded once to the precision of
// its receiver, in the receiver's mode. A precision of 0 first becomes the greatest of the
// operands'. A rounded result whose exponent is out of range becomes ±0 or ±Inf, in every
// mode. An operation that would give a NaN panics with [ErrNaN].
//
// Copy a Float with [Float.Copy]: an assignment would share its storage.
type Float struct {
	// The layout is that of big.Float, since package hooks casts one to the other.
	prec     uint32
	mode     RoundingMode
	acc      Accuracy
	form     floatForm
	negative bool

	// These count only in finiteForm, where |x| = 0.mant × 2^exp. The top bit of mant is set. It
	// has at most the limbs that prec bits need, and no set bit past the first prec.
	mant Nat
	exp  int32
}

// A floatForm is a class of magnitudes. Their order and their numbers are those in a gob.
type floatForm byte

const (
	zeroForm floatForm = iota
	finiteForm
	infiniteForm
)

// An ErrNaN is the panic of an operation whose result would be a NaN.
type ErrNaN = big.ErrNaN

// The limits of a [Float]'s exponent and precision.
const (
	MaxExp  = big.MaxExp
	MinExp  = big.MinExp
	MaxPrec = big.MaxPrec
)

// magnitude returns a finite |x| > 0, normalised, in x's own storage.
func (x *Float) magnitude() dyadic {
	return dyadic{x.mant.limbs, int64(x.exp) - 64*int64(len(x.mant.limbs))}
}

// Prec returns the precision of x in bits.
func (x *Float) Prec() uint { return uint(x.prec) }

// MinPrec returns the least precision that holds x exactly, or 0 for ±0 and ±Inf.
func (x *Float) MinPrec() uint {
	if x.form != finiteForm {
		return 0
	}
	return uint(64*uint64(len(x.mant.limbs)) - trailingZeros(x.mant.limbs))
}

// Mode returns the rounding mode of x.
func (x *Float) Mode() RoundingMode { return x.mode }

// Acc returns how x compares with the exact result of its last operation.
func (x *Float) Acc() Accuracy { return x.acc }

// Sign returns -1, 0 or +1 as x is negative, ±0 or positive.
func (x *Float) Sign() int {
	switch {
	case x.form == zeroForm:
		return 0
	case x.negative:
		return -1
	}
	return 1
}

// Signbit reports whether x is negative or −0.
func (x *Float) Signbit() bool { return x.negative }

// IsInf reports whether x is ±Inf.
func (x *Float) IsInf() bool { return x.form == infiniteForm }

// IsInt reports whether x is an integer, which ±Inf is not.
func (x *Float) IsInt() bool {
	return x.form == zeroForm || x.form == finiteForm && x.exp > 0 && (x.prec <= uint32(x.exp) || x.MinPrec() <= uint(x.exp))
}

// Cmp returns -1, 0 or +1 as x is less than, equal to or greater than y. −0 equals +0.
func (x *Float) Cmp(y *Float) int {
	sign := x.Sign()
	switch {
	case sign != y.Sign():
		return cmp.Compare(sign, y.Sign())
	case x.form != finiteForm || y.form != finiteForm:
		return sign * cmp.Compare(x.form, y.form)
	case x.exp != y.exp:
		return sign * cmp.Compare(x.exp, y.exp)
	}
	a, b := x.mant.limbs, y.mant.limbs
	i, j := len(a)-1, len(b)-1
	for ; i >= 0 && j >= 0; i, j = i-1, j-1 {
		if a[i] != b[j] {
			return sign * cmp.Compare(a[i], b[j])
		}
	}
	return sign * cmp.Compare(len(trim(a[:i+1])), len(trim(b[:j+1]))) // one of them is empty
}

// SetPrec sets the precision of z, to at most [MaxPrec], rounds z to it, and returns z. A
// precision of 0 takes a finite z to ±0.
func (z *Float) SetPrec(prec uint) *Float {
	switch bits := uint32(min(prec, MaxPrec)); {
	case z.form != finiteForm || bits >= z.prec:
		z.prec, z.acc = bits, Exact
	case bits == 0:
		z.prec, z.form, z.acc = 0, zeroForm, -awayFromZero(z.negative)
	default:
		z.setRounded(z.negative, z.magnitude(), bits)
	}
	return z
}

// SetMode sets the rounding mode of z, makes its accuracy [Exact], and returns z. If there is
// no such mode, the first result that has to be rounded panics.
func (z *Float) SetMode(mode RoundingMode) *Float {
	z.mode, z.acc = mode, Exact
	return z
}

// SetInf sets z to −Inf if signbit is set, or else to +Inf, and returns z.
func (z *Float) SetInf(signbit bool) *Float { return z.setExact(signbit, infiniteForm, z.prec) }

// setExact gives z a sign, a form and a precision, and leaves its mantissa and exponent.
func (z *Float) setExact(negative bool, form floatForm, prec uint32) *Float {
	z.prec, z.acc, z.form, z.negative = prec, Exact, form, negative
	return z
}

// precOr returns the precision of a result in z.
func (z *Float) precOr(fallback uint32) uint32 {
	if z.prec == 0 {
		return fallback
	}
	return z.prec
}

// Set sets z to the rounded x and returns z.
func (z *Float) Set(x *Float) *Float { return z.setSigned(x.negative, x, z.precOr(x.prec)) }

// Abs sets z to the rounded |x| and returns z.
func (z *Float) Abs(x *Float) *Float { return z.setSigned(false, x, z.precOr(x.prec)) }

// Neg sets z to the rounded −x and returns z.
func (z *Float) Neg(x *Float) *Float { return z.setSigned(!x.negative, x, z.precOr(x.prec)) }

// setSigned sets z to |x| with a sign, and only then rounds, since the direction can depend on that.
func (z *Float) setSigned(negative bool, x *Float, prec uint32) *Float {
	if x.form == finiteForm && z != x {
		if prec < x.prec {
			return z.setRounded(negative, x.magnitude(), prec)
		}
		z.exp = x.exp
		z.mant.setCopy(x.mant.limbs)
	}
	return z.setExact(negative, x.form, prec)
}

// Copy sets z to x, with its precision, mode and accuracy, and returns z.
func (z *Float) Copy(x *Float) *Float {
	z.prec, z.mode, z.acc, z.form, z.negative = x.prec, x.mode, x.acc, x.form, x.negative
	if x.form == finiteForm {
		z.exp = x.exp
		z.mant.Set(&x.mant)
	}
	return z
}

// MantExp returns the exponent of x, or 0 for ±0 and ±Inf. Unless mant is nil, it sets it
// to the mantissa, with the precision and mode of x, so that x = mant·2^exp.
func (x *Float) MantExp(mant *Float) (exp int) {
	if x.form == finiteForm {
		exp = int(x.exp)
	}
	if mant != nil {
		mant.Copy(x).exp = 0
	}
	return exp
}

// SetMantExp sets z = mant·2^exp, with the precision and mode of mant, and returns z.
func (z *Float) SetMantExp(mant *Float, exp int) *Float {
	if z.Copy(mant).form != finiteForm {
		return z
	}
	// The exponents span 2^32, so a step of 2^33 leaves them from anywhere, and cannot wrap.
	z.acc = Exact
	return z.setExponent(int64(z.exp) + min(max(int64(exp), -1<<33), 1<<33))
}
