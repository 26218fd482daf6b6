package karat

import (
	"fmt"
	"math/big"
	"math/bits"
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

// divideInts is quoRem with signs. If q and r are one variable, it gets r.
func divideInts(q, r, x, y *Int, mode rounding) {
	if q == r {
		q = nil
	}
	xNegative, yNegative := x.negative, y.negative
	// The commonest divisions are too short for the calls below.
	switch a, b := x.abs.limbs, y.abs.limbs; {
	case mode == roundDown && len(b) > min(len(a), 1) && inlinedCompare(a, b, compareLong) < 0:
		if r != nil {
			r.Set(x)
		}
		if q != nil {
			q.SetUint64(0)
		}
		return
	case len(a) == 1 && len(b) == 1 && mode != roundToEven && bits.UintSize == 64:
		quotient, remainder := a[0]/b[0], a[0]%b[0]
		up := mode == roundUp && remainder != 0
		if up { // b ≥ 2, so the quotient does not wrap
			quotient, remainder = quotient+1, b[0]-remainder
		}
		if q != nil {
			q.SetUint64(quotient).withSign(xNegative != yNegative).abs.emptyIf(true)
		}
		if r != nil {
			r.SetUint64(remainder).withSign(xNegative != up)
		}
		return
	case isOne(b) && len(a) > 0:
		if q != nil {
			q.Set(x).negative = xNegative != yNegative
		}
		if r != nil {
			r.SetUint64(0)
		}
		return
	}
	var quotient, remainder *Nat
	if q != nil {
		quotient = &q.abs
	}
	if r != nil {
		remainder = &r.abs
	}
	up := quoRem(quotient, remainder, x.abs.limbs, y.abs.limbs, mode)
	if q != nil {
		q.withSign(xNegative != yNegative)
	}
	if r != nil {
		r.withSign(xNegative != up)
	}
}
