//go:build !purego

package ntt

import "github.com/karat/karat/internal/family"

func engineOf(f family.Family) *engine {
	switch f {
	case family.IFMA:
		return &ifma
	case family.ADX:
		return &avx2
	}
	return &portable
}

// The product of the first two primes, in two digits of 52 bits.
//
//nolint:unused // through go_asm.h
const (
	primes01Low  = prime0 * prime1 % (1 << 52)
	primes01High = prime0 * prime1 >> 52
)
