//go:build !purego

package fft

import "github.com/karat/karat/internal/core/family"

func engineOf(f family.Family) *engine {
	if f == family.ARM64 {
		return &neon
	}
	return nil
}

// The NEON engine takes two registers for a vector.
var neon = engine{
	forward: [...]pass{2: forward2NEON, 3: forward3NEON, 4: forward4NEON, 5: forward5NEON, 7: forward7NEON},
	inverse: [...]pass{2: inverse2NEON, 3: inverse3NEON, 4: inverse4NEON, 5: inverse5NEON, 7: inverse7NEON},

	forwardLeaves: forwardLeavesNEON, mulLeaves: mulLeavesNEON, squareLeaves: squareLeavesNEON,
	split: splitNEON, join: joinNEON,
}

func forward2NEON(a []uint64, stride, span int, twiddles []uint64)
func forward3NEON(a []uint64, stride, span int, twiddles []uint64)
func forward4NEON(a []uint64, stride, span int, twiddles []uint64)
func forward5NEON(a []uint64, stride, span int, twiddles []uint64)
func forward7NEON(a []uint64, stride, span int, twiddles []uint64)
func inverse2NEON(a []uint64, stride, span int, twiddles []uint64)
func inverse3NEON(a []uint64, stride, span int, twiddles []uint64)
func inverse4NEON(a []uint64, stride, span int, twiddles []uint64)
func inverse5NEON(a []uint64, stride, span int, twiddles []uint64)
func inverse7NEON(a []uint64, stride, span int, twiddles []uint64)
func forwardLeavesNEON(x, y, twiddles []uint64)
func mulLeavesNEON(x, y, twiddles []uint64)
func squareLeavesNEON(x, y, twiddles []uint64)
func splitNEON(a []uint64, limbs *uint64, part int, w *width)
func joinNEON(a []uint64, low, high *uint64, carries [2]int64, scale float64, w *width) (out [2]int64)
