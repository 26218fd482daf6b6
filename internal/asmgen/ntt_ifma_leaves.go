package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

// Eight leaves are transposed, so that each lane has one and each vector one
// term of all. They are multiplied modulo X^8 − w by the schoolbook, with the
// halves of the products summed apart and reduced once.
type ifmaLeaf struct {
	ifmaField
	f         Register
	x, y      Mem
	w         twiddle
	low, high []vec // by term
}

func ifmaLeaves(name string, multiply func(l ifmaLeaf)) {
	TEXT(name, NOSPLIT, "func(x, y, table []uint64, f *byte)")
	f, table := pointer("f"), base("table")
	m := ifmaField{minusP: broadcast(member(f, "field_minusP"))}
	odd, bits := K(), GP32()
	MOVL(U32(0xaa), bits)
	KMOVB(bits, odd)
	eachStep("x, y", 8*64, func(at func(string) Mem) {
		Comment("Leaves 2j and 2j+1 have w[j] and −w[j], whose quotient is the complement.")
		entries := loadVector(vector(table, 0))
		ADDQ(Imm(64), table)
		w := twiddle{zmm(VPUNPCKLQDQ, entries, entries), zmm(VPUNPCKHQDQ, entries, entries)}
		VPSUBQ(w.value, broadcast(member(f, "field_p")), odd, w.value)
		VPTERNLOGQ(U8(0x55), w.quotient, w.quotient, odd, w.quotient)

		l := ifmaLeaf{m, f, at("x"), at("y"), w, zmms(8), zmms(8)}
		multiply(l)
		for i, v := range transpose8(l.reduce()) {
			VMOVDQU64(v, l.x.Offset(64*i))
		}
	})
	VZEROUPPER()
	RET()
}

func loadTerms(at Mem) []vec {
	rows := make([]vec, 8)
	for i := range rows {
		rows[i] = loadVector(at.Offset(64 * i))
	}
	return transpose8(rows)
}

// transpose8 pairs rows 1, 2 and 4 apart in turn. The two shuffles of 128-bit
// lanes each rotate the bits of a lane's number, which leaves them in order.
func transpose8(rows []vec) []vec {
	for _, gap := range []int{1, 2, 4} {
		next := make([]vec, 8)
		for i := range rows {
			switch a, b := rows[i&^gap], rows[i|gap]; {
			case i&gap != 0:
			case gap == 1:
				next[i], next[i|gap] = zmm(VPUNPCKLQDQ, b, a), zmm(VPUNPCKHQDQ, b, a)
			default:
				next[i], next[i|gap] = zmm(VSHUFI64X2, U8(0x88), b, a), zmm(VSHUFI64X2, U8(0xdd), b, a)
			}
		}
		rows = next
	}
	return rows
}

// narrowedTerms returns the terms of the leaves at m, each below R.
func (l ifmaLeaf) narrowedTerms(at Mem) []vec {
	terms, narrow := loadTerms(at), loadReducer(l.f, "field_narrow", 48)
	for i, t := range terms {
		terms[i] = narrow.reduce(t)
	}
	return terms
}

// start clears the sums. The high ones start at p, which Montgomery's reduction
// may take away.
func (l ifmaLeaf) start() {
	zeroVectors(l.low...)
	VPBROADCASTQ(member(l.f, "field_p"), l.high[0])
	for _, h := range l.high[1:] {
		VMOVDQA64(l.high[0], h)
	}
}

func (l ifmaLeaf) add(term int, a, b vec) {
	VPMADD52LUQ(a, b, l.low[term%8])
	VPMADD52HUQ(a, b, l.high[term%8])
}

// product keeps the terms of x in memory, for want of registers. Each term of y
// is multiplied by w just as its products start to wrap around.
func (l ifmaLeaf) product() {
	b := l.narrowedTerms(l.y)
	for i, a := range loadTerms(l.x) {
		VMOVDQU64(a, l.x.Offset(64*i))
	}
	l.start()
	for i := range 8 {
		Commentf("x[%d]·y", i)
		a := loadVector(l.x.Offset(64 * i))
		for j := 7; j >= 0; j-- {
			l.add(i+j, a, b[j])
			if i < 7 && j == 7-i {
				b[j] = l.mul(b[j], l.w)
			}
		}
	}
}

// square takes each pair of terms once, with the higher one doubled.
func (l ifmaLeaf) square() {
	a := l.narrowedTerms(l.x)
	l.start()
	for j := 7; j >= 0; j-- {
		Commentf("x[%d]·(x[%d] + 2·x[0:%d])", j, j, j)
		factor := a[j]
		var doubled vec
		for i := range j + 1 {
			if i+j == 8 {
				factor, doubled = l.mul(factor, l.w), nil
			}
			if i == j {
				l.add(i+j, a[i], factor)
				continue
			}
			if doubled == nil {
				doubled = zmm(VPADDQ, factor, factor)
			}
			l.add(i+j, a[i], doubled)
		}
	}
}

// reduce returns each term over 2^52, by Montgomery's reduction: with
// q = low/p modulo 2^52, it is high + ⌊low/2^52⌋ − ⌊q·p/2^52⌋.
func (l ifmaLeaf) reduce() []vec {
	Comment("Montgomery's reduction.")
	p, inverse := broadcast(member(l.f, "field_p")), broadcast(member(l.f, "field_inverse"))
	wide, terms := loadReducer(l.f, "field_wide", 50), make([]vec, 8)
	for k := range terms {
		q, excess := zeroVector(), zeroVector()
		VPMADD52LUQ(inverse, l.low[k], q)
		VPMADD52HUQ(p, q, excess)
		sum := zmm(VPADDQ, zmm(VPSRLQ, Imm(digitBits), l.low[k]), l.high[k])
		terms[k] = wide.reduce(zmm(VPSUBQ, excess, sum))
	}
	return terms
}
