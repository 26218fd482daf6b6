package karat

import (
	"cmp"
	"math/big"
)

// A Float is a binary floating-point number of any precision, with the methods of [math/big.Float].
// It is ±0, ±Inf, or ±m·2^e for a mantissa m in [0.5, 1) and an exponent e from [MinExp] to
// [MaxExp]. Each Float has its own precision, which is the most bits that m may have, and its own
// [RoundingMode]. The zero value is +0, with precision 0 and mode [ToNearestEven].
//
// Every result is correctly rounded: it is the exact one, rounded once to the receiver's precision
// in the receiver's mode. A receiver whose precision is 0 first takes the greatest precision among
// the operands. If the exponent of a rounded result is out of range, the result becomes ±0 or ±Inf,
// in every mode. There is no NaN: an operation that would give one panics with [ErrNaN].
//
// Copy a Float with [Float.Copy]: an assignment would share its storage.
type Float struct {
	// The layout is that of big.Float, since package hooks casts one to the other.
	prec     uint32
	mode     RoundingMode
	acc      Accuracy
	form     floatForm
	negative bool

	// These are meaningful only in finiteForm, where |x| = 0.mant × 2^exp. The top bit of mant is set. It
	// has at most the limbs that prec bits need, and no set bit past the first prec.
	mant Nat
	exp  int32
}

// A floatForm says whether a Float is zero, finite or infinite. The values rise with the magnitude,
// and are those that a gob stores.
type floatForm byte

const (
	zeroForm floatForm = iota
	finiteForm
	infiniteForm
)

// An ErrNaN is the value with which a [Float] operation panics if IEEE 754 would give a NaN, as for
// 0/0. It is the same type as [math/big.ErrNaN].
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

// MinPrec returns the least precision, in bits, that holds x exactly. It returns 0 for ±0 and ±Inf.
func (x *Float) MinPrec() uint {
	if x.form != finiteForm {
		return 0
	}
	return uint(64*uint64(len(x.mant.limbs)) - trailingZeros(x.mant.limbs))
}

// Mode returns the rounding mode of x.
func (x *Float) Mode() RoundingMode { return x.mode }

// Acc reports whether x is [Below] or [Above] the exact result of the last operation that set it,
// or is [Exact].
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

// IsInt reports whether x is an integer. It returns false for ±Inf.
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

// SetPrec sets the precision of z to prec bits, or to [MaxPrec] if prec is greater, and returns z.
// It rounds z in z's mode if the value no longer fits. A precision of 0 turns a finite z into ±0.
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

// SetMode sets the rounding mode of z, resets its accuracy to [Exact], and returns z. It does not
// check the mode: with an invalid one, the first operation that has to round panics.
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

// precOr returns the precision for a result in z: z's own, or the fallback if that is 0.
func (z *Float) precOr(fallback uint32) uint32 {
	if z.prec == 0 {
		return fallback
	}
	return z.prec
}

// Set sets z to x, rounded to z's precision in z's mode, and returns z. If z's precision is 0, it
// becomes that of x. [Float.Copy] makes an exact copy.
func (z *Float) Set(x *Float) *Float { return z.setSigned(x.negative, x, z.precOr(x.prec)) }

// Abs sets z to |x|, rounded as by [Float.Set], and returns z.
func (z *Float) Abs(x *Float) *Float { return z.setSigned(false, x, z.precOr(x.prec)) }

// Neg sets z to −x, rounded as by [Float.Set], and returns z. The sign changes before the rounding.
func (z *Float) Neg(x *Float) *Float { return z.setSigned(!x.negative, x, z.precOr(x.prec)) }

// setSigned sets z to |x| with the given sign, rounded to prec bits. The sign comes first, since
// the direction of rounding can depend on it.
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

// Copy makes z an exact copy of x, including its precision, mode and accuracy, and returns z.
func (z *Float) Copy(x *Float) *Float {
	z.prec, z.mode, z.acc, z.form, z.negative = x.prec, x.mode, x.acc, x.form, x.negative
	if x.form == finiteForm {
		z.exp = x.exp
		z.mant.Set(&x.mant)
	}
	return z
}

// MantExp splits x into mant·2^exp, with |mant| in [0.5, 1), and returns exp. It stores the
// mantissa in mant, with the precision and mode of x, unless mant is nil. If x is ±0 or ±Inf, then
// exp is 0 and the mantissa is x itself.
func (x *Float) MantExp(mant *Float) (exp int) {
	if x.form == finiteForm {
		exp = int(x.exp)
	}
	if mant != nil {
		mant.Copy(x).exp = 0
	}
	return exp
}

// SetMantExp sets z = mant·2^exp, with the precision and mode of mant, and returns z. mant may be
// any Float. A result whose exponent is out of range becomes ±0 or ±Inf.
func (z *Float) SetMantExp(mant *Float, exp int) *Float {
	if z.Copy(mant).form != finiteForm {
		return z
	}
	// The exponents span 2^32, so adding ±2^33 to any of them goes out of range. Clamping exp there
	// keeps the sum from wrapping.
	z.acc = Exact
	return z.setExponent(int64(z.exp) + min(max(int64(exp), -1<<33), 1<<33))
}
