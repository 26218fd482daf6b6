package karat

import (
	"github.com/karat/karat/internal/core/short"
	"github.com/karat/karat/internal/core/workspace"
)

// GCD sets z to the greatest common divisor of a and b, which is never negative, and returns z. It
// also sets the Bézout coefficients x and y, so that z = a·x + b·y. Pass nil for either one that is
// not wanted. They are the smallest possible, as the extended Euclidean algorithm gives them. If z
// is the same variable as x or y, it gets the divisor.
//
// If b is 0, then z = |a|, x is the sign of a, and y = 0. If a is 0, then z = |b|, x = 0, and y is
// the sign of b.
func (z *Int) GCD(x, y, a, b *Int) *Int {
	longer, shorter := longerFirst(a.abs.limbs, b.abs.limbs)
	if len(shorter) == 0 {
		signA, signB := int64(a.Sign()), int64(b.Sign())
		z.setCopy(false, longer)
		if x != nil && x != z {
			x.SetInt64(signA)
		}
		if y != nil && y != z {
			y.SetInt64(signB)
		}
		return z
	}
	if x == nil && y == nil {
		if g := gcdShort(new(short.GCDNumber), longer, shorter); len(g) == 1 {
			return z.SetUint64(g[0])
		} else if g != nil {
			return z.setCopy(false, g)
		}
	}
	var w workspace.Stack
	z.setGCD(x, y, a, b, &w)
	w.Close()
	return z
}

// setGCD is GCD for a and b not zero.
func (z *Int) setGCD(x, y, a, b *Int, w *workspace.Stack) {
	var (
		g, s, t    []uint64 // g = ±(s·|a| − t·|b|)
		minus      bool
		small      [3]uint64
		u, v       = a.abs.limbs, b.abs.limbs
		aNeg, bNeg = a.negative, b.negative
	)
	switch {
	case len(u) == 1 && len(v) == 1:
		small[0], small[1], small[2], minus = gcdExtendedLimb(u[0], v[0])
		g, s, t = small[:1], trim(small[1:2]), trim(small[2:])
	case x == nil && y == nil:
		g = gcd(u, v, w)
	case isOne(u):
		small[0] = 1
		g, s = small[:1], small[:1]
	case isOne(v):
		small[0] = 1
		g, t, minus = small[:1], small[:1], true
	case len(v) == 1:
		small[0], small[1], t, minus = gcdExtendedByLimb(u, v[0], w)
		g, s = small[:1], trim(small[1:2])
	case len(u) == 1:
		small[0], small[1], s, minus = gcdExtendedByLimb(v, u[0], w)
		g, t, minus = small[:1], trim(small[1:2]), !minus
	case len(u) < len(v) && y != nil:
		// The cofactor of the longer number is the short one, and so the cheaper to track.
		if g, t, minus = gcdExtended(v, u, w); x != nil {
			s = otherCofactor(g, t, minus, v, u, w)
		}
		minus = !minus
	default:
		if g, s, minus = gcdExtended(u, v, w); y != nil {
			t = otherCofactor(g, s, minus, u, v, w)
		}
	}
	// Only g can still share storage with an operand, so it goes first.
	z.setCopy(false, g)
	if x != nil && x != z {
		x.setCopy(minus != aNeg, s)
	}
	if y != nil && y != z {
		y.setCopy(minus == bNeg, t).emptyIf(true)
	}
}

// LCM sets z to the least common multiple of x and y, which is never negative and
// is 0 if either is, and returns z.
func (z *Int) LCM(x, y *Int) *Int {
	long, short := longerFirst(x.abs.limbs, y.abs.limbs)
	if len(short) == 0 {
		return z.SetUint64(0)
	}
	var w workspace.Stack
	factor, _ := divMod(short, gcd(long, short, &w), &w)
	z.abs.Mul(&Nat{long}, &Nat{factor})
	w.Close()
	return z.withSign(false)
}

// ModInverse sets z to the number in [0, |n|) for which z·g ≡ 1 modulo n, and returns z. If g and n
// have a common factor, there is none: it returns nil and leaves z unchanged.
//
// For n = 0 it follows math/big: g = 1 gives 1, a negative g panics with "division by zero", and
// any other g gives nil.
func (z *Int) ModInverse(g, n *Int) *Int {
	a, m := g.abs.limbs, n.abs.limbs
	switch {
	case len(m) == 0 && g.negative:
		panic(divisionByZero)
	case len(m) == 0 && isOne(a):
		return z.SetUint64(1)
	case isOne(m):
		return z.SetUint64(0)
	case len(m) == 0 || len(a) == 0:
		return nil
	case isOne(a) && !g.negative:
		return z.SetUint64(1)
	case len(m) == 1:
		divisor, s, _, minus := gcdExtendedLimb(modLimb(a, m[0]), m[0])
		if divisor != 1 {
			return nil
		}
		if minus != g.negative {
			s = m[0] - s
		}
		return z.SetUint64(s)
	}
	var w workspace.Stack
	defer w.Close()
	inverse := inverseModulo(g.negative, a, m, &w)
	if inverse == nil {
		return nil
	}
	return z.setCopy(false, inverse)
}

// Jacobi returns the Jacobi symbol (x/y), which is +1, -1 or 0. It panics if y is
// even. For a negative y it is (x/|y|), negated if x is negative too.
func Jacobi(x, y *Int) int {
	if bitAt(y.abs.limbs, 0) == 0 {
		panic("karat: invalid 2nd argument to Jacobi: need an odd integer")
	}
	return Kronecker(x, y)
}

// Kronecker returns the Kronecker symbol (x/y), which extends [Jacobi] to any y. (x/2) is 0 for an even x,
// +1 for x = ±1 modulo 8, and otherwise -1. (x/0) is +1 for x = ±1, and otherwise 0.
func Kronecker(x, y *Int) int {
	var w workspace.Stack
	a, b, symbol := x.abs.limbs, y.abs.limbs, 1
	if bitAt(b, 0) == 0 {
		switch twos := trailingZeros(b); {
		case len(b) == 0 && isOne(a):
			return 1
		case len(b) == 0 || bitAt(a, 0) == 0:
			return 0
		case len(b) <= len(short.GCDNumber{}):
			var odd short.GCDNumber
			setOddPart(&odd, b)
			b, symbol = trim(odd[:]), symbolOfTwos(twos, a[0])
		default:
			b, symbol = shiftedDown(b, twos, &w), symbolOfTwos(twos, a[0])
		}
	}
	if x.negative && (b[0]%4 == 3) != y.negative { // (−1/b) = −1 for b = 3 modulo 4
		symbol = -symbol
	}
	symbol *= jacobi(a, b, &w)
	w.Close()
	return symbol
}
