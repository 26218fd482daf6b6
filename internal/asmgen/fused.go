package main

import (
	"math"
	"slices"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

// The kernels of internal/core/fmamul multiply vectors of 4 digits, which are doubles, one column of the
// product at a time. Column k gathers the pairs of vectors X[i] and Y[j] with i + j = k. X[i] times digit r of
// Y[j] belongs r lanes higher, and each of those offsets has its own two sums, so no vector is shifted until
// the column is complete.
//
// Two FMAs split a product of digits exactly, as in Dekker's product and in Emmart, Zheng and
// Weems. In radix D, the high sum stays in [2^52·D, 2^53·D], where the ulp is D. So adding a
// product to it leaves a whole remainder of at most D/2, which the second FMA finds. The low sum
// of those starts at 1.5·2^52. For up to 2^52/D pairs it stays in [2^52, 2^53], where the ulp is 1.
// In both ranges a double's bits grow by 1 with each ulp, so the rest is done in integers.
//
// proof_test.go in internal/core/fmamul has Gappa prove these ranges, from the generated assembly.

func fusedKernels() {
	fusedProduct()
	fusedSquare()
	fusedBalancedProduct()
	fusedMontgomery()
}

// The columns leave no vector register free, so they name them all.
var (
	highSums = []VecPhysical{Y0, Y1, Y2, Y3}
	lowSums  = []VecPhysical{Y4, Y5, Y6, Y7}

	// byOffset is where gather leaves the sums that lie 0 to 4 lanes up.
	byOffset = []VecPhysical{Y4, Y5, Y6, Y7, Y3}

	// What the column before has left: its odd offsets together, and its offsets 2, 3 and 4.
	lastOdd, lastTwo, lastThree, lastFour = Y11, Y12, Y13, Y14
)

const (
	quadBytes   = 32
	emptyLowSum = 1.5 * (1 << 52)
)

func quadAt(base Register, i int) Mem { return Mem{Base: base, Disp: quadBytes * i} }

func fourTimes(word uint64) []uint64 { return slices.Repeat([]uint64{word}, 4) }

// A floatColumn emits the sums of one column. high and low address their initial values, the "empty sums".
type floatColumn struct {
	high, low Mem

	// If it has a place for a difference, the column takes X[i] and X[j] to stand for
	// (X[i] − X[j])·(Y[j] − Y[i]), where Y lies so many bytes above X.
	difference *Mem
	yAbove     int
}

// columnBias returns what the empty sums add to each place that fold returns.
func columnBias(emptyHighSum float64) uint64 {
	return 4 * (math.Float64bits(emptyHighSum) + math.Float64bits(emptyLowSum))
}

// follow initializes what a column inherits from the one before, as if that had no products.
func (c floatColumn) follow() {
	VMOVDQU(c.high, lastFour)
	VPADDQ(c.low, lastFour, lastTwo)
	VMOVDQA(lastTwo, lastThree)
	VPADDQ(lastTwo, lastTwo, lastOdd)
}

func (c floatColumn) empty() {
	for r := range highSums {
		VMOVUPD(c.high, highSums[r])
		VMOVUPD(c.low, lowSums[r])
	}
}

// addPair adds the product of the vectors at x and y, or twice that. With first, it
// empties the column on the way.
func (c floatColumn) addPair(x, y Register, twice, first bool) {
	whole, digit, remainder := Y8, Y9, Y10
	VMOVUPD(quadAt(x, 0), whole)
	digits := quadAt(y, 0)
	if twice && c.difference != nil {
		VMOVAPD(quadAt(y, 0).Offset(c.yAbove), digit)
		VSUBPD(quadAt(x, 0).Offset(c.yAbove), digit, digit)
		VMOVAPD(digit, *c.difference)
		VSUBPD(quadAt(y, 0), whole, whole)
		digits = *c.difference
	} else if twice {
		VADDPD(whole, whole, whole)
	}
	for r, high := range highSums {
		VBROADCASTSD(digits.Offset(8*r), digit)
		if first {
			VMOVUPD(c.high, high)
			VFMADD231PD(whole, digit, high)
			VSUBPD(c.high, high, remainder)
			VFMSUB231PD(whole, digit, remainder)
			VADDPD(c.low, remainder, lowSums[r])
			continue
		}
		VMOVAPD(high, remainder)
		VFMADD231PD(whole, digit, high)
		VSUBPD(high, remainder, remainder)
		VFMADD231PD(whole, digit, remainder)
		VADDPD(remainder, lowSums[r], lowSums[r])
	}
}

// A pairWalk goes down one operand and up the other, until up reaches end. In a square
// end is down itself, and each pair counts twice.
type pairWalk struct{ down, up, end Register }

func (w pairWalk) isSquare() bool { return w.end == w.down }

func squareWalk(down, up Register) pairWalk { return pairWalk{down, up, down} }

func (w pairWalk) advance() {
	SUBQ(Imm(quadBytes), w.down)
	ADDQ(Imm(quadBytes), w.up)
}

// addPairs adds the pairs that are left, if any.
func (c floatColumn) addPairs(w pairWalk, twice bool) {
	done := newLabel("pairs_done")
	CMPQ(w.up, w.end)
	JAE(done)
	loop := here("pair")
	c.addPair(w.down, w.up, twice, false)
	w.advance()
	CMPQ(w.up, w.end)
	JB(loop)
	place(done)
}

// sum sets the column to a walk's pairs, and in a square adds the middle vector's square.
func (c floatColumn) sum(w pairWalk) {
	none, middle, done := newLabel("no_pairs"), newLabel("middle"), newLabel("summed")
	CMPQ(w.up, w.end)
	JAE(none)
	c.addPair(w.down, w.up, w.isSquare(), true)
	w.advance()
	c.addPairs(w, w.isSquare())
	JMP(middle)
	place(none)
	c.empty()
	place(middle)
	if w.isSquare() && c.difference == nil {
		JNE(done)
		c.addPair(w.up, w.up, false, false)
		place(done)
	}
}

// gather adds each high sum to the low sum one offset up, as integers.
func (floatColumn) gather() {
	for r := 1; r < len(lowSums); r++ {
		VPADDQ(highSums[r-1], lowSums[r], lowSums[r])
	}
}

// twoLanesUp sets last to its top two lanes, followed by the bottom two of v.
func twoLanesUp(v, last VecPhysical) { VPERM2I128(Imm(0x21), v, last, last) }

// addOneLaneUp adds the top lane of last and the bottom three of v to sum. Then v is last.
func addOneLaneUp(v, last, sum VecPhysical) {
	twoLanesUp(v, last)
	VPALIGNR(Imm(8), last, v, last)
	VPADDQ(last, sum, sum)
	VMOVDQA(v, last)
}

// fold returns the column's four places, with their bias.
func (floatColumn) fold() VecPhysical {
	Comment("Shift each sum to its offset, and add them up.")
	even, odd := byOffset[0], byOffset[1]
	twoLanesUp(byOffset[2], lastTwo)
	twoLanesUp(byOffset[3], lastThree)
	VPADDQ(lastFour, even, even)
	VPADDQ(lastThree, odd, odd)
	VPADDQ(lastTwo, even, even)
	addOneLaneUp(odd, lastOdd, even)
	VMOVDQA(byOffset[2], lastTwo)
	VMOVDQA(byOffset[3], lastThree)
	VMOVDQA(byOffset[4], lastFour)
	return even
}
