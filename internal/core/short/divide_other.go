//go:build purego || !(amd64 || arm64)

package short

import "github.com/karat/karat/internal/core/family"

func hasDivideKernel(family.Family) bool { return false }

func DivideKernel(_, _, _, _ *uint64, _, _ int, _ uint64) { panic("karat: no assembly") }
