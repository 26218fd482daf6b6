//go:build !purego

package ntt

import "math"

// The AVX2 engine holds a residue as a signed integer in a float64 (van der
// Hoeven, Lecerf and Quintin, "Modular SIMD arithmetic in Mathemagix").
//
// A product x·w is split by FMA into its rounding h and the exact rest l. With
// q the integer nearest to h·(1/p), the residue is (h − q·p) + l. Both steps are
// exact, since their results are integers below 2^53. q comes from adding
// 1.5·2^52, which needs |q| < 2^51. Each kernel sees to it that it rounds to nearest.
//
// h and 1/p each err by a factor of at most 1 + 2^−53. So if |x| ≤ A·p and
// |w| ≤ C·p, the residue is at most p·(1/2 + A·C·p/2^52), and p/2^52 ≤ 0.175 by
// maxPrime. The limit on q is A·C < 2.85. A twiddle has C = 1/2, and reducing a
// residue leaves at most 0.51p.
//
// Forward, |x| ≤ 2p. Two levels add products of at most 0.68p and 0.74p to one
// reduced residue, and multiply nothing above 2.68p.
//
// In the inverse, |x| ≤ 1.25p. Two levels multiply at most 5p, for 0.94p, and
// reduce both sums.
//
// A leaf multiplies 2p by at most 0.55p, and reduces a sum of four products.
var avx2 = engine{
	leaf: 4, factorWords: 1,
	encode: func(f *field, w uint64) factor {
		if w > f.p/2 {
			w -= f.p
		}
		return factor{value: math.Float64bits(float64(int64(w)))}
	},
	split:    splitAVX2,
	forward2: forward2AVX2, inverse2: inverse2AVX2,
	addMul: addMulAVX2, subMul: subMulAVX2,
	forward4: forward4AVX2, inverse4: inverse4AVX2,
	mulLeaves: mulLeavesAVX2,
	combine: func(z, r0, r1, r2 []uint64, w *width, c *garner) spill {
		rebuildAVX2(r0, r1, r2, c)
		return addUp(z, r0, r1, r2, w)
	},
}

func splitAVX2(dst, src []uint64, w *width, f *field)
func forward2AVX2(low, high, x, y []uint64, w factor, f *field)
func inverse2AVX2(x, y []uint64, w factor, f *field)
func addMulAVX2(dst, x, y []uint64, w factor, f *field)
func subMulAVX2(dst, x, y []uint64, w factor, f *field)
func forward4AVX2(dst, src []uint64, quarter, span int, table []uint64, index int, f *field)
func inverse4AVX2(dst, src []uint64, quarter, span int, table []uint64, index int, f *field)
func mulLeavesAVX2(x, y, table []uint64, f *field)

// rebuildAVX2 replaces the three residues of each coefficient by its three limbs.
func rebuildAVX2(r0, r1, r2 []uint64, c *garner)
