//go:build purego || !amd64

package short

import "github.com/karat/karat/internal/core/family"

func hasMULX(family.Family) bool { return false }

func gcdKernel(_, _ *GCDNumber) { panic("karat: no assembly") }

func mulHighKernel(_, _, _ *uint64, _ int) { panic("karat: no assembly") }

func jacobiKernel(_, _ *GCDNumber) uint64 { panic("karat: no assembly") }

func barrettKernel(_, _, _, _ *uint64, _ int) uint64 { panic("karat: no assembly") }
