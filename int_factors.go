package karat

import (
	"github.com/karat/karat/internal/core/short"
	"github.com/karat/karat/internal/core/sieve"
	"github.com/karat/karat/internal/core/workspace"
)

// Exact division, divisibility and repeated factors.

// QuoExact sets z = x/y, for a y that is known to divide x, and returns z. It is faster than
// [Int.Quo], but if y does not divide x, the value of z is unspecified. It panics with "division by
// zero" if y is 0.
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

// Remove divides x by the factor f as many times as it can. It sets z = x/f^k, for the greatest k
// that leaves an integer, and returns z and k. If x is 0, both are 0. Remove panics if f is 0, 1 or
// −1.
func (z *Int) Remove(x, f *Int) (*Int, uint) {
	if f.BitLen() < 2 {
		panic("karat: Remove: the factor is 0, 1 or -1")
	}
	negative, flips := x.negative, f.negative
	count := z.abs.setWithoutFactor(x.abs.limbs, f.abs.limbs)
	return z.withSign(negative != (flips && count%2 == 1)), uint(count)
}

// IsSquare reports whether x is the square of an integer. It is usually much faster than
// [Int.Sqrt], since a test of residues rules out all but about one in 500 non-squares.
func (x *Int) IsSquare() bool {
	limbs := x.abs.limbs
	return len(limbs) == 0 || !x.negative && sieve.EndsLikeSquare(limbs[0]) && sieve.HasResiduesOfSquare(kernels, limbs) && hasExactSqrt(limbs)
}

// PerfectPower finds the greatest k for which x is the k-th power of an integer. It sets z to that
// integer, which has the sign of x, and returns z and k. If x is not a perfect power, or is 0, 1 or
// −1, then z = x and k = 1.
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

// Log returns the logarithm of |x| in the given base, rounded down, or −1 if x is 0. For any other
// x, that is one less than its number of digits. Log panics if the base is below 2.
//
// It looks only at the leading bits of x, unless x is so close to a power of the base that it must
// compute that power.
func (x *Int) Log(base uint64) int {
	if base < 2 {
		panic("karat: Log: the base is below 2")
	}
	if len(x.abs.limbs) == 0 {
		return -1
	}
	return int(floorLog(x.abs.limbs, base))
}
