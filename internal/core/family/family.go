// Package family names the sets of kernels and finds those that this CPU runs.
package family

// A Family is a set of kernels that need the same instructions. The amd64
// families are in rising order: each may also call the kernels of those below.
type Family uint8

// The assembly in the root package compares against these values.
const (
	Generic Family = iota // Go
	ARM64                 // any arm64
	AMD64                 // any amd64
	ADX                   // ADX, BMI2, AVX2, FMA
	IFMA                  // also AVX-512 F, BW, DQ, VL, IFMA, VBMI
)

func (f Family) String() string {
	return [...]string{"generic", "arm64", "amd64", "adx", "ifma"}[f]
}

// Available lists the families that this build can run here, fastest last.
func Available() []Family {
	return append([]Family{Generic}, assembly()...)
}

// Best returns the fastest available family.
func Best() Family {
	all := Available()
	return all[len(all)-1]
}

// A FloatSpeed says how much faster an amd64 core multiplies with vectors of float64 than with the
// scalar MULX instruction.
type FloatSpeed int

const (
	SlowFloats     FloatSpeed = iota // Broadwell, the Skylakes, and Zen up to Zen 2, by llvm-mca's models
	MiddlingFloats                   // timed on Zen 3, and assumed of Zen 4 and Intel's later cores
	FastFloats                       // timed on Zen 5
)

var floats = floatSpeed()

// SpeedInDoubles returns this core's FloatSpeed.
func SpeedInDoubles() FloatSpeed { return floats }
