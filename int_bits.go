package karat

import "math/bits"

// Bit operations see a negative Int in two's complement, with endless ones above.

// BitLen returns the length of |x| in bits. That of 0 is 0.
func (x *Int) BitLen() int { return int(bitLen(x.abs.limbs)) }

// TrailingZeroBits returns the number of zero bits below the lowest one bit of x,
// or 0 if x is 0.
func (x *Int) TrailingZeroBits() uint { return uint(trailingZeros(x.abs.limbs)) }

// Lsh sets z = x << n and returns z.
func (z *Int) Lsh(x *Int, n uint) *Int {
	z.abs.setLsh(x.abs.limbs, uint64(n))
	z.negative = x.negative
	return z
}

// Rsh sets z = x >> n, which rounds toward minus infinity, and returns z.
func (z *Int) Rsh(x *Int, n uint) *Int {
	up := x.negative && trailingZeros(x.abs.limbs) < uint64(n)
	z.abs.setRsh(x.abs.limbs, uint64(n))
	if up {
		z.abs.setSuccessor(z.abs.limbs)
	}
	z.negative = x.negative
	return z
}

// Bit returns bit i of x in two's complement. It panics if i is negative.
func (x *Int) Bit(i int) uint {
	if i < 0 {
		panic("negative bit index")
	}
	bit := bitAt(x.abs.limbs, uint64(i))
	if x.negative && trailingZeros(x.abs.limbs) < uint64(i) {
		return bit ^ 1
	}
	return bit
}

// SetBit sets z to x with bit i, in two's complement, replaced by b, and returns
// z. It panics if i is negative, or if b is not 0 or 1.
func (z *Int) SetBit(x *Int, i int, b uint) *Int {
	at, bit := int(uint(i)/64), uint64(1)<<(uint(i)%64)
	if at < len(x.abs.limbs) && i >= 0 && b <= 1 && !x.negative && uint64(i) < maxBits {
		limbs := z.Set(x).abs.limbs
		limbs[at] = limbs[at]&^bit | bit&-uint64(b)
		z.abs.limbs = z.abs.limbs[:len(trim(limbs))]
		return z
	}
	unchanged, limbs := x.Bit(i) == b, x.abs.limbs
	switch {
	case b > 1:
		panic("set bit is not 0 or 1")
	case unchanged:
		return z.Set(x)
	case (b == 1) == x.negative: // the magnitude loses 2^i
		decrement(z.Set(x).abs.limbs[at:], bit)
		z.abs.limbs = trim(z.abs.limbs)
		return z
	}
	n := max(len(limbs), at+1)
	if nearLimit(n + 1) {
		checkBits("SetBit", uint64(i)+1)
		if x.negative && allOnesFrom(limbs, uint64(i), maxBits) {
			panic(tooLarge("SetBit"))
		}
	}
	sum := z.abs.room(n)
	if n != len(limbs) || &sum[0] != &limbs[0] {
		extend(sum, limbs)
	}
	if increment(sum[at:], bit) != 0 {
		sum = append(sum, 1)
	}
	z.abs.limbs, z.negative = sum, x.negative
	return z
}

// allOnesFrom reports whether the bits of x in [from, to) are all set.
func allOnesFrom(x []uint64, from, to uint64) bool {
	for ; from < to; from += 64 - from%64 {
		ones := uint64(bits.TrailingZeros64(^(limbAt(x, int(from/64)) >> (from % 64))))
		if ones < min(64-from%64, to-from) {
			return false
		}
	}
	return true
}

// Not sets z = ^x, which is −x − 1, and returns z.
func (z *Int) Not(x *Int) *Int {
	if x.negative {
		z.abs.setDifference(x.abs.limbs, []uint64{1})
		return z.withSign(false)
	}
	z.abs.setSuccessor(x.abs.limbs)
	z.negative = true
	return z
}

// And sets z = x & y and returns z.
func (z *Int) And(x, y *Int) *Int {
	if x.negative || y.negative {
		return z.setSignedAnd(x, y, 0, 0, 0)
	}
	a, b := x.abs.limbs, y.abs.limbs
	limbs := z.abs.room(min(len(a), len(b)))
	a, b = a[:len(limbs)], b[:len(limbs)]
	for i := range limbs {
		limbs[i] = a[i] & b[i]
	}
	z.abs.limbs, z.negative = trim(limbs), false
	return z
}

// AndNot sets z = x &^ y and returns z.
func (z *Int) AndNot(x, y *Int) *Int {
	if x.negative || y.negative {
		return z.setSignedAnd(x, y, 0, allOnes, 0)
	}
	a, b := x.abs.limbs, y.abs.limbs
	limbs := z.abs.room(len(a))
	b = b[:min(len(a), len(b))]
	for i, limb := range b {
		limbs[i] = a[i] &^ limb
	}
	return z.finishBitwise(limbs, a, len(b))
}

// Or sets z = x | y and returns z.
func (z *Int) Or(x, y *Int) *Int {
	if x.negative || y.negative {
		return z.setSignedAnd(x, y, allOnes, allOnes, allOnes)
	}
	a, b := longerFirst(x.abs.limbs, y.abs.limbs)
	limbs := z.abs.room(len(a))
	for i, limb := range b {
		limbs[i] = a[i] | limb
	}
	return z.finishBitwise(limbs, a, len(b))
}

// Xor sets z = x ^ y and returns z.
func (z *Int) Xor(x, y *Int) *Int {
	if x.negative || y.negative {
		return z.setSignedXor(x, y)
	}
	a, b := longerFirst(x.abs.limbs, y.abs.limbs)
	limbs := z.abs.room(len(a))
	for i, limb := range b {
		limbs[i] = a[i] ^ limb
	}
	return z.finishBitwise(limbs, a, len(b))
}

func longerFirst(x, y []uint64) (long, short []uint64) {
	if len(x) < len(y) {
		return y, x
	}
	return x, y
}

// finishBitwise sets z to limbs[:done], and above them those of x.
func (z *Int) finishBitwise(limbs, x []uint64, done int) *Int {
	if done < len(limbs) {
		copyLimbs(limbs[done:], x[done:])
	}
	z.abs.limbs, z.negative = trim(limbs), false
	return z
}

// signMask returns the limb that x repeats above its length.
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
	// A factor that ends in zeros ends the result.
	if flipX == 0 {
		n = len(a)
	}
	if flipY == 0 {
		n = min(n, len(b))
	}
	limbs, flipZ := z.roomForSigned(n), flipZ^sign
	for i := range limbs {
		var ai, bi uint64
		ai, borrowA = bits.Sub64(limbAt(a, i), 0, borrowA)
		bi, borrowB = bits.Sub64(limbAt(b, i), 0, borrowB)
		limbs[i] = (ai^flipX)&(bi^flipY) ^ flipZ
	}
	return z.finishSigned(limbs, sign != 0)
}

func (z *Int) setSignedXor(x, y *Int) *Int {
	a, b := x.abs.limbs, y.abs.limbs
	borrowA, borrowB := x.signMask()&1, y.signMask()&1
	limbs := z.roomForSigned(max(len(a), len(b)))
	for i := range limbs {
		var ai, bi uint64
		ai, borrowA = bits.Sub64(limbAt(a, i), 0, borrowA)
		bi, borrowB = bits.Sub64(limbAt(b, i), 0, borrowB)
		limbs[i] = ai ^ bi
	}
	return z.finishSigned(limbs, x.negative != y.negative)
}

// roomForSigned is room, but aside from z if the result could be −2^MaxBits.
func (z *Int) roomForSigned(n int) []uint64 {
	if nearLimit(n + 1) {
		return newLimbs(n)
	}
	return z.abs.room(n)
}

// finishSigned sets z to m, or if negative to ^m = −(m + 1).
func (z *Int) finishSigned(m []uint64, negative bool) *Int {
	if negative && increment(m, 1) != 0 {
		m = append(m, 1)
	}
	if m = trim(m); nearLimit(len(m)) {
		checkBits("a bit operation", bitLen(m))
	}
	z.abs.limbs, z.negative = m, negative
	return z
}
