package main

import (
	"math"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

// Products of limbs, by the columns of fused.go. Digits are in [0, D) for D = 2^48, so three
// limbs make a vector.
//
// A run of 2^52/D = 16 pairs fills the low sums. It fills the high sums too: they start at 2^100,
// and grow by at most (D − 1)² + D/2 < 2^96 for a pair, if a doubled pair counts as two. A longer
// column is summed in several runs.
//
// A place takes a high part below D and a low part within ±D/2 for each digit of the shorter
// operand. The balanced product adds half as many again, for its differences. With at most 280
// digits a place is within ±630·D < 2^58, however it is summed.
const (
	productDigitBits = 48
	pairsInRun       = 16
	emptyProductSum  = 1 << 100

	// The frame holds this many vectors. MaxLong and MaxShort in internal/core/fmamul must not pass them.
	maxLongQuads, maxShortQuads = 104, 70
)

// productColumn returns a column, and the address of its bias.
func productColumn(name string, emptyHighSum float64) (c floatColumn, bias Mem) {
	return floatColumn{
		high: fourOf(name+"HighSum", math.Float64bits(emptyHighSum)),
		low:  fourOf("emptyLowSum", math.Float64bits(emptyLowSum)),
	}, fourOf(name+"Bias", columnBias(emptyHighSum))
}

func unsignedColumns(frame Mem, first pairWalk, xLast, yEnd Register) {
	c, bias := productColumn("unsigned", emptyProductSum)
	c.productColumns(frame, first, xLast, yEnd, func(places VecPhysical) { VPSUBQ(bias, places, places) })
}

func fusedProduct() {
	TEXT("mul", 0, "func(z, x, y []uint64)")
	leave := roundingToNearest()
	frame := Mem{Base: alignedFrame(quadBytes * (maxLongQuads + maxShortQuads + productSpareQuads))}
	x, y := frame.Offset(quadBytes*productSpareQuads), frame.Offset(quadBytes*(productSpareQuads+maxLongQuads))
	yEnd := spreadLimbs("y", y)
	xLast := spreadLimbs("x", x)
	SUBQ(Imm(quadBytes), xLast)
	unsignedColumns(frame, pairWalk{addressOf(x), addressOf(y), addressOf(y.Offset(quadBytes))}, xLast, yEnd)
	leave()
}

func fusedSquare() {
	TEXT("square", 0, "func(z, x []uint64)")
	leave := roundingToNearest()
	frame := Mem{Base: alignedFrame(quadBytes * (maxShortQuads + productSpareQuads))}
	x := frame.Offset(quadBytes * productSpareQuads)
	xLast := spreadLimbs("x", x)
	SUBQ(Imm(quadBytes), xLast)
	unsignedColumns(frame, squareWalk(addressOf(x), addressOf(x)), xLast, nil)
	leave()
}

// fusedBalancedProduct takes half as many pairs, by Karatsuba's identity between every two vectors
// (Weimerskirch and Paar; Scott's "arbitrary-degree Karatsuba"):
//
//	X[i]·Y[j] + X[j]·Y[i] = (X[i] − X[j])·(Y[j] − Y[i]) + X[i]·Y[i] + X[j]·Y[j].
//
// If P is the sum of the X[i]·Y[i], each in column i, the last two terms give column k the
// columns k − V + 1 to k of P. A product of differences is within ±(D − 1)², so the high sums start in
// the middle of their range, and a run has 8 pairs, as in a square.
func fusedBalancedProduct() {
	TEXT("mulBalanced", 0, "func(z, x, y []uint64)")
	leave := roundingToNearest()
	const operand = quadBytes * maxShortQuads
	frame := Mem{Base: alignedFrame(quadBytes*(productSpareQuads+1) + 4*operand)}
	difference := frame.Offset(quadBytes * productSpareQuads)
	x := difference.Offset(quadBytes)
	c, bias := productColumn("signed", 1.5*emptyProductSum)
	c.difference, c.yAbove = &difference, operand

	Comment("y has as many vectors as x, or one fewer.")
	yEnd := spreadLimbs("y", x.Offset(operand))
	VPXOR(Y0, Y0, Y0)
	VMOVDQA(Y0, quadAt(yEnd, 0))
	xEnd := spreadLimbs("x", x)

	Comment("Column k takes more of P than the one before, by steps[k] = P[k] − P[k − V].")
	at, step := addressOf(x), addressOf(x.Offset(2*operand))
	stepAbove := addressOf(Mem{Base: xEnd, Disp: 2 * operand})
	columnOfP := func() VecPhysical {
		c.gather()
		return c.fold()
	}
	c.follow()
	loop := here("diagonal")
	c.addPair(at, addressOf(Mem{Base: at, Disp: operand}), false, true)
	places := columnOfP()
	VPSUBQ(bias, places, places)
	VMOVDQA(places, quadAt(step, 0))
	VPXOR(Y8, Y8, Y8)
	VPSUBQ(places, Y8, places)
	VMOVDQA(places, quadAt(stepAbove, 0))
	for _, r := range []Register{at, step, stepAbove} {
		ADDQ(Imm(quadBytes), r)
	}
	CMPQ(at, xEnd)
	JNE(loop)
	c.empty()
	places = columnOfP()
	VPSUBQ(bias, places, places)
	VPADDQ(quadAt(step, 0), places, places)
	VMOVDQA(places, quadAt(step, 0))

	ofP := Y15 // less the bias
	VPXOR(ofP, ofP, ofP)
	VPSUBQ(bias, ofP, ofP)
	LEAQ(x.Offset(2*operand), step)
	SUBQ(Imm(quadBytes), xEnd)
	c.productColumns(frame, squareWalk(addressOf(x), addressOf(x)), xEnd, nil, func(places VecPhysical) {
		VPADDQ(quadAt(step, 0), ofP, ofP)
		VPADDQ(ofP, places, places)
		ADDQ(Imm(quadBytes), step)
	})
	leave()
}

// spreadLimbs changes a slice parameter to vectors of digits, and returns their end. It reads
// nothing past the slice.
func spreadLimbs(name string, to Mem) (end Register) {
	Commentf("Change %s to digits. The halves of a vector take limbs 0 and 1, and 1 and 2.", name)
	from, left, end := base(name), length(name), addressOf(to)
	bytes, unit := Y1, Y2
	VMOVDQU(wordTable("digitBytes", 0x8080050403020100, 0x80800b0a09080706, 0x8080090807060504, 0x80800f0e0d0c0b0a), bytes)
	VMOVUPD(twoTo52(), unit)
	store := func() {
		VPSHUFB(bytes, Y0, Y0)
		VPOR(unit, Y0, Y0)
		VSUBPD(unit, Y0, Y0)
		VMOVAPD(Y0, quadAt(end, 0))
		ADDQ(Imm(quadBytes), end)
	}
	tail, last, done := newLabel("tail"), newLabel("last_limbs"), newLabel("spread")
	SUBQ(Imm(3), left)
	JLT(tail)
	loop := here("three_limbs")
	VMOVDQU(limb(from, 0), X0)
	VINSERTI128(Imm(1), limb(from, 1), Y0, Y0)
	store()
	ADDQ(Imm(3*8), from)
	SUBQ(Imm(3), left)
	JGE(loop)
	place(tail)
	ADDQ(Imm(2), left)
	JLT(done)
	VMOVQ(limb(from, 0), X0)
	JEQ(last)
	VMOVDQU(limb(from, 0), X0)
	place(last)
	VPERMQ(Imm(0b10_01_01_00), Y0, Y0)
	store()
	place(done)
	return end
}

// The frame starts with a column's places, and the sums of its earlier runs by offset.
const productSpareQuads = 6

// productColumns emits the loop over the columns, from the walk of the first. adjust takes
// the bias away. Integer units carry one column while the vector units sum the next.
func (c floatColumn) productColumns(frame Mem, first pairWalk, xLast, yEnd Register, adjust func(places VecPhysical)) {
	places := frame
	z, left, carry := base("z"), length("z"), clearedRegister()
	c.follow()
	loop, long, gathered := hotLoop("column"), newLabel("long_column"), newLabel("gathered")
	w := pairWalk{copyOf(first.down), copyOf(first.up), first.end}
	if first.isSquare() {
		w.end = w.down
	}
	compareWithRun(w)
	JGT(long)
	c.sum(w)
	c.gather()
	place(gathered)
	sums := c.fold()
	adjust(sums)
	VMOVDQA(sums, places)

	Comment("The next column starts one vector up x, or else up y.")
	next := GP64()
	stepUnlessAt := func(r, limit Register) {
		LEAQ(quadAt(r, 1), next)
		CMPQ(r, limit)
		CMOVQNE(next, r)
	}
	stepUnlessAt(first.down, xLast)
	LEAQ(quadAt(first.up, 1), next)
	CMOVQEQ(next, first.up)
	if !first.isSquare() {
		stepUnlessAt(first.end, yEnd)
	}

	Comment("Each store has two bytes too many, which the next one covers.")
	last := newLabel("last_column")
	SUBQ(Imm(3), left)
	JLE(last)
	for i := range 4 {
		ADDQ(places.Offset(8*i), carry)
		MOVQ(carry, Mem{Base: z, Disp: productDigitBits / 8 * i})
		SARQ(Imm(productDigitBits), carry)
	}
	ADDQ(Imm(3*8), z)
	JMP(loop)

	place(long)
	c.sumInRuns(w, frame.Offset(quadBytes))
	JMP(gathered)

	place(last)
	storeLastLimbs(z, left, carry, places)
}

// compareWithRun sets the flags to "greater" if a walk has more pairs than one run takes.
func compareWithRun(w pairWalk) {
	bytes, limit := copyOf(w.end), pairsInRun
	if w.isSquare() {
		limit-- // its end is a vector of the walk
	}
	SUBQ(w.up, bytes)
	CMPQ(bytes, U32(quadBytes*limit))
}

// sumInRuns is sum and gather for a column of several runs.
func (c floatColumn) sumInRuns(w pairWalk, earlier Mem) {
	pairs := pairsInRun
	if w.isSquare() {
		pairs /= 2
	}
	addEarlier := func() {
		c.gather()
		for r, sum := range byOffset {
			VPADDQ(earlier.Offset(quadBytes*r), sum, sum)
		}
	}
	VPXOR(Y8, Y8, Y8)
	for r := range byOffset {
		VMOVDQA(Y8, earlier.Offset(quadBytes*r))
	}
	run := here("run")
	c.empty()
	c.addPairs(pairWalk{w.down, w.up, addressOf(quadAt(w.up, pairs))}, w.isSquare())
	addEarlier()
	for r, sum := range byOffset {
		if r > 0 {
			VPSUBQ(c.high, sum, sum)
		}
		if r < len(lowSums) {
			VPSUBQ(c.low, sum, sum)
		}
		VMOVDQA(sum, earlier.Offset(quadBytes*r))
	}
	compareWithRun(w)
	JGT(run)
	c.sum(w)
	addEarlier()
}

// storeLastLimbs stores the 3 + left limbs of the last column.
func storeLastLimbs(z, left, carry Register, places Mem) {
	done := newLabel("stored")
	ADDQ(Imm(3), left)
	ADDQ(places, carry)
	for i := range 3 {
		Commentf("Limb %d is the top of digit %d and the bottom of the next.", i, i)
		word, fromNext := copyOf(carry), 16*(i+1)
		SHLQ(Imm(64-productDigitBits), word)
		SARQ(Imm(productDigitBits), carry)
		ADDQ(places.Offset(8*(i+1)), carry)
		SHRQ(Imm(uint64(fromNext)), carry, word)
		MOVQ(word, limb(z, i))
		if i < 2 {
			DECQ(left)
			JEQ(done)
		}
	}
	place(done)
}
