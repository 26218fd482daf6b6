package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

// ifmaCombine makes two passes, since in one the chain from residues to limbs would be too long for the CPU to
// overlap successive iterations.
func ifmaCombine() {
	TEXT("combineIFMA", NOSPLIT, "func(z, r0, r1, r2 []uint64, w, c *byte) (low, middle, high uint64)")
	ifmaGarner()
	w := pointer("w")
	eachWidth(w, leaveVectors, func(narrow bool) { ifmaAddUp(w, narrow) })
}

// ifmaGarner replaces the residues by Garner's v0, v1 and v2, a group at a time.
func ifmaGarner() {
	c, mask := pointer("c"), broadcast(digitMask())
	var m [3]ifmaField
	var p [3]vec
	for i := range m {
		f := fieldOf(i)
		m[i].minusP, p[i] = broadcast(member(f, "field_minusP")), broadcast(member(f, "field_p"))
	}
	twoP1, narrow2 := zmm(VPADDQ, p[1], p[1]), loadReducer(fieldOf(2), "field_narrow", 48)
	factor := func(name string, i int) twiddle {
		at := member(c, name).Offset(16 * i)
		return m[0].twiddleAt(at, at.Offset(8))
	}
	scale0, scale1, scale2 := factor("garner_scale", 0), factor("garner_scale", 1), factor("garner_scale", 2)
	v0In1, v0In2, v1In2 := factor("garner_v0In1", 0), factor("garner_v0In2", 0), factor("garner_v1In2", 0)
	clean := func(x vec) vec { return zmm(VPANDQ, mask, x) }
	below := func(x, bound vec) vec { return zmm(VPMINUQ, zmm(VPSUBQ, bound, x), x) }

	Comment("A product of a canonical residue is below 1.18p, so v1 < 4p and v2 < 4.4p < 2^52.")
	stages := []func(r0, r1, r2 Mem){
		func(r0, _, _ Mem) {
			VMOVDQU64(below(clean(m[0].mul(loadVector(r0), scale0)), p[0]), r0)
		},
		func(r0, r1, _ Mem) {
			v1 := m[1].mulOnto(m[1].mul(loadVector(r1), scale1), loadVector(r0), v0In1)
			VMOVDQU64(below(below(clean(v1), twoP1), p[1]), r1)
		},
		func(r0, r1, r2 Mem) {
			v2 := m[2].mulOnto(m[2].mul(loadVector(r2), scale2), loadVector(r0), v0In2)
			v2 = m[2].mulOnto(v2, loadVector(r1), v1In2)
			VMOVDQU64(below(clean(narrow2.reduce(v2)), p[2]), r2)
		},
	}
	eachStep("r0, r1, r2", 8*64, func(at func(string) Mem) {
		for _, stage := range stages {
			for offset := 0; offset < 8*64; offset += 64 {
				stage(at("r0").Offset(offset), at("r1").Offset(offset), at("r2").Offset(offset))
			}
		}
	})
}

// ifmaAddUp cuts each coefficient into three digits of the width, and adds them
// up. A digit sits at the top of its lane, so a sum carries when the lane wraps.
func ifmaAddUp(w Register, narrow bool) {
	mask, slack := broadcast(digitMask()), broadcast(member(w, "width_slack"))
	p0 := broadcast(loadConstant("prime0"))
	p01Low, p01High := broadcast(loadConstant("primes01Low")), broadcast(loadConstant("primes01High"))
	toTop := func(x vec) vec {
		if !narrow {
			return x
		}
		return zmm(VPSLLVQ, slack, x)
	}
	minusOne := toTop(broadcast(member(w, "width_mask")))
	counts := wordTable("digitShifts", 12, 40, 24)
	down1, up1 := zmm(VPSUBQ, slack, broadcast(counts)), zmm(VPADDQ, slack, broadcast(counts.Offset(8)))
	down2 := zmm(VPSUBQ, slack, zmm(VPSUBQ, slack, broadcast(counts.Offset(16))))
	z, bytes, carry := base("z"), copyOf(member(w, "width_bits")), GP64()
	var lanes, rest vec
	var stored OpmaskVirtual
	if narrow {
		lanes, stored = loadVector(member(w, "width_lanes")), lowMask(bytes)
		rest = zmm(VPSUBQ, lanes, broadcast(bytes))
	}
	XORL(carry.As32(), carry.As32())
	last1, last2, lastOwed := zeroVector(), zeroVector(), zeroVector()
	moveUp := func(x, last vec) vec {
		moved := zmm(VALIGNQ, Imm(7), last, x)
		VMOVDQA64(x, last)
		return moved
	}

	eachStep("r0, r1, r2", 64, func(at func(string) Mem) {
		Comment("e = v0 + v1·p0 + v2·p0·p1, in radix 2^52.")
		e0, e1, e2, v1, v2 := loadVector(at("r0")), zeroVector(), zeroVector(), loadVector(at("r1")), loadVector(at("r2"))
		VPMADD52LUQ(p0, v1, e0)
		VPMADD52HUQ(p0, v1, e1)
		VPMADD52LUQ(p01Low, v2, e0)
		VPMADD52HUQ(p01Low, v2, e1)
		VPMADD52LUQ(p01High, v2, e1)
		VPMADD52HUQ(p01High, v2, e2)
		VPADDQ(zmm(VPSRLQ, Imm(digitBits), e0), e1, e1)
		VPADDQ(zmm(VPSRLQ, Imm(digitBits), e1), e2, e2)
		VPTERNLOGQ(U8(0xec), mask, zmm(VPSLLQ, Imm(digitBits), e1), e0) // e0 & mask | e1 << 52
		d0 := toTop(e0)
		d1 := toTop(zmm(VPORQ, zmm(VPSRLVQ, down1, zmm(VPANDQ, mask, e1)), zmm(VPSLLVQ, up1, e2)))
		d2 := toTop(zmm(VPSRLVQ, down2, e2))

		Comment("The third digit is small, so it can take the carry of the first two.")
		generate, propagate := K(), K()
		two, owed := zmm(VPADDQ, moveUp(d1, last1), d0), moveUp(d2, last2)
		VPCMPUQ(Imm(1), d0, two, generate)
		VPSUBQ(minusOne, owed, generate, owed)
		sum := zmm(VPADDQ, moveUp(owed, lastOwed), two)

		Comment("The lanes to increment are (2·generate + propagate + carry) xor propagate.")
		g, p := GP64(), GP64()
		VPCMPUQ(Imm(1), two, sum, generate)
		VPCMPEQQ(minusOne, sum, propagate)
		KMOVB(generate, g.As32())
		KMOVB(propagate, p.As32())
		LEAQ(Mem{Base: p, Index: g, Scale: 2}, g)
		ADDQ(g, carry)
		XORQ(carry, p)
		SHRQ(Imm(8), carry)
		KMOVB(p.As32(), generate)
		VPSUBQ(minusOne, sum, generate, sum)

		if narrow {
			VPSRLVQ(slack, sum, sum)
			above := zmm(VPSLLVQ, rest, zmm(VALIGNQ, Imm(1), sum, zeroVector()))
			VMOVDQU8(zmm(VPORQ, above, zmm(VPSRLVQ, lanes, sum)), stored, vector(z, 0))
		} else {
			VMOVDQU64(sum, vector(z, 0))
		}
		ADDQ(bytes, z)
	})

	topLane := func(x vec) Register {
		r := GP64()
		VMOVQ(zmm(VALIGNQ, Imm(7), zmm(VPSRLVQ, slack, x), x).AsX(), r)
		return r
	}
	Store(topLane(last1), Return("low"))
	ADDQ(topLane(lastOwed), carry)
	Store(carry, Return("middle"))
	Store(topLane(last2), Return("high"))
}
