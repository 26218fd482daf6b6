package karat

import (
	"github.com/karat/karat/internal/core/family"
	"github.com/karat/karat/internal/core/preempt"
	"github.com/karat/karat/internal/core/tuning"
)

// The kernels are the innermost loops over limbs (64-bit digits), in assembly and in Go. A family
// is the set of kernels for one kind of CPU. This file has what all the families share.

// The family in use and its thresholds. Only tests change them.
var (
	kernels = family.Best()
	tuned   = tuning.Of[kernels]
)

// Kernels returns the name of the family of kernels in use. The kernels are the innermost loops of
// the arithmetic, and one family is chosen at start-up from the CPU's features:
//
//   - "ifma": amd64 with AVX-512 IFMA, the instructions that multiply vectors of 52-bit
//     integers (Intel Ice Lake, AMD Zen 4 and later CPUs that have AVX-512).
//   - "adx": amd64 with ADX, the instructions that keep two chains of carries apart, and with
//     BMI2, AVX2 and FMA (Intel Broadwell, AMD Zen and later).
//   - "amd64": any other amd64 CPU.
//   - "arm64": any arm64 CPU.
//   - "generic": portable Go, on other platforms and with the build tag purego.
//
// The family affects only speed, never a result.
func Kernels() string { return kernels.String() }

func init() { tuning.Live.Family, tuning.Live.Thresholds = &kernels, &tuned }

const allOnes = 1<<64 - 1

// maxKernelLimbs is the most limbs for one call of a linear-time kernel, which Go cannot preempt.
const maxKernelLimbs = preempt.Len

// One call of a base-case kernel takes operands up to these lengths. That fills
// the IFMA kernel's frame, and keeps the slowest kernel near 50 µs.
const (
	basecaseMaxLong  = 312
	basecaseMaxShort = 208
)

// schoolbookRows is the most quotient limbs that one call of divRows finds. Each takes one row of
// the long division.
const schoolbookRows = 256

// stripLimbs is the most quotient limbs that one call of clearStrip finds.
const stripLimbs = 8

// shortLimbs is the length up to which a loop in Go is faster than calling a kernel.
const shortLimbs = 4
