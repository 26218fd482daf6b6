package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

// The frame holds the complement of this many limbs of a divisor. The constant
// basecaseMaxShort in the root package must not pass it.
const maxDivisorLimbs = 208

// The registers of the division kernel, beside AX, BX, CX and DX. SI and DI point
// past the low n − 2 limbs of the divisor's complement and of the current row.
var (
	dividendHigh, dividendLow  = R8, R9
	divisorHigh, divisorLow    = R10, R11
	quotientAt, rowStart, rest = R12, R13, R15
)

// divisionRows emits divRowsADX. With k = n − 2, a row uses
//
//	u − q·v = u + q·^v + q − q·B^k,
//
// since ADX has two chains of additions and none of subtractions.
func divisionRows() {
	TEXT("divRowsADX", 0, "func(q, u, v []uint64, reciprocal uint64) (left int, negative bool)")
	const unroll = 8
	complement := AllocLocal(8 * maxDivisorLimbs)
	Load(Param("v").Base(), RDI)
	Load(Param("v").Len(), RBX)
	SUBQ(Imm(2), RBX)
	MOVQ(Mem{Base: RDI, Index: RBX, Scale: 8}, divisorLow)
	MOVQ(Mem{Base: RDI, Index: RBX, Scale: 8, Disp: 8}, divisorHigh)
	LEAQ(complement, RSI)
	MOVQ(RBX, RCX)
	flip := here("complement")
	MOVQ(Mem{Base: RDI, Index: RCX, Scale: 8}, RAX)
	NOTQ(RAX)
	MOVQ(RAX, Mem{Base: RSI, Index: RCX, Scale: 8})
	DECQ(RCX)
	JGE(flip)
	LEAQ(Mem{Base: RSI, Index: RBX, Scale: 8}, RSI)

	Load(Param("q").Base(), quotientAt)
	Load(Param("q").Len(), RAX)
	LEAQ(Mem{Base: quotientAt, Index: RAX, Scale: 8}, quotientAt)
	Load(Param("u").Base(), RDI)
	ADDQ(RBX, RAX)
	LEAQ(Mem{Base: RDI, Index: RAX, Scale: 8}, RDI)
	MOVQ(limb(RDI, 0), dividendLow)
	MOVQ(limb(RDI, 1), dividendHigh)
	MOVQ(RBX, rowStart)
	ANDQ(I8(-unroll), rowStart)
	NEGQ(rowStart)
	ANDQ(Imm(unroll-1), RBX)

	done := newLabel("done")
	branchOn(RBX, 0, unroll-1, func(odd int) {
		row := here("row")
		CMPQ(dividendHigh, divisorHigh)
		topsMayMatch, estimate := newLabel("tops_may_match"), newLabel("estimate")
		JEQ(topsMayMatch)
		place(estimate)
		SUBQ(Imm(8), RDI)
		SUBQ(Imm(8), quotientAt)
		rareCorrection := divide3by2()
		MOVQ(RDX, limb(quotientAt, 0))
		addMulRow(odd, unroll)

		Comment("The row borrows q less its carry.")
		SUBQ(RBX, RDX)
		MOVQ(dividendLow, dividendHigh)
		MOVQ(rest, dividendLow)
		SUBQ(RDX, dividendLow)
		SBBQ(Imm(0), dividendHigh)
		JCS(done)
		CMPQ(quotientAt, argument(Param("q").Base()))
		JNE(row)
		JMP(done)

		place(topsMayMatch)
		CMPQ(dividendLow, divisorLow)
		JNE(estimate)
		JMP(done)
		rareCorrection()
	})
	place(done)
	Comment("CF is set only by a negative remainder.")
	SETCS(AL)
	Store(AL, Return("negative"))
	MOVQ(dividendLow, limb(RDI, 0))
	MOVQ(dividendHigh, limb(RDI, 1))
	SUBQ(argument(Param("q").Base()), quotientAt)
	SHRQ(Imm(3), quotientAt)
	Store(quotientAt, Return("left"))
	RET()
}

// divide3by2 is div3by2 in the root package. It leaves the quotient in DX and the
// remainder in dividendLow:rest, and returns the emitter of its rare branch.
func divide3by2() (rareCorrection func()) {
	fraction := R14
	// offer sets BX:AX to the remainder, plus or minus the divisor.
	offer := func(low, high func(Op, Op)) {
		MOVQ(rest, RAX)
		MOVQ(dividendLow, RBX)
		low(divisorLow, RAX)
		high(divisorHigh, RBX)
	}
	MOVQ(dividendHigh, RDX)
	MULXQ(argument(Param("reciprocal")), fraction, RDX)
	ADDQ(dividendLow, fraction)
	ADCQ(dividendHigh, RDX)
	MOVQ(limb(RDI, 0), rest)
	SUBQ(divisorLow, rest)
	SBBQ(divisorHigh, dividendLow)
	MOVQ(divisorHigh, RCX)
	IMULQ(RDX, RCX)
	MULXQ(divisorLow, RAX, RBX)
	SUBQ(RCX, dividendLow)
	SUBQ(RAX, rest)
	SBBQ(RBX, dividendLow)
	offer(ADDQ, ADCQ)
	CMPQ(dividendLow, fraction)
	CMOVQCC(RAX, rest)
	CMOVQCC(RBX, dividendLow)
	ADCQ(Imm(0), RDX)
	rare := newLabel("one_too_small")
	CMPQ(dividendLow, divisorHigh)
	JCC(rare)
	back := here("estimated")
	return func() {
		place(rare)
		offer(SUBQ, SBBQ)
		JCS(back)
		MOVQ(RAX, rest)
		MOVQ(RBX, dividendLow)
		INCQ(RDX)
		JMP(back)
	}
}

// addMulRow adds DX times the complement, and DX, to the row: first its odd limbs,
// and then blocks. It leaves the carry in BX.
func addMulRow(odd, block int) {
	carries := [2]Register{RBX, R14}
	steps := func(from, to int) {
		for i := from; i < to; i++ {
			at := func(base Register) Mem { return Mem{Base: base, Index: RCX, Scale: 8, Disp: 8 * i} }
			MULXQ(at(RSI), RAX, carries[(i+1)&1])
			ADCXQ(carries[i&1], RAX)
			ADOXQ(at(RDI), RAX)
			MOVQ(RAX, at(RDI))
		}
	}
	MOVQ(rowStart, RCX)
	MOVQ(RDX, carries[odd%2])
	XORL(EAX, EAX)
	steps(-odd, 0)
	test, end := newLabel("more_blocks"), newLabel("row_done")
	JMP(test)
	loop := here("block")
	steps(0, block)
	LEAQ(Mem{Base: RCX, Disp: block}, RCX)
	place(test)
	jumpIfCXZero(end)
	JMP(loop)
	place(end)
	ADCXQ(RCX, RBX)
	ADOXQ(RCX, RBX)
}
