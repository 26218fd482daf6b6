// Package tuning holds the crossovers between algorithms, for each kernel family. The
// few that do not depend on the family are constants beside their code.
package tuning

import "github.com/karat/karat/internal/core/family"

// Thresholds holds the crossovers of one kernel family. Each is the length in
// limbs from which the named method is used; for a product, the length of the
// shorter operand.
type Thresholds struct {
	MulIFMA, MulKaratsuba, MulToom3, MulFFT, MulNTT int
	SqrIFMA, SqrKaratsuba, SqrToom3, SqrFFT, SqrNTT int

	// The adx family's base cases in double precision.
	MulFused, SqrFused int

	// Unbalanced is for a very long other operand, when the short one's transform is reused.
	// Precomputed is for one factor already transformed.
	UnbalancedFFT, UnbalancedNTT, PrecomputedFFT, PrecomputedNTT int

	// Division, by the shorter of divisor and quotient. DivReused is DivNewton for
	// a reciprocal that serves several times.
	DivRecursive, DivNewton, DivReused int

	// Divide and conquer for text, in chunks.
	PrintSplit, ParseSplit int

	// HalfGCD is where a half-GCD recurses, and GCDHalves where a GCD calls it.
	HalfGCD, GCDHalves int

	// RingDivision is the length of modulus from which modular exponentiation reduces by division,
	// and not by Montgomery's method.
	RingDivision int
}

// Never is the threshold of a method that does not win in a family.
const Never = 1 << 30

// Of holds the tuner's output for each family; docs/performance.md says how to run it. Some values are
// not the tuner's:
//
//   - The FFT is a little quicker than the NTT at every length that its proven error bound allows. But it has one thread, so
//     the NTT takes over where a second thread pays.
//   - With adx the FFT takes over from the base case. Karatsuba's method then serves only Nat.MulUsing.
//   - The arm64 values are modelled. Those for Karatsuba, the FFT's balanced products and DivRecursive suit
//     the lengths with straight-line code, and the rest of division and GCD were compared on the model's rows.
var Of = [...]Thresholds{
	family.Generic: {
		MulKaratsuba: 26, MulToom3: 70, MulFFT: Never, MulNTT: 991,
		SqrKaratsuba: 34, SqrToom3: 63, SqrFFT: Never, SqrNTT: 991,
		UnbalancedFFT: Never, UnbalancedNTT: 218, PrecomputedFFT: Never, PrecomputedNTT: 760,
		DivRecursive: 87, DivNewton: 1663, DivReused: 911,
		PrintSplit: 34, ParseSplit: 122,
		HalfGCD: 154, GCDHalves: 531,
		RingDivision: 12,
	},
	family.ARM64: {
		MulKaratsuba: 17, MulToom3: Never, MulFFT: 129, MulNTT: 40000,
		SqrKaratsuba: 20, SqrToom3: Never, SqrFFT: 129, SqrNTT: 40000,
		UnbalancedFFT: 32, UnbalancedNTT: 20000, PrecomputedFFT: 73, PrecomputedNTT: 40000,
		DivRecursive: 24, DivNewton: 200, DivReused: 150,
		PrintSplit: 35, ParseSplit: 82,
		HalfGCD: 70, GCDHalves: 140,
		RingDivision: 74,
	},
	family.AMD64: {
		MulKaratsuba: 32, MulToom3: 97, MulFFT: Never, MulNTT: 2042,
		SqrKaratsuba: 54, SqrToom3: 87, SqrFFT: Never, SqrNTT: 3118,
		UnbalancedFFT: Never, UnbalancedNTT: 444, PrecomputedFFT: Never, PrecomputedNTT: 1662,
		DivRecursive: 31, DivNewton: 3435, DivReused: 1876,
		PrintSplit: 44, ParseSplit: 74,
		HalfGCD: 183, GCDHalves: 761,
		RingDivision: 183,
	},
	family.ADX: {
		MulFused: 17, MulKaratsuba: 92, MulToom3: Never, MulFFT: 92, MulNTT: 40000,
		SqrFused: 27, SqrKaratsuba: 104, SqrToom3: Never, SqrFFT: 104, SqrNTT: 40000,
		UnbalancedFFT: 36, UnbalancedNTT: 20000, PrecomputedFFT: 70, PrecomputedNTT: 40000,
		DivRecursive: 28, DivNewton: 145, DivReused: 82,
		PrintSplit: 64, ParseSplit: 129,
		HalfGCD: 82, GCDHalves: 129,
		RingDivision: 109,
	},
	family.IFMA: {
		MulIFMA: 9, MulKaratsuba: 125, MulToom3: 371, MulFFT: Never, MulNTT: 358,
		SqrIFMA: 12, SqrKaratsuba: 154, SqrToom3: 500, SqrFFT: Never, SqrNTT: 482,
		UnbalancedFFT: Never, UnbalancedNTT: 103, PrecomputedFFT: Never, PrecomputedNTT: 292,
		DivRecursive: 27, DivNewton: 46, DivReused: 19,
		PrintSplit: 64, ParseSplit: 60,
		HalfGCD: 60, GCDHalves: 82,
		RingDivision: 330,
	},
}

// The adx values above are Zen 4's. Zen 5 gains more by base cases in doubles, and keeps them longer. The
// slowest cores gain less, by llvm-mca's models.
func init() {
	switch adx := &Of[family.ADX]; family.SpeedInDoubles() {
	case family.FastFloats:
		adx.SqrFused, adx.MulKaratsuba, adx.MulFFT = 18, 120, 120
		adx.SqrKaratsuba, adx.SqrFFT = 112, 112
	case family.SlowFloats:
		adx.MulFused, adx.SqrFused = 24, 40
	case family.MiddlingFloats: // Zen 4's IFMA is half as wide as Zen 5's, which leaves the FFT a short range
		ifma := &Of[family.IFMA]
		ifma.MulFFT, ifma.MulNTT, ifma.SqrFFT = 270, 460, 290
	}
}

// Live points at the settings of the root package, so that tests and tools outside it
// can change them. Nothing else does.
var Live struct {
	Family     *family.Family
	Thresholds *Thresholds
	MaxBits    *uint64
	Radix52    bool // modular exponentiation uses IFMA's radix in any family, on the kernel's Go twin
}
