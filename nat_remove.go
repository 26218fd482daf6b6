package karat

import (
	"math/bits"

	"github.com/karat/karat/internal/core/workspace"
)

// The removal of a repeated factor.

// setWithoutFactor sets z = x/f^count for the greatest count, which it returns. Both are trimmed, and f > 1.
func (z *Nat) setWithoutFactor(x, f []uint64) (count uint64) {
	if twos := trailingZeros(f); twos == bitLen(f)-1 {
		count = trailingZeros(x) / twos
		z.setRsh(x, count*twos)
		return count
	}
	if len(x) < len(f) {
		z.setCopy(x)
		return 0
	}
	var w workspace.Stack
	if len(f) > 1 {
		x, count = withoutFactor(x, f, &w)
		z.setCopy(x)
		w.Close()
		return count
	}
	x, power, count := withoutFullPowers(x, f[0], &w)
	if power == 1 {
		z.setCopy(x)
	} else {
		z.setExactQuotient(x, []uint64{power})
	}
	w.Close()
	return count
}

// withoutFullPowers counts the factors f > 1 in a trimmed x > 0, but divides only by the greatest power
// of f in a limb, since one remainder shows any count below that power's. It returns what is left, which
// is x itself or in scratch, and the power of f that is still in it.
func withoutFullPowers(x []uint64, f uint64, w *workspace.Stack) (rest []uint64, power, count uint64) {
	full, exponent := greatestPowerInLimb(f)
	remainder := modLimb(x, full)
	if remainder == 0 {
		x, count = withoutFactor(x, []uint64{full}, w)
		count, remainder = count*exponent, modLimb(x, full)
	}
	for power = 1; remainder%f == 0; count++ {
		remainder, power = remainder/f, power*f
	}
	return x, power, count
}

// greatestPowerInLimb returns the greatest power of f > 1 that is below B, and its exponent.
func greatestPowerInLimb(f uint64) (power, exponent uint64) {
	exponent = 64 / uint64(bits.Len64(f))
	for power = powLimb(f, exponent); ; exponent++ {
		high, next := bits.Mul64(power, f)
		if high != 0 {
			return power, exponent
		}
		power = next
	}
}

// withoutFactor is setWithoutFactor for an x > 0. It returns x itself, or limbs in scratch.
func withoutFactor(x, f []uint64, w *workspace.Stack) (rest []uint64, count uint64) {
	if rest = quotientIfExact(x, f, w); rest == nil {
		return x, 0
	}
	rest, count = removeInPlace(rest, f, w)
	return rest, count + 1
}

// removeInPlace is withoutFactor in x's own limbs. If f² divides x, it removes that in the same way, and
// then at most one f is left. So it takes two divisions for each bit of the count.
func removeInPlace(x, f []uint64, w *workspace.Stack) (rest []uint64, count uint64) {
	divideBy := func(y []uint64) bool {
		mark := w.Mark()
		q := quotientIfExact(x, y, w)
		if q != nil {
			x = x[:len(q)]
			copyLimbs(x, q)
		}
		w.Release(mark)
		return q != nil
	}
	if 2*bitLen(f)-1 <= bitLen(x) {
		if square := productOf(f, f, w); divideBy(square) {
			x, count = removeInPlace(x, square, w)
			count = 2 * (count + 1)
		}
	}
	if divideBy(f) {
		count++
	}
	return x, count
}
