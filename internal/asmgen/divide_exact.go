package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

// henselStrip emits clearStripADX. It is one strip of Montgomery's reduction, which keeps its quotient.
func henselStrip() {
	TEXT("clearStripADX", NOSPLIT, "func(u *uint64, v []uint64, width int, inverse uint64) (carry uint64)")
	quotient := AllocLocal(8 * len(withADX.window))
	vEnd := saveEnd("v", RCX)
	Load(Param("u"), RDI)
	Load(Param("width"), RBX)
	branchOn(RBX, 1, len(withADX.window), func(width int) {
		window := withADX.window[:width]
		Commentf("Find %d limbs of q against as many of v.", width)
		loadRegisters(limb(RDI, 0), window)
		withADX.clearLowLimbs(window, width, argument(Param("inverse")), &quotient)
		for i := range width {
			MOVQ(quotient.Offset(8*i), RAX)
			NOTQ(RAX)
			MOVQ(RAX, limb(RDI, i))
		}
		Comment("Multiply them by the rest of v.")
		ADDQ(Imm(uint64(8*width)), RDI)
		withADX.rowsOfQuotient(quotient, vEnd, width)
		XORL(EAX, EAX)
		chain(ADDQ, ADCQ, limb(RDI, 0), window)
		storeRegisters(window, limb(RDI, 0))
		ADCL(EAX, EAX)
		Store(RAX, Return("carry"))
		RET()
	})
}
