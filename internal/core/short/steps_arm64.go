//go:build !purego

package short

import "github.com/karat/karat/internal/core/family"

// HasStepsByShifts reports whether Euclid's steps are quicker by shifts than by divisions.
func HasStepsByShifts(f family.Family) bool { return f == family.ARM64 }

// StepsByShifts subtracts multiples of a or b from the other, while both stay at least the floor. That is
// at least 2^33, and they start no lower. It returns the columns of the steps' matrix, in either order.
// A column has its upper entry in the low 32 bits, and its lower one in the high.
func StepsByShifts(a, b, floor uint64) (first, second uint64)
