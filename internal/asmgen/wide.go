package main

import (
	. "github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/ir"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

// Straight-line code for n = 8 + w limbs, up to 16, which is wider than the window. Write x = x0 + x1·B^8. All
// lengths share the rows that multiply by y0, and then branch to a short tail of their own. That halves the
// code, and the decoded instructions of one length serve the others.
//
// These are subroutines for assembly. They take z in DI, x in SI, y in CX and n in BX, and keep DI and CX.

const windowLimbs, wideLimbs = 8, 16

func subroutine(name string) Op { return NewDataAddr(Symbol{Name: "·" + name}, 0) }

func call(name string) {
	Instruction(&ir.Instruction{Opcode: "CALL", Operands: []Op{subroutine(name)}})
}

func jumpTo(name string) {
	Instruction(&ir.Instruction{Opcode: "JMP", Operands: []Op{subroutine(name)}, IsTerminal: true})
}

// startWide begins a subroutine, and returns the stack slot in which it saves n.
func startWide(name string) Mem {
	TEXT(name, NOSPLIT, "func()")
	n := AllocLocal(8)
	MOVQ(RBX, n)
	return n
}

// rowsAndTails emits rows 8 to n − 1, and then the tail for w = n − 8, for n up to longest.
func rowsAndTails(n Mem, longest int, row func(i int), tail func(w int)) {
	tails := map[int]LabelRef{}
	for i := windowLimbs; i < longest; i++ {
		if i > windowLimbs {
			tails[i] = newLabel("tail")
			CMPQ(n, Imm(uint64(i)))
			JEQ(tails[i])
		}
		row(i)
	}
	for i := longest; i > windowLimbs; i-- {
		if i < longest {
			place(tails[i])
		}
		Commentf("n = %d", i)
		tail(i - windowLimbs)
		RET()
	}
}

// slideBack moves the window down by w limbs. Its top goes to above, and its new bottom comes from below.
func slideBack(w int, below, above Mem) []Register {
	kept, top := withADX.window[:windowLimbs-w], withADX.window[windowLimbs-w:]
	storeRegisters(top, above)
	loadRegisters(below, top)
	return append(append([]Register{}, top...), kept...)
}

// mulWide emits x·y = x·y0 + y1·x0·B^8 + x1·y1·B^16. The last part takes the top of one earlier part as
// its window, and that of the other as its addends, so no carry is left over.
func mulWide() {
	n, window := startWide("mulWide"), withADX.window
	z, x, y := limb(RDI, 0), limb(RSI, 0), limb(RCX, 0)
	row := func(i int) {
		if i == 0 {
			firstRowADX(window, x, y)
		} else {
			rowADX(window, limb(RSI, i), y, nil)
		}
		MOVQ(RBX, limb(RDI, i))
	}
	for i := range windowLimbs {
		row(i)
	}
	halves := newLabel("halves")
	CMPQ(n, Imm(wideLimbs))
	JEQ(halves)
	rowsAndTails(n, wideLimbs-1, row, func(w int) {
		z1, z2 := z.Offset(8*windowLimbs), z.Offset(8*wideLimbs)
		window := slideBack(w, z1, z2)
		for i := range w {
			rowADX(window, limb(RCX, windowLimbs+i), x, nil)
			MOVQ(RBX, z1.Offset(8*i))
		}
		storeRegisters(window[:windowLimbs-w], z1.Offset(8*w))
		window = window[windowLimbs-w:]
		for i := range w {
			rowADX(window, limb(RSI, windowLimbs+i), limb(RCX, windowLimbs), z2.Offset(8*i))
			MOVQ(RBX, z2.Offset(8*i))
		}
		storeRegisters(window, z2.Offset(8*w))
	})
	place(halves)
	finishKaratsuba()
	RET()
}

// finishKaratsuba completes a product of 16 limbs, the one length at which Karatsuba's step is quicker. With
// H = B^8, x0·y0 = a + b·H is in z and the window. Let x1·y1 + b = c + d·H, which fits. Then
//
//	x·y = a + (a + c)·H + (c + d)·H² + d·H³ − (x0 − x1)(y0 − y1)·H.
//
// Signs are masks, so nothing branches. The sum is taken modulo H⁴.
func finishKaratsuba() {
	const half = 8 * windowLimbs // bytes
	window, dx, dy := withADX.window, AllocLocal(half), AllocLocal(half)
	a, c, d := limb(RDI, 0), limb(RDI, 2*windowLimbs), limb(RDI, 3*windowLimbs)
	for i := range window {
		rowADX(window, limb(RSI, windowLimbs+i), limb(RCX, windowLimbs), nil)
		MOVQ(RBX, c.Offset(8*i))
	}
	storeRegisters(window, d)

	distance := func(to Mem, operand, sign Register) {
		loadRegisters(limb(operand, 0), window)
		chain(SUBQ, SBBQ, limb(operand, windowLimbs), window)
		SBBQ(sign, sign)
		for _, r := range window {
			XORQ(sign, r)
		}
		subtract := SUBQ
		for _, r := range window {
			subtract(sign, r)
			subtract = SBBQ
		}
		storeRegisters(window, to)
	}
	distance(dx, RSI, RAX)
	distance(dy, RCX, RSI)
	Comment("SI is all ones if the product of the distances is to be subtracted. Its low half replaces dx.")
	XORQ(RAX, RSI)
	NOTQ(RSI)
	for i := range window {
		if i == 0 {
			firstRowADX(window, dx, dy)
		} else {
			rowADX(window, dx.Offset(8*i), dy, nil)
		}
		XORQ(RSI, RBX)
		MOVQ(RBX, dx.Offset(8*i))
	}
	for _, r := range window {
		XORQ(RSI, r)
	}

	Comment("A carry in completes the negation.")
	MOVQ(RSI, RAX)
	ADDQ(RAX, RAX)
	for i := range 2 * windowLimbs {
		var sum Register = RAX
		first, second := a.Offset(8*i), c.Offset(8*i) // d follows c
		if i < windowLimbs {
			MOVQ(dx.Offset(8*i), sum)
		} else {
			sum, first = window[i-windowLimbs], c.Offset(8*i-half)
		}
		ADCXQ(first, sum)
		ADOXQ(second, sum)
		MOVQ(sum, a.Offset(half+8*i))
	}
	Comment("d takes the carries and the sign, which sum to between −1 and 2.")
	addBothCarries(RSI)
	ADDQ(RSI, d)
	MOVQ(U32(63), RAX)
	SARXQ(RAX, RSI, RSI)
	for i := 1; i < windowLimbs; i++ {
		ADCQ(RSI, d.Offset(8*i))
	}
}

// squareWide sums the products of different limbs: those within x0, those of x1 by x0, and those within x1.
func squareWide() {
	n, window := startWide("squareWide"), withADX.window
	z, x := limb(RDI, 0), limb(RSI, 0)
	triangleADX(windowLimbs, z, x, false)
	zeroRegisters(window[windowLimbs-1:])
	rowsAndTails(n, wideLimbs, func(i int) {
		rowADX(window, limb(RSI, i), x, nil)
		MOVQ(RBX, limb(RDI, i))
	}, func(w int) {
		n := windowLimbs + w
		storeRegisters(window, limb(RDI, n))
		triangleADX(w, limb(RDI, wideLimbs), limb(RSI, windowLimbs), true)
		addSquaresADX(n, z, x, window[:w-1])
	})
}

// reduceWide emits z = t/B^n modulo m, with t in DI, which it overwrites, m in CX, z in R8 and the inverse in R9.
// It finds q0 against m0, adds q0·m1, finds q1 against m0, and adds q1·m1 as mulWide does.
func reduceWide() {
	n, window := startWide("reduceWide"), withADX.window
	z, inverse, t, t1 := AllocLocal(8), AllocLocal(8), limb(RDI, 0), limb(RDI, windowLimbs)
	MOVQ(R8, z)
	MOVQ(R9, inverse)
	loadRegisters(t, window)
	withADX.clearLowLimbs(window, windowLimbs, inverse, &t)
	rowsAndTails(n, wideLimbs, func(i int) {
		rowADX(window, limb(RCX, i), t, limb(RDI, i))
		MOVQ(RBX, limb(RDI, i))
	}, func(w int) {
		n, window := windowLimbs+w, slideBack(w, t1, t)
		withADX.clearLowLimbs(window, w, inverse, &t1)
		low, top := window[:windowLimbs-w], window[windowLimbs-w:]
		storeRegisters(low, t.Offset(8*w))
		for i := range w {
			rowADX(top, t1.Offset(8*i), limb(RCX, windowLimbs), t.Offset(8*i))
			MOVQ(RBX, t.Offset(8*i))
		}

		Comment("Add the high half of t. Subtract m, unless that borrows more than the sum carried.")
		sum, add, subtract := limb(RDI, n), ADDQ, SUBQ
		for i := range n {
			var r Register = RAX
			if i < windowLimbs {
				MOVQ(t.Offset(8*((i+w)%windowLimbs)), r)
			} else {
				r = top[i-windowLimbs]
			}
			add(sum.Offset(8*i), r)
			MOVQ(r, sum.Offset(8*i))
			add = ADCQ
		}
		MOVL(U32(0), EBX)
		ADCL(EBX, EBX)
		MOVQ(z, RSI)
		for i := range w {
			MOVQ(sum.Offset(8*i), RAX)
			subtract(limb(RCX, i), RAX)
			MOVQ(RAX, limb(RSI, i))
			subtract = SBBQ
		}
		loadRegisters(sum.Offset(8*w), low)
		chain(SBBQ, SBBQ, limb(RCX, w), window)
		SBBL(Imm(0), EBX)
		for i := range w {
			MOVQ(limb(RSI, i), RAX)
			CMOVQCS(sum.Offset(8*i), RAX)
			MOVQ(RAX, limb(RSI, i))
		}
		chain(CMOVQCS, CMOVQCS, sum.Offset(8*w), window)
		storeRegisters(window, limb(RSI, w))
	})
}
