//go:build !purego

package short

import "github.com/karat/karat/internal/core/family"

// The kernels that only amd64 has.

func hasMULX(f family.Family) bool { return f >= family.ADX }

//go:noescape
func gcdKernel(x, y *GCDNumber)

//go:noescape
func mulHighKernel(z, x, y *uint64, n int)

//go:noescape
func jacobiKernel(x, y *GCDNumber) (flips uint64)

//go:noescape
func barrettKernel(q, r, x, table *uint64, n int) (fraction uint64)
