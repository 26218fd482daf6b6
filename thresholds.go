package karat

import "github.com/karat/karat/internal/family"

// thresholds holds the crossovers of one kernel family. Each is the length in
// limbs from which the named method is used; for a product, the length of the
// shorter operand.
type thresholds struct {
	mulIFMA, mulKaratsuba, mulToom3, mulNTT int
	sqrIFMA, sqrKaratsuba, sqrToom3, sqrNTT int

	// lopsidedNTT is mulNTT for a very long other operand, when the short one's
	// transform is reused. keptNTT is mulNTT with one factor already transformed.
	lopsidedNTT, keptNTT int

	// Division, by the shorter of divisor and quotient. divReused is divNewton for
	// a reciprocal that serves several times.
	divRecursive, divNewton, divReused int

	// Divide and conquer for text, in chunks.
	printSplit, parseSplit int

	// halfGCD is where a half-GCD recurses, and gcdHalves where a GCD calls it.
	halfGCD, gcdHalves int

	// ringDivision is the modulus from which powers divide, and leave Montgomery's form.
	ringDivision int
}

// never is the threshold of a method that does not win in a family.
const never = 1 << 30

// thresholdsOf holds the tuner's output for each family; docs/performance.md
// says how to run it. The arm64 values are estimates.
var thresholdsOf = [...]thresholds{
	family.Generic: {
		mulKaratsuba: 27, mulToom3: 78, mulNTT: 991,
		sqrKaratsuba: 34, sqrToom3: 70, sqrNTT: 991,
		lopsidedNTT: 217, keptNTT: 760,
		divRecursive: 74, divNewton: 1703, divReused: 911,
		printSplit: 38, parseSplit: 154,
		halfGCD: 154, gcdHalves: 564,
		ringDivision: 30,
	},
	family.ARM64: {
		mulKaratsuba: 24, mulToom3: 100, mulNTT: 1000,
		sqrKaratsuba: 44, sqrToom3: 120, sqrNTT: 1000,
		lopsidedNTT: 500, keptNTT: 500,
		divRecursive: 40, divNewton: 700, divReused: 200,
		printSplit: 40, parseSplit: 60,
		halfGCD: 100, gcdHalves: 300,
		ringDivision: 200,
	},
	family.AMD64: {
		mulKaratsuba: 32, mulToom3: 103, mulNTT: 2042,
		sqrKaratsuba: 48, sqrToom3: 122, sqrNTT: 3118,
		lopsidedNTT: 443, keptNTT: 1565,
		divRecursive: 34, divNewton: 3312, divReused: 1876,
		printSplit: 44, parseSplit: 82,
		halfGCD: 173, gcdHalves: 599,
		ringDivision: 183,
	},
	family.ADX: {
		mulKaratsuba: 40, mulToom3: 129, mulNTT: 188,
		sqrKaratsuba: 57, sqrToom3: 163, sqrNTT: 252,
		lopsidedNTT: 50, keptNTT: 172,
		divRecursive: 70, divNewton: 403, divReused: 206,
		printSplit: 48, parseSplit: 129,
		halfGCD: 103, gcdHalves: 418,
		ringDivision: 206,
	},
	family.IFMA: {
		mulIFMA: 9, mulKaratsuba: 129, mulToom3: 394, mulNTT: 380,
		sqrIFMA: 9, sqrKaratsuba: 163, sqrToom3: 350, sqrNTT: 454,
		lopsidedNTT: 96, keptNTT: 310,
		divRecursive: 26, divNewton: 100, divReused: 20,
		printSplit: 64, parseSplit: 66,
		halfGCD: 57, gcdHalves: 78,
		ringDivision: 350,
	},
}

// The family in use and its thresholds. Only tests change them.
var (
	kernels = family.Best()
	tuned   = thresholdsOf[kernels]
)

// Kernels returns the name of the kernel family in use: "ifma", "adx", "amd64",
// "arm64" or "generic". It is chosen once, at start-up, from the CPU's features.
func Kernels() string { return kernels.String() }
