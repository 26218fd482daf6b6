package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

// The AVX2 engine's passes of two levels, with the arithmetic of package butterfly. A column's chain of
// dependent operations is longer than a core's out-of-order window. So a turn of the loop takes the first
// level of one column with the second level of the column before. That needs all 16 registers, so they are
// named.

// A quickFactor is w with w/p, from which the quotient of a product need not wait for the product.
type quickFactor struct{ value, quotient VecPhysical }

var (
	wholeFactor, leftFactor, rightFactor = quickFactor{Y10, Y11}, quickFactor{Y12, Y13}, quickFactor{Y14, Y15}

	primeInLanes   = Y9
	spare0, spare1 = Y7, Y8
	betweenLevels  = [4]VecPhysical{Y0, Y1, Y2, Y3}
)

// A pipeline has the address of 1/p in every lane.
type pipeline struct{ reciprocal Mem }

func (p pipeline) load(w quickFactor, from Mem) {
	VBROADCASTSD(from, w.value)
	VMULPD(p.reciprocal, w.value, w.quotient)
}

// nearest sets spare1 to the integer nearest to x·factor.
func nearest(x VecPhysical, factor Op) {
	VMOVUPD(rounder(), spare1)
	VFMADD231PD(factor, x, spare1)
	VSUBPD(rounder(), spare1, spare1)
}

func (p pipeline) reduce(x VecPhysical) {
	nearest(x, p.reciprocal)
	VFNMADD231PD(primeInLanes, spare1, x)
}

func (pipeline) mul(x VecPhysical, w quickFactor) {
	nearest(x, w.quotient)
	VMULPD(w.value, x, spare0)
	VFMSUB132PD(w.value, spare0, x)
	VFNMADD231PD(primeInLanes, spare1, spare0)
	VADDPD(spare0, x, x)
}

func sumAndDifference(x, y, sum, difference VecPhysical) {
	VADDPD(y, x, sum)
	VSUBPD(y, x, difference)
}

// forward and inverse emit the first level of the column at src, and the second of that at dst. Either may be nil.
func (p pipeline) forward(src, dst *[4]Mem) {
	x0, x2, x3, old := Y4, Y5, Y6, betweenLevels
	if src != nil {
		VMOVUPD(src[3], x3)
		p.mul(x3, wholeFactor)
		VMOVUPD(src[2], x2)
		p.mul(x2, wholeFactor)
	}
	if dst != nil {
		p.mul(old[1], leftFactor)
		p.mul(old[3], rightFactor)
	}
	if src != nil {
		VMOVUPD(src[0], x0)
		p.reduce(x0)
	}
	for i := 0; dst != nil && i < 4; i += 2 {
		sumAndDifference(old[i], old[i+1], spare0, spare1)
		VMOVUPD(spare0, dst[i])
		VMOVUPD(spare1, dst[i+1])
	}
	if src != nil {
		VMOVUPD(src[1], spare0)
		sumAndDifference(spare0, x3, old[1], old[3])
		sumAndDifference(x0, x2, old[0], old[2])
	}
}

func (p pipeline) inverse(src, dst *[4]Mem) {
	sum, difference, old := Y4, Y5, betweenLevels
	finish := func(i int) {
		p.mul(difference, wholeFactor)
		p.reduce(sum)
		VMOVUPD(sum, dst[i])
		VMOVUPD(difference, dst[i+2])
	}
	if dst != nil {
		sumAndDifference(old[0], old[2], sum, difference)
		finish(0)
		sumAndDifference(old[1], old[3], sum, difference)
	}
	for i := 0; src != nil && i < 4; i += 2 {
		VMOVUPD(src[i], spare0)
		VMOVUPD(src[i+1], spare1)
		sumAndDifference(spare0, spare1, old[i], old[i+1])
		p.mul(old[i+1], []quickFactor{leftFactor, rightFactor}[i/2])
	}
	if dst != nil {
		finish(1)
	}
}

func avx2Radix4(name string, forward bool) {
	TEXT(name+"AVX2", NOSPLIT, radix4Signature)
	leave := roundingToNearest()
	f, p := pointer("f"), pipeline{Mem{Base: alignedFrame(32)}}
	VBROADCASTSD(member(f, "field_float"), primeInLanes)
	VBROADCASTSD(member(f, "field_reciprocal"), spare0)
	VMOVUPD(spare0, p.reciprocal)
	w := newBlockWalk(8)
	src, dst := w.quarters(w.src), w.quarters(w.dst)

	step := p.forward
	firstFactors := func() { p.load(wholeFactor, w.twiddle(1, 0)) }
	secondFactors := func() { p.load(leftFactor, w.twiddle(2, 0)); p.load(rightFactor, w.twiddle(2, 8)) }
	if !forward {
		step, firstFactors, secondFactors = p.inverse, secondFactors, firstFactors
	}
	ADDQ(Imm(32), w.gap) // now from the last column of a block
	SUBQ(w.gap, w.end)
	firstFactors()
	step(&src, nil)

	block, edge, last := here("block"), newLabel("edge"), newLabel("last")
	secondFactors()
	remaining := copyOf(w.span)
	SUBQ(Imm(32), remaining)
	JEQ(edge)
	column := here("column")
	ADDQ(Imm(32), w.src)
	step(&src, &dst)
	ADDQ(Imm(32), w.dst)
	SUBQ(Imm(32), remaining)
	JNE(column)

	place(edge)
	CMPQ(w.dst, w.end)
	JCC(last)
	Comment("The last column of one block, with the first of the next.")
	ADDQ(w.gap, w.src)
	ADDQ(Imm(8), w.index)
	firstFactors()
	step(&src, &dst)
	ADDQ(w.gap, w.dst)
	JMP(block)

	place(last)
	step(nil, &dst)
	leave()
}
