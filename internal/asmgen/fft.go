package main

import (
	"fmt"
	"math"
	"slices"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"

	"github.com/karat/karat/internal/asmgen/fourier"
)

// The AVX2 engine of internal/core/fft. engine.go there says what each kernel does,
// and package fourier has the arithmetic.

// doubles is a fourier.Lanes. A value is a register or an address.
type doubles struct{}

const doubleLanes, doubleBytes = 4, 32 // of a vector

type complexOp = fourier.Complex[Op]

func (d doubles) load(x Op) Op { return ymm(VMOVUPD, x) }

func (d doubles) inRegister(x Op) Op {
	if IsMem(x) {
		return d.load(x)
	}
	return x
}

// commuting emits an instruction whose one operand in memory may be either.
func (d doubles) commuting(instruction func(...Op), x, y Op) Op {
	if IsMem(x) {
		x, y = y, x
	}
	return ymm(instruction, y, d.inRegister(x))
}

func (d doubles) Add(x, y Op) Op   { return d.commuting(VADDPD, x, y) }
func (d doubles) Times(x, y Op) Op { return d.commuting(VMULPD, x, y) }
func (d doubles) Sub(x, y Op) Op   { return ymm(VSUBPD, y, d.inRegister(x)) }

func (d doubles) AddProduct(z, x, y Op) Op {
	VFMADD231PD(y, x, z)
	return z
}

func (d doubles) SubProduct(z, x, y Op) Op {
	VFNMADD231PD(y, x, z)
	return z
}

// constant returns the address of a vector with x in every lane.
func (d doubles) constant(name string, x float64) Mem {
	return wordTable(name, slices.Repeat([]uint64{math.Float64bits(x)}, doubleLanes)...)
}

// complexAt addresses the i'th complex vector from an address.
func (d doubles) complexAt(at Mem, i int) complexOp {
	return complexOp{Re: at.Offset(2 * i * doubleBytes), Im: at.Offset((2*i + 1) * doubleBytes)}
}

func (d doubles) loadComplex(x complexOp) complexOp {
	return complexOp{Re: d.load(x.Re), Im: d.load(x.Im)}
}

func storeComplex(x, to complexOp) {
	VMOVUPD(x.Re, to.Re)
	VMOVUPD(x.Im, to.Im)
}

func (d doubles) fftKernels() {
	over := fourier.Over[Op]{Lanes: d}
	d.evenPass("forward2", 2, over.Forward2)
	d.evenPass("inverse2", 2, over.Inverse2)
	d.evenPass("forward4", 4, over.Forward4)
	d.evenPass("inverse4", 4, over.Inverse4)
	for _, radix := range []int{3, 5, 7} {
		d.oddPass("forward", radix, fourier.Odd[Op].Forward)
		d.oddPass("inverse", radix, fourier.Odd[Op].Inverse)
	}
	d.leafKernels()
	d.splitDigits()
	d.joinDigits()
}

// endOf returns the address past the slice parameter name.
func endOf(name string) Register {
	return addressOf(Mem{Base: base(name), Index: length(name), Scale: 8})
}

func inBytes(words string) Register {
	r := pointer(words)
	SHLQ(Imm(3), r)
	return r
}

// A twiddleWalk steps through the parameter twiddles, and starts again at its end.
type twiddleWalk struct{ at, start, end Register }

func newTwiddleWalk() twiddleWalk {
	return twiddleWalk{base("twiddles"), base("twiddles"), endOf("twiddles")}
}

func (w twiddleWalk) advance(bytes int) {
	ADDQ(U32(bytes), w.at)
	CMPQ(w.at, w.end)
	CMOVQEQ(w.start, w.at)
}

// A passColumn is a place in each part of a block.
type passColumn struct{ at, stride, three, fifth Register }

func startPass(name string, radix int) (c passColumn, leave func()) {
	TEXT(name, NOSPLIT, "func(a []uint64, stride, span int, twiddles []uint64)")
	leave = roundingToNearest()
	c = passColumn{at: base("a"), stride: inBytes("stride")}
	if radix > 3 {
		c.three = addressOf(Mem{Base: c.stride, Index: c.stride, Scale: 2})
	}
	return c, leave
}

func (c passColumn) part(k int) Mem {
	at := c.at
	if k >= 4 {
		at, k = c.fifth, k-4
	}
	return []Mem{{Base: at}, {Base: at, Index: c.stride, Scale: 1}, {Base: at, Index: c.stride, Scale: 2}, {Base: at, Index: c.three, Scale: 1}}[k]
}

func (d doubles) storeInto(c passColumn) fourier.Sink[Op] {
	return func(k int, x complexOp) { storeComplex(x, d.complexAt(c.part(k), 0)) }
}

// evenPass emits a pass of radix 2 or 4, whose twiddles change with each block.
func (d doubles) evenPass(name string, radix int, formula func(x, twiddles fourier.Source[Op], out fourier.Sink[Op])) {
	c, leave := startPass(name+"AVX2", radix)
	walk, span, end := newTwiddleWalk(), inBytes("span"), endOf("a")
	gap := GP64()
	IMUL3Q(Imm(uint64(radix)), c.stride, gap)
	SUBQ(span, gap)

	block, twiddles := here("block"), make([]complexOp, radix-1)
	for k := range twiddles {
		twiddles[k] = complexOp{Re: ymm(VBROADCASTSD, limb(walk.at, 2*k)), Im: ymm(VBROADCASTSD, limb(walk.at, 2*k+1))}
	}
	walk.advance(16 * len(twiddles))
	last := offsetBy(c.at, span)
	loop := hotLoop("column")
	formula(func(k int) complexOp { return d.loadComplex(d.complexAt(c.part(k), 0)) }, fourier.From(twiddles), d.storeInto(c))
	ADDQ(U32(2*doubleBytes), c.at)
	CMPQ(c.at, last)
	JB(loop)
	ADDQ(gap, c.at)
	CMPQ(c.at, end)
	JB(block)
	leave()
}

// oddPass emits a pass on one block, whose twiddles change with each column.
func (d doubles) oddPass(name string, radix int, formula func(o fourier.Odd[Op], x, twiddles fourier.Source[Op], out fourier.Sink[Op])) {
	roots := make([]complexOp, radix/2)
	for k, root := range fourier.Roots[radix] {
		roots[k] = complexOp{Re: d.constant(fmt.Sprint("cos", k+1, "of", radix), root[0]), Im: d.constant(fmt.Sprint("sin", k+1, "of", radix), root[1])}
	}
	sign := d.constant("sign", math.Copysign(0, -1))
	c, leave := startPass(fmt.Sprint(name, radix, "AVX2"), radix)
	walk, last := newTwiddleWalk(), offsetBy(c.at, inBytes("span"))
	loop := hotLoop("column")
	if radix > 4 {
		c.fifth = addressOf(Mem{Base: c.at, Index: c.stride, Scale: 4})
	}
	odd := fourier.Odd[Op]{
		Lanes: d, Radix: radix, Root: fourier.From(roots), Copy: d.load,
		Negate: func(x Op) Op { return ymm(VXORPD, sign, x) },
	}
	formula(odd, func(k int) complexOp {
		if x := d.complexAt(c.part(k), 0); k > 0 {
			return d.loadComplex(x)
		}
		return d.complexAt(c.part(0), 0)
	}, func(k int) complexOp { return d.complexAt(Mem{Base: walk.at}, k) }, d.storeInto(c))
	walk.advance(2 * (radix - 1) * doubleBytes)
	ADDQ(U32(2*doubleBytes), c.at)
	CMPQ(c.at, last)
	JB(loop)
	leave()
}
