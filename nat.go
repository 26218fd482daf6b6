package karat

import "math/bits"

// A Nat is a natural number of any size up to MaxBits. The zero value is 0.
//
// Copy a Nat with [Nat.Set]: an assignment would share its storage.
type Nat struct {
	limbs []uint64 // little-endian and trimmed
}

// NewNat returns a new Nat with the value x.
func NewNat(x uint64) *Nat {
	// This inlines, so a short-lived value stays on the caller's stack.
	var limbs []uint64
	if x != 0 {
		limbs = []uint64{x}
	}
	return &Nat{limbs}
}

// room returns n limbs of unknown content for z's next value: its own storage
// if that is large enough. z keeps its value until they are written.
func (z *Nat) room(n int) []uint64 {
	if n <= cap(z.limbs) {
		return z.limbs[:n]
	}
	return newLimbs(n)
}

// newLimbs leaves a little to grow into, except for the many values that never
// pass one limb.
func newLimbs(n int) []uint64 {
	if n == 1 {
		return make([]uint64, 1)
	}
	return make([]uint64, n, n+4)
}

// setCopy sets z to a copy of the trimmed x.
func (z *Nat) setCopy(x []uint64) *Nat {
	switch n := len(x); {
	case n > cap(z.limbs) || n > maxKernelLimbs:
		return z.setLongCopy(x)
	case n > shortLimbs || n == 0:
		z.limbs = z.limbs[:n]
		copy(z.limbs, x)
	default:
		// Four moves, some of them twice, with no loop and no call.
		z.limbs = z.limbs[:n]
		to, a, b := z.limbs[:n], uint(n-1)/2, uint(n)/2
		to[0], to[a], to[b], to[n-1] = x[0], x[a], x[b], x[n-1]
	}
	return z
}

// setLongCopy is apart from setCopy, so that the common case saves no registers.
func (z *Nat) setLongCopy(x []uint64) *Nat {
	limbs := z.room(len(x))
	copyLimbs(limbs, x)
	z.limbs = limbs
	return z
}

func (z *Nat) setZero() *Nat {
	z.limbs = z.limbs[:0]
	return z
}

// setTwoLimbs sets z = high·B + low.
func (z *Nat) setTwoLimbs(high, low uint64) *Nat {
	if high == 0 {
		return z.SetUint64(low)
	}
	limbs := z.room(2)
	limbs[0], limbs[1] = low, high
	z.limbs = limbs
	return z
}

// Set sets z = x and returns z.
func (z *Nat) Set(x *Nat) *Nat {
	if z == x {
		return z
	}
	return z.setCopy(x.limbs)
}

// SetUint64 sets z = x and returns z.
func (z *Nat) SetUint64(x uint64) *Nat {
	if x == 0 {
		return z.setZero()
	}
	z.limbs = append(z.limbs[:0], x)
	return z
}

// SetLimbs sets z to the little-endian limbs and returns z. It takes the slice
// over, with its spare capacity, and does not copy it. So while z is the result
// of an operation, no operand but z itself may lie in that storage.
func (z *Nat) SetLimbs(limbs []uint64) *Nat {
	limbs = trim(limbs)
	checkBits("SetLimbs", bitLen(limbs))
	z.limbs = limbs
	return z
}

// Limbs returns the little-endian limbs of x, with no leading zero. They share
// storage with x.
func (x *Nat) Limbs() []uint64 { return x.limbs }

// BitLen returns the length of x in bits. That of 0 is 0.
func (x *Nat) BitLen() int { return int(bitLen(x.limbs)) }

// Cmp returns -1, 0 or +1 as x is less than, equal to or greater than y.
func (x *Nat) Cmp(y *Nat) int { return compare(x.limbs, y.limbs) }

// shortLimbs is the length up to which a loop in Go beats the call of a kernel.
const shortLimbs = 4

// Add sets z = x + y and returns z.
func (z *Nat) Add(x, y *Nat) *Nat { return z.setSum(x.limbs, y.limbs) }

func (z *Nat) setSum(x, y []uint64) *Nat {
	if len(x) < len(y) {
		x, y = y, x
	}
	n := len(x)
	if nearLimit(n + 1) {
		checkSum(x, y)
	}
	limbs := z.limbs
	if n > cap(limbs) {
		limbs = newLimbs(n + 1)
	}
	limbs = limbs[:n]
	var carry uint64
	if n <= shortLimbs {
		for i, limb := range x {
			limbs[i], carry = bits.Add64(limb, limbAt(y, i), carry)
		}
	} else if len(y) == n {
		carry = addVV(limbs, x, y)
	} else if len(y) == 1 {
		addend := y[0] // which limbs may hold
		if &limbs[0] != &x[0] {
			copyLimbs(limbs, x)
		}
		carry = increment(limbs, addend)
	} else {
		carry = add(limbs, x, y)
	}
	if carry != 0 {
		if n == cap(limbs) {
			longer := newLimbs(n + 1)[:n]
			copyLimbs(longer, limbs)
			limbs = longer
		}
		limbs = limbs[:n+1]
		limbs[n] = carry
	}
	z.limbs = limbs
	return z
}

// setSuccessor sets z = x + 1.
func (z *Nat) setSuccessor(x []uint64) { z.setSum(x, []uint64{1}) }

// Sub sets z = x − y and returns z. If x < y, it panics with [ErrNegative].
func (z *Nat) Sub(x, y *Nat) *Nat {
	if compare(x.limbs, y.limbs) < 0 {
		panic(ErrNegative)
	}
	return z.setDifference(x.limbs, y.limbs)
}

// setDifference sets z = x − y, for x ≥ y.
func (z *Nat) setDifference(x, y []uint64) *Nat {
	limbs := z.room(len(x))
	if len(x) <= shortLimbs {
		var borrow uint64
		for i, limb := range x {
			limbs[i], borrow = bits.Sub64(limb, limbAt(y, i), borrow)
		}
	} else if len(y) == len(x) {
		subVV(limbs, x, y)
	} else if len(y) == 1 {
		subtrahend := y[0] // which limbs may hold
		if &limbs[0] != &x[0] {
			copyLimbs(limbs, x)
		}
		decrement(limbs, subtrahend)
	} else {
		sub(limbs, x, y)
	}
	z.limbs = trim(limbs)
	return z
}

// shortShiftLimbs is shortLimbs for shifts, whose kernels have more to set up.
const shortShiftLimbs = 8

// Lsh sets z = x << n and returns z.
func (z *Nat) Lsh(x *Nat, n uint) *Nat { return z.setLsh(x.limbs, uint64(n)) }

func (z *Nat) setLsh(x []uint64, n uint64) *Nat {
	if len(x) == 0 {
		return z.setZero()
	}
	if k := len(x); n < 64 && k <= shortShiftLimbs && k < cap(z.limbs) {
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
	if n/64 >= uint64(len(x)) {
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
