package main

import (
	"math"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

// Two of Montgomery's products at once, in straight-line code, with the floatSum of
// montgomery_lanes_fma.go. An element has 22 digits of radix D = 2^47, and R = D^22 > 4m. Vector k holds
// digit 2k of both numbers, and then digit 2k + 1 of both, so each number has two lanes.
//
// A row multiplies one digit of y by x. For an odd digit it takes x shifted up by one place, so that
// the products stay in their lanes. The three phases are t = x·y, q = t·inverse mod R, and (t + q·m)/R.
//
// Digits are signed, so a carry moves one place and stops. They are within ±(D/2 + 34), and so a place
// of one phase has 22 products of little more than D²/4. Its high sum starts at 40D² and moves by less than
// 6D², where the ulp is D. Its low sum is within ±11D. So a place of t is within ±17D, and one
// of t + q·m within ±34D < 2^53: all is exact, and a carry is within ±34.
//
// An element is in (−m, m). As |q| < 0.51·R, a product is within (m² + 0.51·R·m)/R < m. Its top place is within
// (D/4)²/D + (0.51·D)(D/4)/D + 2 < D/2, and so has no carry to lose.
//
// A square sums half its value: the products of different digits once, and half of each digit's square. All the
// figures above are then halved, and so is the ulp.
//
// The time does not depend on the values. Every double is a multiple of 1/2 below 2^100, or a constant, so
// none is subnormal, infinite or NaN. The only branch is on whether x is y.
const pairVectors = 11

// The scratch, in vectors.
const (
	shiftedAt  = 0 // x's copy, and later q's
	productAt  = shiftedAt + pairVectors + 1
	shiftedTAt = productAt + 2*pairVectors
)

// A pairOperand is the address of an element, and of its shifted copy, which has one more vector.
type pairOperand struct{ plain, shifted Mem }

// oneUp returns the vector whose places are one lower than those of x, given the vector below. That may be nil.
func oneUp(below, x vec) vec {
	z := YMM()
	if below == nil {
		VPERM2F128(Imm(0x08), x, x, z)
	} else {
		VPERM2F128(Imm(0x21), x, below, z)
	}
	return z
}

// topPlaces is oneUp for a vector of zeros above x.
func topPlaces(x vec) vec {
	z := YMM()
	VPERM2F128(Imm(0x81), x, x, z)
	return z
}

// storeShifted stores vector k of the shifted copy, and after the top one that which follows it.
func (o pairOperand) storeShifted(k int, below, x vec) {
	VMOVUPD(oneUp(below, x), o.shifted.Offset(32*k))
	if k == pairVectors-1 {
		VMOVUPD(topPlaces(x), o.shifted.Offset(32*pairVectors))
	}
}

// A pairPhase is x·y, or half of x² if it is a square.
type pairPhase struct {
	x      pairOperand
	y      Mem
	square bool
	addend func(k int) vec // of vector k, if it is not nil
}

// places calls take with each vector of the phase in [from, to). The first lacks the high sum of the place
// below.
func (p pairPhase) places(from, to int, take func(k int, places vec)) {
	empty := emptyHighs()
	if p.square {
		empty = fourOf("halfEmptyHigh", math.Float64bits(fmaBias*fmaRadix/2))
	}
	var below vec
	for groups := (to - from + fmaChains - 1) / fmaChains; groups > 0; groups-- {
		sums, start := make([]floatSum, (to-from)/groups), ymm(VMOVUPD, empty)
		for i := range sums {
			if sums[i].high = start; p.addend != nil {
				sums[i].low = p.addend(from + i)
			}
		}
		p.rows(from, sums, 0, p.x.plain)
		p.rows(from, sums, 1, p.x.shifted)
		for i, s := range sums {
			high := ymm(VSUBPD, empty, s.high)
			VFMADD231PD(overRadix(), oneUp(below, high), s.low)
			if below = high; p.square {
				VADDPD(s.low, s.low, s.low)
			}
			take(from+i, s.low)
		}
		from += len(sums)
	}
}

// rows adds the products of y's digits of one parity to the sums of the vectors that start at from.
func (p pairPhase) rows(from int, sums []floatSum, parity int, x Mem) {
	var vectors [pairVectors + 1]vec
	for j := range pairVectors {
		first, last := max(from-j, 0), min(from+len(sums)-j, pairVectors+parity)-1
		if p.square {
			first = max(first, j+parity)
		}
		if first > last {
			continue
		}
		digit := YMM()
		VBROADCASTF128(p.y.Offset(32*j+16*parity), digit)
		for i := last; i >= first; i-- {
			if vectors[i] == nil {
				vectors[i] = ymm(VMOVUPD, x.Offset(32*i))
			}
			if p.square && i == j+parity {
				half, one := math.Float64bits(0.5), math.Float64bits(1)
				VMULPD(wordTable("halfAndOne", half, half, one, one), digit, digit)
			}
			sums[i+j-from].add(vectors[i], digit)
		}
	}
}

// A pairCarry takes places to digits. It holds the carries out of the last vector, times D.
type pairCarry struct{ lost vec }

func (c *pairCarry) round(places vec) {
	c.lost = ymm(VSUBPD, emptyHighs(), ymm(VADDPD, emptyHighs(), places))
}

func (c *pairCarry) digits(places vec) vec {
	below := c.lost
	c.round(places)
	VSUBPD(c.lost, places, places)
	VFMADD231PD(overRadix(), oneUp(below, c.lost), places)
	return places
}

// into returns a function that carries a vector of places, and stores its digits in both copies of o.
func (c *pairCarry) into(o pairOperand) func(k int, places vec) {
	var below vec
	return func(k int, places vec) {
		digits := c.digits(places)
		VMOVUPD(digits, o.plain.Offset(32*k))
		o.storeShifted(k, below, digits)
		below = digits
	}
}

func pairFMA() {
	TEXT("mulPairFMA", NOSPLIT, "func(z, x, y, m, inverse, scratch *uint64)")
	leave := roundingToNearest()
	scratch, xAt, yAt := pointer("scratch"), pointer("x"), pointer("y")
	x, t := pairOperand{quad(xAt, 0), quad(scratch, shiftedAt)}, pairOperand{quad(scratch, productAt), quad(scratch, shiftedTAt)}
	var below vec
	for k := range pairVectors {
		digits := ymm(VMOVUPD, quad(xAt, k))
		x.storeShifted(k, below, digits)
		below = digits
	}

	product := func(square bool) {
		Comment("t = x·y, with digits for its low half")
		var carry pairCarry
		low := carry.into(t)
		pairPhase{x: x, y: quad(yAt, 0), square: square}.places(0, 2*pairVectors, func(k int, places vec) {
			if k < pairVectors {
				low(k, places)
				return
			}
			if k == pairVectors {
				VFMADD231PD(overRadix(), topPlaces(carry.lost), places)
			}
			VMOVUPD(places, t.plain.Offset(32*k))
		})
	}
	square, reduce := newLabel("square"), newLabel("reduce")
	CMPQ(xAt, yAt)
	JEQ(square)
	product(false)
	JMP(reduce)
	place(square)
	product(true)
	place(reduce)
	reducePair(pointer("z"), t, x.shifted)
	leave()
}

// reducePair emits z = (t + q·m)/R.
//
// The low places of t + q·m sum to a multiple of R. What is below the top one moves that by at most 35, so
// rounding it gives the carry, and the lower places are not needed.
func reducePair(z Register, t pairOperand, room Mem) {
	Comment("q = t·inverse mod R. It waits in z.")
	q := pairOperand{quad(z, 0), room}
	pairPhase{x: t, y: quad(pointer("inverse"), 0)}.places(0, pairVectors, new(pairCarry).into(q))

	Comment("z = (t + q·m)/R. A vector of z needs no vector of q that is as low.")
	var carry pairCarry
	high := pairPhase{x: q, y: quad(pointer("m"), 0), addend: func(k int) vec { return ymm(VMOVUPD, t.plain.Offset(32*k)) }}
	high.places(pairVectors-1, 2*pairVectors, func(k int, places vec) {
		if k < pairVectors {
			carry.round(places)
		} else {
			VMOVUPD(carry.digits(places), quad(z, k-pairVectors))
		}
	})
}
