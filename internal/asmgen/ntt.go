package main

import (
	"strings"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

// The loops of internal/core/ntt that its two vector engines share. engine.go there
// says what each kernel does, and each engine's file derives its ranges.

// A twiddle is a factor in every lane. Only IFMA has the quotient.
type twiddle struct{ value, quotient vec }

// butterflies is an engine's arithmetic modulo one prime. Its methods return new
// registers, and may overwrite their vector arguments.
type butterflies interface {
	twiddleAt(value, quotient Mem) twiddle
	Forward2(x, y vec, w twiddle) (vec, vec)
	Inverse2(x, y vec, w twiddle) (vec, vec)
	AddMul(x, y vec, w twiddle, subtract bool) vec
}

type nttEngine struct {
	suffix      string
	vectorBytes int
	newVector   func() vec
	move        func(...Op)
	enter       func() (leave func()) // emits the start of a kernel, and later its return
	// over loads the constants of the field at f. forward says which reduction.
	over func(f Register, forward bool) butterflies
}

const factorType = "struct{ value, quotient uint64 }"

func (e nttEngine) load(m Mem) vec {
	v := e.newVector()
	e.move(m, v)
	return v
}

func (e nttEngine) linearKernels() {
	e.linear("forward2", "low, high, x, y", true, func(b butterflies, at func(string) Mem, w twiddle) {
		low, high := b.Forward2(e.load(at("x")), e.load(at("y")), w)
		e.move(low, at("low"))
		e.move(high, at("high"))
	})
	e.linear("inverse2", "x, y", false, func(b butterflies, at func(string) Mem, w twiddle) {
		x, y := b.Inverse2(e.load(at("x")), e.load(at("y")), w)
		e.move(x, at("x"))
		e.move(y, at("y"))
	})
	for _, name := range []string{"addMul", "subMul"} {
		e.linear(name, "dst, x, y", false, func(b butterflies, at func(string) Mem, w twiddle) {
			e.move(b.AddMul(e.load(at("x")), e.load(at("y")), w, name == "subMul"), at("dst"))
		})
	}
}

// linear emits a kernel that walks the named slices together, with one factor.
func (e nttEngine) linear(name, slices string, forward bool, body func(b butterflies, at func(string) Mem, w twiddle)) {
	TEXT(name+e.suffix, NOSPLIT, "func("+slices+" []uint64, w "+factorType+", f *byte)")
	leave := e.enter()
	b := e.over(pointer("f"), forward)
	w := b.twiddleAt(argument(Param("w").Field("value")), argument(Param("w").Field("quotient")))
	eachStep(slices, e.vectorBytes, func(at func(string) Mem) { body(b, at, w) })
	leave()
}

// eachStep emits a loop over the slice parameters in a list such as "x, y", for
// the length of the first, in steps of some bytes.
func eachStep(list string, step int, body func(at func(slice string) Mem)) {
	names := strings.Split(list, ", ")
	bases, offset, end := map[string]Register{}, GP64(), length(names[0])
	for _, name := range names {
		bases[name] = base(name)
	}
	SHLQ(Imm(3), end)
	XORL(offset.As32(), offset.As32())
	loop := hotLoop("step")
	body(func(slice string) Mem { return Mem{Base: bases[slice], Index: offset, Scale: 1} })
	ADDQ(U32(step), offset)
	CMPQ(offset, end)
	JLT(loop)
}

const radix4Signature = "func(dst, src []uint64, quarter, span int, table []uint64, index int, f *byte)"

// A blockWalk has the parameters of a pass of two levels, in bytes. gap is from the end of a block's span to
// the next block.
type blockWalk struct{ dst, src, end, quarter, threeQuarters, span, gap, table, index Register }

func newBlockWalk(factorBytes int) blockWalk {
	w := blockWalk{dst: base("dst"), src: base("src"), end: endOf("dst"), quarter: inBytes("quarter"), span: inBytes("span")}
	w.threeQuarters = addressOf(Mem{Base: w.quarter, Index: w.quarter, Scale: 2})
	w.gap = addressOf(Mem{Base: w.quarter, Index: w.threeQuarters, Scale: 1})
	SUBQ(w.span, w.gap)
	w.table, w.index = base("table"), pointer("index")
	IMUL3Q(Imm(uint64(factorBytes)), w.index, w.index)
	return w
}

// twiddle addresses w[j] for block j, or with a scale of 2 the twiddles of its halves, w[2j] and w[2j+1].
func (w blockWalk) twiddle(scale uint8, bytes int) Mem {
	return Mem{Base: w.table, Index: w.index, Scale: scale, Disp: bytes}
}

func (w blockWalk) quarters(at Register) [4]Mem {
	return [4]Mem{{Base: at}, {Base: at, Index: w.quarter, Scale: 1},
		{Base: at, Index: w.quarter, Scale: 2}, {Base: at, Index: w.threeQuarters, Scale: 1}}
}

// fieldOf returns a new register that points at fields[i].
func fieldOf(i int) Register {
	f := GP64()
	LEAQ(NewDataAddr(Symbol{Name: "·fields"}, 0), f)
	for range i {
		LEAQ(member(f, "field__size"), f)
	}
	return f
}

// eachWidth emits body twice, for coefficients of 64 bits and for narrower ones,
// behind a test of the width at w.
func eachWidth(w Register, leave func(), body func(narrow bool)) {
	narrow := newLabel("narrow")
	CMPQ(member(w, "width_slack"), Imm(0))
	JNE(narrow)
	body(false)
	leave()
	place(narrow)
	body(true)
	leave()
}
