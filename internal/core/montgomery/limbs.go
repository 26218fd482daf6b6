package montgomery

import (
	"math/bits"

	"github.com/karat/karat/internal/core/preempt"
)

// Constant-time arithmetic on limbs. A mask is zero or all ones. Operands are at
// least as long as z.

// extend sets z = x, for len(z) ≥ len(x).
func extend(z, x []uint64) {
	preempt.Copy(z[:len(x)], x)
	preempt.Clear(z[len(x):])
}

// wipe clears temporaries that held a secret. The compiler could drop a store to a dead
// variable, if it saw one.
//
//go:noinline
func wipe(temporaries ...[]uint64) {
	for _, t := range temporaries {
		preempt.Clear(t)
	}
}

func add(z, x, y []uint64) (carry uint64) {
	x, y = x[:len(z)], y[:len(z)]
	for i := range z {
		z[i], carry = bits.Add64(x[i], y[i], carry)
	}
	return carry
}

func sub(z, x, y []uint64) (borrow uint64) {
	x, y = x[:len(z)], y[:len(z)]
	for i := range z {
		z[i], borrow = bits.Sub64(x[i], y[i], borrow)
	}
	return borrow
}

// addMasked sets z += x & mask, and returns the carry.
func addMasked(z, x []uint64, mask uint64) (carry uint64) {
	for i, limb := range x[:len(z)] {
		z[i], carry = bits.Add64(z[i], limb&mask, carry)
	}
	return carry
}

// subIfNotLess subtracts m from high:z if that leaves no borrow. It returns the
// new high limb, and 1 if it subtracted.
func subIfNotLess(z []uint64, high uint64, m []uint64) (newHigh, subtracted uint64) {
	high, borrow := bits.Sub64(high, 0, sub(z, z, m))
	return high + addMasked(z, m, -borrow), borrow ^ 1
}

// Select sets z to x if choice is 1, and to y if it is 0.
func Select(z, x, y []uint64, choice uint64) {
	x, y = x[:len(z)], y[:len(z)]
	for i := range z {
		z[i] = y[i] ^ (x[i]^y[i])&-choice
	}
}

// Equal returns 1 if x is y, with zeros above the length of y, and otherwise 0.
func Equal(x, y []uint64) uint64 {
	var difference uint64
	for i, limb := range x {
		if i < len(y) {
			limb ^= y[i]
		}
		difference |= limb
	}
	return isZero(difference)
}

func isZero(x uint64) uint64 { return (x - 1) &^ x >> 63 }

// mulAdd2 returns x·y + a + b, which is at most (B−1)² + 2(B−1) = B² − 1.
func mulAdd2(x, y, a, b uint64) (high, low uint64) {
	high, low = bits.Mul64(x, y)
	a, carry := bits.Add64(a, low, 0)
	high, _ = bits.Add64(high, 0, carry)
	low, carry = bits.Add64(a, b, 0)
	high, _ = bits.Add64(high, 0, carry)
	return high, low
}

// addMulGeneric sets z += x·y and returns the high limb.
func addMulGeneric(z, x []uint64, y uint64) (carry uint64) {
	for i, limb := range x[:len(z)] {
		carry, z[i] = mulAdd2(limb, y, z[i], carry)
	}
	return carry
}

// NegatedInverse returns −1/m modulo B, for an odd m. Newton's iteration doubles
// the 5 bits of its start four times.
func NegatedInverse(m uint64) uint64 {
	x := 3*m ^ 2
	for range 4 {
		x *= 2 - m*x
	}
	return -x
}

// DivideNegated sets z = −z/m modulo B^len(z), for an odd m, by Hensel's division:
// each quotient limb clears one limb of z, and takes its place.
func DivideNegated(z, m []uint64) { divideNegated(z, m, NegatedInverse(m[0])) }

func divideNegated(z, m []uint64, inverse uint64) {
	for i := range z {
		q := z[i] * inverse
		addMulGeneric(z[i:], m, q)
		z[i] = q
	}
}
