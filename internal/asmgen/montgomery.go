package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

// The scalar kernels of internal/core/montgomery. They branch on lengths alone, and
// choose their result with CMOV.

func montgomeryScalar() {
	shortMontgomeryProduct()
	shortSteps()
	mulWide()
	squareWide()
	reduceWide()
	straightProduct()
	straightSteps()
	for _, m := range []multiplier{withADX, withMULQ} {
		m.product()
		m.square()
		m.reduction()
	}
	avx2Lookup.emit()
}

// clearLowLimbs emits so many rows that add q·m[0:w] to a window of w limbs, for the q
// that makes its low limbs zero. The window is left with the limbs above. CX points at m,
// and q goes to quotient unless that is nil.
func (m multiplier) clearLowLimbs(window []Register, rows int, inverse Mem, quotient *Mem) {
	for i := range rows {
		MOVQ(inverse, RDX)
		IMULQ(window[0], RDX)
		if quotient != nil {
			MOVQ(RDX, quotient.Offset(8*i))
		}
		m.row(window, RDX, limb(RCX, 0), nil)
	}
}

func loadRegisters(from Mem, registers []Register) {
	for i, r := range registers {
		MOVQ(from.Offset(8*i), r)
	}
}

// chain emits first and then rest, from limbs in memory into registers.
func chain(first, rest func(Op, Op), from Mem, registers []Register) {
	for i, r := range registers {
		first(from.Offset(8*i), r)
		first = rest
	}
}

// reduceStraight emits z = t/B^n modulo m, with DI at z and CX at m.
func reduceStraight(n int, t Mem) {
	window := withADX.window[:n]
	Comment("BX:window = (t + q·m)/B^n")
	loadRegisters(t, window)
	withADX.clearLowLimbs(window, n, argument(Param("inverse")), nil)
	XORL(EBX, EBX)
	chain(ADDQ, ADCQ, t.Offset(8*n), window)
	ADCL(EBX, EBX)
	Comment("Subtract m, unless that borrows.")
	storeRegisters(window, t)
	chain(SUBQ, SBBQ, limb(RCX, 0), window)
	SBBL(Imm(0), EBX)
	chain(CMOVQCS, CMOVQCS, t, window)
	storeRegisters(window, limb(RDI, 0))
}

// montgomeryWide emits z = x·y/B^n modulo m by the subroutines of wide.go, with x in SI and y in CX.
func montgomeryWide(product string, t Mem) {
	LEAQ(t, RDI)
	Load(Param("n"), RBX)
	call(product)
	for _, r := range []struct {
		name string
		to   Register
	}{{"z", R8}, {"m", RCX}, {"n", RBX}, {"inverse", R9}} {
		Load(Param(r.name), r.to)
	}
	call("reduceWide")
}

func straightProduct() {
	TEXT("mulStraightADX", NOSPLIT, "func(z, x, y, m *uint64, n int, inverse uint64)")
	t := AllocLocal(16 * wideLimbs)
	Load(Param("x"), RSI)
	Load(Param("y"), RDI)
	Load(Param("m"), RCX)
	Load(Param("n"), RBX)
	narrowOrWide(shortLimbs+1, func(n int) {
		productLimbsADX(n, t, limb(RSI, 0), limb(RDI, 0))
		Load(Param("z"), RDI)
		reduceStraight(n, t)
		RET()
	}, func() {
		square := newLabel("square")
		MOVQ(RDI, RCX)
		CMPQ(RSI, RCX)
		JEQ(square)
		montgomeryWide("mulWide", t)
		RET()
		place(square)
		montgomeryWide("squareWide", t)
		RET()
	})
}

// straightSteps emits Engine.Run. A call costs as much as a short product, so this
// takes many steps in one.
func straightSteps() {
	TEXT("runStraightADX", NOSPLIT, "func(z, table, m *uint64, n int, inverse uint64, steps *byte, count int)")
	t, squarings := AllocLocal(16*wideLimbs), AllocLocal(8)
	z := limb(Load(Param("z"), RDI), 0)
	Load(Param("m"), RCX)
	Load(Param("n"), RBX)
	narrowOrWide(shortLimbs+1, func(n int) {
		eachPowerStep(squarings, RSI,
			func() { squareLimbsADX(n, t, z); reduceStraight(n, t) },
			func(entry Mem) { productLimbsADX(n, t, z, entry); reduceStraight(n, t) })
		RET()
	}, func() {
		eachPowerStep(squarings, RCX,
			func() { Load(Param("z"), RSI); montgomeryWide("squareWide", t) },
			func(Mem) { Load(Param("z"), RSI); montgomeryWide("mulWide", t) })
		RET()
	})
}

// eachPowerStep emits the loop over the parameters steps, count and table.
func eachPowerStep(squarings Mem, temporary Register, square func(), multiply func(entry Mem)) {
	step, next, done := argument(Param("steps")), here("step"), newLabel("step_done")
	MOVQ(step, RDX)
	MOVL(member(RDX, "Step_Squarings"), EDX)
	MOVQ(RDX, squarings)
	again := here("square")
	square()
	DECQ(squarings)
	JNE(again)

	MOVQ(step, RDX)
	MOVLQSX(member(RDX, "Step_Entry"), temporary)
	LEAQ(member(RDX, "Step__size"), RDX)
	MOVQ(RDX, step)
	SHLQ(Imm(3), temporary)
	JMI(done)
	ADDQ(argument(Param("table")), temporary)
	multiply(limb(temporary, 0))
	place(done)
	DECQ(argument(Param("count")))
	JNE(next)
}

// rowsOfQuotient emits the rows that multiply a strip's quotient by the limbs of the divisor, at CX,
// above its first width. There may be none.
func (m multiplier) rowsOfQuotient(quotient, divisorEnd Mem, width int) {
	last := newLabel("last_window")
	LEAQ(limb(RCX, width), RSI)
	LEAQ(quotient, RCX)
	CMPQ(RSI, divisorEnd)
	JEQ(last)
	m.rowsUntil(divisorEnd, width, true)
	place(last)
}

// reduction emits z = t/B^n modulo m. Each strip finds w limbs of q against m[0:w],
// multiplies them by the rest of m, and adds its last window to the limbs of t
// above. The carry from that waits for the next strip.
func (m multiplier) reduction() {
	TEXT("reduce"+m.suffix, NOSPLIT, "func(z, t *uint64, m []uint64, inverse uint64)")
	full := len(m.window)
	quotient, carry, strip, lowEnd := AllocLocal(8*full), AllocLocal(8), AllocLocal(8), AllocLocal(8)
	mEnd := saveEnd("m", RCX)
	Load(Param("t"), RDI)
	LEAQ(Mem{Base: RDI, Index: RBX, Scale: 8}, RAX)
	MOVQ(RAX, lowEnd)
	MOVQ(U32(0), carry)

	next := newLabel("next_strip")
	reduceStrip := func(width int) {
		window := m.window[:width]
		Commentf("Clear %d limbs of t.", width)
		loadRegisters(limb(RDI, 0), window)
		m.clearLowLimbs(window, width, argument(Param("inverse")), &quotient)
		ADDQ(Imm(uint64(8*width)), RDI)
		MOVQ(RDI, strip)
		m.rowsOfQuotient(quotient, mEnd, width)
		MOVQ(carry, RAX)
		NEGQ(RAX)
		chain(ADCQ, ADCQ, limb(RDI, 0), window)
		storeRegisters(window, limb(RDI, 0))
		SBBQ(RAX, RAX)
		MOVQ(RAX, carry)
		JMP(next)
	}
	fullStrip := newLabel("full_strip")
	firstStripWidth(full)
	branchOn(RBX, 1, full, func(width int) {
		if width == full {
			place(fullStrip)
		}
		reduceStrip(width)
	})
	place(next)
	MOVQ(strip, RDI)
	Load(Param("m").Base(), RCX)
	CMPQ(RDI, lowEnd)
	JNE(fullStrip)

	Comment("z = t[n:2n] − m. If that borrows more than the carry, z = t[n:2n].")
	z, count := Load(Param("z"), RSI), Load(Param("m").Len(), R8)
	eachLimb := func(body func(at func(Register) Mem)) {
		MOVL(U32(0), EBX)
		MOVQ(count, RDX)
		loop := here("limb")
		body(func(base Register) Mem { return Mem{Base: base, Index: RBX, Scale: 8} })
		INCQ(RBX)
		DECQ(RDX)
		JNE(loop)
	}
	CLC()
	eachLimb(func(at func(Register) Mem) {
		MOVQ(at(RDI), RAX)
		SBBQ(at(RCX), RAX)
		MOVQ(RAX, at(z))
	})
	MOVQ(carry, RAX)
	SBBQ(Imm(0), RAX)
	eachLimb(func(at func(Register) Mem) {
		MOVQ(at(z), RAX)
		CMOVQCS(at(RDI), RAX)
		MOVQ(RAX, at(z))
	})
	RET()
}
