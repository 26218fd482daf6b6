package main

import (
	"math"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"

	"github.com/karat/karat/internal/asmgen/butterfly"
)

func avx2Transforms() {
	nttEngine{
		suffix: "AVX2", vectorBytes: 32, newVector: YMM, move: VMOVUPD, enter: roundingToNearest,
		over: func(f Register, _ bool) butterflies {
			return floatButterflies{butterfly.Over[vec, twiddle]{Field: loadFloatField(f)}}
		},
	}.linearKernels()
	avx2Radix4("forward4", true)
	avx2Radix4("inverse4", false)
	avx2Split()
	avx2Leaves()
	avx2Rebuild()
	addUpNarrow()
}

// ymm emits an instruction into a new register, and returns that.
func ymm(instruction func(...Op), operands ...Op) vec {
	v := YMM()
	instruction(append(operands, v)...)
	return v
}

// fourOf returns the address of a vector with one value in every lane.
func fourOf(name string, bits uint64) Mem { return wordTable(name, bits, bits, bits, bits) }

// The ulp of 2^52 is 1, so adding it moves an integer into the low bits. With
// 1.5·2^52 that holds for either sign.
func twoTo52() Mem { return fourOf("twoTo52", math.Float64bits(0x1p52)) }
func rounder() Mem { return fourOf("rounder", math.Float64bits(0x1.8p52)) }

type floatField struct{ p, reciprocal, rounder vec }

func loadFloatField(f Register) floatField {
	return floatField{
		ymm(VBROADCASTSD, member(f, "field_float")), ymm(VBROADCASTSD, member(f, "field_reciprocal")),
		ymm(VMOVUPD, rounder()),
	}
}

// Reduce subtracts from x, in place, the nearest multiple of p.
func (m floatField) Reduce(x vec) vec {
	q := ymm(VMOVAPD, x)
	VFMADD213PD(m.rounder, m.reciprocal, q)
	VSUBPD(m.rounder, q, q)
	VFNMADD231PD(m.p, q, x)
	return x
}

// mul overwrites x with a residue of x·w.
func (m floatField) mul(x vec, w Op) vec {
	rounded := ymm(VMULPD, w, x)
	VFMSUB132PD(w, rounded, x)
	VADDPD(m.Reduce(rounded), x, x)
	return x
}

func (floatField) Add(x, y vec) vec { return ymm(VADDPD, y, x) }
func (floatField) Sub(x, y vec) vec { return ymm(VSUBPD, y, x) }

func (m floatField) Mul(x vec, w twiddle) vec { return m.mul(x, w.value) }

type floatButterflies struct{ butterfly.Over[vec, twiddle] }

func (floatButterflies) twiddleAt(value, _ Mem) twiddle {
	return twiddle{value: ymm(VBROADCASTSD, value)}
}

// avx2Split converts the two halves of each coefficient apart, by setting the
// exponents of 2^84 and 2^52 above them. Only the high half needs reducing.
func avx2Split() {
	TEXT("splitAVX2", NOSPLIT, "func(dst, src []uint64, w, f *byte)")
	leave := roundingToNearest()
	w, m := pointer("w"), loadFloatField(pointer("f"))
	lowBias, highBias := ymm(VMOVUPD, twoTo52()), ymm(VMOVUPD, fourOf("twoTo84", math.Float64bits(0x1p84)))
	src, bytes := base("src"), copyOf(member(w, "width_bits"))
	eachWidth(w, leave, func(narrow bool) {
		var up, down [2]vec
		var mask vec
		if narrow {
			mask = ymm(VBROADCASTSD, member(w, "width_mask"))
			for half := range up {
				up[half] = ymm(VMOVUPD, member(w, "width_lanes").Offset(32*half))
				down[half] = ymm(VPSUBQ, up[half], ymm(VMOVUPD, fourOf("sixtyFour", 64)))
			}
		}
		eachStep("dst", 64, func(at func(string) Mem) {
			for half := range 2 {
				c := ymm(VMOVUPD, limb(src, 4*half))
				if narrow {
					below := YMM()
					if half == 0 {
						VPERMQ(U8(0x90), c, below)
					} else {
						VMOVUPD(limb(src, 3), below)
					}
					VPOR(ymm(VPSRLVQ, down[half], below), ymm(VPSLLVQ, up[half], c), c)
					VPAND(mask, c, c)
				}
				high, low := ymm(VPSRLQ, Imm(32), c), YMM()
				VPOR(highBias, high, high)
				VPBLENDD(U8(0xaa), lowBias, c, low)
				high = m.Reduce(ymm(VSUBPD, highBias, high))
				VMOVUPD(ymm(VADDPD, ymm(VSUBPD, lowBias, low), high), at("dst").Offset(32*half))
			}
			ADDQ(bytes, src)
		})
	})
}

// transpose4 transposes a 4 × 4 matrix: it interleaves adjacent rows, and then exchanges halves between rows
// two apart.
func transpose4(r [4]vec) (t [4]vec) {
	for i := 0; i < 4; i += 2 {
		r[i], r[i+1] = ymm(VUNPCKLPD, r[i+1], r[i]), ymm(VUNPCKHPD, r[i+1], r[i])
	}
	for i := range 2 {
		t[i], t[i+2] = YMM(), YMM()
		VPERM2F128(U8(0x20), r[i+2], r[i], t[i])
		VPERM2F128(U8(0x31), r[i+2], r[i], t[i+2])
	}
	return t
}

// avx2Leaves multiplies four transposed leaves at a time, modulo X^4 − w. The terms of x stay in memory, since
// there are too few registers.
func avx2Leaves() {
	TEXT("mulLeavesAVX2", NOSPLIT, "func(x, y, table []uint64, f *byte)")
	leave := roundingToNearest()
	m, table := loadFloatField(pointer("f")), base("table")
	terms := func(at Mem) (rows [4]vec) {
		for i := range rows {
			rows[i] = ymm(VMOVUPD, at.Offset(32*i))
		}
		return transpose4(rows)
	}
	eachStep("x, y", 4*32, func(at func(string) Mem) {
		Comment("Leaves 2j and 2j+1 have w[j] and −w[j].")
		w := YMM()
		VBROADCASTF128(limb(table, 0), w)
		ADDQ(Imm(16), table)
		VPERMPD(U8(0x50), w, w)
		VXORPD(wordTable("oddSigns", 0, 1<<63, 0, 1<<63), w, w)
		b := terms(at("y"))
		for i, a := range terms(at("x")) {
			VMOVUPD(a, at("x").Offset(32*i))
			m.Reduce(b[i])
		}
		var c [4]vec
		for i := range 4 {
			Commentf("x[%d]·y", i)
			for j := 3; j >= 0; j-- {
				product := m.mul(ymm(VMOVUPD, at("x").Offset(32*i)), b[j])
				if k := (i + j) % 4; i == 0 {
					c[k] = product
				} else {
					VADDPD(product, c[k], c[k])
				}
				if i < 3 && j == 3-i {
					m.mul(b[j], w)
				}
			}
		}
		for _, term := range c {
			m.Reduce(term)
		}
		for i, v := range transpose4(c) {
			VMOVUPD(v, at("x").Offset(32*i))
		}
	})
	leave()
}
