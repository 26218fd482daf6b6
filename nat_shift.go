package karat

import "math/bits"

// shortShiftLimbs is shortLimbs for shifts, whose kernels have more to set up.
const shortShiftLimbs = 8

// Lsh sets z = x << n and returns z.
func (z *Nat) Lsh(x *Nat, n uint) *Nat { return z.setLsh(x.limbs, uint64(n)) }

func (z *Nat) setLsh(x []uint64, n uint64) *Nat {
	if len(x) == 0 {
		return z.setZero()
	}
	if k := len(x); n < 64 && k <= shortShiftLimbs && k < cap(z.limbs) && !nearLimit(k+1) {
		limbs, out := z.limbs[:k+1], uint64(0)
		for i, limb := range x {
			limbs[i], out = limb<<n|out, limb>>1>>(^n&63)
		}
		if limbs[k] = out; out != 0 {
			k++
		}
		z.limbs = z.limbs[:k]
		return z
	}
	length := bitLen(x) + min(n, maxBits) // capped, so that it cannot wrap
	checkBits("a shift", length)
	limbs, whole := z.room(limbsFor(length)), int(n/64)
	if out := shiftLeft(limbs[whole:whole+len(x)], x, uint(n%64)); out != 0 {
		limbs[len(limbs)-1] = out
	}
	if whole > 0 {
		clearLimbs(limbs[:whole])
	}
	z.limbs = limbs
	return z
}

// Rsh sets z = x >> n and returns z.
func (z *Nat) Rsh(x *Nat, n uint) *Nat { return z.setRsh(x.limbs, uint64(n)) }

func (z *Nat) setRsh(x []uint64, n uint64) *Nat {
	if n/64 >= uint64(len(x)) || bits.UintSize == 32 && n/32 >= (bitLen(x)+31)/32 { // see emptyIf
		return z.setZero()
	}
	x = x[n/64:]
	s := uint(n % 64)
	if k := len(x); k <= shortShiftLimbs && k <= cap(z.limbs) && s != 0 {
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
