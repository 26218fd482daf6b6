//go:build !purego

package ntt

import "github.com/karat/karat/internal/core/family"

func engineOf(f family.Family) *engine {
	switch f {
	case family.IFMA:
		return &ifma
	case family.ADX:
		return &avx2
	}
	return &portable
}
