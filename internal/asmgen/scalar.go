package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

// The scalar kernels leave no register free, so they name them all: DI walks z,
// SI walks x, and CX points at the strip of y.

func scalarProducts() {
	straightProducts()
	mulWide()
	squareWide()
	shortNatProducts()
	for _, m := range []multiplier{withADX, withMULQ} {
		m.product()
		m.square()
	}
	divisionRows()
	henselStrip()
}

func straightProducts() {
	TEXT("mulStraight", NOSPLIT, "func(z, x, y *uint64, n int)")
	Load(Param("z"), RDI)
	Load(Param("x"), RSI)
	Load(Param("y"), RCX)
	Load(Param("n"), RBX)
	square := newLabel("square")
	CMPQ(RSI, RCX)
	JEQ(square)
	narrowOrWide(1, func(n int) {
		productLimbsADX(n, limb(RDI, 0), limb(RSI, 0), limb(RCX, 0))
		RET()
	}, func() { jumpTo("mulWide") })
	place(square)
	narrowOrWide(1, func(n int) {
		squareLimbsADX(n, limb(RDI, 0), limb(RSI, 0))
		RET()
	}, func() { jumpTo("squareWide") })
}

// narrowOrWide branches on the length in BX, to the code for one that fits the window, or for all that do not.
func narrowOrWide(least int, narrow func(n int), wide func()) {
	wider := newLabel("wide")
	CMPQ(RBX, Imm(windowLimbs))
	JA(wider)
	branchOn(RBX, least, windowLimbs, narrow)
	place(wider)
	wide()
}

// shortNatProducts is the rest of mulNats, in nat_mul_short_amd64.s. That leaves z's limbs in DI, the
// longer operand's in CX with their count in BX, and the shorter one's in SI with theirs in R8.
// The window is as wide as the longer one, so there are few rows.
func shortNatProducts() {
	TEXT("finishShortProduct", NOSPLIT, "func(z, x, y *uint64) (positive bool)")
	result := NewParamAddr("positive", 24)
	finish := func(top Op) {
		Comment("z's length loses the top limb, if that is zero")
		Load(Param("z"), RAX)
		CMPQ(top, Imm(1))
		SBBQ(Imm(0), limb(RAX, 1))
		MOVB(U8(1), result)
		RET()
	}
	branchOn(RBX, 1, len(withADX.window), func(m int) {
		window, square, product := withADX.window[:m], newLabel("square"), newLabel("product")
		if m > 1 {
			CMPQ(RSI, RCX)
			JEQ(square)
			place(product)
			MOVB(R8B, result) // no register is left to count the rows in
		}
		// The exits lie out of line, since a branch costs more when it is taken.
		exits := make([]LabelRef, m)
		firstRowADX(window, limb(RSI, 0), limb(RCX, 0))
		MOVQ(RBX, limb(RDI, 0))
		for n := 1; n < m; n++ {
			exits[n] = newLabel("rows_done")
			CMPB(result, Imm(uint64(n)))
			JEQ(exits[n])
			rowADX(window, limb(RSI, n), limb(RCX, 0), nil)
			MOVQ(RBX, limb(RDI, n))
		}
		for n := m; n > 0; n-- {
			if n < m {
				place(exits[n])
			}
			storeRegisters(window, limb(RDI, n))
			finish(window[m-1])
		}
		if m > 1 {
			place(square)
			CMPQ(R8, RBX)
			JNE(product)
			squareLimbsADX(m, limb(RDI, 0), limb(RSI, 0))
			finish(limb(RDI, 2*m-1))
		}
	})
}

// productLimbsADX emits z[0:2n] = x[0:n]·y[0:n] in a straight line.
func productLimbsADX(n int, z, x, y Mem) {
	window := withADX.window[:n]
	for i := range n {
		Commentf("window:z[%d] = window + x[%d]·y[0:%d]", i, i, n)
		if i == 0 {
			firstRowADX(window, x, y)
		} else {
			rowADX(window, x.Offset(8*i), y, nil)
		}
		MOVQ(RBX, z.Offset(8*i))
	}
	storeRegisters(window, z.Offset(8*n))
}

// squareLimbsADX emits z[0:2n] = x[0:n]² in a straight line.
func squareLimbsADX(n int, z, x Mem) {
	if n == 1 {
		productLimbsADX(n, z, x, x)
		return
	}
	triangleADX(n, z, x, false)
	addSquaresADX(n, z, x, withADX.window[:n-1])
}

// triangleADX emits window:z[1:n] = Σ x[i]·x[j]·B^(i+j−1) for j < i < n, where the window has n − 1 limbs.
// With accumulate, it adds what was in z[1:n].
func triangleADX(n int, z, x Mem, accumulate bool) {
	window := withADX.window
	for i := 1; i < n; i++ {
		Commentf("window:z[%d] = window + x[%d]·x[0:%d]", i, i, i)
		var addend Op
		if accumulate {
			addend = z.Offset(8 * i)
		}
		if i == 1 && !accumulate {
			firstRowADX(window[:1], x.Offset(8), x)
		} else {
			zeroRegisters(window[i-1 : i])
			rowADX(window[:i], x.Offset(8*i), x, addend)
		}
		MOVQ(RBX, z.Offset(8*i))
	}
}

// addSquaresADX completes x² from the products of different limbs. Those fill z[1:2n−1], but the top ones
// are in the window.
func addSquaresADX(n int, z, x Mem, window []Register) {
	Comment("z = 2·(window:z) + Σ x[i]²·B^(2i)")
	XORL(EAX, EAX)
	inMemory := 2*n - 1 - len(window)
	for k := range 2 * n {
		half := []Register{RAX, RBX}[k%2]
		if k%2 == 0 {
			MOVQ(x.Offset(4*k), RDX)
			MULXQ(RDX, RAX, RBX)
		}
		var cross Register = RDX
		switch {
		case k == 0:
			MOVQ(half, z)
			continue
		case k < inMemory:
			MOVQ(z.Offset(8*k), cross)
		case k < 2*n-1:
			cross = window[k-inMemory]
		default:
			MOVL(U32(0), EDX)
		}
		ADCXQ(cross, cross)
		ADOXQ(cross, half)
		MOVQ(half, z.Offset(8*k))
	}
}

// rowAt emits the row for the limb i places past SI, and stores its finished
// limb as far past DI. With accumulate, it adds what was there.
func (m multiplier) rowAt(i, width int, accumulate bool) {
	var addend Op
	if accumulate {
		addend = limb(RDI, i)
	}
	m.row(m.window[:width], limb(RSI, i), limb(RCX, 0), addend)
	MOVQ(RBX, limb(RDI, i))
}

// rowsUntil emits one row or more, until SI reaches xEnd. Full strips do nearly
// all the work, so after the odd rows they go four at a time.
func (m multiplier) rowsUntil(xEnd Mem, width int, accumulate bool) {
	rows := func(count int) {
		for i := range count {
			m.rowAt(i, width, accumulate)
		}
		ADDQ(Imm(uint64(8*count)), RSI)
		ADDQ(Imm(uint64(8*count)), RDI)
		CMPQ(RSI, xEnd)
	}
	if width < len(m.window) {
		loop := hotLoop("row")
		rows(1)
		JNE(loop)
		return
	}
	fours, done := newLabel("four_rows"), newLabel("rows_done")
	odd := here("odd_row")
	MOVQ(xEnd, RAX)
	SUBQ(RSI, RAX)
	TESTQ(U32(24), RAX)
	JEQ(fours)
	rows(1)
	JNE(odd)
	JMP(done)
	place(fours)
	rows(4)
	JNE(fours)
	place(done)
}

// saveEnd stores the address past the slice parameter name in a new local.
func saveEnd(name string, base Register) Mem {
	end := AllocLocal(8)
	Load(Param(name).Base(), base)
	Load(Param(name).Len(), RBX)
	LEAQ(Mem{Base: base, Index: RBX, Scale: 8}, RAX)
	MOVQ(RAX, end)
	return end
}

// firstStripWidth turns a length in BX into the limbs that full strips leave over.
func firstStripWidth(full int) {
	Commentf("BX = the width of the first strip, 1 to %d", full)
	reduce := here("reduce")
	SUBQ(Imm(uint64(full)), RBX)
	JA(reduce)
	ADDQ(Imm(uint64(full)), RBX)
}

// product emits z = x·y. The first strip takes the odd limbs of y and writes z;
// the others are full, and add to it.
func (m multiplier) product() {
	TEXT("mulBasecase"+m.suffix, NOSPLIT, "func(z, x, y []uint64)")
	full := len(m.window)
	Load(Param("z").Base(), RDI)
	xEnd := saveEnd("x", RSI)
	yEnd := saveEnd("y", RCX)

	firstStripWidth(full)
	next, done := newLabel("next_strip"), newLabel("done")
	strip := func(width int, accumulate bool) {
		zeroRegisters(m.window[:width])
		m.rowsUntil(xEnd, width, accumulate)
		storeRegisters(m.window[:width], limb(RDI, 0))
		ADDQ(Imm(uint64(8*width)), RCX)
		ADDQ(Imm(uint64(8*width)), RDI)
		JMP(next)
	}
	branchOn(RBX, 1, full, func(width int) {
		Commentf("z = x·y[0:%d]", width)
		strip(width, false)
	})

	place(next)
	CMPQ(RCX, yEnd)
	JEQ(done)
	Commentf("z[j:] += x·y[j:j+%d]", full)
	Load(Param("x").Base(), RSI)
	ADDQ(RSI, RDI)
	SUBQ(xEnd, RDI)
	strip(full, true)

	place(done)
	RET()
}

// square emits z = x². Each strip of x is multiplied by the limbs above it,
// first by its own in a triangle of widening rows. That sums x[i]·x[j]·B^(i+j)
// for j < i, which is then doubled and added to the squares.
func (m multiplier) square() {
	TEXT("sqrBasecase"+m.suffix, NOSPLIT, "func(z, x []uint64)")
	full := len(m.window)
	zStrip := AllocLocal(8)
	Load(Param("z").Base(), RDI)
	xEnd := saveEnd("x", RCX)
	MOVQ(U32(0), limb(RDI, 0))

	lastTriangle := make([]LabelRef, full+1) // by the limbs that the last strip has
	for width := 1; width <= full; width++ {
		lastTriangle[width] = newLabel("last_triangle")
	}
	strip := func(accumulate bool) {
		MOVQ(RDI, zStrip)
		MOVQ(RCX, RSI)
		zeroRegisters(m.window)
		for i := 1; i <= full; i++ {
			ADDQ(Imm(8), RSI)
			ADDQ(Imm(8), RDI)
			CMPQ(RSI, xEnd)
			JEQ(lastTriangle[i])
			if i < full {
				Commentf("window += strip[%d]·strip[0:%d]", i, i)
				m.rowAt(0, i, accumulate)
			}
		}
		Comment("window += x[i]·strip, for the limbs above the strip")
		m.rowsUntil(xEnd, full, accumulate)
		storeRegisters(m.window, limb(RDI, 0))
		ADDQ(Imm(uint64(8*full)), RCX)
		MOVQ(zStrip, RDI)
		ADDQ(U32(16*full), RDI)
	}
	strip(false)
	next := here("next_strip")
	strip(true)
	JMP(next)

	for width := full; width >= 1; width-- {
		place(lastTriangle[width])
		MOVQ(m.window[width-1], limb(RDI, width-1))
	}

	Comment("z = 2z + Σ x[i]²·B^(2i)")
	Load(Param("z").Base(), RDI)
	Load(Param("x").Base(), RSI)
	Load(Param("x").Len(), RCX)
	m.startDiagonal()
	loop, done := hotLoop("square"), newLabel("done")
	m.doubleAndAddSquare(limb(RDI, 0), limb(RSI, 0))
	LEAQ(limb(RSI, 1), RSI)
	LEAQ(limb(RDI, 2), RDI)
	LEAQ(Mem{Base: RCX, Disp: -1}, RCX)
	jumpIfCXZero(done)
	JMP(loop)
	place(done)
	RET()
}
