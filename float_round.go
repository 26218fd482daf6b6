package karat

import (
	"math/bits"

	"github.com/karat/karat/internal/core/short"
	"github.com/karat/karat/internal/core/workspace"
)

// Rounding. Every Float result that may be inexact passes through round, once.
//
// An operation that cannot give its exact result gives at least prec + 2 bits of it, rounded
// toward zero, and sets the lowest if anything was cut off: the sticky bit. That number lies
// strictly between the same two numbers of prec + 1 bits as the exact one, so the two round
// alike in every mode.

// A dyadic is the number m·2^exponent, for a trimmed m > 0. It is normalised if the top bit of
// m's top limb is set.
type dyadic struct {
	m        []uint64
	exponent int64
}

// top returns the exponent of the bit just above x's limbs. For a normalised x,
// 2^(top−1) ≤ x < 2^top.
func (x dyadic) top() int64 { return x.exponent + 64*int64(len(x.m)) }

// withoutLowZeros returns the same number with no zero limb at its low end.
func (x dyadic) withoutLowZeros() dyadic {
	zeros := lowZeroLimbs(x.m)
	return dyadic{x.m[zeros:], x.exponent + 64*int64(zeros)}
}

// normalised returns the same number with the top bit of its mantissa set, in len(x.m) limbs of
// scratch.
func (x dyadic) normalised(w *workspace.Stack) dyadic {
	shift := -bitLen(x.m) % 64
	return dyadic{shiftedUp(x.m, shift, w), x.exponent - int64(shift)}
}

// longPrec is the precision above which a result with few significant bits is stored in few limbs:
// its low zero limbs are dropped, and an operation tries for such a result before computing every
// bit. Up to longPrec, a result costs only microseconds anyway, and its mantissa keeps the length
// that it has in math/big, which is visible in its gob.
const longPrec = 1 << 16

// limbsToRound returns the number of limbs that hold prec + 2 bits.
func limbsToRound(prec uint32) int { return limbsFor(uint64(prec) + 2) }

// setRounded sets z to ±x, rounded to prec > 0 bits in z's mode. x may start at z's mantissa.
// It need not be normalised. Lengths are in limbs and exponents in an int64, so none wraps.
func (z *Float) setRounded(negative bool, x dyadic, prec uint32) *Float {
	m := x.m
	if z.mode > ToPositiveInf && bitLen(m)-trailingZeros(m) > uint64(prec) {
		panic(invalidMode) // before z is written
	}
	n := min(len(m), limbsFor(uint64(prec)))
	cut, shift := len(m)-n, uint(bits.LeadingZeros64(m[len(m)-1]))&63
	var passed, rest uint64
	if cut > 0 {
		passed, rest = m[cut-1]>>1>>(63-shift), m[cut-1]<<shift
		if rest<<1 == 0 && len(trim(m[:cut-1])) > 0 {
			rest |= 1
		}
	}
	limbs := z.mant.resize(n)
	switch {
	case n <= short.MaxLimbs:
		short.ShiftLeft(limbs, m[cut:], shift)
	case cut > 0 && overlap(limbs, m): // a long left shift cannot also move its limbs down
		copyLimbs(limbs, m[cut:])
		shiftLeft(limbs, limbs, shift)
	default:
		shiftLeft(limbs, m[cut:], shift)
	}
	limbs[0] |= passed
	return z.round(negative, rest, x.top()-int64(shift), prec)
}

// round completes z = ±0.mant·2^top, whose mantissa is normalised and has at most the limbs that
// prec bits need. rest is the limb below those. All that matters of it is its top bit, and whether
// any other is set.
func (z *Float) round(negative bool, rest uint64, top int64, prec uint32) *Float {
	limbs := z.mant.limbs
	low, unit := limbs[0], uint64(1)
	if 64*uint64(len(limbs)) > uint64(prec) {
		unit, rest = 1<<(-prec%64), low<<(prec%64)|min(rest, 1)
		low &= -unit
	}
	// rest is now what follows the last place, as a fraction of a unit there.
	z.acc = Exact
	if rest != 0 {
		// The direction is as good as random, so the usual mode takes no branch on it.
		_, up := bits.Sub64(1<<63, rest|min(low&unit, 1), 0)
		if z.mode != ToNearestEven {
			up = 0
			if roundsAway(z.mode, negative, rest, low&unit != 0) {
				up = 1
			}
		}
		z.acc = Accuracy(2*up-1) * awayFromZero(negative)
		var carry uint64
		if low, carry = bits.Add64(low, unit&-up, 0); carry != 0 && increment(limbs[1:], 1) != 0 {
			limbs[len(limbs)-1], top = 1<<63, top+1
			if len(limbs) == 1 {
				low = 1 << 63
			}
		}
	}
	limbs[0], z.prec, z.negative = low, prec, negative
	if z.setExponent(top); low == 0 && prec > longPrec {
		z.mant.setCopy(limbs[lowZeroLimbs(limbs):])
	}
	return z
}

// roundsAway reports whether a magnitude is rounded up. The part that is cut off is rest/2^64 > 0
// of a unit in the last place, and odd says whether the last bit that is kept is 1.
func roundsAway(mode RoundingMode, negative bool, rest uint64, odd bool) bool {
	switch mode {
	case ToNearestEven:
		return rest > 1<<63 || rest == 1<<63 && odd
	case ToNearestAway:
		return rest >= 1<<63
	case ToZero:
		return false
	case AwayFromZero:
		return true
	case ToNegativeInf:
		return negative
	case ToPositiveInf:
		return !negative
	}
	panic(invalidMode)
}

const invalidMode = "karat: a Float has an invalid RoundingMode"

// awayFromZero returns the accuracy of a result that was rounded away from zero.
func awayFromZero(negative bool) Accuracy {
	if negative {
		return Below
	}
	return Above
}

// setExponent completes a z that has its sign and mantissa. If exp is out of range, z becomes ±0 or
// ±Inf.
func (z *Float) setExponent(exp int64) *Float {
	switch {
	case exp < MinExp:
		z.form, z.acc = zeroForm, -awayFromZero(z.negative)
	case exp > MaxExp:
		z.form, z.acc = infiniteForm, awayFromZero(z.negative)
	default:
		z.form, z.exp = finiteForm, int32(exp)
	}
	return z
}
