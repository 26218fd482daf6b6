package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

// Montgomery's product on V vectors of digits, by the columns of ifma.go. Reducing one digit at a time would
// be bound by the latency of each digit of q. This finds all of q at once:
//
//	t = x·y mod R          columns 0 to V − 1
//	q = t·inverse mod R    columns 0 to V − 1
//	z = (x·y + q·m)/R      columns V to 2V − 1 of both products together
//
// Each of those phases waits for the carries of the one before. The kernels that take
// two products alternate their phases, so that the work of one fills the other's wait.
//
// A digit sums at most four halves below 2^52 for each of 8V ≤ 2^9 digits, and the
// columns from V up have at least four fewer, so with its carry it is below 2^63.

// The frame holds t and q. maxVectors in internal/core/montgomery must not pass this.
const maxModulusVectors = 64

func montgomeryIFMA() {
	TEXT("mulIFMA", 0, "func(z, x, y, m, inverse *uint64, words int)")
	montgomeryProducts(false, "")
	TEXT("squareIFMA", 0, "func(z, x, m, inverse *uint64, words int)")
	montgomeryProducts(true, "")
	TEXT("mulTwoIFMA", 0, "func(z0, x0, y0, m0, inverse0, z1, x1, y1, m1, inverse1 *uint64, words int)")
	montgomeryProducts(false, "0", "1")
	TEXT("squareTwoIFMA", 0, "func(z0, x0, m0, inverse0, z1, x1, m1, inverse1 *uint64, words int)")
	montgomeryProducts(true, "0", "1")
	foldedSteps()
	avx512Lookup.emit()
	avx512Lookup.emitForLanes()
	lanesIFMA()
}

func offsetBy(base Op, bytes Register) Register {
	sum := copyOf(base)
	ADDQ(bytes, sum)
	return sum
}

// A wideProduct is one product of a kernel.
type wideProduct struct {
	suffix      string // of its parameters' names
	square      bool
	top         Register // the offset of an element's last vector
	t, q, spill Mem      // in the frame
	column
	carrier
}

// montgomeryProducts emits a kernel's body, with a product for each suffix.
func montgomeryProducts(square bool, suffixes ...string) {
	const vectors = 64 * maxModulusVectors
	frame, top := alignedFrame(len(suffixes)*(2*vectors+64)), pointer("words")
	SHLQ(Imm(3), top)
	SUBQ(Imm(64), top)
	c, carries := newColumn(), newCarrier()
	for _, phase := range []func(wideProduct){wideProduct.lowHalf, wideProduct.quotient, wideProduct.highHalf} {
		for i, suffix := range suffixes {
			t := Mem{Base: frame, Disp: i * (2*vectors + 64)}
			phase(wideProduct{suffix, square, top, t, t.Offset(vectors), t.Offset(2 * vectors), c, carries})
		}
	}
	leaveVectors()
}

func (p wideProduct) parameter(name string) Mem { return argument(Param(name + p.suffix)) }

func addressOf(m Mem) Register {
	r := GP64()
	LEAQ(m, r)
	return r
}

// operands fills an empty column of x·y, from the offsets of its first pair and the
// bytes of all its pairs.
func (p wideProduct) operands(high, low, bytes Register) {
	if x := p.parameter("x"); p.square {
		p.addSquareBlocks(offsetBy(x, high), offsetBy(x, low))
	} else {
		p.addBlocks(offsetBy(x, high), offsetBy(p.parameter("y"), low), bytes)
	}
}

// lowColumns stores the digits of columns 0 to V − 1. fill gets each column's offset,
// and the bytes of its pairs.
func (p wideProduct) lowColumns(to Mem, fill func(at, bytes Register)) {
	zeroVectors(p.previous[1:]...)
	p.reset()
	at := copyOf(U32(0))
	loop := hotLoop("low_column")
	zeroVectors(p.current...)
	fill(at, addressOf(vector(at, 1)))
	VMOVDQA64(p.digits(p.fold()), to.Idx(at, 1))
	ADDQ(Imm(64), at)
	CMPQ(at, p.top)
	JLE(loop)
}

func (p wideProduct) lowHalf() {
	Comment("t = x·y mod R. What its last column spills waits in the frame.")
	p.lowColumns(p.t, func(at, bytes Register) { p.operands(at, copyOf(U32(0)), bytes) })
	zeroVectors(p.current...)
	VMOVDQA64(zmm(VPADDQ, p.owed(), p.fold()), p.spill)
}

func (p wideProduct) quotient() {
	Comment("q = t·inverse mod R")
	p.lowColumns(p.q, func(at, bytes Register) {
		p.addBlocks(offsetBy(p.parameter("inverse"), at), addressOf(p.t), bytes)
	})
}

func (p wideProduct) highHalf() {
	Comment("The low half of t + q·m is c·R. Its top digit is short of c·2^52 by only the")
	Comment("carry from below, so rounding it up gives c. That digit is lane 7 of column")
	Comment("V − 1, with the halves at offset 8 from the column before.")
	m := p.parameter("m")
	zeroVectors(p.previous[1:]...)
	zeroVectors(p.current...)
	down, up, corners := offsetBy(m, p.top), addressOf(p.q), newLabel("corners_done")
	corner := here("corner")
	CMPQ(down, m)
	JEQ(corners)
	SUBQ(Imm(64), down)
	VPMADD52HUQ_BCST(limb(up, 7), loadVector(vector(down, 0)), p.previous[8])
	ADDQ(Imm(64), up)
	JMP(corner)
	place(corners)
	p.addBlocks(offsetBy(m, p.top), addressOf(p.q), addressOf(vector(p.top, 1)))
	p.restart(zmm(VPADDQ, p.mask, zmm(VPADDQ, p.t.Idx(p.top, 1), p.fold())))

	Comment("z = (x·y + q·m)/R. A column reads only vectors above the one that it writes.")
	z, at, spill := copyOf(p.parameter("z")), copyOf(U32(64)), loadVector(p.spill)
	loop := hotLoop("high_column")
	zeroVectors(p.current...)
	bytes, empty := copyOf(p.top), newLabel("no_pairs")
	SUBQ(at, bytes)
	ADDQ(Imm(64), bytes)
	JEQ(empty)
	p.operands(p.top, at, copyOf(bytes))
	p.addBlocks(offsetBy(m, p.top), addressOf(p.q.Idx(at, 1)), bytes)
	place(empty)
	VMOVDQU64(p.digits(zmm(VPADDQ, spill, p.fold())), Mem{Base: z, Index: at, Scale: 1, Disp: -64})
	zeroVectors(spill)
	CMPQ(at, p.top)
	LEAQ(vector(at, 1), at)
	JLE(loop)
}

// A carrier turns column sums into digits, lowest vector first. Unlike digitWriter
// it has no branch.
type carrier struct {
	mask  vec
	highs vec       // lane 7 carries into the next vector
	carry GPVirtual // and so does this bit
}

func newCarrier() carrier { return carrier{broadcast(digitMask()), ZMM(), GP64()} }

// reset clears the carry into the next vector.
func (c carrier) reset() {
	zeroVectors(c.highs)
	MOVQ(U32(0), c.carry)
}

// restart sets the carry into the next vector to that out of lane 7 of sums.
func (c carrier) restart(sums vec) {
	VPSRLQ(Imm(digitBits), sums, c.highs)
	MOVQ(U32(0), c.carry)
}

// owed returns the carry into the next vector, in lane 0.
func (c carrier) owed() vec {
	owed, k := zmm(VALIGNQ, Imm(7), c.highs, zeroVector()), K()
	KMOVB(c.carry.As32(), k)
	VPADDQ_BCST(wordTable("one", 1), owed, k, owed)
	return owed
}

func (c carrier) digits(sums vec) vec { return zmm(VPANDQ, c.mask, c.unmaskedDigits(sums)) }

// unmaskedDigits leaves junk above each digit, which IFMA ignores.
func (c carrier) unmaskedDigits(sums vec) vec {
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
	return sums
}
