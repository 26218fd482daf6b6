package main

//go:generate go run . -kernels ntt -out ../../core/ntt/neon_arm64.s

import (
	"strings"

	"github.com/karat/karat/internal/asmgen/butterfly"
	"github.com/karat/karat/internal/asmgen/neon"
)

// The NEON engine of internal/core/ntt. engine.go there says what each kernel does.

func init() {
	kernelSets["ntt"] = func() {
		floatAddendTable()
		nttLinear("forward2", "low, high, x, y", func(b floatButterflies, s []operand, w floatFactor) {
			low, high := b.Forward2(b.Load(s[2]), b.Load(s[3]), w)
			b.Store(low, s[0])
			b.Store(high, s[1])
		})
		nttLinear("inverse2", "x, y", func(b floatButterflies, s []operand, w floatFactor) {
			x, y := b.Inverse2(b.Load(s[0]), b.Load(s[1]), w)
			b.Store(x, s[0])
			b.Store(y, s[1])
		})
		for _, name := range []string{"addMul", "subMul"} {
			nttLinear(name, "dst, x, y", func(b floatButterflies, s []operand, w floatFactor) {
				b.Store(b.AddMul(b.Load(s[1]), b.Load(s[2]), w, name == "subMul"), s[0])
			})
		}
		nttRadix4("forward4", floatButterflies.Forward4)
		nttRadix4("inverse4", floatButterflies.Inverse4)
		nttLeaves()
		nttSplit()
		nttRebuild()
		nttAddUp()
		nttAddUpNarrow()
	}
}

// stepVectors is the number of independent vectors in a step of a loop.
const stepVectors = 4

type floatButterflies struct {
	butterfly.Over[neon.Vector, floatFactor]
	*floatKernel
}

func (f floatField) butterflies() floatButterflies {
	return floatButterflies{butterfly.Over[neon.Vector, floatFactor]{Field: f}, f.floatKernel}
}

// eachVector emits a loop that walks some pointers together. body gets their addresses.
func (k *floatKernel) eachVector(count operand, pointers []operand, body func(addresses []operand)) {
	k.loop(count, 2*stepVectors, pointers, func() {
		for i := range stepVectors {
			var addresses []operand
			for _, p := range pointers {
				addresses = append(addresses, vectorAt(p, i))
			}
			body(addresses)
		}
	})
}

// nttLinear emits a kernel that walks the named slices together, with one factor.
func nttLinear(name, slices string, body func(b floatButterflies, addresses []operand, w floatFactor)) {
	end := 24 * (strings.Count(slices, ",") + 1)
	k := newFloatKernel(name+"NEON("+slices+" []uint64, w factor, f *field)", end+24)
	f := k.fieldAt(k.word(argument("f", end+16)))
	w := f.factor(k.Broadcast(argument("w_value", end)))
	bases, count := k.slices(slices)
	walk := func(w floatFactor) {
		k.eachVector(count, bases, func(addresses []operand) { body(f.butterflies(), addresses, w) })
		k.leave()
	}
	one := newLabel("one")
	op("CMP", k.word(floatBits(1)), k.word(argument("w_value", end)))
	op("BEQ", one)
	walk(w)
	place(one)
	walk(factorOne)
}

func nttRadix4(name string, formula func(b floatButterflies, x [4]neon.Vector, w, left, right floatFactor) [4]neon.Vector) {
	k := newFloatKernel(name+"NEON(dst, src []uint64, quarter, span int, table []uint64, index int, f *field)", 104)
	f := k.fieldAt(k.word(argument("f", 96)))
	bases, count := k.slices("dst, src")
	quarter, span := k.word(argument("quarter", 48)), k.word(argument("span", 56))

	comment("The twiddles of block j are w[j], and w[2j] and w[2j+1] for its halves.")
	whole, halves, index := k.word(argument("table_base", 64)), k.register(), k.word(argument("index", 88))
	op("ADD", index+"<<4", whole, halves)
	op("ADD", index+"<<3", whole)

	// column takes an address in each quarter, of dst and src in turn.
	column := func(addresses []operand, w, left, right floatFactor) {
		var x [4]neon.Vector
		for i := range x {
			x[i] = k.Load(addresses[2*i+1])
		}
		for i, y := range formula(f.butterflies(), x, w, left, right) {
			k.Store(y, addresses[2*i])
		}
	}

	long := newLabel("long")
	op("CMP", immediate(4), quarter)
	op("BNE", long)
	comment("A block of 16 has two vectors in each quarter, so a step takes two blocks.")
	top := here("pair")
	k.Step(func() {
		w := f.factor(k.Load(at(whole, 0)))
		for block := range 2 {
			leftAndRight := f.factor(k.Load(vectorAt(halves, block)))
			for v := range 2 {
				var addresses []operand
				for i := range 8 {
					addresses = append(addresses, vectorAt(bases[i%2], 8*block+i/2*2+v))
				}
				column(addresses, w.lane(block), leftAndRight.lane(0), leftAndRight.lane(1))
			}
		}
	})
	op("ADD", immediate(16), whole)
	op("ADD", immediate(32), halves)
	op("ADD", immediate(256), bases[0])
	op("ADD", immediate(256), bases[1])
	op("SUBS", immediate(32), count)
	op("BGT", top)
	k.leave()

	place(long)
	w, leftAndRight := f.factor(k.LoadLow(at(whole, 0))), f.factor(k.Load(at(halves, 0)))
	pointers, remaining := bases, k.word(span)
	for i := range 6 {
		pointers = append(pointers, k.register())
		op("ADD", quarter+"<<3", pointers[i], pointers[i+2])
	}
	walk := func(w, left floatFactor) {
		k.eachVector(remaining, pointers, func(addresses []operand) { column(addresses, w, left, leftAndRight.lane(1)) })
	}
	general, next := newLabel("general"), newLabel("next")
	op("CBNZ", index, general)
	comment("Block 0 and its left half have the twiddle 1.")
	walk(factorOne, factorOne)
	op("B", next)
	place(general)
	walk(w.lane(0), leftAndRight.lane(0))
	place(next)
	op("ADD", immediate(1), index)
	op("ADD", immediate(8), whole)
	op("ADD", immediate(16), halves)
	for _, base := range bases {
		op("SUB", span+"<<3", base)
		op("ADD", quarter+"<<5", base)
	}
	op("SUBS", quarter+"<<2", count)
	op("BGT", long)
	k.leave()
}
