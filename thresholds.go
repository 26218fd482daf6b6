package karat

import "github.com/karat/karat/internal/family"

// thresholds holds the crossovers of one kernel family. Each is the length in
// limbs from which the named method is used; for a product, the length of the
// shorter operand.
type thresholds struct {
	mulIFMA, mulKaratsuba, mulToom3 int
	sqrIFMA, sqrKaratsuba, sqrToom3 int
}

// never is the threshold of a method that does not win in a family.
const never = 1 << 30

// thresholdsOf holds the tuner's output for each family; docs/performance.md
// says how to run it. The arm64 values are estimates.
var thresholdsOf = [...]thresholds{
	family.Generic: {
		mulKaratsuba: 24, mulToom3: 200,
		sqrKaratsuba: 48, sqrToom3: 200,
	},
	family.ARM64: {
		mulKaratsuba: 24, mulToom3: 160,
		sqrKaratsuba: 48, sqrToom3: 200,
	},
	family.AMD64: {
		mulKaratsuba: 24, mulToom3: 200,
		sqrKaratsuba: 48, sqrToom3: 200,
	},
	family.ADX: {
		mulKaratsuba: 32, mulToom3: 200,
		sqrKaratsuba: 64, sqrToom3: 300,
	},
	family.IFMA: {
		mulIFMA: 12, mulKaratsuba: 120, mulToom3: never,
		sqrIFMA: 16, sqrKaratsuba: 200, sqrToom3: never,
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
