//go:build !purego

package ntt

import "github.com/karat/karat/internal/core/family"

func engineOf(f family.Family) *engine {
	if f == family.ARM64 {
		return &neon
	}
	return &portable
}
