package karat

import (
	"fmt"
	"math/big"
)

// A RoundingMode says how [Int.Divide] rounds its quotient.
type RoundingMode = big.RoundingMode

// The rounding modes of math/big.
const (
	ToNearestEven = big.ToNearestEven
	ToNearestAway = big.ToNearestAway
	ToZero        = big.ToZero
	AwayFromZero  = big.AwayFromZero
	ToNegativeInf = big.ToNegativeInf
	ToPositiveInf = big.ToPositiveInf
)

// The modes that [Int.Divide] takes.
const (
	Trunc = ToZero
	Floor = ToNegativeInf
	Round = ToNearestEven // a tie goes to the even quotient
	Ceil  = ToPositiveInf
)

// Quo sets z = x/y, rounded toward zero as by Go's / operator, and returns z. Like
// every division, it panics with "division by zero" if y is 0.
func (z *Int) Quo(x, y *Int) *Int {
	divideInts(z, nil, x, y, roundDown)
	return z
}

// Rem sets z to the remainder of [Int.Quo], which has the sign of x, and returns z.
func (z *Int) Rem(x, y *Int) *Int {
	divideInts(nil, z, x, y, roundDown)
	return z
}

// QuoRem sets z as [Int.Quo] does and r as [Int.Rem] does, and returns z and r.
func (z *Int) QuoRem(x, y, r *Int) (*Int, *Int) {
	divideInts(z, r, x, y, roundDown)
	return z, r
}

// Div sets z to the Euclidean quotient x/y, the one that leaves a remainder in
// [0, |y|), and returns z.
func (z *Int) Div(x, y *Int) *Int {
	divideInts(z, nil, x, y, upIf(x.negative))
	return z
}

// Mod sets z to the remainder of [Int.Div], which is never negative, and returns z.
func (z *Int) Mod(x, y *Int) *Int {
	divideInts(nil, z, x, y, upIf(x.negative))
	return z
}

// DivMod sets z as [Int.Div] does and m as [Int.Mod] does, and returns z and m.
func (z *Int) DivMod(x, y, m *Int) (*Int, *Int) {
	divideInts(z, m, x, y, upIf(x.negative))
	return z, m
}

// Divide sets z to x/y, rounded as the mode says, and r to x − z·y. It returns z
// and r. Either may be nil, if it is not wanted. The mode is [Trunc], [Floor],
// [Round] or [Ceil]; another panics.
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

// divideInts is division with signs. If q and r are one variable, it gets r.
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

// magnitude returns z's own |z|, or nil for a nil z.
func (z *Int) magnitude() *Nat {
	if z == nil {
		return nil
	}
	return &z.abs
}
