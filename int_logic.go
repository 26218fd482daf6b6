package karat

import "math/bits"

// Bitwise operations. A negative Int is in two's complement, with infinitely many leading ones. The
// loops for non-negative numbers are in the methods themselves, since a call is costly beside a few
// limbs. They are unrolled, since a short loop can be a third slower from its alignment alone.

// Not sets z = ^x, the bitwise complement, which is −x − 1, and returns z.
func (z *Int) Not(x *Int) *Int {
	if x.negative {
		z.abs.setDifference(x.abs.limbs, []uint64{1})
		return z.withSign(false)
	}
	z.abs.setSuccessor(x.abs.limbs)
	z.negative = true
	return z
}

// And sets z = x & y and returns z. Negative numbers are in two's complement.
func (z *Int) And(x, y *Int) *Int {
	if x.negative || y.negative {
		return z.setSignedAnd(x, y, 0, 0, 0)
	}
	a, b := x.abs.limbs, y.abs.limbs
	limbs := z.abs.room(min(len(a), len(b)))
	a, b = a[:len(limbs)], b[:len(limbs)]
	i := 0
	for ; i < len(limbs)-3; i += 4 {
		z, x, y := limbs[i:i+4:i+4], a[i:i+4:i+4], b[i:i+4:i+4]
		z[0], z[1], z[2], z[3] = x[0]&y[0], x[1]&y[1], x[2]&y[2], x[3]&y[3]
	}
	for ; i < len(limbs); i++ {
		limbs[i] = a[i] & b[i]
	}
	z.abs.limbs, z.negative = trim(limbs), false
	return z
}

// AndNot sets z = x &^ y and returns z. Negative numbers are in two's complement.
func (z *Int) AndNot(x, y *Int) *Int {
	if x.negative || y.negative {
		if !logicMakesRoom(y) {
			return z.SetUint64(0)
		}
		return z.setSignedAnd(x, y, 0, allOnes, 0)
	}
	a, b := x.abs.limbs, y.abs.limbs
	limbs := z.abs.room(len(a))
	b = b[:min(len(a), len(b))]
	i, to, from := 0, limbs[:len(b)], a[:len(b)]
	for ; i < len(b)-3; i += 4 {
		z, x, y := to[i:i+4:i+4], from[i:i+4:i+4], b[i:i+4:i+4]
		z[0], z[1], z[2], z[3] = x[0]&^y[0], x[1]&^y[1], x[2]&^y[2], x[3]&^y[3]
	}
	for ; i < len(b); i++ {
		to[i] = from[i] &^ b[i]
	}
	return z.finishBitwise(limbs, a, len(b))
}

// Or sets z = x | y and returns z. Negative numbers are in two's complement.
func (z *Int) Or(x, y *Int) *Int {
	if x.negative || y.negative {
		return z.setSignedAnd(x, y, allOnes, allOnes, allOnes)
	}
	a, b := longerFirst(x.abs.limbs, y.abs.limbs)
	limbs := z.abs.room(len(a))
	i, to, from := 0, limbs[:len(b)], a[:len(b)]
	for ; i < len(b)-3; i += 4 {
		z, x, y := to[i:i+4:i+4], from[i:i+4:i+4], b[i:i+4:i+4]
		z[0], z[1], z[2], z[3] = x[0]|y[0], x[1]|y[1], x[2]|y[2], x[3]|y[3]
	}
	for ; i < len(b); i++ {
		to[i] = from[i] | b[i]
	}
	return z.finishBitwise(limbs, a, len(b))
}

// Xor sets z = x ^ y and returns z. Negative numbers are in two's complement.
func (z *Int) Xor(x, y *Int) *Int {
	if x.negative || y.negative {
		if !logicMakesRoom(x) && !logicMakesRoom(y) {
			return z.SetUint64(0)
		}
		return z.setSignedXor(x, y)
	}
	a, b := longerFirst(x.abs.limbs, y.abs.limbs)
	limbs := z.abs.room(len(a))
	i, to, from := 0, limbs[:len(b)], a[:len(b)]
	for ; i < len(b)-3; i += 4 {
		z, x, y := to[i:i+4:i+4], from[i:i+4:i+4], b[i:i+4:i+4]
		z[0], z[1], z[2], z[3] = x[0]^y[0], x[1]^y[1], x[2]^y[2], x[3]^y[3]
	}
	for ; i < len(b); i++ {
		to[i] = from[i] ^ b[i]
	}
	return z.finishBitwise(limbs, a, len(b))
}

// finishBitwise completes a non-negative result whose low limbs are in limbs[:done]. It copies the
// rest from x, and stores the result in z.
func (z *Int) finishBitwise(limbs, x []uint64, done int) *Int {
	switch rest := limbs[done:]; {
	case len(rest) == 0 || &rest[0] == &x[done]:
	case len(rest) <= 2:
		rest[0], rest[len(rest)-1] = x[done], x[len(x)-1]
	case len(rest) <= 4:
		*(*[2]uint64)(rest), *(*[2]uint64)(rest[len(rest)-2:]) = [2]uint64(x[done:]), [2]uint64(x[len(x)-2:])
	default: // x's top limb is the result's, so there is nothing to trim
		z.abs.limbs, z.negative = limbs, false
		copyLimbs(rest, x[done:])
		return z
	}
	z.abs.limbs, z.negative = trim(limbs), false
	return z
}

// signMask returns the sign extension of x: all ones if x is negative, and otherwise 0.
func (x *Int) signMask() uint64 {
	if x.negative {
		return allOnes
	}
	return 0
}

// setSignedAnd sets z = ((x ^ flipX) & (y ^ flipY)) ^ flipZ. It converts to two's
// complement and back as it goes, since −m = ^(m − 1).
func (z *Int) setSignedAnd(x, y *Int, flipX, flipY, flipZ uint64) *Int {
	a, b := x.abs.limbs, y.abs.limbs
	borrowA, borrowB := x.signMask()&1, y.signMask()&1
	flipX, flipY = flipX^x.signMask(), flipY^y.signMask()
	sign := flipX&flipY ^ flipZ
	n := max(len(a), len(b))
	// An operand of the AND whose leading bits are zeros bounds the result's length.
	if flipX == 0 {
		n = len(a)
	}
	if flipY == 0 {
		n = min(n, len(b))
	}
	limbs, flipZ, shared := z.roomForSigned(n), flipZ^sign, min(len(a), len(b))
	i := 0
	for ; i < shared && (borrowA|borrowB != 0 || shared-i <= shortLimbs); i++ {
		var ai, bi uint64
		ai, borrowA = bits.Sub64(a[i], 0, borrowA)
		bi, borrowB = bits.Sub64(b[i], 0, borrowB)
		limbs[i] = (ai^flipX)&(bi^flipY) ^ flipZ
	}
	if i < shared {
		andFlipped(limbs[i:shared], a[i:], b[i:], flipX, flipY, flipZ)
	}
	// Above the shorter operand, whose leading bits are ones, the flips cancel. Its borrow has run out.
	if long, _ := longerFirst(a, b); n > shared {
		passCarry(limbs[shared:], long[shared:], borrowA|borrowB, allOnes)
	}
	return z.finishSigned(limbs, sign != 0)
}

// andFlipped is the loop of setSignedAnd, once the borrows have run out.
func andFlipped(z, x, y []uint64, flipX, flipY, flipZ uint64) {
	x, y = x[:len(z)], y[:len(z)]
	for i := range z {
		z[i] = (x[i]^flipX)&(y[i]^flipY) ^ flipZ
	}
}

func xorLimbs(z, x, y []uint64) {
	x, y = x[:len(z)], y[:len(z)]
	for i := range z {
		z[i] = x[i] ^ y[i]
	}
}

func (z *Int) setSignedXor(x, y *Int) *Int {
	a, b := x.abs.limbs, y.abs.limbs
	borrowA, borrowB := x.signMask()&1, y.signMask()&1
	limbs := z.roomForSigned(max(len(a), len(b)))
	i, shared := 0, min(len(a), len(b))
	for ; i < shared && (borrowA|borrowB != 0 || shared-i <= shortLimbs); i++ {
		var ai, bi uint64
		ai, borrowA = bits.Sub64(a[i], 0, borrowA)
		bi, borrowB = bits.Sub64(b[i], 0, borrowB)
		limbs[i] = ai ^ bi
	}
	if i < shared {
		xorLimbs(limbs[i:shared], a[i:], b[i:])
	}
	if long, _ := longerFirst(a, b); len(long) > shared {
		passCarry(limbs[shared:], long[shared:], borrowA|borrowB, allOnes)
	}
	return z.finishSigned(limbs, x.negative != y.negative)
}

// roomForSigned is Nat.room, but gives new limbs if the result could be −2^MaxBits, so that z is
// unchanged by the panic.
func (z *Int) roomForSigned(n int) []uint64 {
	if nearLimit(n + 1) {
		return make([]uint64, n, n+1)
	}
	return z.abs.room(n)
}

// finishSigned sets z to m, or if negative to ^m = −(m + 1).
func (z *Int) finishSigned(m []uint64, negative bool) *Int {
	if negative && (len(m) == 0 || passCarry(m, m, 1, 1) != 0) {
		m = withCarry(m)
	}
	if m = trim(m); nearLimit(len(m)) {
		checkBits("a bit operation", bitLen(m))
	}
	z.abs.limbs, z.negative = m, negative
	return z
}
