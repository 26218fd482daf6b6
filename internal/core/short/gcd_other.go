//go:build purego || !amd64

package short

import "github.com/karat/karat/internal/core/family"

func hasGCDKernel(family.Family) bool { return false }

func gcdKernel(_, _ *GCDNumber) { panic("karat: no assembly") }
