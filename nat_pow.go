package karat

import (
	"math/bits"

	"github.com/karat/karat/internal/core/short"
	"github.com/karat/karat/internal/core/workspace"
)

// Pow sets z = x^n and returns z. 0^0 is 1. It panics with [ErrTooLarge] if the power would be
// longer than [MaxBits].
func (z *Nat) Pow(x *Nat, n uint64) *Nat {
	switch length := bitLen(x.limbs); {
	case n == 0:
		return z.SetUint64(1)
	case n == 1 || length <= 1:
		return z.Set(x)
	case length == 4 && x.limbs[0] == 10 && n <= short.MaxPowerOfTen && 4*n <= maxBits:
		return z.setCopy(short.PowerOfTen(int(n)))
	case n <= 64 && n*length <= 64:
		return z.SetUint64(powLimb(x.limbs[0], n))
	case n == 2 && 2*length <= maxBits:
		return z.Mul(x, x)
	case n <= shortPowerBits && n*length <= shortPowerBits:
		return z.setShortPower(x.limbs, n)
	case powerSurelyPasses(maxBits, x.limbs, n):
		panic(tooLarge("a power"))
	}
	var w workspace.Stack
	odd, twos := oddPower(x.limbs, n, &w)
	z.setShifted("a power", odd, twos)
	w.Close()
	return z
}

// powerSurelyPasses is surelyPasses for x^n, where x > 1. It is exact if x is a power of two.
func powerSurelyPasses(limit uint64, x []uint64, n uint64) bool {
	least := bitLen(x) - 1 // x^n ≥ 2^(n·least)
	return n > limit/least || n*least >= limit || surelyPasses(limit, float64(n)*log2(x))
}

// oddPower returns x^n as odd·2^twos, in scratch.
func oddPower(x []uint64, n uint64, w *workspace.Stack) (odd []uint64, twos uint64) {
	twos = trailingZeros(x)
	return powLimbs(shiftedDown(x, twos, w), n, w), twos * n
}

// shortPowerBits is the greatest length of a power that is computed on the stack.
const shortPowerBits = 1024

// setShortPower sets z = x^n, for a power of at most shortPowerBits. It is powLimbs without the
// workspace or the estimate of the length.
func (z *Nat) setShortPower(x []uint64, n uint64) *Nat {
	var room [2][shortPowerBits/64 + 2]uint64
	power := x
	for i := bits.Len64(n) - 2; i >= 0; i-- {
		square := room[0][:2*len(power)]
		sqrBasecase(square, power)
		square = trim(square)
		if n>>i&1 != 0 {
			power = room[1][:len(square)+len(x)]
			mulBasecase(power, square, x)
			power = trim(power)
		} else {
			power = room[1][:copy(room[1][:], square)]
		}
	}
	checkBits("a power", bitLen(power))
	return z.setCopy(power)
}

// powLimb returns x^n modulo B.
func powLimb(x, n uint64) uint64 {
	power := uint64(1)
	for ; n > 0; n >>= 1 {
		if n&1 != 0 {
			power *= x
		}
		x *= x
	}
	return power
}

// powLimbs returns x^n in scratch, for a trimmed x > 0 and n > 0. It goes from
// the top bit of n down, so that the factor beside each square stays short.
func powLimbs(x []uint64, n uint64, w *workspace.Stack) []uint64 {
	// The estimate errs by far less than a limb, and an untrimmed product has at
	// most one limb to spare.
	size := int(float64(n)*log2(x)/64) + 3
	power, spare := w.Take(size)[:len(x)], w.Take(size)
	copyLimbs(power, x)
	multiplyBy := func(factor []uint64) {
		product := spare[:len(power)+len(factor)]
		mul(product, power, factor, w)
		power, spare = trim(product), power
	}
	for i := bits.Len64(n) - 2; i >= 0; i-- {
		multiplyBy(power)
		if n>>i&1 != 0 {
			multiplyBy(x)
		}
	}
	return power
}
