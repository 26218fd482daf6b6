package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

// IFMA multiplies 52-bit digits, and a block of 52 bytes is one vector of 8.
// Digit i starts at byte ⌊6.5·i⌋, half a byte further on if i is odd.
const (
	digitBits  = 52
	blockBytes = 52
)

func nibbleShifts() Mem { return wordTable("nibbleShifts", 0, 4, 0, 4, 0, 4, 0, 4) }
func digitMask() Mem    { return wordTable("digitMask", 1<<digitBits-1) }

// A digitReader turns limbs into digits.
type digitReader struct{ spread, shifts vec }

func newDigitReader() digitReader {
	spread := byteTable("spreadDigits", func(i int) int { return i/8*13/2 + i%8 })
	return digitReader{loadVector(spread), loadVector(nibbleShifts())}
}

// read converts the slice parameter name, stores its digits at dst, and moves
// dst past them. The top 12 bits of a lane keep junk, which IFMA ignores.
func (r digitReader) read(name string, dst Register) {
	Commentf("%s in radix 2^52", name)
	src, bytes := base(name), length(name)
	SHLQ(Imm(3), bytes)
	v := ZMM()
	convert := func() {
		VPERMB(v, r.spread, v)
		VPSRLVQ(r.shifts, v, v)
		VMOVDQA64(v, vector(dst, 0))
		ADDQ(Imm(blockBytes), src)
		ADDQ(Imm(64), dst)
		SUBQ(Imm(blockBytes), bytes)
	}
	tail := newLabel("read_tail")
	whole := here("read_block")
	CMPQ(bytes, Imm(64))
	JLT(tail)
	VMOVDQU64(vector(src, 0), v)
	convert()
	JMP(whole)

	place(tail)
	VMOVDQU8_Z(vector(src, 0), lowMask(bytes), v)
	convert()
	JGT(tail)
}

// A digitWriter turns vectors of column sums into the limbs of z, lowest first.
type digitWriter struct {
	dst, bytes            Register
	mask, shifts          vec
	gatherEven, gatherOdd vec
	carries               vec // lane 7 is owed to the next vector
}

func newDigitWriter() digitWriter {
	// After the nibble shift byte 7 of every lane is zero, so it fills the gaps.
	gather := func(name string, parity int) vec {
		return loadVector(byteTable(name, func(i int) int {
			offset := i%13 - 6*parity
			if i >= blockBytes || offset < 0 || offset > 6 {
				return 7
			}
			return 8*(i/13*2+parity) + offset
		}))
	}
	w := digitWriter{
		dst: base("z"), bytes: length("z"),
		mask: broadcast(digitMask()), shifts: loadVector(nibbleShifts()),
		gatherEven: gather("gatherEven", 0), gatherOdd: gather("gatherOdd", 1),
		carries: zeroVector(),
	}
	SHLQ(Imm(3), w.bytes)
	return w
}

// write emits the next block of z from sums. It jumps to more if z has room
// left, and otherwise returns from the kernel.
func (w digitWriter) write(sums vec, more LabelRef) {
	Comment("Pass each lane's top 12 bits up. A lane is then below 2^52 + 2^12.")
	high, incoming, over := ZMM(), ZMM(), K()
	VPSRLQ(Imm(digitBits), sums, high)
	VPANDQ(w.mask, sums, sums)
	VALIGNQ(Imm(7), w.carries, high, incoming)
	VMOVDQA64(high, w.carries)
	VPADDQ(incoming, sums, sums)
	ripple, tail := newLabel("ripple"), newLabel("write_tail")
	VPCMPUQ(Imm(6), w.mask, sums, over)
	KORTESTB(over, over)
	JNE(ripple)

	pack := here("pack")
	odd := ZMM()
	VPSLLVQ(w.shifts, sums, sums)
	VPERMB(sums, w.gatherOdd, odd)
	VPERMB(sums, w.gatherEven, sums)
	VPORQ(odd, sums, sums)
	CMPQ(w.bytes, Imm(64))
	JLT(tail)
	VMOVDQU64(sums, vector(w.dst, 0))
	ADDQ(Imm(blockBytes), w.dst)
	SUBQ(Imm(blockBytes), w.bytes)
	JMP(more)

	place(tail)
	VMOVDQU8(sums, lowMask(w.bytes), vector(w.dst, 0))
	ADDQ(Imm(blockBytes), w.dst)
	SUBQ(Imm(blockBytes), w.bytes)
	JGT(more)
	leaveVectors()

	place(ripple)
	w.ripple(sums, over)
	JMP(pack)
}

// ripple settles the one-bit carries that the lanes in over generate. Lanes of
// all ones propagate, so the lanes to increment are (2·over + full) xor full.
func (w digitWriter) ripple(sums vec, over OpmaskVirtual) {
	full, generate, propagate := K(), GP32(), GP32()
	VPCMPEQQ(w.mask, sums, full)
	KMOVB(over, generate)
	KMOVB(full, propagate)
	ADDL(generate, generate)
	ADDL(propagate, generate)
	XORL(propagate, generate)
	minusOne := zeroVector()
	VPTERNLOGQ(U8(0xff), minusOne, minusOne, minusOne)
	KMOVB(generate, full)
	VPSUBQ(minusOne, sums, full, sums)
	VPANDQ(w.mask, sums, sums)
	Comment("Bit 8 is the carry out of lane 7.")
	SHRL(Imm(1), generate)
	KMOVB(generate, full)
	VPSUBQ(minusOne, w.carries, full, w.carries)
}
