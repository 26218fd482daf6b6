package main

import (
	"fmt"
	"slices"
)

// blockLimbs is how many limbs of a row are taken at a time.
const blockLimbs = 4

// divisionRows emits divRowsGeneric of the root package. There is a copy of its loop for each
// count of limbs that blocks of blockLimbs leave over.
func divisionRows() {
	scalarText("divRowsARM64(q, u, v []uint64, reciprocal uint64) (left int, negative bool)", 0, 89)
	left, row, rest := parameter("q_len", 8), parameter("u_base", 24), parameter("v_len", 56)
	op("SUB", immediate(2), rest)
	op("ADD", left+"<<3", row)
	v := parameter("v_base", 48)
	at1, at2 := into("ADD", rest+"<<3", v), into("ADD", rest+"<<3", row)
	divisor, top := memory{at1, 0}.load(2), memory{at2, 0}.load(2)
	release(v, at1, at2)

	done, odd := newLabel("done"), into("AND", immediate(blockLimbs-1), rest)
	release(odd)
	branchOn(odd, 0, blockLimbs-1, func(odd int) {
		next := here("row")
		comment("Stop if the top limbs are the divisor's. That leaves the carry set.")
		op("CMP", divisor[1], top[1])
		op("CCMP", "EQ", top[0], divisor[0], immediate(0))
		op("BEQ", done)
		op("SUB", immediate(1), left)
		op("SUB", immediate(8), row)
		apart(func() {
			q, rareCorrection := divide3by2(top, into("MOVD", fmt.Sprintf("(%s)(%s<<3)", row, rest)), divisor)
			quotient := parameter("q_base", 0)
			op("MOVD", q, fmt.Sprintf("(%s)(%s<<3)", quotient, left))
			release(quotient)

			u, v, blocks, borrow := into("MOVD", row), parameter("v_base", 48), into("LSR", immediate(2), rest), into("MOVD", zero)
			subtractBlock(u, v, q, borrow, odd)
			end := newLabel("row_done")
			op("CBZ", blocks, end)
			loop(blocks, func() { subtractBlock(u, v, q, borrow, blockLimbs) })
			place(end)
			op("SUBS", borrow, top[0])
			op("SBCS", zero, top[1])
			op("BCC", done)
			op("CBNZ", left, next)
			op("B", done)
			rareCorrection()
		})
	})
	place(done)
	comment("The carry is clear only after a negative remainder.")
	op("MOVB", into("CSET", "CC"), argument("negative", 88))
	op("MOVD", left, argument("left", 80))
	op("ADD", rest+"<<3", row)
	memory{row, 0}.store(top)
	op("RET")
}

// divide3by2 is div3by2 of the root package, on top:low. It leaves the remainder in top, and
// returns the quotient and the emitter of its rare branch.
func divide3by2(top number, low operand, divisor number) (q operand, rareCorrection func()) {
	reciprocal := parameter("reciprocal", 72)
	fraction, q := into("MUL", top[1], reciprocal), into("UMULH", top[1], reciprocal)
	op("ADDS", top[0], fraction)
	op("ADC", top[1], q)
	comment("r = u − (q + 1)·v, modulo B².")
	r := number{low, into("MOVD", top[0])}
	op("SUBS", divisor[0], r[0])
	op("SBC", divisor[1], r[1])
	op("MSUB", divisor[1], r[1], q, r[1])
	t := number{into("MUL", q, divisor[0]), into("UMULH", q, divisor[0])}
	op("SUBS", t[0], r[0])
	op("SBC", t[1], r[1])
	op("ADDS", divisor[0], r[0], t[0])
	op("ADC", divisor[1], r[1], t[1])
	op("CMP", fraction, r[1])
	op("CINC", "CC", q, q)
	op("CSEL", "CC", r[0], t[0], top[0])
	op("CSEL", "CC", r[1], t[1], top[1])
	rare := newLabel("one_too_small")
	op("CMP", divisor[1], top[1])
	op("BCS", rare)
	back := here("estimated")
	release(slices.Concat(number{reciprocal, fraction}, r, t)...)
	return q, func() {
		place(rare)
		op("SUBS", divisor[0], top[0], t[0])
		op("SBCS", divisor[1], top[1], t[1])
		op("BCC", back)
		op("MOVD", t[0], top[0])
		op("MOVD", t[1], top[1])
		op("ADD", immediate(1), q)
		op("B", back)
	}
}

// subtractBlock takes q times n limbs at v, and the borrow, from those at u, and moves both on.
// The new borrow fits in a limb, since q·v + borrow < B^(n+1).
func subtractBlock(u, v, q, borrow operand, n int) {
	if n == 0 {
		return
	}
	apart(func() {
		lows, highs := chain{subtracts: true}, chain{subtracts: true}
		rest, halves := memory{u, 0}.load(n), memory{v, 0}.load(n)
		for j, limb := range halves {
			low := into("MUL", q, limb)
			op("UMULH", q, limb, limb)
			lows.step(rest[j], low, rest[j])
			release(low)
		}
		op("CINC", "CC", halves[n-1], halves[n-1])
		for j, high := range append(number{borrow}, halves[:n-1]...) {
			highs.step(rest[j], high, rest[j])
		}
		op("CINC", "CC", halves[n-1], borrow)
		memory{u, 0}.store(rest)
		op("ADD", immediate(8*n), u)
		op("ADD", immediate(8*n), v)
	})
}
