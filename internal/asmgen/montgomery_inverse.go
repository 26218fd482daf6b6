package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

// The divsteps of internal/core/montgomery. Its inverse.go has the twin, these constants and
// the bounds.
const (
	packedSteps = 20
	batchSteps  = 3 * packedSteps
	lowEntry    = packedSteps
	highEntry   = lowEntry + packedSteps + 1
)

const (
	columnF = iota
	columnG
	columnD
	columnE
	columnM
	columns
)

// A transition is the 2 × 2 matrix of a batch of divsteps.
type transition [2][2]Op

func montgomeryInverse() {
	scalarBatches()
	vectorBatches()
}

// startBatches begins a kernel, and returns the slot that points at the top digits.
func startBatches(name string) (top Mem) {
	TEXT(name, NOSPLIT, "func(numbers []uint64, zeta int64, inverse uint64, count int) int64")
	top, end := AllocLocal(8), base("numbers")
	LEAQ(Mem{Base: end, Index: length("numbers"), Scale: 8, Disp: -8 * columns}, end)
	MOVQ(end, top)
	return top
}

func lowDigits() (f, g Register) {
	numbers := base("numbers")
	return copyOf(limb(numbers, columnF)), copyOf(limb(numbers, columnG))
}

func scalarBatches() {
	top := startBatches("runBatchesAMD64")
	again := here("batch")
	f, g := lowDigits()
	t := batchOfSteps(f, g, func() {})
	Comment("f and g")
	t.apply(columnF, top, nil)
	Comment("d and e")
	t.apply(columnD, top, t.multiples(top))
	DECQ(argument(Param("count")))
	JNE(again)
	Store(Load(Param("zeta"), GP64()), ReturnIndex(0))
	RET()
}

// vectorBatches takes two digits or more. The steps are one long chain in the scalar units,
// so the pass of the batch before runs among them, in the vector units.
func vectorBatches() {
	top := startBatches("runBatchesAVX2")
	pass := finishedPass(top)
	f, g := lowDigits()
	again := here("batch")
	t := batchOfSteps(f, g, func() {
		done := newLabel("no_digit")
		CMPQ(pass.at, top)
		JEQ(done)
		pass.next()
		place(done)
	})
	pass.finish(top)
	Comment("The next steps need not wait for the pass.")
	Load(Param("numbers").Base(), pass.at)
	for i, low := range []Register{f, g} {
		high := GP64()
		for j, entry := range t[i] {
			MOVQ(limb(pass.at, columnF+j), RAX)
			IMULQ(entry)
			accumulate(low, high, j == 0)
		}
		shiftOutDigit(low, high)
		ADDQ(dot(t[i], limb(pass.at, columns+columnF), limb(pass.at, columns+columnG)), low)
	}
	pass.start(t, t.multiples(top))
	DECQ(argument(Param("count")))
	JNE(again)
	pass.finish(top)
	Store(Load(Param("zeta"), GP64()), ReturnIndex(0))
	leaveVectors()
}

// batchOfSteps returns the transition in registers. It emits other work after every few steps.
func batchOfSteps(f, g Register, meanwhile func()) (whole transition) {
	frame, zeta := AllocLocal(32), Load(Param("zeta"), GP64())
	t := transition{{frame, frame.Offset(8)}, {frame.Offset(16), frame.Offset(24)}}
	for done := packedSteps; done <= batchSteps; done += packedSteps {
		first, second := packedDivsteps(zeta, pack(f, lowEntry), pack(g, highEntry), meanwhile)
		part := transition{unpack(first), unpack(second)}
		if done < batchSteps {
			f, g = dot(part[0], f, g), dot(part[1], f, g)
			SARQ(Imm(packedSteps), f)
			SARQ(Imm(packedSteps), g)
		}
		for i, row := range part {
			if whole[i] = row; done > packedSteps {
				whole[i] = [2]Op{dot(row, t[0][0], t[1][0]), dot(row, t[0][1], t[1][1])}
			}
		}
		if done < batchSteps {
			for i := range 4 {
				MOVQ(whole[i/2][i%2], t[i/2][i%2])
			}
		}
	}
	MOVQ(zeta, argument(Param("zeta")))
	return whole
}

// dot returns the low word of a row's product with x and y.
func dot(row [2]Op, x, y Op) GPVirtual {
	a, b := copyOf(x), copyOf(y)
	IMULQ(row[0], a)
	IMULQ(row[1], b)
	ADDQ(b, a)
	return a
}

func wordOf(x int64) GPVirtual { return copyOf(U64(uint64(x))) }

func pack(x Register, entry int) GPVirtual {
	word := copyOf(x)
	SHLQ(Imm(64-lowEntry), word)
	SARQ(Imm(64-lowEntry), word)
	SUBQ(wordOf(1<<(entry+packedSteps)), word)
	return word
}

func unpack(word Register) [2]Op {
	low, high := GP64(), wordOf(1<<(lowEntry-1)+1<<(highEntry-1))
	LEAQ(Mem{Base: word, Disp: 1 << (lowEntry - 1)}, low)
	SHLQ(Imm(64-highEntry), low)
	SARQ(Imm(64-highEntry+lowEntry), low)
	ADDQ(word, high)
	SARQ(Imm(highEntry), high)
	return [2]Op{low, high}
}

// packedDivsteps takes three cycles a step: a sum, a choice and a shift. The parity of g is
// read from before the shift, and f has its sign by the time of the sum.
func packedDivsteps(zeta Register, f, g GPVirtual, meanwhile func()) (newF, newG GPVirtual) {
	const unrolled = 2
	twice, left := GP64(), copyOf(U32(packedSteps/unrolled))
	LEAQ(Mem{Base: g, Index: g, Scale: 1}, twice)
	again := here("steps")
	for range unrolled {
		signed, positive, sum := copyOf(f), copyOf(zeta), GP64()
		NEGQ(signed)
		SHRQ(Imm(62), positive) // 3 if δ > 0, and otherwise 0
		CMOVQEQ(f, signed)
		swapped := copyOf(I32(-2))
		SUBQ(zeta, swapped)
		SUBQ(Imm(2), zeta)
		TESTQ(positive, twice)
		CMOVQNE(swapped, zeta)
		CMOVQNE(g, f)
		LEAQ(Mem{Base: g, Index: signed, Scale: 1}, sum)
		TESTB(Imm(2), twice.As8())
		CMOVQNE(sum, g)
		MOVQ(g, twice)
		SARQ(Imm(1), g)
	}
	meanwhile()
	DECQ(left)
	JNE(again)
	return f, g
}

// multiples returns the multiples of the modulus that d and e take.
func (t transition) multiples(top Mem) (multiples []Mem) {
	for _, row := range t {
		at := copyOf(top)
		start, other := copyOf(limb(at, columnD)), copyOf(limb(at, columnE))
		for i, sign := range []Register{start, other} {
			SARQ(Imm(63), sign)
			ANDQ(row[i], sign)
		}
		ADDQ(other, start)
		at = copyOf(argument(Param("numbers").Base()))
		low := dot(row, limb(at, columnD), limb(at, columnE))
		IMULQ(argument(Param("inverse")), low)
		ADDQ(start, low)
		ANDQ(wordOf(1<<batchSteps-1), low)
		SUBQ(low, start)
		multiple := AllocLocal(8)
		MOVQ(start, multiple)
		multiples = append(multiples, multiple)
	}
	return multiples
}

// apply takes the numbers in a column and the next through the transition, in one pass.
func (t transition) apply(column int, top Mem, multiples []Mem) {
	at, mask := base("numbers"), wordOf(1<<batchSteps-1)
	low, high := [2]Register{GP64(), GP64()}, [2]Register{GP64(), GP64()}
	digit := func(lowest bool) {
		for i, row := range t {
			factors := [][2]Op{{limb(at, column), row[0]}, {limb(at, column+1), row[1]}}
			if multiples != nil {
				factors = append(factors, [2]Op{limb(at, columnM), multiples[i]})
			}
			for j, pair := range factors {
				MOVQ(pair[0], RAX)
				IMULQ(pair[1])
				accumulate(low[i], high[i], lowest && j == 0)
			}
			if !lowest {
				MOVQ(low[i], RAX)
				ANDQ(mask, RAX)
				MOVQ(RAX, limb(at, column+i-columns))
			}
			shiftOutDigit(low[i], high[i])
			SARQ(Imm(batchSteps), high[i])
		}
	}
	digit(true)
	test := newLabel("more_digits")
	JMP(test)
	again := hotLoop("digit")
	ADDQ(Imm(8*columns), at)
	digit(false)
	place(test)
	CMPQ(at, top)
	JNE(again)
	MOVQ(low[0], limb(at, column))
	MOVQ(low[1], limb(at, column+1))
}

// accumulate adds the product in DX:AX to a sum, or starts the sum with it.
func accumulate(low, high Register, first bool) {
	if first {
		MOVQ(RAX, low)
		MOVQ(RDX, high)
		return
	}
	ADDQ(RAX, low)
	ADCQ(RDX, high)
}

// shiftOutDigit leaves a sum's carry in low. SHRD is slower.
func shiftOutDigit(low, high Register) {
	SHRQ(Imm(batchSteps), low)
	MOVQ(high, RAX)
	SHLQ(Imm(64-batchSteps), RAX)
	ORQ(RAX, low)
}

// A vectorPass has a digit of f, g, d and e in the four lanes, and multiplies by halves of
// 30 bits. In units of 2^60, the products of low halves add up to [0, 3). The mixed ones are
// within 7 and a little: 2·2 from a top digit, 1 from the row's high halves, and 1 + 2 from
// the modulus. A carry below the top is within 3. AVX2 has no signed shift, so the mixed sum
// gets a bias of 8 and the carry one of 4, which keeps a digit's sum in (0, 3 + 1 + 7).
type vectorPass struct {
	at      Register  // the last digits that were read
	factors [3][2]vec // in halves: for a lane's own number, its partner and the modulus
	carry   vec
}

const (
	halfBits  = batchSteps / 2
	carryBias = 4 << batchSteps
	mixedBias = 8 << batchSteps
)

func inFourLanes(name string, x uint64) Mem { return wordTable(name, x, x, x, x) }

// finishedPass returns a pass that has nothing left to change.
func finishedPass(top Mem) vectorPass {
	p := vectorPass{at: copyOf(top), carry: YMM()}
	VMOVDQU(limb(p.at, 0), p.carry)
	VPADDQ(inFourLanes("carryBias", carryBias), p.carry, p.carry)
	for i := range 6 {
		p.factors[i/2][i%2] = YMM()
		VMOVDQA(p.carry, p.factors[i/2][i%2]) // never used, but avo wants it defined
	}
	return p
}

// start takes the lowest digits, at which the pass points. They come out as 0.
func (p vectorPass) start(t transition, multiples []Mem) {
	for i, pair := range [][2]Op{{t[0][0], t[1][1]}, {t[0][1], t[1][0]}, {multiples[0], multiples[1]}} {
		x := YMM()
		VMOVQ(pair[0], x.AsX())
		VPINSRQ(Imm(1), pair[1], x.AsX(), x.AsX())
		VPERM2I128(Imm([]uint64{0, 0, 8}[i]), x, x, x) // f and g take no multiple
		p.split(x, p.factors[i])
	}
	VMOVDQU(inFourLanes("carryBias", carryBias), p.carry)
	p.digit()
}

// split leaves each half in the low 32 bits of a lane. The high one is signed.
func (vectorPass) split(x vec, halves [2]vec) {
	VPAND(inFourLanes("halfMask", 1<<halfBits-1), x, halves[0])
	VPSRLQ(Imm(halfBits), x, halves[1])
}

// digit updates the carry, and returns a sum whose low bits are the new digits.
func (p vectorPass) digit() vec {
	x := [2]vec{YMM(), YMM()}
	var sums [3]vec
	multiply := func(factor [2]vec) {
		for k := range 4 {
			product := YMM()
			VPMULDQ(factor[k/2], x[k%2], product)
			if sum := &sums[k/2+k%2]; *sum == nil {
				*sum = product
			} else {
				VPADDQ(product, *sum, *sum)
			}
		}
	}
	VMOVDQU(limb(p.at, columnF), x[1])
	p.split(x[1], x)
	multiply(p.factors[0])
	for _, half := range x {
		VPSHUFD(Imm(0x4e), half, half)
	}
	multiply(p.factors[1])
	VPBROADCASTQ(limb(p.at, columnM), x[1])
	p.split(x[1], x)
	multiply(p.factors[2])

	low, mixed, high := sums[0], sums[1], sums[2]
	VPADDQ(inFourLanes("mixedBias", mixedBias), mixed, mixed)
	VPADDQ(inFourLanes("nextBias", carryBias-carryBias>>batchSteps-mixedBias>>halfBits), high, high)
	p.split(mixed, x)
	VPSLLQ(Imm(halfBits), x[0], x[0])
	VPADDQ(x[0], low, low)
	VPADDQ(x[1], high, high)
	VPADDQ(p.carry, low, low)
	VPSRLQ(Imm(batchSteps), low, p.carry)
	VPADDQ(high, p.carry, p.carry)
	return low
}

func (p vectorPass) next() {
	ADDQ(Imm(8*columns), p.at)
	sum := p.digit()
	VPAND(inFourLanes("batchMask", 1<<batchSteps-1), sum, sum)
	VMOVDQU(sum, limb(p.at, -columns))
}

func (p vectorPass) finish(top Mem) {
	test, last := newLabel("more_digits"), YMM()
	JMP(test)
	again := hotLoop("digit")
	p.next()
	place(test)
	CMPQ(p.at, top)
	JNE(again)
	VPSUBQ(inFourLanes("carryBias", carryBias), p.carry, last)
	VMOVDQU(last, limb(p.at, 0))
}
