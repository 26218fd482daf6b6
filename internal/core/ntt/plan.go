package ntt

import "math/bits"

// A plan lays a transform out as a matrix of rows. The first levels run down
// the columns, and are truncated to whole rows. The rest run within each row.
//
// A large transform does its columns a strip at a time, so that they stay in the cache.
type plan struct {
	size   int // a power of two: products are modulo X^size − 1
	length int // the residues that are computed, in whole rows and groups
	rowLen int // the engine's leaf times a power of 4

	stripLen int // the columns in a strip
}

func (p plan) isLarge() bool { return p.size > cache.small }

// divideAmong sets the strips. It also shortens the rows of a large transform, until there are several
// of both for each worker. Long rows are otherwise quicker, as their blocks are contiguous.
func (p *plan) divideAmong(workers int) {
	if p.stripLen = p.rowLen; !p.isLarge() {
		return
	}
	for p.length/p.rowLen < 8*workers && p.rowLen/4 >= 2*workers*cache.piece {
		p.rowLen /= 4
	}
	p.stripLen = min(cache.strip/(p.size/p.rowLen), p.rowLen/powerOfTwoFrom(2*workers))
	p.stripLen = min(max(p.stripLen, cache.piece), p.rowLen/2)
}

// cache holds the lengths, in residues, by which the passes are blocked. Tests
// shrink them, so that small transforms take the paths of large ones.
var cache = struct {
	batch    int // two of these fit in the first-level cache
	strip    int // a core's share of the last level
	piece    int // the least of a row for which a kernel is called
	small    int // the largest size that has one strip and one goroutine
	span     int // cuts up a long block, and the output, since kernels cannot be preempted
	parallel int // the least work for each goroutine
}{batch: 1 << 11, strip: 1 << 19, piece: 1 << 8, small: 1 << 16, span: 1 << 13, parallel: 1 << 15}

const minRows = 32 // so that one more row adds at most 1/16 to a transform

func (e *engine) newPlan(coefficients int) plan {
	p := plan{size: powerOfTwoFrom(max(coefficients, group)), rowLen: e.leaf}
	if log2(p.size) > rootBits {
		panic("ntt: the product is too long for the roots of unity")
	}
	// A vector kernel needs 8 residues or more in each half of a block.
	for p.rowLen < 8 || 4*p.rowLen*minRows <= p.size {
		p.rowLen *= 4
	}
	p.length = roundUp(coefficients, max(p.rowLen, group))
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
