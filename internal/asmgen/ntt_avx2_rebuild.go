package main

import (
	"math"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

// avx2Rebuild makes one pass for each of Garner's digits, and one for the limbs.
func avx2Rebuild() {
	TEXT("rebuildAVX2", NOSPLIT, "func(r0, r1, r2 []uint64, c *byte)")
	leave := roundingToNearest()
	c, residues := pointer("c"), []string{"r0", "r1", "r2"}
	for i, factors := range [][]string{{}, {"garner_v0In1"}, {"garner_v0In2", "garner_v1In2"}} {
		Commentf("v%d, in [0, p)", i)
		m, zero := loadFloatField(fieldOf(i)), ymm(VMOVUPD, fourOf("zeros", 0))
		scale := ymm(VBROADCASTSD, member(c, "garner_scale").Offset(16*i))
		var earlier []vec
		for _, name := range factors {
			earlier = append(earlier, ymm(VBROADCASTSD, member(c, name)))
		}
		eachStep("r0, r1, r2", 32, func(at func(string) Mem) {
			v := m.mul(ymm(VMOVUPD, at(residues[i])), scale)
			for k, w := range earlier {
				VADDPD(m.mul(ymm(VMOVUPD, at(residues[k])), w), v, v)
			}
			if i > 0 {
				m.Reduce(v)
			}
			negative := ymm(VCMPPD, U8(1), zero, v)
			VMOVUPD(ymm(VADDPD, ymm(VANDPD, m.p, negative), v), at(residues[i]))
		})
	}
	avx2Limbs()
	leave()
}

// avx2Limbs computes v0 + v1·p0 + v2·p0·p1. Adding 2^104 to a product leaves its
// nearest multiple of 2^52 in the mantissa, and FMA gives the rest, which is
// within ±2^51. Both are read as integers, with the bits of their biases.
func avx2Limbs() {
	constant := func(name string) vec {
		low := XMM()
		VXORPD(low, low, low)
		VCVTSI2SDQ(loadConstant(name), low, low)
		return ymm(VBROADCASTSD, low)
	}
	p0, p01Low, p01High := constant("prime0"), constant("primes01Low"), constant("primes01High")
	highBias, lowBias := math.Float64bits(0x1p104), math.Float64bits(0x1.8p52)
	twoTo104 := ymm(VMOVUPD, fourOf("twoTo104", highBias))
	halves := func(v, factor vec) (high, low vec) {
		high = ymm(VMOVAPD, v)
		VFMADD213PD(twoTo104, factor, high)
		low = ymm(VSUBPD, high, twoTo104)
		VFMADD231PD(factor, v, low)
		return high, ymm(VADDPD, rounder(), low)
	}
	sum := func(x vec, terms ...Op) vec {
		for _, t := range terms {
			VPADDQ(t, x, x)
		}
		return x
	}
	// Each digit borrows 2^52 from the next, so that it is not negative.
	offset0 := fourOf("offset0", 1<<52-2*lowBias-math.Float64bits(0x1p52))
	offset1 := fourOf("offset1", 1<<52-1-2*highBias-lowBias)
	offset2 := fourOf("offset2", ^highBias)
	mask := fourOf("digitMasks", 1<<digitBits-1)

	Comment("The limbs of v0 + v1·p0 + v2·p0·p1, by way of radix 2^52.")
	eachStep("r0, r1, r2", 32, func(at func(string) Mem) {
		v2 := ymm(VMOVUPD, at("r2"))
		high1, low1 := halves(ymm(VMOVUPD, at("r1")), p0)
		high2, low2 := halves(v2, p01Low)
		high3, low3 := halves(v2, p01High)
		e0 := sum(ymm(VADDPD, twoTo52(), ymm(VMOVUPD, at("r0"))), offset0, low1, low2)
		e1 := sum(high1, offset1, high2, low3, ymm(VPSRLQ, Imm(digitBits), e0))
		e2 := sum(high3, offset2, ymm(VPSRLQ, Imm(digitBits), e1))
		VPAND(mask, e0, e0)
		VPAND(mask, e1, e1)
		VPOR(ymm(VPSLLQ, Imm(52), e1), e0, e0)
		VPOR(ymm(VPSLLQ, Imm(40), e2), ymm(VPSRLQ, Imm(12), e1), e1)
		VMOVUPD(e0, at("r0"))
		VMOVUPD(e1, at("r1"))
		VMOVUPD(ymm(VPSRLQ, Imm(24), e2), at("r2"))
	})
}

// addUpNarrow has a loop for each slack, so that its shifts are constants. A step takes eight coefficients,
// whose digits fill 64 − slack bytes. Its last store overlaps the one before.
func addUpNarrow() {
	TEXT("addUpNarrow", NOSPLIT, "func(z, c0, c1, c2 []uint64, slack uint64) (low, high uint64)")
	z, low, high := base("z"), clearedRegister(), clearedRegister()
	// window returns the 64 bits of above:below from bit n on, and overwrites below.
	window := func(above, below Register, n int) Register {
		shifted := copyOf(above)
		SHLQ(Imm(uint64(64-n)), shifted)
		SHRQ(Imm(uint64(n)), below)
		ORQ(shifted, below)
		return below
	}
	branchOn(pointer("slack"), 1, 8, func(s int) {
		eachStep("c0, c1, c2", 64, func(at func(string) Mem) {
			var before Register // a digit, at the top of its register
			for j := range 8 {
				digit, top := copyOf(low), copyOf(at("c2").Offset(8*j))
				ADDQ(at("c0").Offset(8*j), digit)
				ADCQ(at("c1").Offset(8*j), high)
				ADCQ(Imm(0), top)
				MOVQ(window(high, copyOf(digit), 64-s), low)
				window(top, high, 64-s)
				if j > 0 {
					MOVQ(window(digit, copyOf(before), j*s), limb(z, j-1))
				}
				if j == 7 {
					MOVQ(window(digit, before, 64-s), Mem{Base: z, Disp: 56 - s})
				} else {
					SHLQ(Imm(uint64(s)), digit)
				}
				before = digit
			}
			ADDQ(Imm(uint64(64-s)), z)
		})
		Store(low, Return("low"))
		Store(high, Return("high"))
		RET()
	})
}
