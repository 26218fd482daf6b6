package karat

import (
	"fmt"
	"math/big"
)

// A RoundingMode says how a [Float] rounds its results, and how [Int.Divide] rounds its quotient.
// It is the same type as [math/big.RoundingMode].
type RoundingMode = big.RoundingMode

// The rounding modes of a [Float]. ToNearestEven and ToNearestAway take the nearest value, and
// differ at a tie: one takes the even mantissa, and the other the greater magnitude. The rest
// always round in the direction that they name.
const (
	ToNearestEven = big.ToNearestEven
	ToNearestAway = big.ToNearestAway
	ToZero        = big.ToZero
	AwayFromZero  = big.AwayFromZero
	ToNegativeInf = big.ToNegativeInf
	ToPositiveInf = big.ToPositiveInf
)

// The rounding modes that [Int.Divide] accepts.
const (
	Trunc = ToZero
	Floor = ToNegativeInf
	Round = ToNearestEven // a tie goes to the even quotient
	Ceil  = ToPositiveInf
)

// Quo sets z = x/y, rounded toward zero as by Go's / operator, and returns z. It panics with
// "division by zero" if y is 0.
func (z *Int) Quo(x, y *Int) *Int {
	divideInts(z, nil, x, y, roundDown)
	return z
}

// Rem sets z to the remainder of [Int.Quo], and returns z. As with Go's % operator, it is 0 or has
// the sign of x. Rem panics if y is 0.
func (z *Int) Rem(x, y *Int) *Int {
	divideInts(nil, z, x, y, roundDown)
	return z
}

// QuoRem sets z = x/y, rounded toward zero, and r = x − z·y, and returns z and r. These are the
// results of [Int.Quo] and [Int.Rem], for the cost of one division. If z and r are the same
// variable, it gets the remainder. QuoRem panics if y is 0.
func (z *Int) QuoRem(x, y, r *Int) (*Int, *Int) {
	divideInts(z, r, x, y, roundDown)
	return z, r
}

// Div sets z to the Euclidean quotient of x by y, and returns z. That is the quotient which leaves
// a remainder in [0, |y|), so it can differ from [Int.Quo] if x is negative. Div panics if y is 0.
func (z *Int) Div(x, y *Int) *Int {
	divideInts(z, nil, x, y, upIf(x.negative))
	return z
}

// Mod sets z to x modulo y, in [0, |y|), and returns z. That is the remainder of [Int.Div]; unlike
// that of [Int.Rem], it is never negative. Mod panics if y is 0.
func (z *Int) Mod(x, y *Int) *Int {
	divideInts(nil, z, x, y, upIf(x.negative))
	return z
}

// DivMod sets z and m so that x = z·y + m with m in [0, |y|), and returns z and m. These are the
// results of [Int.Div] and [Int.Mod], for the cost of one division. If z and m are the same
// variable, it gets the remainder. DivMod panics if y is 0.
func (z *Int) DivMod(x, y, m *Int) (*Int, *Int) {
	divideInts(z, m, x, y, upIf(x.negative))
	return z, m
}

// Divide sets z to x/y, rounded in the given mode, and r = x − z·y, and returns z and r. Either may
// be nil if that result is not wanted. Divide panics if y is 0, or if the mode is not [Trunc],
// [Floor], [Round] or [Ceil].
func (z *Int) Divide(x, y, r *Int, mode RoundingMode) (*Int, *Int) {
	switch negative := x.negative != y.negative; mode {
	case Trunc:
		divideInts(z, r, x, y, roundDown)
	case Floor:
		divideInts(z, r, x, y, upIf(negative))
	case Ceil:
		divideInts(z, r, x, y, upIf(!negative))
	case Round:
		divideInts(z, r, x, y, roundToEven)
	default:
		panic(fmt.Sprintf("karat: Divide: unsupported rounding mode %v", mode))
	}
	return z, r
}

func upIf(up bool) rounding {
	if up {
		return roundUp
	}
	return roundDown
}

// divideInts is division with signs. If q and r are the same variable, it gets the remainder.
func divideInts(q, r, x, y *Int, mode rounding) {
	xNegative, opposite := x.negative, x.negative != y.negative
	room := divisionRoomFor(x.abs.limbs, y.abs.limbs)
	up := false
	if mode == roundDown {
		quoRem(q.magnitude(), r.magnitude(), &x.abs, &y.abs)
	} else {
		up = quoRemRounded(q.magnitude(), r.magnitude(), &x.abs, &y.abs, mode)
	}
	if q != nil && q != r {
		q.withSign(opposite).emptyIf(room == forQuotient)
	}
	if r != nil {
		r.withSign(xNegative != up).emptyIf(room == forRemainder)
	}
}

// magnitude returns a pointer to z's own magnitude, not a copy, or nil for a nil z.
func (z *Int) magnitude() *Nat {
	if z == nil {
		return nil
	}
	return &z.abs
}
