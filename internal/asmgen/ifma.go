package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

// The IFMA base case works on vectors of 8 digits, one column of the product at
// a time. Column k gathers the vectors X[i] and Y[j] with i + j = k. X[i] times
// digit r of Y[j] has its low half r lanes up and its high half r + 1 lanes up.
// There is one accumulator for each of those nine offsets, so no vector is
// shifted until the column is complete.
//
// A digit of the product sums at most two halves below 2^52 for each digit of
// the shorter operand. With at most 8·maxShortVectors = 2^8 of those, the sum
// is below 2^61.

// The frame holds this many vectors: 312 and 208 limbs. The constants
// basecaseMaxLong and basecaseMaxShort in the root package must not pass them.
const (
	maxLongVectors  = 48
	maxShortVectors = 32
)

func ifmaProducts() {
	TEXT("mulBasecaseIFMA", 0, "func(z, x, y []uint64)")
	ifmaProduct(false)
	TEXT("mulHighIFMA", 0, "func(z, x, y []uint64, skip int)")
	ifmaProduct(true)
	ifmaSquare()
}

// A column holds the accumulators of one column, by offset, and those of the
// column before, whose top lanes spill into this one.
type column struct{ current, previous []vec }

func newColumn() column {
	c := column{zmms(9), zmms(9)}
	zeroVectors(c.previous[1:]...)
	return c
}

// addBlock adds the product of the vectors at x and y. All the low halves go
// first, so that the two additions to one accumulator are far apart.
func (c column) addBlock(x, y Mem) {
	whole := loadVector(x)
	digits := zmms(8)
	for r, d := range digits {
		VPBROADCASTQ(y.Offset(8*r), d)
		VPMADD52LUQ(d, whole, c.current[r])
	}
	for r, d := range digits {
		VPMADD52HUQ(d, whole, c.current[r+1])
	}
}

// addBlocks adds the products of bytes/64 pairs of vectors, going down from x
// and up from y. It takes bytes ≤ 0 as none.
func (c column) addBlocks(x, y, bytes Register) {
	done := newLabel("blocks_done")
	TESTQ(bytes, bytes)
	JLE(done)
	down, up := copyOf(x), copyOf(y)
	loop := here("block")
	c.addBlock(vector(down, 0), vector(up, 0))
	SUBQ(Imm(64), down)
	ADDQ(Imm(64), up)
	SUBQ(Imm(64), bytes)
	JGT(loop)
	place(done)
}

// addSquareBlocks fills an empty column of a square, whose outermost pair is high and
// low. It takes the pairs with i > j, doubles them, and in an even column adds the
// square of the middle vector.
func (c column) addSquareBlocks(high, low Register) {
	gap := copyOf(high)
	SUBQ(low, gap)
	half := copyOf(gap)
	SARQ(Imm(1), half)
	c.addBlocks(high, low, copyOf(half))
	for _, a := range c.current {
		VPADDQ(a, a, a)
	}
	odd := newLabel("odd_column")
	TESTQ(U32(64), gap)
	JNE(odd)
	middle := Mem{Base: low, Index: half, Scale: 1}
	c.addBlock(middle, middle)
	place(odd)
}

// fold shifts each accumulator to its offset and returns their sum.
func (c column) fold() vec {
	Comment("Shift each accumulator to its offset, and add them up.")
	terms := c.previous[1:]
	VPADDQ(c.current[0], c.previous[8], c.previous[8])
	for r := 1; r < 8; r++ {
		VALIGNQ(Imm(uint64(8-r)), c.previous[r], c.current[r], c.previous[r])
	}
	for ; len(terms) > 2; terms = terms[:len(terms)/2] {
		for i, t := range terms[len(terms)/2:] {
			VPADDQ(t, terms[i], terms[i])
		}
	}
	sums := ZMM()
	VPADDQ(terms[0], terms[1], sums)
	for r := 1; r <= 8; r++ {
		VMOVDQA64(c.current[r], c.previous[r])
	}
	return sums
}

// nextColumn moves the first pair of a column to that of the next: x rises
// until it is the vector before xEnd, and from then on y does.
func nextColumn(x, y, xEnd Register) {
	nextX, nextY := GP64(), GP64()
	LEAQ(vector(x, 1), nextX)
	LEAQ(vector(y, 1), nextY)
	CMPQ(nextX, xEnd)
	CMOVQNE(nextX, x)
	CMOVQEQ(nextY, y)
}

// ifmaProduct emits a kernel's body. It stops when z is full, and may leave out the
// first columns.
func ifmaProduct(skips bool) {
	xStart := alignedFrame(64 * (maxLongVectors + maxShortVectors))
	reader := newDigitReader()
	xEnd := copyOf(xStart)
	reader.read("x", xEnd)
	yEnd := copyOf(xEnd)
	reader.read("y", yEnd)

	writer, c := newDigitWriter(), newColumn()
	x, y := copyOf(xStart), copyOf(xEnd)
	if skips {
		Comment("Start at column skip, which x reaches.")
		skip := pointer("skip")
		SHLQ(Imm(6), skip)
		ADDQ(skip, x)
	}
	loop := hotLoop("column")
	zeroVectors(c.current...)
	Comment("The column ends with the first vector of x or the last of y.")
	bytes, yBytes := GP64(), copyOf(yEnd)
	LEAQ(vector(x, 1), bytes)
	SUBQ(xStart, bytes)
	SUBQ(y, yBytes)
	CMPQ(yBytes, bytes)
	CMOVQLT(yBytes, bytes)
	c.addBlocks(x, y, bytes)
	nextColumn(x, y, xEnd)
	writer.write(c.fold(), loop)
}

func ifmaSquare() {
	TEXT("sqrBasecaseIFMA", 0, "func(z, x []uint64)")
	start := alignedFrame(64 * maxShortVectors)
	end := copyOf(start)
	newDigitReader().read("x", end)

	writer, c := newDigitWriter(), newColumn()
	high, low := copyOf(start), copyOf(start)
	loop := hotLoop("column")
	zeroVectors(c.current...)
	c.addSquareBlocks(high, low)
	nextColumn(high, low, end)
	writer.write(c.fold(), loop)
}
