package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

// smallQuotientBits is that of package short.
const smallQuotientBits = 58

// shortDivision emits DivideKernel of package short, whose divide.go has the method and its
// bounds. The remainder is in the window's registers, SI walks down x, and CX holds the shift.
// ADX cannot subtract, so a row adds a multiple of B^n − y.
func shortDivision() {
	TEXT("DivideKernel", NOSPLIT, "func(q, r, x, y *uint64, rows, n int, high uint64)")
	frame, top := AllocLocal(8*(len(withADX.window)+2)), AllocLocal(8)
	Load(Param("y"), RDI)
	Load(Param("n"), R8)
	shiftAndReciprocal(top)
	Load(Param("x"), RSI)
	Load(Param("rows"), RAX)
	LEAQ(Mem{Base: RSI, Index: RAX, Scale: 8}, RSI)
	branchOn(R8, 2, len(withADX.window), func(n int) {
		// The reciprocal and then the limbs of B^n − y have the registers that the window leaves.
		window, places := withADX.window[:n], make([]Op, n+2)
		for i := range places {
			if places[i] = frame.Offset(8 * i); len(withADX.window)-1-i >= n {
				places[i] = withADX.window[len(withADX.window)-1-i]
			}
		}
		i1, i0, negated := places[0], places[1], places[2:]
		MOVQ(RDX, i1)
		MOVQ(RBX, i0)
		for i := range window {
			MOVL(U32(0), EAX)
			firstOr(i, SUBQ, SBBQ)(limb(RDI, i), RAX)
			MOVQ(RAX, negated[i])
		}
		for i, w := range window[:n-1] {
			MOVQ(limb(RSI, i), w)
		}
		Load(Param("high"), window[n-1])

		estimate, subtract, doubtful := newLabel("estimate"), newLabel("subtract"), newLabel("doubtful")
		Comment("The first row need not wait for the reciprocal, if smallQuotient's test passes.")
		startRow(window)
		MOVQ(window[n-1], RDX)
		MOVQ(RDX, RAX)
		SHRQ(Imm(smallQuotientBits), RAX)
		JNE(estimate)
		MOVQ(RBX, RAX)
		DIVQ(top)
		XORL(EDI, EDI)
		CMPQ(RDX, RAX)
		MOVQ(RAX, RDX)
		JCC(subtract)
		JMP(estimate)

		row := here("row")
		startRow(window)
		place(estimate)
		estimateQuotient(window[n-1], RBX, i1, i0)
		place(subtract)
		Comment("window = window:x[j] − q·y, modulo B^n")
		for i := n - 1; i > 0; i-- {
			MOVQ(window[i-1], window[i])
		}
		MOVQ(limb(RSI, 0), window[0])
		XORL(EAX, EAX)
		for i, w := range window {
			MULXQ(negated[i], RAX, RBX)
			ADCXQ(RAX, w)
			if i+1 < n {
				ADOXQ(RBX, window[i+1])
			}
		}
		CMPQ(RDI, I8(-16))
		JCC(doubtful)

		settled, stored := here("settled"), newLabel("stored")
		Load(Param("q"), RAX)
		MOVQ(RSI, RBX)
		TESTQ(RAX, RAX)
		JEQ(stored)
		SUBQ(argument(Param("x")), RBX)
		MOVQ(RDX, Mem{Base: RAX, Index: RBX, Scale: 1})
		place(stored)
		CMPQ(RSI, argument(Param("x")))
		JNE(row)
		done := newLabel("done")
		Load(Param("r"), RDI)
		TESTQ(RDI, RDI)
		JEQ(done)
		storeRegisters(window, limb(RDI, 0))
		place(done)
		RET()

		place(doubtful)
		Comment("Take y off once more, and put it back if that leaves a negative number.")
		INCQ(RDX)
		for i, w := range window {
			firstOr(i, ADDQ, ADCQ)(negated[i], w)
		}
		JPL(settled)
		DECQ(RDX)
		for i, w := range window {
			firstOr(i, SUBQ, SBBQ)(negated[i], w)
		}
		JMP(settled)
	})
}

// firstOr returns the instruction for step i of a carry chain.
func firstOr(i int, first, later func(Op, Op)) func(Op, Op) {
	if i == 0 {
		return first
	}
	return later
}

// shiftAndReciprocal sets CX, stores V's top limb, and leaves i1 in DX and i0 in BX, for the R8 limbs at DI. It is the function
// reciprocal of package short, step for step.
func shiftAndReciprocal(top Mem) {
	v1, v0, third, e, negative := R9, R10, R11, RBX, R11
	fromTop := func(i int) Mem { return Mem{Base: RDI, Index: R8, Scale: 8, Disp: -8 * i} }
	hasTwo := newLabel("has_two")
	MOVQ(fromTop(1), v1)
	MOVQ(fromTop(2), v0)
	XORL(R11L, R11L)
	CMPQ(R8, Imm(2))
	JEQ(hasTwo)
	MOVQ(fromTop(3), third)
	place(hasTwo)
	BSRQ(v1, RCX)
	NOTQ(RCX) // shifts take their counts modulo 64
	shiftTopLimbs(v1, v0, third, v0, RAX, RDX)

	MOVQ(v1, top)
	MOVQ(v1, RDX)
	MOVQ(v0, RAX)
	NOTQ(RDX)
	NOTQ(RAX)
	DIVQ(v1)
	Comment("e = r − q·v0/B, and I = B·X + e + e·q/B − 4, less X if e is negative")
	MOVQ(RDX, e)
	MOVQ(RAX, RDX)
	MULXQ(v0, RSI, RSI)
	SUBQ(RSI, e)
	SBBQ(negative, negative)
	MULXQ(e, RSI, RSI)
	ANDQ(negative, RAX)
	SUBQ(RAX, e)
	SBBQ(Imm(0), RDX)
	ADDQ(negative, RDX)
	SUBQ(Imm(4), e)
	SBBQ(Imm(0), RDX)
	ADDQ(RSI, e)
	ADCQ(Imm(0), RDX)
	Comment("I = B² if V + 8 reaches B²")
	usual := newLabel("usual")
	ADDQ(Imm(8), v0)
	ADCQ(Imm(0), v1)
	JCC(usual)
	XORL(EDX, EDX)
	XORL(EBX, EBX)
	place(usual)
}

// shiftTopLimbs sets high:to to the top two limbs of high:middle:low << CX. It overwrites low.
// On Zen this takes half as long as two SHLDs.
func shiftTopLimbs(high, middle, low, to, down, passed Register) {
	MOVQ(RCX, down)
	NOTQ(down)
	MOVQ(middle, passed)
	SHRQ(Imm(1), low)
	SHRQ(Imm(1), passed)
	SHRXQ(down, low, low)
	SHRXQ(down, passed, passed)
	SHLXQ(RCX, middle, to)
	SHLXQ(RCX, high, high)
	ORQ(low, to)
	ORQ(passed, high)
}

// startRow moves SI down a limb. It leaves a1 in the window's top register, and a0 in BX.
func startRow(window []Register) {
	SUBQ(Imm(8), RSI)
	n := len(window)
	if n > 2 {
		MOVQ(window[n-3], RDI)
	} else {
		MOVQ(limb(RSI, 0), RDI)
	}
	shiftTopLimbs(window[n-1], window[n-2], RDI, RBX, RAX, RDX)
}

// estimateQuotient leaves T in DX:DI. It overwrites a1, AX and BX.
func estimateQuotient(a1, a0 Register, i1, i0 Op) {
	Comment("T = a1:a0 + a0·i1/B + a1·i0/B + a1·i1")
	MOVQ(a0, RDX)
	MULXQ(i1, RDI, RDI)
	MOVQ(a1, RDX)
	ADDQ(a0, RDI)
	ADCQ(Imm(0), a1)
	MULXQ(i0, RBX, RBX)
	MULXQ(i1, RAX, RDX)
	ADDQ(RBX, RDI)
	ADCQ(Imm(0), a1)
	ADDQ(RAX, RDI)
	ADCQ(a1, RDX)
}
