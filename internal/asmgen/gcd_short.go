package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

// binaryGCD emits gcdKernel, which is BinaryGCDSteps of package short. It has a loop for each length,
// and falls into the next once both top limbs are 0.
func binaryGCD() {
	TEXT("gcdKernel", NOSPLIT, "func(x, y *[4]uint64)")
	steinSteps(nil)
}

// binaryJacobi emits jacobiKernel, which is BinaryJacobiSteps of package short.
func binaryJacobi() {
	TEXT("jacobiKernel", NOSPLIT, "func(x, y *[4]uint64) (flips uint64)")
	flips := AllocLocal(8)
	MOVQ(U32(0), flips)
	steinSteps(flips)
}

// steinSteps emits the steps and the return. Unless flips is nil, its bit 1 follows the sign of (a/b).
func steinSteps(flips Op) {
	a, b := []Register{R8, R9, R10, R11}, []Register{R12, R13, R14, R15}
	move := func(emit func(r Register, m Mem)) {
		Load(Param("x"), RSI)
		Load(Param("y"), RDI)
		for i := range a {
			emit(a[i], limb(RSI, i))
			emit(b[i], limb(RDI, i))
		}
	}
	move(func(r Register, m Mem) { MOVQ(m, r) })
	done := newLabel("done")
	for n := len(a); n >= 2; n-- {
		shorter := newLabel("shorter")
		step := here("step")
		if n > 2 {
			MOVQ(a[n-1], RAX)
			ORQ(b[n-1], RAX)
			JEQ(shorter)
			MOVQ(b[n-2], RAX)
			ORQ(b[n-1], RAX)
		} else {
			TESTQ(b[1], b[1])
		}
		JEQ(done)
		MOVQ(a[0], RCX)
		SUBQ(b[0], RCX)
		JEQ(done)
		TZCNTQ(RCX, RCX)
		orderedDifference(a[:n], b[:n], flips != nil)
		if flips != nil {
			followSign(flips, b[0])
		}

		Comment("a >>= CX, which is from 1 to 63")
		MOVL(ECX, EDX)
		NEGL(EDX)
		for i, r := range a[:n] {
			SHRXQ(RCX, r, r)
			if i+1 < n {
				SHLXQ(RDX, a[i+1], RAX)
				ORQ(RAX, r)
			}
		}
		JMP(step)
		if n > 2 {
			place(shorter)
		}
	}
	place(done)
	move(func(r Register, m Mem) { MOVQ(r, m) })
	if flips != nil {
		MOVQ(flips, RAX)
		Store(RAX, Return("flips"))
	}
	RET()
}

// followSign is given the mask of a swap in DX, the new b's low limb, and the difference's factors of two in CX.
//
// A swap changes the sign if both numbers are 3 modulo 4: if b is, and 4 divides their difference.
// Each factor of two changes it if b is 3 or 5 modulo 8.
func followSign(flips Op, b Register) {
	Comment("flips ^= b & swap & (CX > 1) ^ CX<<1 & (b ^ b>>1)")
	CMPL(ECX, Imm(1))
	CMOVQEQ(RCX, RDX)
	ANDQ(b, RDX)
	RORXQ(Imm(1), b, RAX)
	XORQ(b, RAX)
	LEAQ(Mem{Base: RCX, Index: RCX, Scale: 1}, RBX)
	ANDQ(RBX, RAX)
	XORQ(RDX, RAX)
	XORQ(RAX, flips)
}

// orderedDifference emits a, b = |a − b|, min(a, b), for low limbs that differ. If the mask is
// wanted, DX is then all ones if a was less, and otherwise 0.
func orderedDifference(a, b []Register, wantMask bool) {
	spare := []Register{RAX, RBX, RSI, RDI}
	Comment("a, b = |a − b|, min(a, b)")
	if len(a) == 2 { // there are registers for b − a too, which is quicker than a negation
		for i := range a {
			MOVQ(b[i], spare[2+i])
			firstOr(i, SUBQ, SBBQ)(a[i], spare[2+i])
		}
	}
	for i := range a {
		MOVQ(a[i], spare[i])
		firstOr(i, SUBQ, SBBQ)(b[i], a[i])
	}
	for i := range a {
		CMOVQCS(spare[i], b[i])
		if len(a) == 2 {
			CMOVQCS(spare[2+i], a[i])
		}
	}
	if len(a) > 2 || wantMask {
		SBBQ(RDX, RDX)
	}
	if len(a) > 2 { // the low limb is not 0, so its negation carries nothing
		for _, r := range a {
			XORQ(RDX, r)
		}
		SUBQ(RDX, a[0])
	}
}
