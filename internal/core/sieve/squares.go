package sieve

import (
	"math/bits"

	"github.com/karat/karat/internal/core/family"
)

// Two tests that every square passes, and about one in 500 other numbers.

// EndsLikeSquare reports whether a number's low limb is a square's. That is 0, or an even power of
// two times a number that is 1 modulo 8. About one limb in 6 is.
func EndsLikeSquare(low uint64) bool {
	twos := uint(bits.TrailingZeros64(low)) &^ 1
	return low>>(twos&63)&7 == 1 || low == 0 // a bit above the limb reads as 0, which it has to be
}

// HasResiduesOfSquare reports whether the little-endian x is a square modulo 63, 65, 17, 97 and 241, as
// one number in 90 is. Those divide 2^48 − 1, so they need no long division.
func HasResiduesOfSquare(f family.Family, x []uint64) bool {
	var r uint64
	if len(x) >= vectorLimbs && hasVectors(f) {
		x, r = residueOfBlocks(x)
	}
	r += residue48(x)
	return squares63.has(r%63) && squares65.has(r%65) && squares17.has(r%17) && squares97.has(r%97) && squares241.has(r%241)
}

// A residueSet has a bit for each residue.
type residueSet [4]uint64

func (s *residueSet) has(r uint64) bool { return s[r/64%4]>>(r%64)&1 == 1 }

var (
	squares63, squares65             = squaresModulo(63), squaresModulo(65)
	squares17, squares97, squares241 = squaresModulo(17), squaresModulo(97), squaresModulo(241)
)

func squaresModulo(m uint64) (s residueSet) {
	for root := range m/2 + 1 {
		r := root * root % m
		s[r/64] |= 1 << (r % 64)
	}
	return s
}

// residue48 returns a number below 2^51 that is congruent to x modulo 2^48 − 1. That divides B³ − 1, so the
// limbs are added up three at a time, with fewer than 2^30 carries.
func residue48(x []uint64) uint64 {
	var a, b, c, carries, carry uint64
	i := 0
	for ; i < len(x)-2; i += 3 {
		a, carry = bits.Add64(a, x[i], 0)
		b, carry = bits.Add64(b, x[i+1], carry)
		c, carry = bits.Add64(c, x[i+2], carry)
		carries, _ = bits.Add64(carries, 0, carry)
	}
	sum := carries + rotated(a, 0) + rotated(b, 16) + rotated(c, 32)
	if i < len(x) {
		sum += rotated(x[i], 0)
	}
	if i < len(x)-1 {
		sum += rotated(x[i+1], 16)
	}
	return sum
}

// rotated returns a number below 2^49 that is limb·2^shift modulo 2^48 − 1, for a shift up to 32.
// Modulo that, B is 2^16.
func rotated(limb uint64, shift uint) uint64 { return limb<<shift&(1<<48-1) + limb>>(48-shift) }

const (
	blockLimbs  = 12             // three vectors, and a multiple of 3 limbs
	vectorLimbs = 2 * blockLimbs // from here on sumBlocks is quicker
	maxBlocks   = 1 << 10        // for one call, which Go cannot preempt
)

// residueOfBlocks is residue48 for the whole blocks of x, with a result below 2^52. It returns the limbs that are left.
func residueOfBlocks(x []uint64) (rest []uint64, r uint64) {
	for len(x) >= blockLimbs {
		var sum [4]uint64
		blocks := min(len(x)/blockLimbs, maxBlocks)
		sumBlocks(&sum, &x[0], blocks)
		r = rotated(r+sum[0]+sum[3], 0) + rotated(sum[1], 16) + rotated(sum[2], 32)
		x = x[blocks*blockLimbs:]
	}
	return x, r
}
