//go:build !purego

package fft

import "github.com/karat/karat/internal/core/family"

func engineOf(f family.Family) *engine {
	if f >= family.ADX {
		return &avx2
	}
	return nil
}

var avx2 = engine{
	forward: [...]pass{2: forward2AVX2, 3: forward3AVX2, 4: forward4AVX2, 5: forward5AVX2, 7: forward7AVX2},
	inverse: [...]pass{2: inverse2AVX2, 3: inverse3AVX2, 4: inverse4AVX2, 5: inverse5AVX2, 7: inverse7AVX2},

	forwardLeaves: forwardLeavesAVX2, mulLeaves: mulLeavesAVX2, squareLeaves: squareLeavesAVX2,
	split: splitAVX2, join: joinAVX2,
}

func forward2AVX2(a []uint64, stride, span int, twiddles []uint64)
func forward3AVX2(a []uint64, stride, span int, twiddles []uint64)
func forward4AVX2(a []uint64, stride, span int, twiddles []uint64)
func forward5AVX2(a []uint64, stride, span int, twiddles []uint64)
func forward7AVX2(a []uint64, stride, span int, twiddles []uint64)
func inverse2AVX2(a []uint64, stride, span int, twiddles []uint64)
func inverse3AVX2(a []uint64, stride, span int, twiddles []uint64)
func inverse4AVX2(a []uint64, stride, span int, twiddles []uint64)
func inverse5AVX2(a []uint64, stride, span int, twiddles []uint64)
func inverse7AVX2(a []uint64, stride, span int, twiddles []uint64)
func forwardLeavesAVX2(x, y, twiddles []uint64)
func mulLeavesAVX2(x, y, twiddles []uint64)
func squareLeavesAVX2(x, y, twiddles []uint64)
func splitAVX2(a []uint64, limbs *uint64, part int, w *width)
func joinAVX2(a []uint64, low, high *uint64, carries [2]int64, scale float64, w *width) (out [2]int64)
