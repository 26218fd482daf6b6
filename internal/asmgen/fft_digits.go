package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

// The FFT's conversion from limbs to digits and back. internal/core/fft/width.go has the method, and the
// constants of each width.

func (d doubles) splitDigits() {
	TEXT("splitAVX2", NOSPLIT, "func(a []uint64, limbs *uint64, part int, w *byte)")
	w, to, end, from := pointer("w"), base("a"), endOf("a"), pointer("limbs")
	bits, part := copyOf(member(w, "width_bits")), inBytes("part")
	second := copyOf(bits)
	SHRQ(Imm(1), second)
	gather, align := ymm(VMOVUPD, member(w, "width_gather")), ymm(VMOVUPD, member(w, "width_align"))
	whole, halved := ymm(VMOVUPD, member(w, "width_whole")), ymm(VMOVUPD, member(w, "width_halved"))
	zero := ymm(VMOVUPD, d.constant("zero", 0))
	store := func(i int, digits Op) {
		VMOVUPD(zero, Mem{Base: to, Disp: (2*i + 1) * doubleBytes})
		VMOVUPD(ymm(VCVTDQ2PD, digits), Mem{Base: to, Index: part, Scale: 1, Disp: 2 * i * doubleBytes})
	}

	loop, fields := hotLoop("eight_digits"), YMM()
	VBROADCASTI128(Mem{Base: from, Disp: 4}, fields)
	VINSERTI128(Imm(1), Mem{Base: from, Index: second, Scale: 1, Disp: 4}, fields, fields)
	VPSHUFB(gather, fields, fields)
	VPSLLVD(align, fields, fields)
	digits := ymm(VPSUBD, ymm(VPSRAVD, halved, fields), ymm(VPSRAVD, whole, fields))
	upper := XMM()
	VEXTRACTI128(Imm(1), digits, upper)
	store(0, digits.AsX())
	store(1, upper)
	ADDQ(bits, from)
	ADDQ(U32(128), to)
	CMPQ(to, end)
	JB(loop)
	leaveVectors()
}

func (d doubles) joinDigits() {
	rounder := d.constant("rounder", 0x1.8p52)
	TEXT("joinAVX2", NOSPLIT, "func(a []uint64, low, high *uint64, carries [2]int64, scale float64, w *byte) (out [2]int64)")
	leave := roundingToNearest()
	w, at, end := pointer("w"), base("a"), AllocLocal(8)
	MOVQ(endOf("a"), end)
	field := func(name string) Register { return copyOf(member(w, "width_"+name)) }
	cut, cutBytes := field("cut"), field("cutBytes")
	rest, bytes := [2]Register{field("evenRest"), field("oddRest")}, [2]Register{field("evenBytes"), field("oddBytes")}
	to := [2]Register{pointer("low"), pointer("high")}
	carries := [2]Register{Load(Param("carries").Index(0), GP64()), Load(Param("carries").Index(1), GP64())}
	scale, addend := ymm(VBROADCASTSD, argument(Param("scale"))), d.load(rounder)

	loop := hotLoop("groups")
	for part := range to {
		slot := func(i int) Mem { return Mem{Base: at, Disp: (2*i + part) * doubleBytes} }
		var rounded [4]Op
		for i := range rounded {
			rounded[i] = d.load(slot(i))
			VFMADD213PD(addend, scale, rounded[i])
		}
		c := d.transpose(rounded)
		shifted := func(instruction func(...Op), name string, k int) Op {
			return ymm(instruction, member(w, "width_"+name).Offset(doubleBytes*k), c[k])
		}
		low, high := ymm(VPSUBQ, member(w, "width_lowExcess"), shifted(VPSLLVQ, "up", 0)), ymm(VPSUBQ, member(w, "width_highExcess"), shifted(VPSLLVQ, "up", 3))
		for k := 1; k <= 2; k++ {
			below := shifted(VPSLLVQ, "up", k)
			VPAND(member(w, "width_mask"), below, below)
			VPADDQ(below, low, low)
			VPADDQ(shifted(VPSRLVQ, "down", k), high, high)
		}
		Comment("The two words of each group wait in place of the points.")
		VMOVUPD(low, slot(0))
		VMOVUPD(high, slot(1))
	}
	for group := range doubleLanes {
		for part, carry := range carries {
			ADDQ(limb(at, part*doubleLanes+group), carry)
			MOVQ(carry, Mem{Base: to[part]})
			SARXQ(cut, carry, carry)
			ADDQ(limb(at, (2+part)*doubleLanes+group), carry)
			MOVQ(carry, Mem{Base: to[part], Index: cutBytes, Scale: 1})
			SARXQ(rest[group%2], carry, carry)
			ADDQ(bytes[group%2], to[part])
		}
	}
	ADDQ(U32(8*doubleBytes), at)
	CMPQ(at, end)
	JB(loop)
	for part, carry := range carries {
		Store(carry, Return("out").Index(part))
	}
	leave()
}
