//go:build !purego

package ntt

// The NEON engine has two residues to a vector, and float.go derives its ranges. It takes
// lengths and spans in multiples of 8, or else whole blocks of 16 in pairs.
var neon = engine{
	leaf: 4, factorWords: 1,
	encode:   encodeFloat,
	split:    splitNEON,
	forward2: forward2NEON, inverse2: inverse2NEON,
	addMul: addMulNEON, subMul: subMulNEON,
	forward4: forward4NEON, inverse4: inverse4NEON,
	mulLeaves: mulLeavesNEON,
	combine: func(z, r0, r1, r2 []uint64, w *width, c *garner) spill {
		rebuildNEON(r0, r1, r2, c)
		if w.slack == 0 {
			low, high := addUpWhole(z[:len(r0)], r0, r1, r2)
			return spill{low, high}
		}
		return addUp(z, r0, r1, r2, w)
	},
}

func splitNEON(dst, src []uint64, w *width, f *field)
func forward2NEON(low, high, x, y []uint64, w factor, f *field)
func inverse2NEON(x, y []uint64, w factor, f *field)
func addMulNEON(dst, x, y []uint64, w factor, f *field)
func subMulNEON(dst, x, y []uint64, w factor, f *field)
func forward4NEON(dst, src []uint64, quarter, span int, table []uint64, index int, f *field)
func inverse4NEON(dst, src []uint64, quarter, span int, table []uint64, index int, f *field)
func mulLeavesNEON(x, y, table []uint64, f *field)

// rebuildNEON replaces the three residues of each coefficient by its three limbs.
func rebuildNEON(r0, r1, r2 []uint64, c *garner)

// addUpWhole is addUp for coefficients of 64 bits.
func addUpWhole(z, c0, c1, c2 []uint64) (low, high uint64)
