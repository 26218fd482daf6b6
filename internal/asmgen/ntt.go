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
	Forward4(x [4]vec, w, left, right twiddle) [4]vec
	Inverse4(x [4]vec, w, left, right twiddle) [4]vec
	AddMul(x, y vec, w twiddle, subtract bool) vec
}

type nttEngine struct {
	suffix                   string
	vectorBytes, factorBytes int
	newVector                func() vec
	move                     func(...Op)
	enter                    func() (leave func()) // emits the start of a kernel, and later its return
	// over loads the constants of the field at f. forward says which reduction.
	over func(f Register, forward bool) butterflies
}

const factorType = "struct{ value, quotient uint64 }"

func (e nttEngine) load(m Mem) vec {
	v := e.newVector()
	e.move(m, v)
	return v
}

func (e nttEngine) butterflyKernels() {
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
	e.radix4("forward4", true, butterflies.Forward4)
	e.radix4("inverse4", false, butterflies.Inverse4)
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

func (e nttEngine) radix4(name string, forward bool, butterfly func(butterflies, [4]vec, twiddle, twiddle, twiddle) [4]vec) {
	TEXT(name+e.suffix, NOSPLIT, "func(dst, src []uint64, quarter, span int, table []uint64, index int, f *byte)")
	leave := e.enter()
	b := e.over(pointer("f"), forward)
	dst, src, end := base("dst"), base("src"), length("dst")
	LEAQ(Mem{Base: dst, Index: end, Scale: 8}, end)
	quarter, span, threeQuarters, gap := pointer("quarter"), pointer("span"), GP64(), GP64()
	SHLQ(Imm(3), quarter)
	SHLQ(Imm(3), span)
	LEAQ(Mem{Base: quarter, Index: quarter, Scale: 2}, threeQuarters)
	LEAQ(Mem{Base: quarter, Index: threeQuarters, Scale: 1}, gap)
	SUBQ(span, gap)
	table, index := base("table"), pointer("index")
	IMUL3Q(Imm(uint64(e.factorBytes)), index, index)
	twiddleAt := func(scale uint8, disp int) twiddle {
		m := Mem{Base: table, Index: index, Scale: scale, Disp: disp}
		return b.twiddleAt(m, m.Offset(8))
	}
	quarters := func(at Register) [4]Mem {
		return [4]Mem{{Base: at}, {Base: at, Index: quarter, Scale: 1},
			{Base: at, Index: quarter, Scale: 2}, {Base: at, Index: threeQuarters, Scale: 1}}
	}

	block := here("block")
	Comment("The twiddles of block j and of its halves: w[j], w[2j] and w[2j+1].")
	w, left, right := twiddleAt(1, 0), twiddleAt(2, 0), twiddleAt(2, e.factorBytes)
	remaining := copyOf(span)
	step := here("step")
	var x [4]vec
	for i, m := range quarters(src) {
		x[i] = e.load(m)
	}
	x = butterfly(b, x, w, left, right)
	for i, m := range quarters(dst) {
		e.move(x[i], m)
	}
	ADDQ(Imm(uint64(e.vectorBytes)), src)
	ADDQ(Imm(uint64(e.vectorBytes)), dst)
	SUBQ(Imm(uint64(e.vectorBytes)), remaining)
	JNE(step)
	ADDQ(Imm(uint64(e.factorBytes)), index)
	ADDQ(gap, src)
	ADDQ(gap, dst)
	CMPQ(dst, end)
	JCS(block)
	leave()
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
