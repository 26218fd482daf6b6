package fft

import (
	"math"
	"math/bits"
)

// Roots of unity are found in integers, so that no table depends on the rounding mode.

// A root is a complex number in units of 2^−62.
type root struct{ re, im int64 }

// rootAt returns e^(2πi·k/n), within a few units, by Taylor's series in the first eighth of the circle.
func rootAt(k, n uint64) root {
	const quarterPi = 0xc90fdaa22168c235 // in units of 2^−64
	eighth, rest := 8*k/n%8, 8*k%n
	if eighth%2 == 1 {
		rest = n - rest
	}
	high, low := bits.Mul64(quarterPi, rest)
	angle, _ := bits.Div64(high, low, n)
	square, _ := bits.Mul64(angle, angle)

	// Horner's rule, in units of 2^−63. The first terms left out are below (π/4)^20/20! < 2^−68.
	var cos, sin uint64
	for i := len(inverseFactorials) - 2; i >= 0; i -= 2 {
		cos, _ = bits.Mul64(cos, square)
		sin, _ = bits.Mul64(sin, square)
		cos, sin = inverseFactorials[i]-cos, inverseFactorials[i+1]-sin
	}
	sin, _ = bits.Mul64(sin, angle)

	w := root{int64(cos / 2), int64(sin / 2)}
	if eighth%2 == 1 {
		w = root{w.im, w.re}
	}
	for range eighth / 2 {
		w = root{-w.im, w.re}
	}
	return w
}

// inverseFactorials holds ⌊2^63/k!⌋.
var inverseFactorials = func() (all [20]uint64) {
	all[0] = 1 << 63
	for k := 1; k < len(all); k++ {
		all[k] = all[k-1] / uint64(k)
	}
	return all
}()

// times errs by less than two units in each part. No part of w or v is negative.
func (w root) times(v root) root {
	return root{fixedProduct(w.re, v.re) - fixedProduct(w.im, v.im), fixedProduct(w.re, v.im) + fixedProduct(w.im, v.re)}
}

// squareAndCube takes the formulas for multiple angles, for a w with no negative part. 4·cos³ may
// overflow, but each result is within about ±2^62, and so is right modulo 2^64.
func (w root) squareAndCube() (square, cube root) {
	cos2 := fixedProduct(w.re, w.re)
	return root{2*cos2 - 1<<62, 2 * fixedProduct(w.re, w.im)},
		root{4*fixedProduct(cos2, w.re) - 3*w.re, 4*fixedProduct(cos2, w.im) - w.im}
}

// fixedProduct returns ⌊x·y/2^62⌋, for 0 ≤ x, y ≤ 2^62.
func fixedProduct(x, y int64) int64 {
	high, _ := bits.Mul64(2*uint64(x), 2*uint64(y))
	return int64(high)
}

// words returns the doubles of w's parts, rounded to multiples of 2^−53. The conversion and the scaling
// are then exact.
func (w root) words() (re, im uint64) {
	word := func(x int64) uint64 { return math.Float64bits(float64((x+1<<8)>>9) * 0x1p-53) }
	return word(w.re), word(w.im)
}
