package main

import (
	"fmt"
	"slices"
)

// halvedLimbs is the longest product whose middle term fits in the frame of mulByHalves. The
// root package's equalLimbs must not pass it.
const halvedLimbs = 128

// byHalves emits straightProduct's Karatsuba step for any n, with loops, and with calls for the
// three products. On a fast multiplier, the same step in Go costs a quarter of the whole.
//
// The stack may move in a call, so after one every pointer comes from the arguments again.
func byHalves() {
	const calleeLimbs = 4
	sign, cross := frame.limb(calleeLimbs), frame.plus(calleeLimbs+1)
	line("\n#include \"funcdata.h\"\n\n// func mulByHalves(z, x, y *uint64, n int)")
	line("TEXT ·mulByHalves(SB), $%d-32\n\tNO_LOCAL_POINTERS", 8*(calleeLimbs+1+halvedLimbs))
	var z, x, y, n, h, l operand
	reload := func() {
		idle = slices.Clone(free)
		z, n = parameter("z", 0), parameter("n", 24)
		l = into("LSR", immediate(1), n)
		h = into("SUB", l, n)
	}
	operands := func() { x, y = parameter("x", 8), parameter("y", 16) }
	crossAddress := func() operand { return into("ADD", immediate(8*cross.limbs), cross.base) }
	call := func(arguments ...operand) {
		frame.store(arguments)
		op("CALL", "·mulStraight(SB)")
		reload()
	}

	reload()
	operands()
	comment("The differences wait in z. sign is set if their product is to be subtracted.")
	subtracts, squares := into("MOVD", immediate(-1)), newLabel("squares")
	halvesApart(z, x, subtracts, n, h, l)
	dx, dy := parameter("z", 0), parameter("z", 0)
	op("CMP", x, y)
	op("CSINV", "NE", subtracts, zero, subtracts)
	op("BEQ", squares)
	op("MOVD", z, dy)
	release(x)
	halvesApart(z, y, subtracts, n, h, l)
	place(squares)
	op("MOVD", subtracts, sign)
	call(crossAddress(), dx, dy, h)
	operands()
	call(z, x, y, h)
	operands()
	call(into("ADD", h+"<<4", z), into("ADD", h+"<<3", x), into("ADD", h+"<<3", y), l)

	comment("top:cross = x0·y0 ± cross + x1·y1")
	add := func(a, b operand) { op("ADCS", a, b) }
	count, top, middle := h, into("MOVD", sign), crossAddress()
	op("LSL", immediate(1), h, count)
	op("LSL", immediate(1), l)
	carryIf(top)
	stream(middle, z, middle, count, func(a, b operand) {
		op("EOR", top, b)
		add(a, b)
	})
	op("ADC", zero, top)
	op("SUB", count+"<<3", middle)
	op("CMN", zero, zero)
	stream(middle, z, middle, l, add)
	even := newLabel("even")
	op("TBZ", immediate(0), n, even)
	last := memory{middle, 0}.load(2)
	add(zero, last[0])
	add(zero, last[1])
	memory{middle, 0}.spill(last)
	place(even)
	op("ADC", zero, top)

	comment("z += top:cross·B^h. The product fits, so the carry ends within z.")
	op("MOVD", argument("z", 0), z)
	op("ADD", count+"<<2", z)
	op("ADD", immediate(8*cross.limbs), cross.base, middle)
	op("CMN", zero, zero)
	stream(z, middle, z, count, add)
	ripple := here("ripple")
	limb := into("MOVD", at(z, 0))
	add(top, limb)
	op("MOVD.P", limb, at(z, 8))
	op("MOVD", zero, top)
	op("BCS", ripple)
	op("RET")
}

// halvesApart stores |x0 − x1| at z, and moves z past it. x0 has h limbs and x1 has l, which
// add up to n. If x0 < x1, it inverts flag.
func halvesApart(z, x, flag, n, h, l operand) {
	apart(func() {
		high, i, extra := into("ADD", h+"<<3", x), into("MOVD", l), into("MOVD", zero)
		next, ordered := newLabel("next_limb"), newLabel("ordered")
		op("TBZ", immediate(0), n, next)
		op("MOVD", at(high, -8), extra)
		op("CMP", zero, extra)
		op("BNE", ordered)
		place(next)
		op("SUB", immediate(1), i)
		a, b := into("MOVD", fmt.Sprintf("(%s)(%s<<3)", x, i)), into("MOVD", fmt.Sprintf("(%s)(%s<<3)", high, i))
		op("CMP", b, a)
		op("BNE", ordered)
		op("CBNZ", i, next)
		place(ordered)
		op("CINV", "CC", flag, flag)
		op("CSEL", "CS", x, high, a)
		op("CSEL", "CS", high, x, b)
		release(high, i)
		op("CMP", zero, zero)
		stream(z, a, b, l, func(a, b operand) { op("SBCS", b, a, b) })
		even := newLabel("even")
		op("TBZ", immediate(0), n, even)
		op("SBC", zero, extra)
		op("MOVD.P", extra, at(z, 8))
		place(even)
	})
}
