// Package tuning holds every crossover between algorithms, for each kernel family.
package tuning

import "github.com/karat/karat/internal/family"

// Thresholds holds the crossovers of one kernel family. Each is the length in
// limbs from which the named method is used; for a product, the length of the
// shorter operand.
type Thresholds struct {
	MulIFMA, MulKaratsuba, MulToom3, MulNTT int
	SqrIFMA, SqrKaratsuba, SqrToom3, SqrNTT int

	// LopsidedNTT is MulNTT for a very long other operand, when the short one's
	// transform is reused. KeptNTT is MulNTT with one factor already transformed.
	LopsidedNTT, KeptNTT int

	// Division, by the shorter of divisor and quotient. DivReused is DivNewton for
	// a reciprocal that serves several times.
	DivRecursive, DivNewton, DivReused int

	// Divide and conquer for text, in chunks.
	PrintSplit, ParseSplit int

	// HalfGCD is where a half-GCD recurses, and GCDHalves where a GCD calls it.
	HalfGCD, GCDHalves int

	// RingDivision is the modulus from which powers divide, and leave Montgomery's form.
	RingDivision int
}

// Never is the threshold of a method that does not win in a family.
const Never = 1 << 30

// Of holds the tuner's output for each family; docs/performance.md
// says how to run it. The arm64 values are estimates.
var Of = [...]Thresholds{
	family.Generic: {
		MulKaratsuba: 27, MulToom3: 78, MulNTT: 991,
		SqrKaratsuba: 34, SqrToom3: 70, SqrNTT: 991,
		LopsidedNTT: 217, KeptNTT: 760,
		DivRecursive: 74, DivNewton: 1703, DivReused: 911,
		PrintSplit: 38, ParseSplit: 154,
		HalfGCD: 154, GCDHalves: 564,
		RingDivision: 30,
	},
	family.ARM64: {
		MulKaratsuba: 28, MulToom3: 100, MulNTT: 1800,
		SqrKaratsuba: 48, SqrToom3: 120, SqrNTT: 2400,
		LopsidedNTT: 440, KeptNTT: 1400,
		DivRecursive: 40, DivNewton: 3000, DivReused: 1600,
		PrintSplit: 44, ParseSplit: 80,
		HalfGCD: 160, GCDHalves: 550,
		RingDivision: 180,
	},
	family.AMD64: {
		MulKaratsuba: 32, MulToom3: 103, MulNTT: 2042,
		SqrKaratsuba: 48, SqrToom3: 122, SqrNTT: 3118,
		LopsidedNTT: 443, KeptNTT: 1565,
		DivRecursive: 34, DivNewton: 3312, DivReused: 1876,
		PrintSplit: 44, ParseSplit: 82,
		HalfGCD: 173, GCDHalves: 599,
		RingDivision: 183,
	},
	family.ADX: {
		MulKaratsuba: 40, MulToom3: 129, MulNTT: 188,
		SqrKaratsuba: 57, SqrToom3: 163, SqrNTT: 252,
		LopsidedNTT: 50, KeptNTT: 172,
		DivRecursive: 70, DivNewton: 403, DivReused: 206,
		PrintSplit: 48, ParseSplit: 129,
		HalfGCD: 103, GCDHalves: 418,
		RingDivision: 206,
	},
	family.IFMA: {
		MulIFMA: 9, MulKaratsuba: 129, MulToom3: 394, MulNTT: 380,
		SqrIFMA: 9, SqrKaratsuba: 163, SqrToom3: 350, SqrNTT: 454,
		LopsidedNTT: 96, KeptNTT: 310,
		DivRecursive: 26, DivNewton: 100, DivReused: 20,
		PrintSplit: 64, ParseSplit: 66,
		HalfGCD: 57, GCDHalves: 78,
		RingDivision: 350,
	},
}
