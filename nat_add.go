package karat

import "math/bits"

// Add sets z = x + y and returns z.
func (z *Nat) Add(x, y *Nat) *Nat { return z.setSum(x.limbs, y.limbs) }

func (z *Nat) setSum(x, y []uint64) *Nat {
	x, y = longerFirst(x, y)
	n, k := len(x), len(y)
	if k == 0 {
		return z.setCopy(x)
	}
	if nearLimit(n + 1) {
		checkSum(x, y)
	}
	limbs := z.limbs
	if n > cap(limbs) {
		limbs = newLimbs(n + 1)
	}
	limbs = limbs[:n]
	var carry uint64
	if k <= shortLimbs {
		for i, limb := range y {
			limbs[i], carry = bits.Add64(x[i], limb, carry)
		}
	} else {
		carry = addVV(limbs[:k], x, y)
	}
	switch {
	case n-k <= shortLimbs:
		for i := k; i < n; i++ {
			limbs[i], carry = bits.Add64(x[i], carry, 0)
		}
	case x[k]+carry < carry:
		carry = passCarry(limbs[k:], x[k:], carry, 1)
	default:
		limbs[k], carry = x[k]+carry, 0
		if &limbs[0] != &x[0] {
			copyLimbs(limbs[k+1:], x[k+1:])
		}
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
	n, k := len(x), len(y)
	if k == 0 {
		return z.setCopy(x)
	}
	limbs := z.room(n)
	var borrow uint64
	if k <= shortLimbs {
		for i, limb := range y {
			limbs[i], borrow = bits.Sub64(x[i], limb, borrow)
		}
	} else {
		borrow = subVV(limbs[:k], x, y)
	}
	switch {
	case n-k <= shortLimbs:
		for i := k; i < n; i++ {
			limbs[i], borrow = bits.Sub64(x[i], borrow, 0)
		}
	case x[k] < borrow:
		passCarry(limbs[k:], x[k:], borrow, allOnes)
	default:
		limbs[k] = x[k] - borrow
		if &limbs[0] != &x[0] {
			copyLimbs(limbs[k+1:], x[k+1:])
		}
	}
	z.limbs = trim(limbs)
	return z
}
