package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

func ifmaTransforms() {
	nttEngine{
		suffix: "IFMA", vectorBytes: 64, newVector: ZMM, move: VMOVDQU64,
		enter: func() func() { return leaveVectors },
		over:  func(f Register, forward bool) butterflies { return loadIFMAField(f, forward) },
	}.linearKernels()
	ifmaRadix4("forward4", true, ifmaField.Forward4)
	ifmaRadix4("inverse4", false, ifmaField.Inverse4)
	ifmaSplit()
	ifmaLeaves()
	ifmaCombine()
}

// zmm emits an instruction into a new register, and returns that.
func zmm(instruction func(...Op), operands ...Op) vec {
	v := ZMM()
	instruction(append(operands, v)...)
	return v
}

// A reducer is a table of 16 multiples of p, chosen by four bits of a residue.
type reducer struct {
	low   vec
	high  Op
	shift uint64
}

func loadReducer(f Register, name string, shift uint64) reducer {
	return reducer{loadVector(member(f, name)), loadVector(member(f, name).Offset(64)), shift}
}

func (r reducer) reduce(x vec) vec {
	entry := zmm(VPSRLQ, Imm(r.shift), x)
	VPERMI2Q(r.high, r.low, entry)
	return zmm(VPADDQ, entry, x)
}

type ifmaField struct {
	minusP, threeP, centres vec
	narrows                 reducer
}

func loadIFMAField(f Register, forward bool) ifmaField {
	m := ifmaField{minusP: broadcast(member(f, "field_minusP"))}
	if forward {
		m.centres = loadVector(member(f, "field_centre"))
	} else {
		m.threeP, m.narrows = broadcast(member(f, "field_threeP")), loadReducer(f, "field_narrow", 48)
	}
	return m
}

func (ifmaField) twiddleAt(value, quotient Mem) twiddle {
	return twiddle{broadcast(value), broadcast(quotient)}
}

// mulOnto adds w·x − q·p, which is in [0, 2p), to sum, for q = ⌊x·quotient/2^52⌋.
// It forms x + q in place of x, and so needs no cleared register. The twiddle's
// value is w + p to make up for that.
func (m ifmaField) mulOnto(sum, x vec, w twiddle) vec {
	VPMADD52LUQ(w.value, x, sum)
	VPMADD52HUQ(w.quotient, x, x)
	VPMADD52LUQ(m.minusP, x, sum)
	return sum
}

func (m ifmaField) mul(x vec, w twiddle) vec { return m.mulOnto(zeroVector(), x, w) }

func (m ifmaField) centre(x vec) vec {
	return zmm(VPADDQ, zmm(VPERMQ, m.centres, zmm(VPSRLQ, Imm(49), x)), x)
}

// butterfly returns x ± t, where t ≡ w·y is in [−p, p).
func (m ifmaField) butterfly(x, y vec, w twiddle) (vec, vec) {
	t := m.mulOnto(zmm(VMOVDQA64, m.minusP), y, w)
	return zmm(VPADDQ, t, x), zmm(VPSUBQ, t, x)
}

func (m ifmaField) Forward2(x, y vec, w twiddle) (vec, vec) { return m.butterfly(m.centre(x), y, w) }

func (m ifmaField) Forward4(x [4]vec, w, left, right twiddle) (y [4]vec) {
	x[1], x[3] = m.Forward2(x[1], x[3], w)
	x[0], x[2] = m.Forward2(x[0], x[2], w)
	y[0], y[1] = m.butterfly(x[0], x[1], left)
	y[2], y[3] = m.butterfly(x[2], x[3], right)
	return y
}

// mulDifference returns w·(x − y + 3p).
func (m ifmaField) mulDifference(x, y vec, w twiddle) vec {
	return m.mul(zmm(VPADDQ, m.threeP, zmm(VPSUBQ, y, x)), w)
}

func (m ifmaField) Inverse2(x, y vec, w twiddle) (vec, vec) {
	difference := m.mulDifference(x, y, w)
	return m.narrows.reduce(zmm(VPADDQ, y, x)), difference
}

func (m ifmaField) Inverse4(x [4]vec, w, left, right twiddle) (y [4]vec) {
	x[0], x[1] = m.Inverse2(x[0], x[1], left)
	x[2], x[3] = m.Inverse2(x[2], x[3], right)
	y[0], y[2] = zmm(VPADDQ, x[2], x[0]), m.mulDifference(x[0], x[2], w)
	y[1], y[3] = m.Inverse2(x[1], x[3], w)
	return y
}

// addMul reduces x first, since it may fill its 52 bits. The result is then
// below R + 3p before it is reduced again.
func (m ifmaField) AddMul(x, y vec, w twiddle, subtract bool) vec {
	x = m.narrows.reduce(x)
	if subtract {
		return m.narrows.reduce(zmm(VPSUBQ, m.mul(y, w), zmm(VPADDQ, m.threeP, x)))
	}
	return m.narrows.reduce(m.mulOnto(x, y, w))
}

func ifmaRadix4(name string, forward bool, butterfly func(ifmaField, [4]vec, twiddle, twiddle, twiddle) [4]vec) {
	TEXT(name+"IFMA", NOSPLIT, radix4Signature)
	m, walk := loadIFMAField(pointer("f"), forward), newBlockWalk(16)
	twiddleAt := func(scale uint8, bytes int) twiddle {
		return m.twiddleAt(walk.twiddle(scale, bytes), walk.twiddle(scale, bytes+8))
	}
	block := here("block")
	w, left, right := twiddleAt(1, 0), twiddleAt(2, 0), twiddleAt(2, 16)
	remaining := copyOf(walk.span)
	step := here("step")
	var x [4]vec
	for i, at := range walk.quarters(walk.src) {
		x[i] = loadVector(at)
	}
	x = butterfly(m, x, w, left, right)
	for i, at := range walk.quarters(walk.dst) {
		VMOVDQU64(x[i], at)
	}
	ADDQ(Imm(64), walk.src)
	ADDQ(Imm(64), walk.dst)
	SUBQ(Imm(64), remaining)
	JNE(step)
	ADDQ(Imm(16), walk.index)
	ADDQ(walk.gap, walk.src)
	ADDQ(walk.gap, walk.dst)
	CMPQ(walk.dst, walk.end)
	JCS(block)
	leaveVectors()
}

// ifmaSplit subtracts q·p from each coefficient c, where
// q = ⌊⌊c/2^12⌋·⌊2^64/p⌋/2^52⌋ is short of c/p by less than 2 + 2^−37.
func ifmaSplit() {
	TEXT("splitIFMA", NOSPLIT, "func(dst, src []uint64, w, f *byte)")
	w, f := pointer("w"), pointer("f")
	minusP, ratio := broadcast(member(f, "field_minusP")), broadcast(member(f, "field_ratio"))
	src, bytes := base("src"), copyOf(member(w, "width_bits"))
	eachWidth(w, leaveVectors, func(narrow bool) {
		var up, down, mask vec
		if narrow {
			up, mask = loadVector(member(w, "width_lanes")), broadcast(member(w, "width_mask"))
			down = zmm(VPSUBQ, up, broadcast(wordTable("sixtyFour", 64)))
		}
		eachStep("dst", 64, func(at func(string) Mem) {
			c := loadVector(vector(src, 0))
			ADDQ(bytes, src)
			if narrow {
				below := zmm(VPSRLVQ, down, zmm(VALIGNQ, Imm(7), c, c))
				VPSLLVQ(up, c, c)
				VPTERNLOGQ(U8(0xa8), mask, below, c) // (c | below) & mask
			}
			q := zeroVector()
			VPMADD52HUQ(ratio, zmm(VPSRLQ, Imm(12), c), q)
			VPMADD52LUQ(minusP, q, c)
			VMOVDQU64(c, at("dst"))
		})
	})
}

// ifmaLeaves multiplies modulo X^8 − w, with one leaf in each vector. Term i of x
// multiplies y moved up i lanes, where the lanes that wrap around come from w·y.
// The halves of the products are summed apart, and reduced once by Montgomery's
// method: with q = low/p modulo 2^52, that is high + ⌊low/2^52⌋ − ⌊q·p/2^52⌋.
func ifmaLeaves() {
	TEXT("mulLeavesIFMA", NOSPLIT, "func(x, y, table []uint64, f *byte)")
	f, table := pointer("f"), base("table")
	m := ifmaField{minusP: broadcast(member(f, "field_minusP"))}
	p, inverse := broadcast(member(f, "field_p")), broadcast(member(f, "field_inverse"))
	twoP, narrow, wide := zmm(VPADDQ, p, p), loadReducer(f, "field_narrow", 48), loadReducer(f, "field_wide", 50)
	const together = 4 // enough chains of sums to hide IFMA's latency
	eachStep("x, y", 64*together, func(at func(string) Mem) {
		var y, wrapped, low, high [together]vec
		var w twiddle
		for k := range together {
			if k%2 == 0 {
				Comment("Leaves 2j and 2j+1 have w[j] and −w[j].")
				w = m.twiddleAt(limb(table, k), limb(table, k+1))
			}
			y[k] = loadVector(at("y").Offset(64 * k))
			reduced := narrow.reduce(y[k])
			y[k], wrapped[k] = reduced, m.mul(y[k], w)
			if k%2 == 1 {
				VPSUBQ(wrapped[k], twoP, wrapped[k])
			}
			low[k], high[k] = zeroVector(), zmm(VMOVDQA64, p)
		}
		ADDQ(Imm(8*together), table)
		x := GP64()
		LEAQ(at("x"), x)
		for i := range 8 {
			Commentf("x[%d]·y", i)
			for k := range together {
				moved := y[k]
				if i > 0 {
					moved = zmm(VALIGNQ, Imm(uint64(8-i)), wrapped[k], y[k])
				}
				VPMADD52LUQ_BCST(limb(x, 8*k+i), moved, low[k])
				VPMADD52HUQ_BCST(limb(x, 8*k+i), moved, high[k])
			}
		}
		Comment("Montgomery's reduction.")
		for k := range together {
			q, excess := zeroVector(), zeroVector()
			VPMADD52LUQ(inverse, low[k], q)
			VPMADD52HUQ(p, q, excess)
			sum := zmm(VPADDQ, zmm(VPSRLQ, Imm(digitBits), low[k]), high[k])
			VMOVDQU64(wide.reduce(zmm(VPSUBQ, excess, sum)), vector(x, k))
		}
	})
	leaveVectors()
}
