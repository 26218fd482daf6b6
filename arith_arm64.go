//go:build !purego

package karat

import "github.com/karat/karat/internal/family"

// mulBasecase is mulBasecaseGeneric for len(x) ≤ basecaseMaxLong and
// len(y) ≤ basecaseMaxShort, in one call.
func mulBasecase(z, x, y []uint64) {
	if kernels == family.Generic {
		mulBasecaseGeneric(z, x, y)
	} else {
		mulBasecaseARM64(z, x, y)
	}
}

// sqrBasecase is sqrBasecaseGeneric for len(x) ≤ basecaseMaxShort.
func sqrBasecase(z, x []uint64) {
	if kernels == family.Generic {
		sqrBasecaseGeneric(z, x)
	} else {
		sqrBasecaseARM64(z, x)
	}
}

func mulEqualShort(z, x, y []uint64) { mulBasecase(z, x, y) }

//go:noescape
func mulBasecaseARM64(z, x, y []uint64)

//go:noescape
func sqrBasecaseARM64(z, x []uint64)
