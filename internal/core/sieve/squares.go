package sieve

import (
	"math/bits"

	"github.com/karat/karat/internal/core/family"
)

// Two tests that every square passes, and about one in 500 other numbers.

// EndsLikeSquare reports whether low could be the low limb of a square. That is 0, or an even power of
// two times a number that is 1 modulo 8. About one limb in 6 is.
func EndsLikeSquare(low uint64) bool {
	twos := uint(bits.TrailingZeros64(low)) &^ 1
	return low>>(twos&63)&7 == 1 || low == 0 // a bit above the limb reads as 0, which it has to be
}

// HasResiduesOfSquare reports whether the little-endian x is a square modulo 63, 65, 17, 97 and 241, as
// one number in 90 is. Those divide 2^48 − 1, so they need no long division. That divides B³ − 1, so the
// limbs are added up three at a time, with fewer than 2^30 carries.
func HasResiduesOfSquare(f family.Family, x []uint64) bool {
	var r, a, b, c, carry uint64
	if len(x) >= vectorLimbs && hasVectors(f) {
		x, r = residueOfBlocks(x)
	}
	for ; len(x) > 3; x = x[3:] {
		a, carry = bits.Add64(a, x[0], 0)
		b, carry = bits.Add64(b, x[1], carry)
		c, carry = bits.Add64(c, x[2], carry)
		r, _ = bits.Add64(r, 0, carry)
	}
	r += rotated(a, 0) + rotated(b, 16) + rotated(c, 32)
	switch len(x) {
	case 3:
		r += rotated(x[2], 32)
		fallthrough
	case 2:
		r += rotated(x[1], 16)
		fallthrough
	case 1:
		r += rotated(x[0], 0)
	}
	// Nine terms below 2^49, and the carries, leave r below 2^53.
	return squareSlots[slot(r, 63)]&1 != 0 && squareSlots[slot(r, 65)]&2 != 0 && squareSlots[slot(r, 17)]&4 != 0 &&
		squareSlots[slot(r, 97)]&8 != 0 && squareSlots[slot(r, 241)]&16 != 0
}

// slot takes the place of r mod m, for r < 2^53 and an odd m < 256. It is the top 9 bits of r·⌈B/m⌉ modulo B.
// That product is B·(r mod m)/m plus less than r, so each residue has one or two slots, and shares none.
func slot(r, m uint64) uint64 { return r * ((1<<64-1)/m + 1) >> 55 }

// squareSlots has a bit for each modulus, in the slots of its squares.
var squareSlots = func() (slots [1 << 9]uint8) {
	for i, m := range [...]uint64{63, 65, 17, 97, 241} {
		for root := range m/2 + 1 {
			least := root * root % m
			slots[slot(least, m)] |= 1 << i
			slots[slot(least+1<<53/m*m, m)] |= 1 << i
		}
	}
	return slots
}()

// rotated returns a number below 2^49 that is limb·2^shift modulo 2^48 − 1, for a shift up to 32.
// Modulo that, B is 2^16.
func rotated(limb uint64, shift uint) uint64 { return limb<<shift&(1<<48-1) + limb>>(48-shift) }

const (
	blockLimbs  = 12             // three vectors, and a multiple of 3 limbs
	vectorLimbs = 4 * blockLimbs // from here on sumBlocks is quicker
	maxBlocks   = 1 << 10        // for one call, which Go cannot preempt
)

// residueOfBlocks returns the limbs after the whole blocks of x, and three rotated terms whose sum is congruent
// to those blocks.
func residueOfBlocks(x []uint64) (rest []uint64, r uint64) {
	for len(x) > maxBlocks*blockLimbs {
		r, x = plusBlocks(r, x[:maxBlocks*blockLimbs]), x[maxBlocks*blockLimbs:]
	}
	whole := len(x) / blockLimbs * blockLimbs
	if whole > 0 {
		r = plusBlocks(r, x[:whole])
	}
	return x[whole:], r
}

// plusBlocks returns a residue of r + x modulo 2^48 − 1, for whole blocks x. It is not inlined, so
// that it keeps the prologue in which a goroutine yields.
//
//go:noinline
func plusBlocks(r uint64, x []uint64) uint64 {
	var sum [4]uint64
	sumBlocks(&sum, &x[0], len(x)/blockLimbs)
	return rotated(r+sum[0]+sum[3], 0) + rotated(sum[1], 16) + rotated(sum[2], 32)
}
