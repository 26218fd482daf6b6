//go:build !purego

package montgomery

import "github.com/karat/karat/internal/family"

// maxRowLimbs keeps one call of the kernel to some microseconds.
const maxRowLimbs = 1 << 12

// addMul is addMulGeneric. It is not inlined, so a goroutine can yield at each row.
//
//go:noinline
func addMul(f family.Family, z, x []uint64, y uint64) uint64 {
	if f == family.Generic || len(z) > maxRowLimbs {
		return addMulGeneric(z, x, y)
	}
	return addMulARM64(&z[0], &x[0], len(z), y)
}

//go:noescape
func addMulARM64(z, x *uint64, n int, y uint64) (carry uint64)
