//go:build !purego

package ntt

// The NEON engine has two residues to a vector, in the form of float.go. It takes lengths
// and spans in multiples of 8, or else whole blocks of 16 in pairs.
//
// With p = k·2^m + 1, its product needs q·(p − 1) to be exact, so |q|·k must be within 2^53:
// see Mul in internal/asmgen/arm64. For |x| ≤ 2.4p, |q| ≤ 1.2p + 1, and k·p ≤ 850·2^43 gives
// |q|·k < 1021·2^43. As p < 2^48, the residue is at most p·(1/2 + 1.2/16) < 0.58p.
//
// Forward, |x| ≤ 1.7p. Two levels add two products to one reduced residue, for 1.67p, and
// multiply nothing above 2.28p.
//
// In the inverse, |x| ≤ 0.6p. Two levels multiply at most 2.4p, and reduce both sums.
//
// A leaf sums its products before it reduces them: see leafSum in internal/asmgen/arm64.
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
		low, high := addUpNarrow(z[:w.limbs(len(r0))], r0, r1, r2, w.slack)
		return spill{low, high}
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

// addUpNarrow is addUp for a slack of 1 to 8.
func addUpNarrow(z, c0, c1, c2 []uint64, slack uint64) (low, high uint64)
