package main

import (
	"math"
	"slices"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

// Montgomery's product on V ≥ 2 vectors of digits, by the columns of fused.go, in the three
// phases of montgomery_ifma.go. Digits are signed, so a carry moves one place and stops.
//
// A column has at most 2(V − 1) pairs. internal/core/fmamul chooses the radix D so that those are at most
// 2^52/D, and fill the low sums in one run. Digits are within ±(D/2 + 2^13). So the high sums, which start at
// 1.5·2^52·D, move by little more than (2^52/D)·D²/4 = 2^50·D, which is half of their room. With the places
// that lowHalf saves in the frame, a place takes at most 8V high parts of about D/4 and 8V remainders within
// D/2. So for V ≤ 96 its carry is within ±(6V + 2) < 2^10, which keeps the bound on digits.
//
// The time does not depend on the values. Every double is an integer below 2^104, so none is subnormal,
// infinite or NaN. Branches and addresses depend on V and D alone.
const narrowestDigit, widestDigit = 44, 50

// The vectors that each width of digit has in the table.
const (
	emptyHighAt = quadBytes * iota
	emptyLowAt
	biasAt   // of a place
	halfAt   // D/2
	widthAt  // log D
	maskAt   // D − 1
	excessAt // a double: what a digit is too great by, once it is added to an empty low sum
	radixBytes
)

func radixTable() Mem {
	var words []uint64
	for width := uint64(narrowestDigit); width <= widestDigit; width++ {
		radix := uint64(1) << width
		high := emptyLowSum * float64(radix)
		// The bias is a multiple of 2^53 in (2^60, 2^62). So it makes every place positive, as
		// AVX2's shifts need, and changes only the carry.
		bias := columnBias(high)
		words = slices.Concat(words, fourTimes(math.Float64bits(high)), fourTimes(math.Float64bits(emptyLowSum)),
			fourTimes(bias), fourTimes(radix/2), fourTimes(width), fourTimes(radix-1),
			fourTimes(math.Float64bits(emptyLowSum+float64(radix/2+bias>>width))))
	}
	return wordTable("radixes", words...)
}

func fusedMontgomery() {
	TEXT("mulModulo", NOSPLIT, "func(z, x, y, m, inverse, scratch *uint64, words, width int)")
	signedProduct(false)
	TEXT("squareModulo", NOSPLIT, "func(z, x, m, inverse, scratch *uint64, words, width, count int)")
	signedProduct(true)
}

// A signedMontgomery holds the registers and frame slots that the phases of a product share.
type signedMontgomery struct {
	floatColumn
	square bool
	radix  Mem      // its row of the table
	top    Register // the offset of an element's last vector
	t, q   Register

	topPlaces, spill Mem // of column V − 1 of x·y, with their bias
}

// lastCarries holds the carries of the column before.
var lastCarries = Y15

func signedProduct(square bool) {
	leave := roundingToNearest()
	frame, row := Mem{Base: alignedFrame(2 * quadBytes)}, pointer("width")
	SUBQ(Imm(narrowestDigit), row)
	IMUL3Q(U32(radixBytes), row, row)
	ADDQ(addressOf(radixTable()), row)
	radix, top, t := Mem{Base: row}, pointer("words"), pointer("scratch")
	SHLQ(Imm(3), top)
	q := offsetBy(t, top)
	SUBQ(Imm(quadBytes), top)
	p := signedMontgomery{
		floatColumn{high: radix.Offset(emptyHighAt), low: radix.Offset(emptyLowAt)},
		square, radix, top, t, q, frame, frame.Offset(quadBytes),
	}
	again := here("product")
	p.lowHalf()
	p.quotient()
	p.highHalf()
	if square {
		DECQ(argument(Param("count")))
		JNE(again)
	}
	leave()
}

// walk returns the pairs of a column, from the offsets of the first. They are the same
// offsets, exchanged, in the last.
func (signedMontgomery) walk(x, y Op, high, low Register) pairWalk {
	w := pairWalk{offsetBy(x, high), copyOf(y), GP64()}
	LEAQ(quadAt(w.up, 1).Idx(high, 1), w.end)
	if low != nil {
		ADDQ(low, w.up)
	}
	return w
}

// operands is walk for x·y.
func (p signedMontgomery) operands(high, low Register) pairWalk {
	x := argument(Param("x"))
	switch {
	case !p.square:
		return p.walk(x, argument(Param("y")), high, low)
	case low == nil:
		return squareWalk(offsetBy(x, high), copyOf(x))
	}
	return squareWalk(offsetBy(x, high), offsetBy(x, low))
}

// carries adds D/2 to the places, so that they round to nearest, and returns their carries.
func (p signedMontgomery) carries(places VecPhysical) VecPhysical {
	VPADDQ(p.radix.Offset(halfAt), places, places)
	VPSRLVQ(p.radix.Offset(widthAt), places, Y8)
	return Y8
}

func (p signedMontgomery) storeDigits(places VecPhysical, to Mem) {
	Comment("Pass each place's carry up, and change it to a double.")
	carries := p.carries(places)
	VPAND(p.radix.Offset(maskAt), places, places)
	VPADDQ(p.low, places, places)
	addOneLaneUp(carries, lastCarries, places)
	VSUBPD(p.radix.Offset(excessAt), places, places)
	VMOVUPD(places, to)
}

// lowColumns stores the digits of columns 0 to V − 1, and calls peek with each column's places before they are
// carried.
func (p signedMontgomery) lowColumns(to Register, walk func(at Register) pairWalk, peek func(places VecPhysical)) {
	p.follow()
	VMOVDQU(p.radix.Offset(biasAt), lastCarries)
	VPSRLVQ(p.radix.Offset(widthAt), lastCarries, lastCarries)
	at := copyOf(U32(0))
	loop := hotLoop("low_column")
	p.sum(walk(at))
	p.gather()
	places := p.fold()
	peek(places)
	p.storeDigits(places, Mem{Base: to, Index: at, Scale: 1})
	ADDQ(Imm(quadBytes), at)
	CMPQ(at, p.top)
	JLE(loop)
}

func (p signedMontgomery) lowHalf() {
	Comment("t = x·y mod R. Its top places, and what they spill, wait in the frame.")
	p.lowColumns(p.t, func(at Register) pairWalk { return p.operands(at, nil) },
		func(places VecPhysical) { VMOVDQA(places, p.topPlaces) })
	p.empty()
	p.gather()
	VMOVDQA(p.fold(), p.spill)
}

func (p signedMontgomery) quotient() {
	Comment("q = t·inverse mod R")
	p.lowColumns(p.q, func(at Register) pairWalk { return p.walk(argument(Param("inverse")), p.t, at, nil) },
		func(VecPhysical) {})
}

// addWaiting adds places that lowHalf has saved in the frame to the next column.
func (p signedMontgomery) addWaiting(places Mem) {
	VPADDQ(places, lastFour, lastFour)
	VPSUBQ(p.radix.Offset(biasAt), lastFour, lastFour)
}

func (p signedMontgomery) highHalf() {
	Comment("The low places of x·y + q·m sum to c·R. The top one is within 2^11 of c·D, so")
	Comment("rounding it gives c. It is lane 3 of column V − 1, with the high parts at offset 4")
	Comment("from the column before.")
	m := argument(Param("m"))
	p.follow()
	corners := pairWalk{offsetBy(m, p.top), copyOf(p.q), offsetBy(p.q, p.top)}
	corner := here("corner")
	VMOVUPD(quadAt(corners.up, 0), Y8)
	VFMADD231PD(quadAt(corners.down, -1), Y8, lastFour)
	corners.advance()
	CMPQ(corners.up, corners.end)
	JB(corner)
	p.addWaiting(p.topPlaces)
	p.sum(p.walk(m, p.q, p.top, nil))
	p.gather()
	VMOVDQA(p.carries(p.fold()), lastCarries)
	p.addWaiting(p.spill)

	Comment("z = (x·y + q·m)/R. A column reads only vectors above the one that it writes.")
	z, at := pointer("z"), copyOf(U32(quadBytes))
	store := func() {
		p.gather()
		p.storeDigits(p.fold(), quadAt(z, -1).Idx(at, 1))
	}
	loop := hotLoop("high_column")
	p.sum(p.operands(p.top, at))
	p.addPairs(p.walk(m, p.q, p.top, at), false)
	store()
	ADDQ(Imm(quadBytes), at)
	CMPQ(at, p.top)
	JLE(loop)
	p.empty()
	store()
}
