package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

// A scalar product is built from rows. A row multiplies one limb of x by a
// strip of w limbs of y, and adds a window of w registers and one more limb.
// The lowest limb of the sum is finished, and the other w are the next window.
// With B = 2^64 nothing is lost, since
//
//	(B−1)(B^w−1) + (B^w−1) + (B−1) = B^(w+1) − 1.
//
// So a strip touches each limb of the product once, whatever its width.

// A multiplier emits rows and squares with one instruction set. Both use AX,
// BX and DX.
type multiplier struct {
	suffix string
	window []Register // as many as the widest strip has limbs

	// row emits window:BX = x·y[0:len(window)] + window + addend.
	// The addend may be nil.
	row func(window []Register, x Op, y Mem, addend Op)

	// doubleAndAddSquare emits one step of z = 2z + Σ x[i]²·B^(2i), on the limb
	// at x and the two at z. startDiagonal clears its carries, which LEAQ and
	// JCXZQ keep.
	startDiagonal      func()
	doubleAndAddSquare func(z, x Mem)
}

var withADX = multiplier{
	suffix:             "ADX",
	window:             []Register{R8, R9, R10, R11, R12, R13, R14, R15},
	row:                rowADX,
	startDiagonal:      func() { XORL(EAX, EAX) },
	doubleAndAddSquare: doubleAndAddSquareADX,
}

var withMULQ = multiplier{
	suffix:             "MULQ",
	window:             []Register{R8, R9, R10, R11, R12, R13},
	row:                rowMULQ,
	startDiagonal:      func() { XORL(R8L, R8L) },
	doubleAndAddSquare: doubleAndAddSquareMULQ,
}

// rowADX adds the low halves on the OF chain and the old window on the CF
// chain. Each high half lands one register down, which slides the window.
func rowADX(window []Register, x Op, y Mem, addend Op) {
	if x != RDX {
		MOVQ(x, RDX)
	}
	XORL(EAX, EAX)
	MOVQ(window[0], RBX)
	if addend != nil {
		ADCXQ(addend, RBX)
	}
	var below Register = RBX
	for j, w := range window {
		MULXQ(y.Offset(8*j), RAX, w)
		ADOXQ(RAX, below)
		if j+1 < len(window) {
			ADCXQ(window[j+1], w)
		}
		below = w
	}
	addBothCarries(below)
}

// addBothCarries takes its zero from memory, since no register is free. On Zen that is also the quickest.
func addBothCarries(to Register) {
	ADCXQ(wordTable("zero", 0), to)
	ADOXQ(wordTable("zero", 0), to)
}

// firstRowADX is rowADX for a window of zeros and no addend.
func firstRowADX(window []Register, x Op, y Mem) {
	MOVQ(x, RDX)
	MULXQ(y, RBX, window[0])
	add := ADDQ
	for j := 1; j < len(window); j++ {
		MULXQ(y.Offset(8*j), RAX, window[j])
		add(RAX, window[j-1])
		add = ADCQ
	}
	if len(window) > 1 {
		ADCQ(Imm(0), window[len(window)-1])
	}
}

// rowMULQ keeps x in R14. Each step is at most (B−1)² + 2(B−1) = B² − 1.
func rowMULQ(window []Register, x Op, y Mem, addend Op) {
	MOVQ(x, R14)
	var below Register = RBX
	for j, w := range window {
		MOVQ(y.Offset(8*j), RAX)
		MULQ(R14)
		ADDQ(w, RAX)
		ADCQ(Imm(0), RDX)
		switch {
		case j > 0:
			ADDQ(RAX, below)
			ADCQ(Imm(0), RDX)
		case addend != nil:
			ADDQ(addend, RAX)
			ADCQ(Imm(0), RDX)
			fallthrough
		default:
			MOVQ(RAX, below)
		}
		MOVQ(RDX, w)
		below = w
	}
}

// doubleAndAddSquareADX doubles on the CF chain and adds on the OF chain.
func doubleAndAddSquareADX(z, x Mem) {
	MOVQ(x, RDX)
	MULXQ(RDX, RAX, RBX)
	for i, half := range []Register{RAX, RBX} {
		MOVQ(z.Offset(8*i), RDX)
		ADCXQ(RDX, RDX)
		ADOXQ(RDX, half)
		MOVQ(half, z.Offset(8*i))
	}
}

// doubleAndAddSquareMULQ keeps its carry in R8. The carry is at most 2, since
// (B−1)² + 2(B²−1) + 2 < 3B², and (B−1)² + 2 fits in two limbs.
func doubleAndAddSquareMULQ(z, x Mem) {
	MOVQ(x, RAX)
	MULQ(RAX)
	ADDQ(R8, RAX)
	ADCQ(Imm(0), RDX)
	XORL(R8L, R8L)
	for range 2 {
		ADDQ(z, RAX)
		ADCQ(z.Offset(8), RDX)
		ADCQ(Imm(0), R8)
	}
	MOVQ(RAX, z)
	MOVQ(RDX, z.Offset(8))
}

func zeroRegisters(registers []Register) {
	for _, r := range registers {
		XORQ(r, r)
	}
}

func storeRegisters(registers []Register, to Mem) {
	for i, r := range registers {
		MOVQ(r, to.Offset(8*i))
	}
}
