package ntt

import (
	"math/bits"
)

// Each field has roots of unity of order 2^rootBits.
const rootBits = 32

// A field holds one prime, with the constants that the kernels read.
type field struct {
	p       uint64
	inverse uint64 // 1/p modulo 2^64
	ratio   uint64 // ⌊2^64/p⌋
	radix   factor // 2^64 modulo p

	// For IFMA. To reduce x, add the entry that its top bits select: the multiple
	// of p that brings the least number with those bits into [0, p).
	minusP, threeP uint64     // the first is 2^52 − p
	centre         [8]uint64  // by bits 49 to 51, and then 2p more
	narrow         [16]uint64 // by bits 48 to 51
	wide           [16]uint64 // by bits 50 to 53

	// For AVX2 and NEON.
	float, reciprocal float64

	// For NEON: 1.5·2^52·p in both lanes. It is exact, as 3p < 2^53.
	rounderTimesP [2]float64
}

// The compiler rounds the reciprocals, so no rounding mode can touch them.
var fields = [3]field{checkedField(prime0, 1.0/prime0), checkedField(prime1, 1.0/prime1), checkedField(prime2, 1.0/prime2)}

func checkedField(p uint64, reciprocal float64) field {
	if !suitsEngines(p) || p%(1<<rootBits) != 1 {
		panic("ntt: a prime is outside the range that the bounds assume")
	}
	return newField(p, reciprocal)
}

func newField(p uint64, reciprocal float64) field {
	// p = 1 + k with k² = 0 modulo 2^64, so its inverse is 1 − k.
	f := field{p: p, inverse: 2 - p, minusP: 1<<52 - p, threeP: 3 * p, float: float64(p), reciprocal: reciprocal}
	f.rounderTimesP = [2]float64{0x1.8p52 * f.float, 0x1.8p52 * f.float}
	f.ratio, f.radix.value = bits.Div64(1, 0, p)
	f.radix.quotient, _ = bits.Div64(f.radix.value, 0, p)
	for i := range uint64(16) {
		f.centre[i/2] = 2*p - i/2<<49/p*p
		f.narrow[i] = -(i << 48 / p * p)
		f.wide[i] = -(i << 50 / p * p)
	}
	return f
}

// A factor is a constant multiplier in an engine's form. The portable form is a
// residue w with Shoup's quotient ⌊w·2^64/p⌋.
type factor struct{ value, quotient uint64 }

// factor returns the portable form of w < p. It needs no division, because
// w·2^64 = quotient·p + r gives quotient = −r/p modulo 2^64.
func (f *field) factor(w uint64) factor {
	return factor{w, -f.canonical(f.radix.times(w, f.p)) * f.inverse}
}

// times returns a number in [0, 2p) that is congruent to w·x, for any x. The
// estimate of w·x/p is short by less than x/2^64 + 1 < 2.
func (w factor) times(x, p uint64) uint64 {
	q, _ := bits.Mul64(x, w.quotient)
	return x*w.value - q*p
}

// canonical reduces x from [0, 2p) to [0, p).
func (f *field) canonical(x uint64) uint64 { return min(x, x-f.p) }

// mul, pow and invert work on canonical residues, to prepare constants.

func (f *field) mul(x, y uint64) uint64 { return f.canonical(f.factor(x).times(y, f.p)) }

func (f *field) pow(x, n uint64) uint64 {
	power := uint64(1)
	for ; n > 0; n >>= 1 {
		if n&1 != 0 {
			power = f.mul(power, x)
		}
		x = f.mul(x, x)
	}
	return power
}

func (f *field) invert(x uint64) uint64 { return f.pow(x%f.p, f.p-2) }

// primitiveRoot returns a root of unity of order 2^rootBits: the odd part of
// p − 1 as a power of any number that is not a square.
func (f *field) primitiveRoot() uint64 {
	for g := uint64(2); ; g++ {
		if f.pow(g, f.p/2) == f.p-1 {
			return f.pow(g, f.p>>rootBits)
		}
	}
}
