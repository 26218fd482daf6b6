package karat

import (
	"io"
	"math/bits"
	"math/rand"
)

// Rand sets z to a pseudo-random number in [0, n), or to 0 if n is not positive,
// and returns z. A seed gives the same numbers as in math/big. For anything
// secret, use [RandInt] with crypto/rand.Reader.
func (z *Int) Rand(rnd *rand.Rand, n *Int) *Int {
	limit := n.abs.limbs
	if n.negative || len(limit) == 0 {
		return z.SetUint64(0)
	}
	limbs := z.abs.room(len(limit))
	if overlap(limbs, limit) {
		limbs = newLimbs(len(limit))
	}
	// math/big draws 32 bits at a time for whole words, low ones first.
	top := len(limit) - 1
	spare := uint(bits.LeadingZeros64(limit[top]))
	for {
		for i := range limbs {
			limb := uint64(rnd.Uint32())
			if bits.UintSize == 64 || i < top || spare < 32 {
				limb |= uint64(rnd.Uint32()) << 32
			}
			limbs[i] = limb
		}
		if limbs[top] &= allOnes >> spare; compare(limbs, limit) < 0 {
			z.abs.limbs, z.negative = trim(limbs), false
			return z
		}
	}
}

// RandInt returns a uniform number in [0, max) from the bytes of random, as
// crypto/rand.Int does. It panics if max is not positive, and passes on an error
// from random.
func RandInt(random io.Reader, max *Int) (*Int, error) {
	if max.Sign() <= 0 {
		panic("karat: argument to RandInt is <= 0")
	}
	z := new(Int).Sub(max, NewInt(1))
	length := bitLen(z.abs.limbs)
	buf := make([]byte, (length+7)/8)
	for length > 0 {
		if err := z.setRandomBits(random, buf, length); err != nil {
			return nil, err
		}
		if z.Cmp(max) < 0 {
			break
		}
	}
	return z, nil
}

// setRandomBits sets z to n random bits, by way of buf, which just holds them.
func (z *Int) setRandomBits(random io.Reader, buf []byte, n uint64) error {
	if _, err := io.ReadFull(random, buf); err != nil {
		return err
	}
	buf[0] &= 0xff >> (-n % 8)
	z.SetBytes(buf)
	return nil
}
