package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

// shortBarrett emits barrettKernel of package short, whose divisor.go has the method and its bound.
// SI points at x, and CX at the table.
func shortBarrett() {
	TEXT("barrettKernel", NOSPLIT, "func(q, r, x, table *uint64, n int) (fraction uint64)")
	Load(Param("x"), RSI)
	Load(Param("table"), RCX)
	Load(Param("n"), RBX)
	reciprocal, negated := limb(RCX, 0), limb(RCX, len(withADX.window)+2)
	branchOn(RBX, 2, len(withADX.window), func(n int) {
		t := append([]Register{RDI}, withADX.window[:n]...)
		for k := range n + 2 {
			Commentf("T += x[%d]·I, from the high limb of its product with I[%d]", n-2+k, n+1-k)
			MOVQ(limb(RSI, n-2+k), RDX)
			addHighRow(t, k, reciprocal.Offset(8*(n+1-k)))
		}
		Store(RDI, Return("fraction"))
		Load(Param("q"), RDI)
		storeRegisters(t[1:], limb(RDI, 0))

		Comment("r = x + q·(B^n − y), modulo B^n")
		r := t[1:]
		MOVQ(r[0], RDX)
		loadRegisters(limb(RSI, 0), r)
		for i := range r {
			if i > 0 {
				MOVQ(limb(RDI, i), RDX)
			}
			addLowRow(r[i:], negated)
		}
		Load(Param("r"), RDI)
		storeRegisters(r, limb(RDI, 0))
		RET()
	})
}

// addHighRow emits t[:k+1] = t[:k] + ⌊DX·y[:k+1]/B⌋. The limbs that t lacks are dropped.
func addHighRow(t []Register, k int, y Mem) {
	if k == 0 {
		MULXQ(y, RAX, t[0])
		return
	}
	XORL(EAX, EAX)
	for j := range k + 1 {
		var high Register = RBX
		if j == k && k < len(t) {
			high = t[k]
		}
		MULXQ(y.Offset(8*j), RAX, high)
		if j > 0 {
			ADOXQ(RAX, t[j-1])
		}
		if j < k {
			ADCXQ(high, t[j])
		}
	}
	if k < len(t) {
		addBothCarries(t[k])
	}
}

// addLowRow emits z += DX·y, modulo B^len(z).
func addLowRow(z []Register, y Mem) {
	XORL(EAX, EAX)
	for j, w := range z {
		MULXQ(y.Offset(8*j), RAX, RBX)
		ADCXQ(RAX, w)
		if j+1 < len(z) {
			ADOXQ(RBX, z[j+1])
		}
	}
}
