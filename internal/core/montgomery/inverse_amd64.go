//go:build !purego

package montgomery

import "github.com/karat/karat/internal/core/family"

// One call of the kernel passes over up to this many words, in some tens of microseconds.
// A batch's steps take as long as batchCost words do.
const (
	maxInversionWords = 1 << 15
	batchCost         = 128
)

// The vector kernel needs numbers of at least two digits, and is the quicker one for all of those.
const leastVectorDigits = 2

// runBatches is runBatchesGeneric, in assembly where possible, in calls that are short enough not
// to hold up the scheduler.
func runBatches(f family.Family, numbers []uint64, zeta int64, inverse uint64, count int) int64 {
	if f == family.Generic || len(numbers)+batchCost > maxInversionWords {
		return runBatchesGeneric(numbers, zeta, inverse, count)
	}
	for most := maxInversionWords / (len(numbers) + batchCost); count > 0; count -= most {
		zeta = runBatchesPreemptibly(f, numbers, zeta, inverse, min(count, most))
	}
	return zeta
}

// runBatchesPreemptibly has a stack check, at which the scheduler can stop a long inversion.
//
//go:noinline
func runBatchesPreemptibly(f family.Family, numbers []uint64, zeta int64, inverse uint64, count int) int64 {
	if f >= family.ADX && len(numbers) >= columns*leastVectorDigits {
		return runBatchesAVX2(numbers, zeta, inverse, count)
	}
	return runBatchesAMD64(numbers, zeta, inverse, count)
}

//go:noescape
func runBatchesAMD64(numbers []uint64, zeta int64, inverse uint64, count int) int64

//go:noescape
func runBatchesAVX2(numbers []uint64, zeta int64, inverse uint64, count int) int64
