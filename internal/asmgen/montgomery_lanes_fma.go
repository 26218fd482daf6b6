package main

import (
	"math"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

// Four of Montgomery's products at once, one to a lane, in double precision. Two FMAs split a
// product of digits exactly, as in Dekker's product and in Emmart, Zheng and Weems.
//
// A digit is a double in [0, D), for D = 2^47. Eleven make a block, which is just over 512 bits.
// A tile is the product of two blocks. It is summed in doubles, and added to t, whose places
// are integers.
//
// In a tile, a place has at most 11 products below D², if a doubled one counts as two. Its high
// sum starts at 40D² and stays below 52D², within [2^99, 2^100) = [32D², 64D²), where the ulp is
// D. So each FMA into it leaves a remainder of at most D/2, and the low sum of those is within
// ±5.5D. A low sum plus 1/D of the high sum below is in (34D, 58D), within [2^52, 2^53): it is
// exact, and its bits are those of 40D plus the value of the place, which is within ±2^52.
//
// For up to 2^6 blocks a place of t is in at most 2^8 tiles, and so is within ±2^60. AVX2 cannot
// shift a negative number, so a place with its carry is offset by the bits of 40D, which are a
// multiple of D in (2^62, 2^63).
//
// The time does not depend on the values. Every double is an integer below 2^100, or 1/D, so none is
// subnormal, infinite or NaN. Branches and addresses depend on the count of blocks alone.
//
// proof_amd64_test.go in internal/core/montgomery has Gappa prove the bounds on doubles, here and in
// montgomery_pair_fma.go, from the generated assembly.
const (
	fmaDigitBits  = 47
	fmaRadix      = 1 << fmaDigitBits
	fmaBlock      = 11
	fmaBlockBytes = 32 * fmaBlock
	fmaBias       = 40 * fmaRadix

	// fmaChains places are summed together, to cover the latency of an FMA.
	fmaChains = 4
)

var (
	placeOffset = math.Float64bits(fmaBias)
	carryOffset = placeOffset >> fmaDigitBits
)

func emptyHighs() Mem             { return fourOf("emptyHigh", math.Float64bits(fmaBias*fmaRadix)) }
func emptyHigh() vec              { return ymm(VMOVUPD, emptyHighs()) }
func overRadix() Mem              { return fourOf("overRadix", math.Float64bits(1.0/fmaRadix)) }
func placeOffsets() Mem           { return fourOf("placeOffset", placeOffset) }
func carryOffsets() Mem           { return fourOf("carryOffset", carryOffset) }
func quad(at Register, i int) Mem { return Mem{Base: at, Disp: 32 * i} }

// A floatSum is one place of a tile. low is nil until it has a term.
type floatSum struct{ high, low vec }

func (s *floatSum) add(x, y vec) {
	high := ymm(VMOVAPD, x)
	VFMADD213PD(s.high, y, high)
	remainder := ymm(VSUBPD, high, s.high)
	VFMADD231PD(x, y, remainder)
	if s.high = high; s.low == nil {
		s.low = remainder
	} else {
		VADDPD(remainder, s.low, s.low)
	}
}

// value returns 40D plus the place, given the high sum of the place below.
func (s *floatSum) value(below vec) vec {
	if s.low == nil {
		return ymm(VMULPD, overRadix(), below)
	}
	VFMADD231PD(overRadix(), below, s.low)
	return s.low
}

// A tile is the product of the blocks at x and y. It is a square if they are one register.
type tile struct{ x, y Register }

// sum hands over the places in [from, to) in order. below is the high sum of the one before.
func (t tile) sum(from, to int, below vec, take func(place int, value, high vec)) {
	for groups := (to - from + fmaChains - 1) / fmaChains; groups > 0; groups-- {
		sums := make([]floatSum, (to-from)/groups)
		empty := emptyHigh()
		for i := range sums {
			sums[i].high = empty
		}
		var digits [fmaBlock]vec
		for j := range fmaBlock {
			t.row(j, from, sums, digits[:])
		}
		for i, s := range sums {
			take(from+i, s.value(below), s.high)
			below = s.high
		}
		from += len(sums)
	}
}

// row adds the products of y[j] to the sums of the places that start at from. It keeps the
// digits of x for the next rows, since loads would be the bottleneck.
func (t tile) row(j, from int, sums []floatSum, digits []vec) {
	square, first, last := t.x == t.y, max(from-j, 0), min(from+len(sums)-j, fmaBlock)-1
	if square {
		first = max(first, j)
	}
	if first > last {
		return
	}
	factor := ymm(VMOVUPD, quad(t.y, j))
	for i := first; i <= last; i++ {
		if square && i == max(first, j+1) {
			VADDPD(factor, factor, factor)
		}
		if digits[i] == nil {
			digits[i] = ymm(VMOVUPD, quad(t.x, i))
		}
		sums[i+j-from].add(digits[i], factor)
	}
}

// addPlace adds to a place of t the value of a floatSum.
func addPlace(to Mem, value vec) {
	VPSUBQ(placeOffsets(), value, value)
	VMOVUPD(ymm(VPADDQ, to, value), to)
}

// A carryChain turns places into digits. Its carry has carryOffset, and so an empty place holds
// the rest of placeOffset.
type carryChain struct{ carry vec }

func newCarryChain() carryChain { return carryChain{ymm(VMOVUPD, carryOffsets())} }

func (c carryChain) settle(place Op, digit Mem) {
	sum := ymm(VPADDQ, place, c.carry)
	VPSRLQ(Imm(fmaDigitBits), sum, c.carry)
	VPAND(fourOf("fmaDigitMask", fmaRadix-1), sum, sum)
	VPOR(twoTo52(), sum, sum)
	VMOVUPD(ymm(VSUBPD, twoTo52(), sum), digit)
}

// eachBlock emits a loop that takes at up to end, which may be no further, and others in step.
func eachBlock(at, end Register, body func(), others ...Register) {
	done := newLabel("blocks_done")
	CMPQ(at, end)
	JCC(done)
	loop := here("block")
	body()
	for _, r := range append(others, at) {
		ADDQ(U32(fmaBlockBytes), r)
	}
	CMPQ(at, end)
	JCS(loop)
	place(done)
}

func nextBlock(at Register) Register { return addressOf(quad(at, fmaBlock)) }

// strips is a subroutine that adds to t the block y times the blocks from x up to end. With a
// copy for each caller, a square would overflow the cache of decoded instructions.
type strips struct {
	t, x, end, y, caller Register
	entry                LabelRef
	returns              []LabelRef
}

func (s *strips) call(t, x, y Register) {
	MOVQ(t, s.t)
	MOVQ(x, s.x)
	MOVQ(y, s.y)
	MOVQ(U32(len(s.returns)), s.caller)
	JMP(s.entry)
	s.returns = append(s.returns, here("strip_added"))
}

func (s *strips) emit() {
	place(s.entry)
	eachBlock(s.x, s.end, func() {
		tile{s.x, s.y}.sum(0, 2*fmaBlock, emptyHigh(), func(i int, value, _ vec) { addPlace(quad(s.t, i), value) })
	}, s.t)
	branchOn(s.caller, 0, len(s.returns)-1, func(i int) { JMP(s.returns[i]) })
}

// A fmaProduct has the registers that the phases share. at and last bound the loop around strips.
type fmaProduct struct {
	strips             *strips
	bytes, t, at, last Register
}

func lanesFMA() {
	TEXT("mulLanesFMA", NOSPLIT, "func(z, x, y, m, inverse, t *uint64, words int)")
	leave := roundingToNearest()
	s := &strips{t: GP64(), x: GP64(), end: GP64(), y: GP64(), caller: GP64(), entry: newLabel("strip")}
	p := fmaProduct{s, pointer("words"), GP64(), GP64(), GP64()}
	SHLQ(Imm(3), p.bytes)
	square, reduce := newLabel("square"), newLabel("reduce")
	Load(Param("y"), p.at)
	MOVQ(offsetBy(p.at, p.bytes), p.last)
	MOVQ(offsetBy(pointer("x"), p.bytes), s.end)
	CMPQ(s.end, p.last)
	JEQ(square)
	p.fill(placeOffset-carryOffset, "emptyPlace")
	eachBlock(p.at, p.last, func() { s.call(p.t, pointer("x"), p.at) }, p.t)
	JMP(reduce)
	place(square)
	p.square()
	place(reduce)
	p.reduce()
	leave()
	s.emit()

	pairFMA()
	avx2Lookup.emitForLanes()
}

// fill sets every place of t to a constant, and points at the first.
func (p fmaProduct) fill(value uint64, name string) {
	at, v := copyOf(Load(Param("t"), p.t)), ymm(VMOVUPD, fourOf(name, value))
	eachBlock(at, addressOf(Mem{Base: at, Index: p.bytes, Scale: 2}), func() {
		for i := range fmaBlock {
			VMOVUPD(v, quad(at, i))
		}
	})
}

// square sums the tiles of different blocks, and doubles them as it adds the squares of blocks.
func (p fmaProduct) square() {
	p.fill((placeOffset-carryOffset)/2, "halfEmptyPlace") // both are even
	eachBlock(p.at, p.last, func() {
		p.strips.call(nextBlock(p.t), nextBlock(p.at), p.at)
		Comment("No later strip reaches these two blocks.")
		tile{p.at, p.at}.sum(0, 2*fmaBlock, emptyHigh(), func(i int, value, _ vec) {
			addPlace(quad(p.t, i), ymm(VPADDQ, quad(p.t, i), value))
		})
	}, p.t, p.t)
}

// reduce emits z = t/R. It finds a block of q at a time, by half a tile with a block of the inverse, since one
// digit at a time would be bound by latency. That block is kept in z.
func (p fmaProduct) reduce() {
	t := Load(Param("t"), p.t)
	MOVQ(offsetBy(t, p.bytes), p.last)
	MOVQ(offsetBy(pointer("m"), p.bytes), p.strips.end)
	eachBlock(t, p.last, func() {
		Comment("The lowest block of t becomes digits.")
		low := newCarryChain()
		for i := range fmaBlock {
			low.settle(quad(t, i), quad(t, i))
		}
		VPSUBQ(carryOffsets(), low.carry, low.carry)
		VMOVUPD(ymm(VPADDQ, quad(t, fmaBlock), low.carry), quad(t, fmaBlock))

		Comment("q = t·inverse, modulo a block.")
		m, q, chain := pointer("m"), pointer("z"), newCarryChain()
		tile{pointer("inverse"), t}.sum(0, fmaBlock, emptyHigh(), func(i int, value, _ vec) {
			chain.settle(ymm(VPSUBQ, carryOffsets(), value), quad(q, i))
		})

		Comment("t += q·m, above the block that this clears.")
		addUpperHalf(t, m, q)
		p.strips.call(nextBlock(t), nextBlock(m), q)
	})
	z, high := pointer("z"), newCarryChain()
	eachBlock(z, offsetBy(z, p.bytes), func() {
		for i := range fmaBlock {
			high.settle(quad(t, i), quad(z, i))
		}
	}, t)
}

// addUpperHalf adds the tile m·q to t, whose lowest block is digits that it clears.
//
// Only the carry from that block is needed. With all that is below it, the block's top place is
// a multiple of D. To leave out the lower digits of t, the low sum of the next place down and
// all under that moves it by less than 1 + 5 + 10, and so adding it to its own high sum rounds
// it to that multiple.
func addUpperHalf(t, m, q Register) {
	const top = fmaBlock - 1
	below := emptyHigh()
	for j := range top {
		VFMADD231PD(quad(m, top-1-j), ymm(VMOVUPD, quad(q, j)), below)
	}
	tile{m, q}.sum(top, 2*fmaBlock, below, func(i int, value, high vec) {
		if i > top {
			addPlace(quad(t, i), value)
			return
		}
		VSUBPD(placeOffsets(), value, value)
		VADDPD(quad(t, top), value, value)
		VADDPD(value, high, high)
	})
}
