//go:build purego || !arm64

package short

import "github.com/karat/karat/internal/core/family"

// The kernels that only arm64 has.

func HasStepsByShifts(family.Family) bool { return false }

func StepsByShifts(_, _, _ uint64) (first, second uint64) {
	panic("short: no kernel for Euclid's steps")
}

func (*Divisor) divideKernel(_, _, _ *uint64, _ uint64) {
	panic("short: no kernel for a prepared divisor")
}
