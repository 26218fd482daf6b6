package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

// Montgomery's product on V vectors of digits, by the columns of ifma.go. A digit
// at a time it would wait on each digit of q. This finds all of q at once:
//
//	t = x·y mod R          columns 0 to V − 1
//	q = t·inverse mod R    columns 0 to V − 1
//	z = (x·y + q·m)/R      columns V to 2V − 1 of both products together
//
// A digit sums at most four halves below 2^52 for each of 8V ≤ 2^9 digits, and the
// columns from V up have at least four fewer, so with its carry it is below 2^63.

// The frame holds t and q. maxVectors in internal/montgomery must not pass this.
const maxModulusVectors = 64

func montgomeryIFMA() {
	TEXT("mulIFMA", 0, "func(z, x, y, m, inverse *uint64, words int)")
	x, y := pointer("x"), pointer("y")
	montgomeryColumns(func(c column, high, low, bytes Register) {
		c.addBlocks(offsetBy(x, high), offsetBy(y, low), bytes)
	})
	TEXT("squareIFMA", 0, "func(z, x, m, inverse *uint64, words int)")
	x = pointer("x")
	montgomeryColumns(func(c column, high, low, _ Register) {
		c.addSquareBlocks(offsetBy(x, high), offsetBy(x, low))
	})
	avx512Lookup.emit()
}

func offsetBy(base Op, bytes Register) Register {
	sum := copyOf(base)
	ADDQ(bytes, sum)
	return sum
}

// montgomeryColumns emits a kernel's body. operands fills an empty column of x·y,
// from the offsets of its first pair and the bytes of all its pairs.
func montgomeryColumns(operands func(c column, high, low, bytes Register)) {
	const vectors = 64 * maxModulusVectors
	frame := alignedFrame(2*vectors + 64)
	t, q, spill := 0, vectors, Mem{Base: frame, Disp: 2 * vectors}
	inFrame := func(offset int) Register {
		r := GP64()
		LEAQ(Mem{Base: frame, Disp: offset}, r)
		return r
	}
	top := pointer("words") // the offset of the last vector
	SHLQ(Imm(3), top)
	SUBQ(Imm(64), top)
	c, carrier, at := newColumn(), newCarrier(), GP64()
	zero := func() Register {
		r := GP64()
		MOVQ(U32(0), r)
		return r
	}
	lowColumns := func(to int, fill func(bytes Register)) {
		MOVQ(U32(0), at)
		loop := hotLoop("low_column")
		zeroVectors(c.current...)
		bytes := GP64()
		LEAQ(vector(at, 1), bytes)
		fill(bytes)
		VMOVDQA64(carrier.digits(c.fold()), Mem{Base: frame, Index: at, Scale: 1, Disp: to})
		ADDQ(Imm(64), at)
		CMPQ(at, top)
		JLE(loop)
	}

	Comment("t = x·y mod R. What its last column spills waits in the frame.")
	lowColumns(t, func(bytes Register) { operands(c, at, zero(), bytes) })
	zeroVectors(c.current...)
	VMOVDQA64(zmm(VPADDQ, carrier.flush(), c.fold()), spill)

	Comment("q = t·inverse mod R")
	lowColumns(q, func(bytes Register) {
		c.addBlocks(offsetBy(argument(Param("inverse")), at), inFrame(t), bytes)
	})

	Comment("The low half of t + q·m is c·R. Its top digit is short of c·2^52 by only the")
	Comment("carry from below, so rounding it up gives c. That digit is lane 7 of column")
	Comment("V − 1, with the halves at offset 8 from the column before.")
	m := pointer("m")
	zeroVectors(c.previous[1:]...)
	zeroVectors(c.current...)
	down, up, corners := offsetBy(m, top), inFrame(q), newLabel("corners_done")
	corner := here("corner")
	CMPQ(down, m)
	JEQ(corners)
	SUBQ(Imm(64), down)
	VPMADD52HUQ_BCST(limb(up, 7), loadVector(vector(down, 0)), c.previous[8])
	ADDQ(Imm(64), up)
	JMP(corner)
	place(corners)
	c.addBlocks(offsetBy(m, top), inFrame(q), copyOf(at))
	sums := zmm(VPADDQ, Mem{Base: frame, Index: top, Scale: 1, Disp: t}, c.fold())
	carrier.restart(zmm(VPADDQ, carrier.mask, sums))

	Comment("z = (x·y + q·m)/R. A column reads only vectors above the one that it writes.")
	z := pointer("z")
	MOVQ(U32(64), at)
	loop := hotLoop("high_column")
	zeroVectors(c.current...)
	bytes, empty := copyOf(top), newLabel("no_pairs")
	SUBQ(at, bytes)
	ADDQ(Imm(64), bytes)
	JEQ(empty)
	operands(c, top, at, copyOf(bytes))
	c.addBlocks(offsetBy(m, top), offsetBy(inFrame(q), at), bytes)
	place(empty)
	sums = zmm(VPADDQ, spill, c.fold())
	VMOVDQA64(zeroVector(), spill)
	VMOVDQU64(carrier.digits(sums), Mem{Base: z, Index: at, Scale: 1, Disp: -64})
	CMPQ(at, top)
	LEAQ(vector(at, 1), at)
	JLE(loop)
	VZEROUPPER()
	RET()
}

// A carrier turns column sums into digits, lowest vector first. Unlike digitWriter
// it has no branch.
type carrier struct {
	mask  vec
	highs vec       // lane 7 is owed to the next vector
	carry GPVirtual // and so is this bit
}

func newCarrier() carrier {
	c := carrier{broadcast(digitMask()), zeroVector(), GP64()}
	MOVQ(U32(0), c.carry)
	return c
}

// restart owes the next vector the carry of lane 7 of sums.
func (c carrier) restart(sums vec) {
	VPSRLQ(Imm(digitBits), sums, c.highs)
	MOVQ(U32(0), c.carry)
}

// flush returns what is owed, in lane 0, and forgets it.
func (c carrier) flush() vec {
	owed, k := zmm(VALIGNQ, Imm(7), c.highs, zeroVector()), K()
	KMOVB(c.carry.As32(), k)
	VPADDQ_BCST(wordTable("one", 1), owed, k, owed)
	c.restart(zeroVector())
	return owed
}

func (c carrier) digits(sums vec) vec {
	Comment("Pass each lane's top 12 bits up. A lane is then below 2^52 + 2^12.")
	highs := zmm(VPSRLQ, Imm(digitBits), sums)
	VPANDQ(c.mask, sums, sums)
	VPADDQ(zmm(VALIGNQ, Imm(7), c.highs, highs), sums, sums)
	VMOVDQA64(highs, c.highs)

	Comment("The lanes to increment are (2·generate + propagate + carry) xor propagate.")
	over, full, generate, propagate := K(), K(), GP64(), GP64()
	VPCMPUQ(Imm(6), c.mask, sums, over)
	VPCMPEQQ(c.mask, sums, full)
	KMOVB(over, generate.As32())
	KMOVB(full, propagate.As32())
	LEAQ(Mem{Base: propagate, Index: generate, Scale: 2}, generate)
	ADDQ(generate, c.carry)
	XORQ(c.carry, propagate)
	SHRQ(Imm(8), c.carry)
	KMOVB(propagate.As32(), over)
	VPSUBQ(c.mask, sums, over, sums) // modulo 2^52, that adds 1
	return zmm(VPANDQ, c.mask, sums)
}
