//go:build !purego

package short

import (
	"unsafe"

	"github.com/karat/karat/internal/core/family"
)

func hasDivideKernel(f family.Family) bool { return f == family.ARM64 }

// DivideKernel is Divide for a division that IsForKernel. It finds the reciprocal in Go, since
// arm64 has no division of two limbs by one.
func DivideKernel(q, r, x, y *uint64, rows, n int, high uint64) {
	shift, i1, i0 := shiftAndReciprocal(unsafe.Slice(y, n))
	divideRows(q, r, x, y, rows, n, high, shift, i1, i0)
}

// divideKernel is DivideKernel for as many rows as the divisor has limbs.
func (d *Divisor) divideKernel(q, r, x *uint64, high uint64) {
	divideRows(q, r, x, &d.y[0], len(d.y), len(d.y), high, d.shift, d.i1, d.i0)
}

// divideRows has a loop of its own for each length n of y. q and r may be nil.
//
//go:noescape
func divideRows(q, r, x, y *uint64, rows, n int, high uint64, shift uint, i1, i0 uint64)
