//go:build !purego

package fmamul

//go:noescape
func mul(z, x, y []uint64)

// mulBalanced is mul for len(x) ≤ MaxShort, and a y of as many vectors or one fewer.
//
//go:noescape
func mulBalanced(z, x, y []uint64)

//go:noescape
func square(z, x []uint64)

//go:noescape
func mulModulo(z, x, y, m, inverse, scratch *uint64, words, width int)

// squareModulo sets z = x²/R count times over, so for a count above 1 z should be x.
//
//go:noescape
func squareModulo(z, x, m, inverse, scratch *uint64, words, width, count int)
