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
		mulKaratsuba: 28, mulToom3: 82, mulNTT: 1000,
		sqrKaratsuba: 34, sqrToom3: 63, sqrNTT: 1000,
		lopsidedNTT: 500, keptNTT: 500,
		divRecursive: 40, divNewton: 700, divReused: 200,
		printSplit: 40, parseSplit: 60,
		halfGCD: 100, gcdHalves: 300,
		ringDivision: 200,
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
		mulKaratsuba: 30, mulToom3: 103, mulNTT: 1000,
		sqrKaratsuba: 57, sqrToom3: 103, sqrNTT: 1000,
		lopsidedNTT: 500, keptNTT: 500,
		divRecursive: 40, divNewton: 700, divReused: 200,
		printSplit: 40, parseSplit: 60,
		halfGCD: 100, gcdHalves: 300,
		ringDivision: 200,
	},
	family.ADX: {
		mulKaratsuba: 44, mulToom3: 173, mulNTT: 211,
		sqrKaratsuba: 78, sqrToom3: 231, sqrNTT: 224,
		lopsidedNTT: 50, keptNTT: 172,
		divRecursive: 38, divNewton: 428, divReused: 206,
		printSplit: 63, parseSplit: 218,
		halfGCD: 97, gcdHalves: 311,
		ringDivision: 200,
	},
	family.IFMA: {
		mulIFMA: 9, mulKaratsuba: 115, mulToom3: 371, mulNTT: 250,
		sqrIFMA: 9, sqrKaratsuba: 183, sqrToom3: 761, sqrNTT: 482,
		lopsidedNTT: 206, keptNTT: 206,
		divRecursive: 40, divNewton: 700, divReused: 200,
		printSplit: 40, parseSplit: 60,
		halfGCD: 100, gcdHalves: 300,
		ringDivision: 200,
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
