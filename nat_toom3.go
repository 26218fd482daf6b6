package karat

import "math/bits"

// Toom-3 cuts each operand in three pieces of k limbs, the coefficients of a
// quadratic in K = B^k. Their product c0 + c1·K + … + c4·K⁴ is found from its
// values at 0, 1, −1, 2 and ∞. The interpolation follows Bodrato and Zanoni,
// "Integer and Polynomial Multiplication: Towards Optimal Toom-Cook Matrices".
//
// A quadratic's value is below 7K, so it fits in k + 1 limbs, and every step of
// the interpolation is in [0, 53K²), which fits in 2k + 1.

// mulToom3 sets z = x·y, for len(x) ≥ len(y) > 2k and k = ⌈len(x)/3⌉. It holds
// 6k + 6 limbs of scratch. If x and y are one slice, all five products square.
func mulToom3(z, x, y, scratch []uint64) {
	k := (len(x) + 2) / 3
	n := 2*k + 2
	atOne, atMinusOne, atTwo, scratch := scratch[:n], scratch[n:2*n], scratch[2*n:3*n], scratch[3*n:]

	// The operands' values wait in z and in atTwo, which are both written later.
	xPlus, xMinus := z[:k+1], atTwo[:k+1]
	yPlus, yMinus := xPlus, xMinus
	negative := evaluateAtOnes(xPlus, xMinus, x)
	square := same(x, y)
	if square {
		negative = false
	} else {
		yPlus, yMinus = z[k+1:n], atTwo[k+1:]
		negative = negative != evaluateAtOnes(yPlus, yMinus, y)
	}
	mulRecursive(byToom3, atMinusOne, xMinus, yMinus, scratch)
	mulRecursive(byToom3, atOne, xPlus, yPlus, scratch)
	moveFromOneToTwo(xPlus, x)
	if !square {
		moveFromOneToTwo(yPlus, y)
	}
	mulRecursive(byToom3, atTwo, xPlus, yPlus, scratch)
	mulRecursive(byToom3, z[:2*k], x[:k], y[:k], scratch)
	mulRecursive(byToom3, z[4*k:], x[2*k:], y[2*k:], scratch)
	interpolateToom3(z, atOne[:n-1], atMinusOne[:n-1], atTwo[:n-1], negative)
}

// evaluateAtOnes sets plus = x(1) and minus = |x(−1)|, and reports x(−1) < 0.
func evaluateAtOnes(plus, minus, x []uint64) (negative bool) {
	k := len(plus) - 1
	plus[k] = add(plus[:k], x[:k], x[2*k:])
	negative = absDiff(minus, plus, x[k:2*k])
	add(plus, plus, x[k:2*k])
	return negative
}

// moveFromOneToTwo turns x(1) into x(2) = 2(x(1) + x2) − x0.
func moveFromOneToTwo(value, x []uint64) {
	k := len(value) - 1
	add(value, value, x[2*k:])
	lshVU(value, value, 1)
	sub(value, value, x[:k])
}

// interpolateToom3 finishes the product. z holds c0 and c4 in their places, and
// negative is the sign of the value at −1.
func interpolateToom3(z, atOne, atMinusOne, atTwo []uint64, negative bool) {
	k := len(atOne) / 2
	c0, c1, c2, c3, c4 := z[:2*k], atMinusOne, atOne, atTwo, z[4*k:]
	if negative {
		addVV(c3, atTwo, atMinusOne)
		addVV(c1, atOne, atMinusOne)
	} else {
		subVV(c3, atTwo, atMinusOne)
		subVV(c1, atOne, atMinusOne)
	}
	divideExactlyBy3(c3) // c1 + c2 + 3c3 + 5c4
	rshVU(c1, c1, 1)     // c1 + c3
	sub(c2, c2, c0)      // c1 + c2 + c3 + c4
	subVV(c3, c3, c2)
	rshVU(c3, c3, 1) // c3 + 2c4
	subVV(c2, c2, c1)
	sub(c2, c2, c4)
	decrement(c3[len(c4):], subMulVVW(c3[:len(c4)], c4, 2))
	subVV(c1, c1, c3)

	copyLimbs(z[2*k:4*k], c2)
	increment(c4, c2[2*k])
	add(z[k:], z[k:], c1)
	add(z[3*k:], z[3*k:], trim(c3))
}

// divideExactlyBy3 sets z = z/3. With t = (B−1)/3 the quotient q has
// q·(B − 1) = z·t, so q = q·B − z·t, and each limb follows from the one below.
func divideExactlyBy3(z []uint64) {
	var q uint64
	for i, limb := range z {
		high, low := bits.Mul64(limb, (1<<64-1)/3)
		var borrow uint64
		q, borrow = bits.Sub64(q, low, 0)
		z[i] = q
		q, _ = bits.Sub64(q, high, borrow)
	}
}
