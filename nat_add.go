package karat

import "math/bits"

// Add sets z = x + y and returns z.
func (z *Nat) Add(x, y *Nat) *Nat { return z.setSum(x.limbs, y.limbs) }

func (z *Nat) setSum(x, y []uint64) *Nat {
	x, y = longerFirst(x, y)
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
	} else if len(y) == 1 { // add would spend a third of the time on calling its kernel
		addend := y[0] // which limbs may hold
		if &limbs[0] != &x[0] {
			copyLimbs(limbs, x)
		}
		carry = increment(limbs, addend)
	} else {
		carry = add(limbs, x, y)
	}
	if carry != 0 {
		limbs = withCarry(limbs)
	}
	z.limbs = limbs
	return z
}

// withCarry is append(x, 1), with a copy that can be preempted.
func withCarry(x []uint64) []uint64 {
	n := len(x)
	if n == cap(x) {
		longer := newLimbs(n + 1)[:n]
		copyLimbs(longer, x)
		x = longer
	}
	x = x[:n+1]
	x[n] = 1
	return x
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
	} else if len(y) == 1 { // as in setSum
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
