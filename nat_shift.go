package karat

import "math/bits"

// shortShiftLimbs is shortLimbs for shifts, whose kernels have more to set up.
const shortShiftLimbs = 8

// Lsh sets z = x << n and returns z.
func (z *Nat) Lsh(x *Nat, n uint) *Nat { return z.setLsh(x.limbs, uint64(n)) }

func (z *Nat) setLsh(x []uint64, n uint64) *Nat {
	k, whole := len(x), int(n/64%maxKernelLimbs)
	if k == 0 || n == 0 {
		return z.setCopy(x)
	}
	if n >= 64*maxKernelLimbs || k+whole >= min(cap(z.limbs), maxKernelLimbs) || nearLimit(k+whole+1) {
		if k == 1 && n <= uint64(bits.LeadingZeros64(x[0])) { // z may never need a second limb
			return z.SetUint64(x[0] << n)
		}
		return z.setLongLsh(x, n)
	}
	limbs, up := z.limbs[whole:whole+k+1], uint(n%64)
	switch {
	case k == 1:
		limbs[0], limbs[1] = x[0]<<up, x[0]>>1>>(^up&63)
	case up == 0:
		copy(limbs, x)
		limbs[k] = 0
	case k <= shortShiftLimbs:
		// One rotation serves as two shifts, whose counts would take turns in one register.
		above, passed, upper := uint64(0), uint64(1)<<up-1, limbs[1:][:k]
		for i := k - 1; i >= 0; i-- { // from the top down, since z may be x
			turned := bits.RotateLeft64(x[i], int(up))
			upper[i], above = above|turned&passed, turned&^passed
		}
		limbs[0] = above
	default:
		limbs[k] = lshVU(limbs[:k], x, up)
	}
	if limbs[k] != 0 {
		k++
	}
	if z.limbs = z.limbs[:whole+k]; whole == 1 {
		z.limbs[0] = 0
	} else if whole > 1 {
		clear(z.limbs[:whole])
	}
	return z
}

// setLongLsh is setLsh for an x > 0, whatever the lengths and z's room.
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
	x = x[n/64:]
	s := uint(n % 64)
	if s == 0 {
		return z.setCopy(x)
	}
	if k := len(x); k <= shortShiftLimbs && k <= cap(z.limbs) {
		limbs, low := z.limbs[:k], x[0]>>s
		for i, limb := range x[1:] {
			limbs[i], low = low|limb<<(-s&63), limb>>s
		}
		if limbs[k-1] = low; low == 0 {
			k = len(trim(limbs))
		}
		z.limbs = z.limbs[:k]
		return z
	}
	limbs := z.room(len(x))
	shiftRight(limbs, x, s)
	z.limbs = trim(limbs)
	return z
}

// setShifted sets z = x << n, or refuses in the name of an operation.
func (z *Nat) setShifted(operation string, x []uint64, n uint64) {
	checkBits(operation, bitLen(x)+n)
	z.setLsh(x, n)
}
