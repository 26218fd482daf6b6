package ntt

import "math/bits"

// A plan lays a transform out as a matrix of rows. The first levels run down
// the columns, and are truncated to whole rows. The rest run within each row.
//
// A small transform does its columns in place. A large one does them a tile at
// a time, in a buffer that stays in the cache, and stores only the rows it needs.
type plan struct {
	size    int // a power of two: products are modulo X^size − 1
	length  int // the residues that are computed, in whole rows and groups
	rowLen  int // the engine's leaf times a power of 4
	tileLen int // the columns in a tile, or 0 for a transform in place
}

// cache holds the lengths, in residues, by which the passes are blocked. Tests
// shrink them, so that small transforms take the paths of large ones.
var cache = struct {
	batch    int // two of these fit in the first-level cache
	row      int // and two of these in the second level
	tile     int // as do three tiles
	inPlace  int // the largest size that is not tiled
	span     int // cuts up a long block, and the output, since kernels cannot be preempted
	parallel int // the least work for each goroutine
}{batch: 1 << 11, row: 1 << 15, tile: 1 << 15, inPlace: 1 << 16, span: 1 << 13, parallel: 1 << 15}

const (
	minRows = 32   // so that one more row adds at most 1/16 to a transform
	maxRows = 2048 // so that a tile of one group's width is at most 1 MiB
)

func (e *engine) newPlan(coefficients int) plan {
	p := plan{size: powerOfTwoFrom(max(coefficients, group)), rowLen: e.leaf}
	if log2(p.size) > rootBits {
		panic("ntt: the product is too long for the roots of unity")
	}
	// A vector kernel needs 8 residues or more in each half of a block.
	for p.rowLen < 8 || 4*p.rowLen*minRows <= p.size && (4*p.rowLen <= cache.row || p.rowLen*maxRows < p.size) {
		p.rowLen *= 4
	}
	p.length = roundUp(coefficients, max(p.rowLen, group))
	if p.size > cache.inPlace {
		p.tileLen = min(max(cache.tile/(p.size/p.rowLen), group), p.rowLen)
	}
	return p
}

// wrapPlan returns the width and size of the shortest cyclic product that holds
// n limbs. Every coefficient may then be in use, so the size sets the width.
func wrapPlan(n int) (*width, int) {
	for size := powerOfTwoFrom(max(n, group)); ; size *= 2 {
		if w := widthForTerms(size); w.limbs(size) >= n {
			return w, size
		}
	}
}

func log2(n int) int { return bits.Len(uint(n)) - 1 }

// powerOfTwoFrom returns the least power of two that is n or more.
func powerOfTwoFrom(n int) int { return 1 << bits.Len(uint(n-1)) }

// roundUp rounds n up to a multiple of a power of two.
func roundUp(n, unit int) int { return (n + unit - 1) &^ (unit - 1) }
