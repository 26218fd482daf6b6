//go:build !purego

package short

import "github.com/karat/karat/internal/core/family"

func hasDivideKernel(f family.Family) bool { return f >= family.ADX }

// DivideKernel is Divide for a division that IsForKernel. It has a loop of its own for each length
// n of y. q and r may be nil.
//
//go:noescape
func DivideKernel(q, r, x, y *uint64, rows, n int, high uint64)
