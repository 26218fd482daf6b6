package karat

import (
	"github.com/karat/karat/internal/core/short"
	"github.com/karat/karat/internal/core/sieve"
	"github.com/karat/karat/internal/core/workspace"
)

// Exact division, divisibility and repeated factors.

// QuoExact leaves an unspecified value in z unless y divides x. If it does, it sets z = x/y,
// more quickly than [Int.Quo]. It returns z, and panics with "division by zero" if y is 0.
func (z *Int) QuoExact(x, y *Int) *Int {
	a, b, negative := x.abs.limbs, y.abs.limbs, x.negative != y.negative
	if len(a) < len(b) || len(b) != 1 && len(b) <= short.MaxLimbs || len(a) == 1 {
		quoRem(&z.abs, nil, &x.abs, &y.abs)
	} else {
		z.abs.setExactQuotient(a, b)
	}
	return z.withSign(negative)
}

// DivisibleBy reports whether x is a multiple of y. Only 0 is divisible by 0.
func (x *Int) DivisibleBy(y *Int) bool {
	a, b := x.abs.limbs, y.abs.limbs
	switch {
	case len(a) < len(b) || len(b) == 0:
		return len(a) == 0
	case len(b) == 1:
		return modLimb(a, b[0]) == 0
	}
	if rows := quotientLen(a, b); rows > 0 && short.IsForKernel(kernels, len(b), rows) {
		return dividesInRegisters(nil, a, b, rows)
	}
	var w workspace.Stack
	q := quotientIfExact(a, b, &w)
	w.Close()
	return q != nil
}

// Remove sets z = x/f^k, for the greatest k for which that is an integer, and returns z and k.
// For x = 0, both are 0. It panics if f is 0, 1 or −1.
func (z *Int) Remove(x, f *Int) (*Int, uint) {
	if f.BitLen() < 2 {
		panic("karat: Remove: the factor is 0, 1 or -1")
	}
	negative, flips := x.negative, f.negative
	count := z.abs.setWithoutFactor(x.abs.limbs, f.abs.limbs)
	return z.withSign(negative != (flips && count%2 == 1)), uint(count)
}

// IsSquare reports whether x is the square of an integer. It rejects all but about one in 500 other
// numbers by their residues, without a root.
func (x *Int) IsSquare() bool {
	limbs := x.abs.limbs
	return len(limbs) == 0 || !x.negative && sieve.EndsLikeSquare(limbs[0]) && sieve.HasResiduesOfSquare(kernels, limbs) && hasExactSqrt(limbs)
}

// PerfectPower sets z so that z^k = x with the greatest k, and returns z and k. If x is no
// higher power, then k is 1 and z is x, as they are for 0, 1 and −1. z has the sign of x.
func (z *Int) PerfectPower(x *Int) (*Int, uint) {
	if x.BitLen() < 2 {
		return z.Set(x), 1
	}
	var w workspace.Stack
	negative := x.negative
	root, twos, k := perfectPower(x.abs.limbs, negative, &w)
	z.abs.setLsh(root, twos)
	w.Close()
	return z.withSign(negative), uint(k)
}

// Log returns the logarithm of |x| in a base, rounded down, or −1 if x is 0. That is one less than
// its number of digits. It panics if the base is below 2.
//
// It reads only the top limbs, unless x is so close to a power of the base that it must compute that power.
func (x *Int) Log(base uint64) int {
	if base < 2 {
		panic("karat: Log: the base is below 2")
	}
	if len(x.abs.limbs) == 0 {
		return -1
	}
	return int(floorLog(x.abs.limbs, base))
}
