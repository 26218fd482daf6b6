//go:build purego || !amd64

package montgomery

import "github.com/karat/karat/internal/core/family"

func runBatches(_ family.Family, numbers []uint64, zeta int64, inverse uint64, count int) int64 {
	return runBatchesGeneric(numbers, zeta, inverse, count)
}
