package karat

import (
	"github.com/karat/karat/internal/core/short"
	"github.com/karat/karat/internal/core/storage"
)

// Lsh sets z = x << n, which is x·2^n, and returns z. It panics with [ErrTooLarge] if that would be
// longer than [MaxBits].
func (z *Nat) Lsh(x *Nat, n uint) *Nat { return z.setLsh(x.limbs, uint64(n)) }

// setLsh sets z = x << n. It leaves to setLongLsh what must be preemptible, or is near the size limit.
func (z *Nat) setLsh(x []uint64, n uint64) *Nat {
	k, whole, up := len(x), int(n/64%maxKernelLimbs), uint(n%64)
	if k == 0 || n == 0 {
		return z.setCopy(x)
	}
	if n >= 64*maxKernelLimbs || k+whole >= maxKernelLimbs || nearLimit(k+whole+1) {
		return z.setLongLsh(x, n)
	}
	out := x[k-1] >> 1 >> (^up & 63)
	length := whole + k + int(min(out, 1))
	if length > cap(z.limbs) {
		z.limbs = storage.New(max(length, growingLimbs), cap(z.limbs))
	}
	z.limbs = z.limbs[:length]
	switch shifted := z.limbs[whole : whole+k]; {
	case k == 1:
		shifted[0] = x[0] << up
	case up == 0:
		copy(shifted, x)
	case k <= short.MaxLimbs:
		short.ShiftLeft(shifted, x, up)
	default:
		lshVU(shifted, x, up)
	}
	if out != 0 {
		z.limbs[length-1] = out
	}
	if whole == 1 {
		z.limbs[0] = 0
	} else if whole > 1 {
		clear(z.limbs[:whole])
	}
	return z
}

func (z *Nat) setLongLsh(x []uint64, n uint64) *Nat {
	length := bitLen(x) + min(n, maxBits) // capped, so that it cannot wrap
	checkBits("a shift", length)
	limbs, whole := z.room(limbsFor(length)), int(n/64)
	if out := shiftLeft(limbs[whole:whole+len(x)], x, uint(n%64)); out != 0 {
		limbs[len(limbs)-1] = out
	}
	if whole > 0 && len(limbs) <= cap(z.limbs) { // new limbs are clear
		clearLimbs(limbs[:whole])
	}
	z.limbs = limbs
	return z
}

// Rsh sets z = x >> n and returns z.
func (z *Nat) Rsh(x *Nat, n uint) *Nat { return z.setRsh(x.limbs, uint64(n)) }

func (z *Nat) setRsh(x []uint64, n uint64) *Nat {
	if n/64 >= uint64(len(x)) {
		return z.setZero()
	}
	if x = x[n/64:]; n%64 == 0 {
		return z.setCopy(x)
	}
	switch limbs, down := z.resize(len(x)), uint(n%64); {
	case len(x) == 1:
		limbs[0] = x[0] >> down
	case len(x) <= short.MaxLimbs:
		short.ShiftRight(limbs, x, down)
	default:
		shiftRight(limbs, x, down)
	}
	z.trim()
	return z
}

// setShifted sets z = x << n. If that is too long, it panics with an ErrTooLarge that names the
// operation.
func (z *Nat) setShifted(operation string, x []uint64, n uint64) {
	checkBits(operation, bitLen(x)+n)
	z.setLsh(x, n)
}
