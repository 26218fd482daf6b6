package karat

import (
	"math/bits"

	"github.com/karat/karat/internal/core/preempt"
)

// The limb kernels in Go. They are the generic family, and the reference for
// the assembly, whose functions have the same names without the suffix.
//
// B is 2^64. Operands are at least as long as z. In a linear kernel z may start
// where an operand starts, and must not overlap it otherwise.

// addVVGeneric sets z = x + y and returns the carry.
func addVVGeneric(z, x, y []uint64) (carry uint64) {
	x, y = x[:len(z)], y[:len(z)]
	i := 0
	for ; i < len(z)-3; i += 4 {
		z, x, y := z[i:i+4:i+4], x[i:i+4:i+4], y[i:i+4:i+4]
		z[0], carry = bits.Add64(x[0], y[0], carry)
		z[1], carry = bits.Add64(x[1], y[1], carry)
		z[2], carry = bits.Add64(x[2], y[2], carry)
		z[3], carry = bits.Add64(x[3], y[3], carry)
	}
	for ; i < len(z); i++ {
		z[i], carry = bits.Add64(x[i], y[i], carry)
	}
	return carry
}

// subVVGeneric sets z = x − y and returns the borrow.
func subVVGeneric(z, x, y []uint64) (borrow uint64) {
	x, y = x[:len(z)], y[:len(z)]
	i := 0
	for ; i < len(z)-3; i += 4 {
		z, x, y := z[i:i+4:i+4], x[i:i+4:i+4], y[i:i+4:i+4]
		z[0], borrow = bits.Sub64(x[0], y[0], borrow)
		z[1], borrow = bits.Sub64(x[1], y[1], borrow)
		z[2], borrow = bits.Sub64(x[2], y[2], borrow)
		z[3], borrow = bits.Sub64(x[3], y[3], borrow)
	}
	for ; i < len(z); i++ {
		z[i], borrow = bits.Sub64(x[i], y[i], borrow)
	}
	return borrow
}

// mulAdd returns x·y + a, which is at most (B−1)² + (B−1) < B².
func mulAdd(x, y, a uint64) (high, low uint64) {
	high, low = bits.Mul64(x, y)
	low, carry := bits.Add64(low, a, 0)
	high, _ = bits.Add64(high, 0, carry)
	return high, low
}

// mulAdd2 returns x·y + a + b, which is at most (B−1)² + 2(B−1) = B² − 1.
func mulAdd2(x, y, a, b uint64) (high, low uint64) {
	high, low = bits.Mul64(x, y)
	low, carry := bits.Add64(low, a, 0)
	high, _ = bits.Add64(high, 0, carry)
	low, carry = bits.Add64(low, b, 0)
	high, _ = bits.Add64(high, 0, carry)
	return high, low
}

// mulAddVWWGeneric sets z = x·y + r and returns the high limb. z may start
// anywhere at or below x.
func mulAddVWWGeneric(z, x []uint64, y, r uint64) (carry uint64) {
	carry, x = r, x[:len(z)]
	i := 0
	for ; i < len(z)-3; i += 4 {
		z, x := z[i:i+4:i+4], x[i:i+4:i+4]
		h0, l0 := bits.Mul64(x[0], y)
		h1, l1 := bits.Mul64(x[1], y)
		h2, l2 := bits.Mul64(x[2], y)
		h3, l3 := bits.Mul64(x[3], y)
		z[0], carry = bits.Add64(l0, carry, 0)
		z[1], carry = bits.Add64(l1, h0, carry)
		z[2], carry = bits.Add64(l2, h1, carry)
		z[3], carry = bits.Add64(l3, h2, carry)
		carry, _ = bits.Add64(h3, 0, carry)
	}
	for ; i < len(z); i++ {
		carry, z[i] = mulAdd(x[i], y, carry)
	}
	return carry
}

// addMulVVWGeneric sets z += x·y and returns the high limb.
func addMulVVWGeneric(z, x []uint64, y uint64) (carry uint64) {
	for i, xi := range x[:len(z)] {
		carry, z[i] = mulAdd2(xi, y, z[i], carry)
	}
	return carry
}

// subMulVVWGeneric sets z −= x·y and returns the limb to borrow. It adds to the
// complement, since z − t = ^(^z + t).
func subMulVVWGeneric(z, x []uint64, y uint64) (borrow uint64) {
	for i, xi := range x[:len(z)] {
		var low uint64
		borrow, low = mulAdd2(xi, y, ^z[i], borrow)
		z[i] = ^low
	}
	return borrow
}

// lshVUGeneric sets z = x << s for 0 < s < 64 and returns the bits shifted out.
// z may start anywhere at or above x.
func lshVUGeneric(z, x []uint64, s uint) (out uint64) {
	if len(z) == 0 {
		return 0
	}
	x = x[:len(z)]
	up, down := s&63, -s&63
	above := x[len(x)-1]
	out = above >> down
	for i := len(x) - 1; i > 0; i-- {
		below := x[i-1]
		z[i] = above<<up | below>>down
		above = below
	}
	z[0] = above << up
	return out
}

// rshVUGeneric sets z = x >> s for 0 < s < 64 and returns the bits shifted out,
// at the top of a limb. z may start anywhere at or below x.
func rshVUGeneric(z, x []uint64, s uint) (out uint64) {
	if len(z) == 0 {
		return 0
	}
	x = x[:len(z)]
	down, up := s&63, -s&63
	below := x[0]
	out = below << up
	for i := 1; i < len(x); i++ {
		above := x[i]
		z[i-1] = below>>down | above<<up
		below = above
	}
	z[len(z)-1] = below >> down
	return out
}

// mulPairGeneric sets x, y = p·x + q·y, r·x + s·y and returns the two high limbs,
// for p, q, r and s below 2^63. Each step is then below 2·2^63·(B − 1) + B = B².
//
// If minus is all ones, not zero, it negates q and r, and the high limbs mean
// nothing: modulo B^n, −q·y = q·^y + q.
func mulPairGeneric(x, y []uint64, p, q, r, s, minus uint64) (highX, highY uint64) {
	highX, highY = q&minus, r&minus
	if len(x) <= maxKernelLimbs {
		return mulPairAfter(x, y, p, q, r, s, minus, highX, highY)
	}
	preempt.Each(x, func(from, to int) {
		highX, highY = mulPairAfter(x[from:to], y[from:to], p, q, r, s, minus, highX, highY)
	})
	return highX, highY
}

// mulPairAfter is the loop of mulPairGeneric. highX and highY are the carries from the limbs below
// x and y.
func mulPairAfter(x, y []uint64, p, q, r, s, minus, highX, highY uint64) (_, _ uint64) {
	y = y[:len(x)]
	for i, xi := range x {
		yi := y[i]
		high, low := mulAdd(p, xi, highX)
		highX, x[i] = mulAdd(q, yi^minus, low)
		highX += high
		high, low = mulAdd(s, yi, highY)
		highY, y[i] = mulAdd(r, xi^minus, low)
		highY += high
	}
	return highX, highY
}

// addMul2 sets z[0:n+2] = z[0:n] + x·(y0 + y1·B), where n = len(x).
func addMul2(z, x []uint64, y0, y1 uint64) {
	var w0, w1 uint64
	low := z[:len(x)]
	for i, xi := range x {
		w0, low[i] = mulAdd2(xi, y0, low[i], w0)
		w1, w0 = mulAdd2(xi, y1, w1, w0)
	}
	z[len(x)], z[len(x)+1] = w0, w1
}

// mulBasecaseGeneric sets z = x·y, where len(z) = len(x) + len(y) and
// len(x) ≥ len(y) ≥ 1. z overlaps neither.
func mulBasecaseGeneric(z, x, y []uint64) {
	n := len(x)
	z[n] = mulAddVWWGeneric(z[:n], x, y[0], 0)
	j := 1
	for ; j+1 < len(y); j += 2 {
		addMul2(z[j:], x, y[j], y[j+1])
	}
	if j < len(y) {
		z[n+j] = addMulVVWGeneric(z[j:n+j], x, y[j])
	}
}

// sqrBasecaseGeneric sets z = x², where len(z) = 2·len(x) ≥ 2. z does not
// overlap x.
func sqrBasecaseGeneric(z, x []uint64) {
	n := len(x)
	z[0], z[2*n-1] = 0, 0
	z[n] = mulAddVWWGeneric(z[1:n], x[1:], x[0], 0)
	for i := 1; i < n-1; i++ {
		z[n+i] = addMulVVWGeneric(z[2*i+1:n+i], x[i+1:], x[i])
	}
	// z = 2z + Σ x[i]²·B^(2i). The carry holds the doubling's top bit too: it is
	// at most 2, and (B−1)² + 2 fits in two limbs.
	var carry uint64
	for i, xi := range x {
		high, low := mulAdd(xi, xi, carry)
		z0, z1 := z[2*i], z[2*i+1]
		low, carry = bits.Add64(low, z0<<1, 0)
		high, carry = bits.Add64(high, z1<<1|z0>>63, carry)
		z[2*i], z[2*i+1] = low, high
		carry += z1 >> 63
	}
}

// increment sets z += c and returns the carry.
func increment(z []uint64, c uint64) (carry uint64) {
	for i := 0; i < len(z) && c != 0; i++ {
		z[i], c = bits.Add64(z[i], c, 0)
	}
	return c
}

// decrement sets z −= b and returns the borrow.
func decrement(z []uint64, b uint64) (borrow uint64) {
	for i := 0; i < len(z) && b != 0; i++ {
		z[i], b = bits.Sub64(z[i], b, 0)
	}
	return b
}
