package karat

import "math/bits"

// Shifts and single bits. They see a negative Int in two's complement.

// BitLen returns the number of bits in |x|, without leading zeros. It returns 0 if x is 0.
func (x *Int) BitLen() int { return int(bitLen(x.abs.limbs)) }

// OnesCount returns the number of one bits in |x|.
func (x *Int) OnesCount() int { return int(onesCount(x.abs.limbs)) }

// TrailingZeroBits returns the number of zero bits below the lowest one bit of x,
// or 0 if x is 0.
func (x *Int) TrailingZeroBits() uint { return uint(trailingZeros(x.abs.limbs)) }

// Lsh sets z = x << n, which is x·2^n, and returns z. It panics with [ErrTooLarge] if that would be
// longer than [MaxBits].
func (z *Int) Lsh(x *Int, n uint) *Int {
	z.abs.setLsh(x.abs.limbs, uint64(n))
	z.negative = x.negative
	return z
}

// Rsh sets z = x >> n, which rounds toward minus infinity, and returns z.
func (z *Int) Rsh(x *Int, n uint) *Int {
	limbs := x.abs.limbs
	z.negative = x.negative
	switch {
	case !x.negative && !shiftMakesRoom(limbs, n):
		z.abs.setZero()
	case x.negative && trailingZeros(limbs) < uint64(n):
		z.abs.setSuccessor(z.abs.setRsh(limbs, uint64(n)).limbs)
	default:
		z.abs.setRsh(limbs, uint64(n))
	}
	return z
}

// Bit returns bit i of x, where bit 0 is the least significant. A negative x is read in two's
// complement. Bit panics if i is negative.
func (x *Int) Bit(i int) uint { return x.inlinedBit(i, (*Int).signedBit) }

// inlinedBit is Bit. Its slow path is a parameter so that it inlines; see inlinedRoom.
func (x *Int) inlinedBit(i int, signed func(x *Int, i int) uint) uint {
	if i < 0 || x.negative {
		return signed(x, i)
	}
	return bitAt(x.abs.limbs, uint64(i))
}

// signedBit is the slow path of Bit: it handles a negative x, and panics for a negative i.
func (x *Int) signedBit(i int) uint {
	switch limbs := x.abs.limbs; {
	case i < 0:
		panic("negative bit index")
	case i < 64:
		return uint(-limbs[0]>>i) & 1
	case i/64 >= len(limbs):
		return 1
	case trailingZeros(limbs) < uint64(i):
		return bitAt(limbs, uint64(i)) ^ 1
	default:
		return bitAt(limbs, uint64(i))
	}
}

// SetBit sets z to x with bit i replaced by b, and returns z. A negative x is read in two's
// complement. SetBit panics if i is negative or b is neither 0 nor 1, and with [ErrTooLarge] if the
// result would be longer than [MaxBits].
func (z *Int) SetBit(x *Int, i int, b uint) *Int {
	at, bit := int(uint(i)/64), uint64(1)<<(uint(i)%64)
	if x.negative || b > 1 || i < 0 || uint64(i) >= maxBits {
		return z.setSignedBit(x, i, b)
	}
	old := x.abs.limbs
	switch {
	case at < len(old):
		limbs := z.Set(x).abs.limbs
		if limbs[at] = limbs[at]&^bit | bit&-uint64(b); limbs[at] == 0 {
			z.abs.limbs = z.abs.limbs[:len(trim(limbs))]
		}
	case b == 0:
		z.Set(x)
	default:
		limbs := z.abs.room(at + 1)
		if len(old) > 0 {
			copyLimbs(limbs[:len(old)], old)
		}
		if at > len(old) && at < cap(z.abs.limbs) { // new limbs are clear
			clearLimbs(limbs[len(old):at])
		}
		limbs[at], z.abs.limbs, z.negative = bit, limbs, false
	}
	return z
}

// setSignedBit is the slow path of SetBit: it handles a negative x, and panics for an invalid i or
// b or a result that is too long.
func (z *Int) setSignedBit(x *Int, i int, b uint) *Int {
	at, bit := int(uint(i)/64), uint64(1)<<(uint(i)%64)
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
		sum = withCarry(sum)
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
