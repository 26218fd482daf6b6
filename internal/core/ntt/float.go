//go:build (amd64 || arm64) && !purego

package ntt

import "math"

// The AVX2 and NEON engines hold a residue as a signed integer in a float64 (van der
// Hoeven, Lecerf and Quintin, "Modular SIMD arithmetic in Mathemagix").
//
// The residue of a product is x·w − q·p, with q the integer nearest to an estimate of x·w/p. q comes from
// adding 1.5·2^52, which needs |q| < 2^51. Each kernel sets the mode to round to nearest. FMA splits a product
// into its rounded value and an exact remainder, and every later step is exact, since its result is an integer
// below 2^53.
//
// The estimate is (x·w)·(1/p), or x·(w·(1/p)) where one w multiplies many residues. In both, the first product
// and 1/p each err by a factor of at most 1 + 2^−53. So if |x| ≤ A·p and |w| ≤ C·p, the residue is at most
// p·(1/2 + A·C·p/2^52). A twiddle has C = 1/2, and reducing a residue leaves at most 0.51p.
//
// NEON has its own primes, and neon_arm64.go derives its ranges. For AVX2, p/2^52 ≤ 0.175
// by maxPrime, and the limit on q is A·C < 2.85.
//
// Forward, |x| ≤ 2p. Two levels add products of at most 0.68p and 0.74p to one
// reduced residue, and multiply nothing above 2.68p.
//
// In the inverse, |x| ≤ 1.25p. Two levels multiply at most 5p, for 0.94p, and
// reduce both sums.
//
// A leaf multiplies 2p by at most 0.55p, and reduces a sum of four products.
//
// proof_test.go has Gappa prove, for each prime and from the assembly of both engines, that the steps
// are exact and that the kernels keep their ranges.

// encodeFloat returns the residue of w that is within ±p/2.
func encodeFloat(f *field, w uint64) factor {
	if w > f.p/2 {
		w -= f.p
	}
	return factor{value: math.Float64bits(float64(int64(w)))}
}

// The product of the first two primes, in two digits of 52 bits.
//
//nolint:unused // through go_asm.h
const (
	primes01Low  = prime0 * prime1 % (1 << 52)
	primes01High = prime0 * prime1 >> 52
)
