package fft

import "math/bits"

// # The error bound
//
// The method is Percival's ("Rapid multiplication modulo the sum and difference of highly composite
// numbers"), for the formulas of internal/asmgen/fourier. Let u = 2^−53. An operation rounds each part of a
// complex number z by a factor within 1 ± u, and so moves z by at most u·|z|. Errors are counted
// in units of u, to first order, and the last paragraph takes care of the rest.
//
// A sum or a difference costs 1. A product x·w costs 2: its two inner products share a factor, so their
// roundings together are at most u·|x|·|w|, and the two FMAs round once more. A twiddle is within
// twiddleError of its root of unity, which adds that much. Products by ±1 and ±i are exact.
//
// # Forward
//
// Every step is a unitary map times a constant. So if it adds an error of δ times the Euclidean norm of
// its output, the later steps keep that ratio, and the ratios add up. A pass of radix 2 has a twiddle and
// one sum, and one of radix 4 has a twiddle and two sums.
//
// A pass of odd radix m = 2h + 1 has a twiddle and a DFT. In the DFT, an output is x(0) plus terms
// cos·s and i·sin·d, for the sums s and differences d of h pairs. A term is rounded at most h + 3 times: in s or
// d, in its constant, h times in its chain of FMAs, and in the last sum. By Cauchy–Schwarz,
// |cos·s| + |sin·d| ≤ √2·ρ, where ρ is the Euclidean norm of the pair. So an output errs by at most
//
//	(h + 3)·(|x(0)| + √2·Σρ) ≤ (h + 3)·√m·‖x‖.
//
// The m outputs have the norm √m·‖x‖, so δ = (h + 3)·√m.
//
// # The products of the values
//
// For N points, the values X and Y have the norms √N·‖x‖ and √N·‖y‖. By Cauchy–Schwarz again, the
// products have Σ|X·Y| ≤ N·‖x‖·‖y‖. Their errors sum to at most that times 2F + 2, where F is the sum of the δ.
//
// # Inverse
//
// An output is the sum of all the products, each times a root of unity. It is reached from each by one
// path, along which every rounding is a complex factor near 1. So a pass of radix 2 or 4 adds its δ times
// Σ|X·Y| to an output's error. The odd DFT adds (h + 3)·√2 times as much, since ρ is at most the sum of the
// pair's magnitudes. The result is multiplied by 1/N, whose rounding costs 2 in any mode. An FMA does
// that and rounds to an integer at once. With I the sum for the inverse, a coefficient errs by at most
//
//	K·u·‖x‖·‖y‖,  K = 2F + 2 + I + 2,
//
// and the product is exact if that is below 1/2.
//
// # What is left
//
// The true factor is a product of terms 1 + δ·u, and K < 2^8. So the higher orders are below
// K²·u < 2^−37. An underflow errs by 2^−1075, and so all of them by less than 2^−1000. One
// more sixteenth of a unit in K covers both, and 1/2 itself.
//
// # What is machine-checked
//
// proof_test.go has Gappa prove these premises, for the instructions in the assembly of both engines. The
// first three hold within a factor of 1 + 2^−47, for their higher orders.
//
//   - Every complex product errs by at most productError in modulus, and turnError with its twiddle's error.
//   - A forward pass of radix 2 or 4 is levels of sums. Each is √2 times a unitary map, and adds 1 to δ.
//   - In a pass of any radix and either direction, each term of an output is off by at most 1, 2 or h + 3.
//   - The constants of the odd passes are within 1 of their values, and 1/N is within scaleError.
//   - The last FMA gives the coefficient, if that errs by less than 1/2.
//
// It remains an argument on paper that the errors of the steps add up to K: the uses of Cauchy–Schwarz, the
// paths of the inverse, and the higher orders. That the leaves are passes of radix 4 is tested by twin_test.go.

// Errors, in sixteenths of a unit, rounded up.
const (
	unit = 16

	// twiddleError is 0.875. Rounding both parts to multiples of u accounts for √2/2 of it.
	// The tests check every entry of every table against exact arithmetic.
	twiddleError = 14

	productError = 2 * unit
	turnError    = productError + twiddleError
	radix2Error  = turnError + unit
	radix4Error  = turnError + 2*unit
	scaleError   = 2 * unit
)

// oddErrors holds (h + 3)·√m and (h + 3)·√2, for each odd radix.
var oddErrors = [...]struct{ forward, inverse uint64 }{3: {111, 91}, 5: {179, 114}, 7: {254, 136}}

// errorFactor returns K, in sixteenths, for a transform of so many points.
func errorFactor(points int) uint64 {
	levels := bits.TrailingZeros(uint(points))
	forward := uint64(levels/2*radix4Error + levels%2*radix2Error)
	inverse := forward
	if m := points >> levels; m > 1 {
		forward += turnError + oddErrors[m].forward
		inverse += turnError + oddErrors[m].inverse
	}
	return 2*forward + productError + inverse + scaleError + 1
}

// isExact reports whether the bound proves every product of m limbs by n exact, with digits of so many
// bits. m and n are at most MaxLimbs.
//
// An operand of n limbs has fewer than 64n/b + 1 digits. They are within ±2^(b−1), but for the top one,
// which may be twice that. So its norm squared is below (64n/b + 4)·4^(b−1) ≤ (n + 2)·4^(b+2)/b, as b ≤ 32.
// Squaring K·u·‖x‖·‖y‖ ≤ 1/2 then gives (16K)²·(m + 2)·(n + 2) ≤ b²·2^(104−4b). The left side is below
// 2^24·2^20·2^20, and the right is at most 2^56.
func isExact(factor uint64, b uint, m, n int) bool {
	return factor*factor*uint64(m+2)*uint64(n+2) <= uint64(b*b)<<(104-4*b)
}
