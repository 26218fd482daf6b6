package main

import (
	"fmt"

	"github.com/karat/karat/internal/asmgen/neon"
)

// The FFT's conversion from limbs to digits and back. internal/core/fft/width.go has the method, and the
// constants of each width.

// widthAt addresses some bytes into a field of the width at w.
func widthAt(w operand, field string, bytes int) operand {
	return fmt.Sprintf("(width_%s+%d)(%s)", field, bytes, w)
}

func fftSplit() {
	k := newFloatKernel("splitNEON(a []uint64, limbs *uint64, part int, w *width)", 48)
	bases, count := k.slices("a")
	w, to := k.word(argument("w", 40)), k.word(argument("part", 32))
	bits, from := k.word(widthAt(w, "bits", 0)), [2]operand{k.word(argument("limbs", 24)), k.register()}
	op("ADD", to+"<<3", bases[0], to)
	op("ADD", immediate(4), from[0])
	op("ADD", bits+">>1", from[0], from[1])
	var gather, align [2]neon.Vector
	for i := range from {
		gather[i], align[i] = k.Load(widthAt(w, "gather", 16*i)), k.Load(widthAt(w, "align", 16*i))
	}
	down := k.NegateWords(k.Load(widthAt(w, "halved", 0)))

	top := here("eight_digits")
	for i := range 4 {
		op("STP", pair("ZR", "ZR"), partAt(bases[0], i, 1))
	}
	k.Step(func() {
		for i := range from {
			fields := k.ShiftWords(k.Gather(k.Load(at(from[i], 0)), gather[i]), align[i])
			for j, digits := range k.Widen(k.RoundWords(fields, down)) {
				k.Store(k.ToFloat(digits), partAt(to, 2*i+j, 0))
			}
		}
	})
	for i, p := range []operand{bases[0], to} {
		op("ADD", immediate(2*complexBytes), p)
		op("ADD", bits, from[i])
	}
	op("SUBS", immediate(2*complexBytes/8), count)
	op("BGT", top)
	k.leave()
}

// fftJoin takes an even and an odd group in each register. Their two words wait in place of the even one.
func fftJoin() {
	k := newFloatKernel("joinNEON(a []uint64, low, high *uint64, carries [2]int64, scale float64, w *width) (out [2]int64)", 88)
	bases, count := k.slices("a")
	a, w := bases[0], k.word(argument("w", 64))
	field := func(name string) operand { return k.word(widthAt(w, name, 0)) }
	cut, cutBytes := field("cut"), field("cutBytes")
	rest, bytes := [2]operand{field("evenRest"), field("oddRest")}, [2]operand{field("evenBytes"), field("oddBytes")}
	to := [2]operand{k.word(argument("low", 24)), k.word(argument("high", 32))}
	carries := [2]operand{k.word(argument("carries_0", 40)), k.word(argument("carries_1", 48))}
	lows, highs := [2]operand{k.register(), k.register()}, [2]operand{k.register(), k.register()}
	scale, mask := k.Broadcast(argument("scale", 56)), k.Load(widthAt(w, "mask", 0))
	lowExcess, highExcess := k.Load(widthAt(w, "lowExcess", 0)), k.Load(widthAt(w, "highExcess", 0))
	var up, down [4]neon.Vector
	for i := range up {
		up[i] = k.Load(widthAt(w, "up", 32*i))
	}
	for i := 1; i <= 2; i++ {
		down[i] = k.NegateInt(k.Load(widthAt(w, "down", 32*i)))
	}

	// eachPair visits pairs of groups, by the first two of their eight points.
	eachPair := func(do func(first, part int)) {
		for i := range 4 {
			do(i/2*4, i%2)
		}
	}
	top := here("groups")
	k.Step(func() {
		eachPair(func(first, part int) {
			rounded := func(i int) neon.Vector {
				return k.AddProduct(k.addend(rounderAddend), k.Load(partAt(a, first+i, part)), scale)
			}
			var c [4]neon.Vector
			for i := range 2 {
				even, odd := rounded(i), rounded(2+i)
				c[2*i], c[2*i+1] = k.Lows(even, odd), k.Highs(even, odd)
			}
			low, high := k.SubInt(k.Shift(c[0], up[0]), lowExcess), k.SubInt(k.Shift(c[3], up[3]), highExcess)
			for i := 1; i <= 2; i++ {
				low, high = k.AddInt(low, k.And(k.Shift(c[i], up[i]), mask)), k.AddInt(high, k.Shift(c[i], down[i]))
			}
			k.Store(low, partAt(a, first, part))
			k.Store(high, partAt(a, first+1, part))
		})
	})
	eachPair(func(first, part int) {
		op("LDP", partAt(a, first, part), pair(lows[0], lows[1]))
		op("LDP", partAt(a, first+1, part), pair(highs[0], highs[1]))
		for i := range 2 {
			op("ADD", lows[i], carries[part])
			op("MOVD", carries[part], at(to[part], 0))
			op("ASR", cut, carries[part])
			op("ADD", highs[i], carries[part])
			op("MOVD", carries[part], fmt.Sprintf("(%s)(%s)", to[part], cutBytes))
			op("ASR", rest[i], carries[part])
			op("ADD", bytes[i], to[part])
		}
	})
	op("ADD", immediate(4*complexBytes), a)
	op("SUBS", immediate(4*complexBytes/8), count)
	op("BGT", top)
	op("MOVD", carries[0], argument("out_0", 72))
	op("MOVD", carries[1], argument("out_1", 80))
	k.leave()
}
