package main

import (
	"fmt"
	"math"

	"github.com/karat/karat/internal/asmgen/neon"
)

// The kernels that turn limbs into residues, and back.

// nttSplit converts the two halves of each coefficient apart, by setting the exponents of
// 2^84 and 2^52 above them. Only the high half needs reducing.
func nttSplit() {
	k := newFloatKernel("splitNEON(dst, src []uint64, w *width, f *field)", 64)
	w, f := k.word(argument("w", 48)), k.fieldAt(k.word(argument("f", 56)))
	bases, count := k.slices("dst, src")
	dst, src, bytes := bases[0], bases[1], k.word("width_bits("+w+")")
	lowBias, highBias := k.Broadcast(floatBits(0x1p52)), k.Broadcast(floatBits(0x1p84))
	lowExponent := k.ShiftRight(lowBias, 32)

	// Eight coefficients fill as many bytes as each has bits.
	convert := func(coefficients func(i int) neon.Vector) {
		top := here("step")
		k.Step(func() {
			for i := range 4 {
				c := coefficients(i)
				high := f.Reduce(k.Sub(k.HighHalves(c, highBias), highBias))
				k.Store(k.Add(high, k.Sub(k.LowHalves(c, lowExponent), lowBias)), vectorAt(dst, i))
			}
		})
		op("ADD", bytes, src)
		op("ADD", immediate(64), dst)
		op("SUBS", immediate(8), count)
		op("BGT", top)
		k.leave()
	}

	narrow := newLabel("narrow")
	op("CMP", immediate(64), bytes)
	op("BNE", narrow)
	convert(func(i int) neon.Vector { return k.Load(vectorAt(src, i)) })

	place(narrow)
	var up, down [4]neon.Vector
	mask, minus64 := k.Broadcast("width_mask("+w+")"), k.Broadcast(immediate(-64))
	for i := range up {
		up[i] = k.Load(fmt.Sprintf("(width_lanes+%d)(%s)", 16*i, w))
		down[i] = k.AddInt(up[i], minus64)
	}
	convert(func(i int) neon.Vector {
		var below neon.Vector
		limbs := k.Load(vectorAt(src, i))
		if i == 0 {
			below = k.Lows(limbs, limbs) // lane 0 is shifted out
		} else {
			below = k.Load(at(src, 16*i-8))
		}
		return k.And(k.Or(k.Shift(limbs, up[i]), k.Shift(below, down[i])), mask)
	})
}

// nttRebuild makes one pass for each of Garner's digits, and one for the limbs. A digit sums
// at most three products of 0.58p.
func nttRebuild() {
	k := newFloatKernel("rebuildNEON(r0, r1, r2 []uint64, c *garner)", 80)
	c := k.word(argument("c", 72))
	pass := func(emit func(bases []operand, count operand)) {
		unused := k.unused
		k.Scope(func() { emit(k.slices("r0, r1, r2")) })
		k.unused = unused
	}
	for i, names := range [][]string{{}, {"garner_v0In1"}, {"garner_v0In2", "garner_v1In2"}} {
		comment("v%d, in [0, p)", i)
		pass(func(bases []operand, count operand) {
			field := k.word("$·fields(SB)")
			op("ADD", fmt.Sprintf("$(%d*field__size)", i), field)
			f := k.fieldAt(field)
			scale := f.factor(k.Broadcast(fmt.Sprintf("(garner_scale+%d)(%s)", 16*i, c)))
			var earlier []floatFactor
			for _, name := range names {
				earlier = append(earlier, f.factor(k.Broadcast(name+"("+c+")")))
			}
			k.eachVector(count, bases[:i+1], func(r []operand) {
				v := f.Mul(k.Load(r[i]), scale)
				for j, w := range earlier {
					v = k.Add(v, f.Mul(k.Load(r[j]), w))
				}
				k.Store(f.canonical(v), r[i])
			})
		})
	}
	comment("The limbs of v0 + v1·p0 + v2·p0·p1, by way of radix 2^52.")
	pass(k.digitsToLimbs)
	k.leave()
}

// digitsToLimbs adds 2^104 to each product, which leaves its nearest multiple of 2^52 in
// the mantissa, to be read as an integer. FMA gives the rest, which is within ±2^51. The
// exponents lie above a digit's 52 bits, so they all end in the top digit.
func (k *floatKernel) digitsToLimbs(bases []operand, count operand) {
	constant := func(name string) neon.Vector { return k.ToFloat(k.Broadcast("$const_" + name)) }
	p0, p01Low, p01High := constant("prime0"), constant("primes01Low"), constant("primes01High")
	bias, biasBits := k.Load(vectorAt(k.addends, digitAddend)), int64(math.Float64bits(floatAddends[digitAddend]))
	lessExponents := k.Broadcast(fmt.Sprintf("$%#x", uint64(-biasBits-(2*biasBits)>>52)))
	halves := func(v, factor neon.Vector) (high, low neon.Vector) {
		high = k.AddProduct(k.addend(digitAddend), v, factor)
		return high, k.AddProduct(k.Sub(bias, high), v, factor)
	}
	k.eachVector(count, bases, func(r []operand) {
		v2 := k.Load(r[2])
		high1, low1 := halves(k.Load(r[1]), p0)
		high2, low2 := halves(v2, p01Low)
		high3, low3 := halves(v2, p01High)
		e0 := k.ToInt(k.Add(k.Add(k.Load(r[0]), low1), low2))
		e1 := k.AddShifted(k.AddInt(k.AddInt(high1, high2), k.ToInt(low3)), e0, 52)
		e2 := k.AddShifted(k.AddInt(high3, lessExponents), e1, 52)
		k.Store(k.Insert(e0, e1, 52), r[0])
		k.Store(k.Insert(k.ShiftRight(e1, 12), e2, 40), r[1])
		k.Store(k.ShiftRight(e2, 24), r[2])
	})
}

// nttAddUp takes eight coefficients a step, in two chains of carries. Only the second waits
// for the spill of the step before.
func nttAddUp() {
	const n = 8
	text("addUpWhole(z, c0, c1, c2 []uint64) (low, high uint64)", 0, 112)
	k := &floatKernel{unused: free}
	bases, count := k.slices("z, c0, c1, c2")
	low, high := k.word("ZR"), k.word("ZR")
	sum, term := k.unused[:n+2], k.unused[n+2:][:n]
	load := func(registers []operand, base operand) {
		for i := 0; i < n; i += 2 {
			op("LDP", at(base, 8*i), pair(registers[i], registers[i+1]))
		}
	}
	top := here("step")
	load(sum, bases[1])
	load(term, bases[2])
	op("ADDS", term[0], sum[1])
	for i := 2; i < n; i++ {
		op("ADCS", term[i-1], sum[i])
	}
	op("ADCS", "ZR", term[n-1], sum[n])
	op("ADC", "ZR", "ZR", sum[n+1])
	load(term, bases[3])
	op("ADDS", low, sum[0])
	op("ADCS", high, sum[1])
	for i := 2; i < n; i++ {
		op("ADCS", term[i-2], sum[i])
	}
	op("ADCS", term[n-2], sum[n], low)
	op("ADC", term[n-1], sum[n+1], high)
	for i := 0; i < n; i += 2 {
		op("STP", pair(sum[i], sum[i+1]), at(bases[0], 8*i))
	}
	for _, base := range bases {
		op("ADD", immediate(8*n), base)
	}
	op("SUB", immediate(n), count)
	op("CBNZ", count, top)
	op("MOVD", low, argument("low", 96))
	op("MOVD", high, argument("high", 104))
	op("RET")
}

// nttAddUpNarrow has a loop for each slack, so that its shifts are constants. A step takes
// eight coefficients, whose digits fill 64 − slack bytes.
func nttAddUpNarrow() {
	const n, mostSlack = 8, 8
	text("addUpNarrow(z, c0, c1, c2 []uint64, slack uint64) (low, high uint64)", 0, 120)
	k := &floatKernel{unused: free}
	bases, _ := k.slices("z, c0, c1, c2")
	z, count, slack := bases[0], k.word(argument("c0_len", 32)), k.word(argument("slack", 96))
	low, high, before, limb := k.word("ZR"), k.word("ZR"), k.register(), k.register()
	terms := [2][]operand{k.unused[:3], k.unused[3:6]}
	done := newLabel("done")
	for s := 1; s <= mostSlack; s++ {
		other := newLabel("other")
		op("CMP", immediate(s), slack)
		op("BNE", other)
		top := here("step")
		for j := range n {
			if j%2 == 0 {
				for i, base := range bases[1:] {
					op("LDP", at(base, 8*j), pair(terms[0][i], terms[1][i]))
				}
			}
			c := terms[j%2]
			op("ADDS", low, c[0])
			op("ADCS", high, c[1])
			op("ADC", "ZR", c[2])
			op("EXTR", immediate(64-s), c[0], c[1], low)
			op("EXTR", immediate(64-s), c[1], c[2], high)
			// The digit is c[0] but for its top s bits. A limb takes only j·s ≤ 64 − s of it.
			if j > 0 {
				op("EXTR", immediate(j*s), before, c[0], limb)
				op("MOVD", limb, at(z, 8*(j-1)))
			}
			if j < n-1 {
				op("LSL", immediate(s), c[0], before)
			} else { // the last eight bytes overlap the limb before
				op("EXTR", immediate(64-s), before, c[0], limb)
				op("MOVD", limb, at(z, 56-s))
			}
		}
		op("ADD", immediate(64-s), z)
		for _, base := range bases[1:] {
			op("ADD", immediate(8*n), base)
		}
		op("SUB", immediate(n), count)
		op("CBNZ", count, top)
		op("B", done)
		place(other)
	}
	place(done)
	op("MOVD", low, argument("low", 104))
	op("MOVD", high, argument("high", 112))
	op("RET")
}
