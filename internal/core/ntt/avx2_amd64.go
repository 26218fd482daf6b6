//go:build !purego

package ntt

// The AVX2 engine has four residues to a vector. float.go derives its ranges.
var avx2 = engine{
	leaf: 4, factorWords: 1,
	encode:   encodeFloat,
	split:    splitAVX2,
	forward2: forward2AVX2, inverse2: inverse2AVX2,
	addMul: addMulAVX2, subMul: subMulAVX2,
	forward4: forward4AVX2, inverse4: inverse4AVX2,
	mulLeaves: mulLeavesAVX2,
	combine: func(z, r0, r1, r2 []uint64, w *width, c *garner) spill {
		rebuildAVX2(r0, r1, r2, c)
		if w.slack == 0 {
			return addUp(z, r0, r1, r2, w)
		}
		low, high := addUpNarrow(z[:w.limbs(len(r0))], r0, r1, r2, w.slack)
		return spill{low, high}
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

// addUpNarrow is addUp for a slack of 1 to 8.
func addUpNarrow(z, c0, c1, c2 []uint64, slack uint64) (low, high uint64)
