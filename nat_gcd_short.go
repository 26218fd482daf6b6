package karat

import (
	"cmp"
	"math/bits"

	"github.com/karat/karat/internal/core/short"
	"github.com/karat/karat/internal/core/workspace"
)

// The short cases of GCD, in which the numbers fit in registers.

// gcdShort returns the GCD of trimmed x and y above 0, in g. It returns nil unless they are a short
// case: both of up to short.GCDLimbs, or either of one limb.
func gcdShort(g *short.GCDNumber, x, y []uint64) []uint64 {
	switch x, y = longerFirst(x, y); {
	case len(y) == 1:
		g[0] = gcdByLimb(x, y[0])
		return g[:1]
	case len(x) > short.GCDLimbs(kernels):
		return nil
	}
	a, b := new(short.GCDNumber), g
	twos := min(setOddPart(a, x), setOddPart(b, y))
	for {
		if x, y = trim(a[:]), trim(b[:]); len(x) == len(y) && len(y) > 1 {
			short.BinaryGCDSteps(kernels, a, b)
			x, y = trim(a[:]), trim(b[:])
		}
		if compare(x, y) < 0 {
			a, b, x, y = b, a, y, x
		}
		// One step of Euclid's algorithm gets past the cases at which Stein's binary steps stop.
		if len(y) == 1 {
			y[0] = gcdByLimb(x, y[0])
			break
		}
		short.Divide(kernels, nil, x[:len(y)], x, y, quotientLen(x, y))
		if x = trim(x[:len(y)]); len(x) == 0 {
			break
		}
		setOddPart(a, x)
	}

	// The GCD is no longer than an operand, so no bit leaves g.
	if *g = *b; twos > 0 {
		whole := int(twos / 64)
		short.ShiftLeft(g[whole:], g[:len(g)-whole], uint(twos%64))
		clear(g[:whole])
	}
	return trim(g[:])
}

// setOddPart sets z to x > 0 without its factors of two, and returns their count. x may be in z.
func setOddPart(z *short.GCDNumber, x []uint64) (twos uint64) {
	twos = trailingZeros(x)
	x = x[twos/64:]
	short.ShiftRight(z[:], x, uint(twos%64))
	for i := len(z) - 1; i >= len(x); i-- {
		z[i] = 0
	}
	return twos
}

// gcdByLimb is gcdLimb for an a of any length.
func gcdByLimb(a []uint64, b uint64) uint64 {
	if len(a) == 1 {
		return gcdLimb(a[0], b)
	}
	return gcdLimb(cmp.Or(modLimb(a, b), b), b)
}

// gcdLimb is Stein's binary algorithm, for a and b not zero. That takes a step for each bit or two,
// however simple their ratio is. So Euclid's steps come first: two, which cost about what they
// save, and then any whose quotient is long.
func gcdLimb(a, b uint64) uint64 {
	if a&(a-1) == 0 || b&(b-1) == 0 { // a power of two, such as a float's denominator
		return (a | b) & -(a | b)
	}
	a, b = max(a, b), min(a, b)
	for steps := 0; steps < 2 || a>>8 > b; steps++ {
		if a, b = b, a%b; b == 0 {
			return a
		}
	}
	twos := bits.TrailingZeros64(a | b)
	a >>= bits.TrailingZeros64(a) & 63
	b >>= bits.TrailingZeros64(b) & 63
	for a, b = min(a, b), max(a, b); a != b && a != 1; {
		zeros := bits.TrailingZeros64(a - b)
		a, b = (max(a, b)-min(a, b))>>(zeros&63), min(a, b)
	}
	return a << twos
}

// gcdExtendedLimb returns g = s·a − t·b, or if negative its opposite, for b
// not zero. As s ≤ b/g and t ≤ a/g, nothing overflows.
func gcdExtendedLimb(a, b uint64) (g, s, t uint64, negative bool) {
	sa, ta, sb, tb := uint64(1), uint64(0), uint64(0), uint64(1)
	for {
		q := a / b
		if a -= q * b; a == 0 {
			return b, sb, tb, true
		}
		sa, ta = sa+q*sb, ta+q*tb
		q = b / a
		if b -= q * a; b == 0 {
			return a, sa, ta, false
		}
		sb, tb = sb+q*sa, tb+q*ta
	}
}

// gcdExtendedByLimb is gcdExtendedLimb for a longer a. With a = q·b + r, the cofactor of b
// grows by s·q.
func gcdExtendedByLimb(a []uint64, b uint64, w *workspace.Stack) (g, s uint64, t []uint64, negative bool) {
	t = w.Take(len(a) + 1)
	q := t[:len(a)]
	g, s, low, negative := gcdExtendedLimb(divLimb(q, a, b), b)
	t[len(a)] = mulAddVWW(q, q, s, low)
	return g, s, trim(t), negative
}
