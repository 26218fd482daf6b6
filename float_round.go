package karat

import (
	"math/bits"

	"github.com/karat/karat/internal/core/workspace"
)

// Rounding. Every Float result passes through setRounded once.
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

// top returns the place above x's limbs. For a normalised x, 2^(top−1) ≤ x < 2^top.
func (x dyadic) top() int64 { return x.exponent + 64*int64(len(x.m)) }

// withoutLowZeros returns the same number with no zero limb at its low end.
func (x dyadic) withoutLowZeros() dyadic {
	zeros := lowZeroLimbs(x.m)
	return dyadic{x.m[zeros:], x.exponent + 64*int64(zeros)}
}

// normalised returns the same number in as many limbs of scratch.
func (x dyadic) normalised(w *workspace.Stack) dyadic {
	shift := -bitLen(x.m) % 64
	return dyadic{shiftedUp(x.m, shift, w), x.exponent - int64(shift)}
}

// longPrec is the precision above which a short result is kept short: it ends in no zero limb,
// and an operation looks for it before working out every bit. Up to here a result costs
// microseconds, and its mantissa has the length of math/big's, which shows in its gob.
const longPrec = 1 << 16

// limbsToRound returns the number of limbs that hold prec + 2 bits.
func limbsToRound(prec uint32) int { return limbsFor(uint64(prec) + 2) }

// setRounded sets z to ±x, rounded to prec > 0 bits in z's mode. x may start at z's mantissa.
// It need not be normalised. Lengths are in limbs and exponents in an int64, so none wraps.
func (z *Float) setRounded(negative bool, x dyadic, prec uint32) *Float {
	m := x.m
	n := min(len(m), limbsFor(uint64(prec)))
	cut, shift := len(m)-n, uint(bits.LeadingZeros64(m[len(m)-1]))&63

	// low is the lowest limb of the result, and rest what follows its last place, as a fraction
	// of a unit there. Only the top bit of rest counts, and whether any other is set.
	low, rest, unit := m[cut]<<shift, uint64(0), uint64(1)
	if cut > 0 {
		low, rest = low|m[cut-1]>>1>>(63-shift), m[cut-1]<<shift
		if len(trim(m[:cut-1])) > 0 {
			rest |= 1
		}
	}
	if 64*uint64(n) > uint64(prec) {
		unit, rest = 1<<(-prec%64), low<<(prec%64)|min(rest, 1)
		low &= -unit
	}
	acc, up := Exact, false
	if rest != 0 {
		up = roundsAway(z.mode, negative, rest, low&unit != 0)
		if acc = awayFromZero(negative); !up {
			acc = -acc
		}
	}

	limbs, top := z.mant.room(n), x.top()-int64(shift)
	if n <= shortShiftLimbs {
		kept := m[cut:][:len(limbs)]
		for i, below := 1, kept[0]; i < len(kept); i++ {
			limbs[i], below = kept[i]<<shift|below>>1>>(63-shift), kept[i]
		}
	} else if cut > 0 && overlap(limbs, m) { // a left shift cannot also move its limbs down
		copyLimbs(limbs, m[cut:])
		shiftLeft(limbs, limbs, shift)
	} else {
		shiftLeft(limbs, m[cut:], shift)
	}
	if limbs[0] = low; up && increment(limbs, unit) != 0 {
		limbs[n-1], top = 1<<63, top+1
	}
	if limbs[0] == 0 && prec > longPrec {
		short := limbs[lowZeroLimbs(limbs):]
		limbs = limbs[:len(short)]
		copyLimbs(limbs, short)
	}
	z.prec, z.acc, z.negative, z.mant.limbs = prec, acc, negative, limbs
	return z.setExponent(top)
}

// roundsAway reports whether a magnitude is rounded up. It has rest/2^64 > 0 of a unit after
// its last place.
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
	panic("karat: a Float has an invalid RoundingMode")
}

// awayFromZero returns the accuracy of a result whose magnitude is too great.
func awayFromZero(negative bool) Accuracy {
	if negative {
		return Below
	}
	return Above
}

// setExponent completes a z that has its sign and mantissa. Out of range it becomes ±0 or ±Inf.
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
