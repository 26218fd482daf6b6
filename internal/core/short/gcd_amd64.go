//go:build !purego

package short

import "github.com/karat/karat/internal/core/family"

func hasGCDKernel(f family.Family) bool { return f >= family.ADX }

//go:noescape
func gcdKernel(x, y *GCDNumber)
