package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

// smallQuotientBits must equal the constant of that name in package short.
const smallQuotientBits = 58

// shortDivision emits DivideKernel of package short, whose divide.go has the method and its
// bounds. The window's registers hold 2^s times the remainder, so that A is their top two. SI walks
// down x, and CX holds 2^s. ADX cannot subtract, so a row adds a multiple of B^n − 2^s·y.
func shortDivision() {
	TEXT("DivideKernel", NOSPLIT, "func(q, r, x, y *uint64, rows, n int, high uint64)")
	frame, top := AllocLocal(8*(len(withADX.window)+2)), AllocLocal(8)
	Load(Param("y"), RDI)
	Load(Param("n"), R8)
	scaleAndReciprocal(top)
	Load(Param("x"), RSI)
	Load(Param("rows"), RAX)
	LEAQ(Mem{Base: RSI, Index: RAX, Scale: 8}, RSI)
	branchOn(R8, 2, len(withADX.window), func(n int) {
		// The reciprocal and then the negated divisor go in the registers that the window does not use, and
		// then in the frame.
		window, places := withADX.window[:n], make([]Op, n+2)
		for i := range places {
			if places[i] = frame.Offset(8 * i); len(withADX.window)-1-i >= n {
				places[i] = withADX.window[len(withADX.window)-1-i]
			}
		}
		i1, i0, negated := places[0], places[1], places[2:]
		MOVQ(RDX, i1)
		MOVQ(RBX, i0)
		MOVQ(RCX, RDX)
		loadScaled(window, limb(RDI, 0), limb(RDI, n-1))
		for i, w := range window {
			MOVL(U32(0), EAX)
			firstOr(i, SUBQ, SBBQ)(w, RAX)
			MOVQ(RAX, negated[i])
		}
		loadScaled(window, limb(RSI, 0), argument(Param("high")))

		estimate, subtract, doubtful := newLabel("estimate"), newLabel("subtract"), newLabel("doubtful")
		Comment("The first row need not wait for the reciprocal, if smallQuotient's test passes.")
		startRow(window)
		MOVQ(window[n-1], RDX)
		MOVQ(RDX, RAX)
		SHRQ(Imm(smallQuotientBits), RAX)
		JNE(estimate)
		MOVQ(window[n-2], RAX)
		DIVQ(top)
		XORL(EDI, EDI)
		CMPQ(RDX, RAX)
		MOVQ(RAX, RDX)
		JCC(subtract)
		JMP(estimate)

		row := here("row")
		startRow(window)
		place(estimate)
		estimateQuotient(window[n-1], window[n-2], i1, i0)
		place(subtract)
		Comment("window = window·B + 2^s·(x[j] − q·y), modulo B^n")
		for i := n - 1; i > 0; i-- {
			MOVQ(window[i-1], window[i])
		}
		MOVQ(limb(RSI, 0), window[0])
		IMULQ(RCX, window[0])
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
		storeUnscaled(window, limb(RDI, 0))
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

// firstOr returns the instruction for step i of a carry chain: first for step 0, which has no carry in, and
// otherwise later.
func firstOr(i int, first, later func(Op, Op)) func(Op, Op) {
	if i == 0 {
		return first
	}
	return later
}

// scaleAndReciprocal sets CX, stores V's top limb, and leaves i1 in DX and i0 in BX, for the R8 limbs at DI. It is the function
// reciprocal of package short, step for step.
func scaleAndReciprocal(top Mem) {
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
	Comment("AX = 63 − s. Shifts take their counts modulo 64, and two of them stand for 64 − s.")
	BSRQ(v1, RAX)
	MOVQ(RAX, RCX)
	NOTQ(RCX)
	for _, pair := range [][2]Register{{v1, v0}, {v0, third}} {
		MOVQ(pair[1], RDX)
		SHRQ(Imm(1), RDX)
		SHRXQ(RAX, RDX, RDX)
		SHLXQ(RCX, pair[0], pair[0])
		ORQ(RDX, pair[0])
	}
	MOVL(U32(1), EAX)
	SHLXQ(RCX, RAX, RCX)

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

// loadScaled sets the window to DX = 2^s times a number: its top limb, and the others from low on.
// The product fits.
func loadScaled(window []Register, low, top Mem) {
	passed, last := [2]Register{RAX, RBX}, len(window)-1
	for i, w := range window {
		source := low.Offset(8 * i)
		if i == last {
			source = top
		}
		MULXQ(source, w, passed[i%2])
		if i > 0 {
			ORQ(passed[(i+1)%2], w)
		}
	}
}

// storeUnscaled stores the window divided by CX = 2^s.
func storeUnscaled(window []Register, to Mem) {
	TZCNTQ(RCX, RCX)
	MOVQ(RCX, RDX)
	NOTQ(RDX)
	for i, w := range window {
		SHRXQ(RCX, w, w)
		if i+1 < len(window) {
			LEAQ(Mem{Base: window[i+1], Index: window[i+1], Scale: 1}, RAX)
			SHLXQ(RDX, RAX, RAX)
			ORQ(RAX, w)
		}
		MOVQ(w, to.Offset(8*i))
	}
}

// startRow moves SI down a limb. The high part of 2^s times that limb fills the window's s low
// bits, which are zeros.
func startRow(window []Register) {
	SUBQ(Imm(8), RSI)
	MOVQ(RCX, RDX)
	MULXQ(limb(RSI, 0), RAX, RAX)
	ORQ(RAX, window[0])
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
