package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

// Eight of Montgomery's products at once, one to a lane (Didier, El Mrabet, Glandus and
// Robert). A vector holds the same digit of eight numbers, so nothing is shuffled.
//
// The digits go in blocks of five, and the product by columns of blocks. Column k sums the
// blocks of x·y and of q·m whose numbers add up to k. Each low column ends by finding the
// block of q that clears it; the next column's products fill the wait for those digits.
//
// A digit sums at most four halves below 2^52 for each of fewer than 2^9 digits, and so with
// its carry is below 2^64.
const (
	laneBlock      = 5
	laneBlockBytes = 64 * laneBlock
)

func lanesIFMA() {
	TEXT("mulLanesIFMA", NOSPLIT, "func(z, x, y, m, inverse, q *uint64, blocks int)")
	laneProduct(false)
	TEXT("squareLanesIFMA", NOSPLIT, "func(z, x, m, inverse, q *uint64, blocks int)")
	laneProduct(true)
}

// A laneColumn has the low and the high halves of each place apart, so that no sum waits for
// more than five products a block. spill is what the column before has left to this one.
type laneColumn struct{ low, high, spill []vec }

func (c laneColumn) clear() {
	zeroVectors(c.low...)
	zeroVectors(c.high...)
}

func (c laneColumn) add(place int, x, y vec) {
	VPMADD52LUQ(x, y, c.low[place])
	VPMADD52HUQ(x, y, c.high[place])
}

func loadBlock(at Register) (digits []vec) {
	for i := range laneBlock {
		digits = append(digits, loadVector(vector(at, i)))
	}
	return digits
}

// addBlocks adds products of blocks, going down from x and up from y, while x is above end.
func (c laneColumn) addBlocks(x, y Register, end Op) {
	done := newLabel("blocks_done")
	CMPQ(x, end)
	JLS(done)
	loop := here("block")
	digits := loadBlock(x)
	for j := range laneBlock {
		factor := loadVector(vector(y, j))
		for i, digit := range digits {
			c.add(i+j, digit, factor)
		}
	}
	SUBQ(U32(laneBlockBytes), x)
	ADDQ(U32(laneBlockBytes), y)
	CMPQ(x, end)
	JHI(loop)
	place(done)
}

// addSquare fills an empty column of a square, whose outermost blocks are high and low. It
// doubles the products of different digits, and then adds any squares.
func (c laneColumn) addSquare(high, low Register) {
	c.addBlocks(high, low, low)
	odd, done := newLabel("odd_column"), newLabel("squared")
	double := func() {
		for i := range c.low {
			VPADDQ(c.low[i], c.low[i], c.low[i])
			VPADDQ(c.high[i], c.high[i], c.high[i])
		}
	}
	CMPQ(high, low)
	JNE(odd)
	digits := loadBlock(low)
	for j, digit := range digits {
		for i, lower := range digits[:j] {
			c.add(i+j, lower, digit)
		}
	}
	double()
	for i, digit := range digits {
		c.add(2*i, digit, digit)
	}
	JMP(done)
	place(odd)
	double()
	place(done)
}

// finish calls settle with the sum at each of the column's five digits, lowest first, and adds the carry that
// it returns to the next. The sums above those become the next column's spill.
func (c laneColumn) finish(settle func(place int, sum vec) (carry vec)) {
	var carry vec
	for i, sum := range c.spill {
		if i > 0 {
			VPADDQ(carry, sum, sum)
		}
		VPADDQ(c.low[i], sum, sum)
		if i > 0 {
			VPADDQ(c.high[i-1], sum, sum)
		}
		carry = settle(i, sum)
	}
	for i, next := range c.spill[:laneBlock-1] {
		VPADDQ(c.low[laneBlock+i], c.high[laneBlock+i-1], next)
	}
	VMOVDQA64(c.high[2*laneBlock-2], c.spill[laneBlock-1])
	VPADDQ(carry, c.spill[0], c.spill[0])
}

func laneProduct(square bool) {
	c := laneColumn{zmms(2*laneBlock - 1), zmms(2*laneBlock - 1), zmms(laneBlock)}
	x, m, q, inverse, top := pointer("x"), pointer("m"), pointer("q"), pointer("inverse"), pointer("blocks")
	DECQ(top)
	IMUL3Q(U32(laneBlockBytes), top, top)
	// operands fills an empty column of x·y, from the offsets of its outermost blocks.
	operands := func(high, low Register) {
		c.clear()
		if square {
			c.addSquare(offsetBy(x, high), offsetBy(x, low))
		} else {
			c.addBlocks(offsetBy(x, high), offsetBy(pointer("y"), low), addressOf(Mem{Base: x, Index: low, Scale: 1, Disp: -1}))
		}
	}
	zeroVectors(c.spill...)

	at := copyOf(U32(0))
	loop := here("low_column")
	operands(at, copyOf(U32(0)))
	quotient := copyOf(q)
	c.addBlocks(offsetBy(m, at), quotient, m)
	Comment("Each digit of q takes its sum up to a multiple of 2^52.")
	modulus := loadBlock(m)
	c.finish(func(i int, sum vec) vec {
		digit := zeroVector()
		VPMADD52LUQ(vector(inverse, 0), sum, digit)
		VMOVDQU64(digit, vector(quotient, i))
		VPMADD52HUQ(digit, modulus[0], c.high[i])
		for j := 1; j < laneBlock; j++ {
			c.add(i+j, digit, modulus[j])
		}
		VPADDQ_BCST(digitMask(), sum, sum)
		return zmm(VPSRLQ, Imm(digitBits), sum)
	})
	ADDQ(U32(laneBlockBytes), at)
	CMPQ(at, top)
	JLE(loop)

	Comment("A high column reads only blocks above the one of z that it writes.")
	z, last := pointer("z"), newLabel("last_block")
	store := func(i int, sum vec) vec {
		VMOVDQU64(zmm(VPANDQ_BCST, digitMask(), sum), vector(z, i))
		return zmm(VPSRLQ, Imm(digitBits), sum)
	}
	MOVQ(U32(laneBlockBytes), at)
	loop = here("high_column")
	CMPQ(at, top)
	JGT(last)
	operands(top, at)
	c.addBlocks(offsetBy(m, top), offsetBy(q, at), addressOf(Mem{Base: m, Index: at, Scale: 1, Disp: -1}))
	c.finish(store)
	ADDQ(U32(laneBlockBytes), z)
	ADDQ(U32(laneBlockBytes), at)
	JMP(loop)
	place(last)
	for i, sum := range c.spill {
		if carry := store(i, sum); i+1 < laneBlock {
			VPADDQ(carry, c.spill[i+1], c.spill[i+1])
		}
	}
	leaveVectors()
}
