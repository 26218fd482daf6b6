package main

//go:generate go run . -kernels fft -out ../../core/fft/neon_arm64.s

import (
	"fmt"

	"github.com/karat/karat/internal/asmgen/fourier"
	"github.com/karat/karat/internal/asmgen/neon"
)

// The NEON engine of internal/core/fft. engine.go there says what each kernel does, and package
// fourier has the arithmetic. A vector of that engine is two registers, and a pass takes them apart.

func init() {
	kernelSets["fft"] = func() {
		floatAddendTable()
		fftEvenPass("forward", 2, fourier.Over[neon.Vector].Forward2)
		fftEvenPass("inverse", 2, fourier.Over[neon.Vector].Inverse2)
		fftEvenPass("forward", 4, fourier.Over[neon.Vector].Forward4)
		fftEvenPass("inverse", 4, fourier.Over[neon.Vector].Inverse4)
		for _, radix := range []int{3, 5, 7} {
			fftOddPass("forward", radix, fourier.Odd[neon.Vector].Forward)
			fftOddPass("inverse", radix, fourier.Odd[neon.Vector].Inverse)
		}
		fftLeaves()
		fftSplit()
		fftJoin()
	}
}

type (
	points      = fourier.Complex[neon.Vector]
	pointSource = fourier.Source[neon.Vector]
	pointSink   = fourier.Sink[neon.Vector]
)

// complexBytes is a vector of real parts and one of imaginary parts.
const complexBytes = 64

// partAt addresses the real (0) or imaginary (1) parts of the i'th two points from a pointer.
func partAt(pointer operand, i, part int) operand { return vectorAt(pointer, i/2*4+2*part+i%2) }

func (k *floatKernel) loadPoints(pointer operand, i int) points {
	return points{Re: k.Load(partAt(pointer, i, 0)), Im: k.Load(partAt(pointer, i, 1))}
}

func (k *floatKernel) storePoints(x points, pointer operand, i int) {
	k.Store(x.Re, partAt(pointer, i, 0))
	k.Store(x.Im, partAt(pointer, i, 1))
}

// loadTwiddle loads one complex number, to stand in every lane.
func (k *floatKernel) loadTwiddle(address operand) points {
	w := k.Load(address)
	return points{Re: w.Lane(0), Im: w.Lane(1)}
}

// A twiddleWalk steps through the parameter twiddles, and starts again at its end.
type twiddleWalk struct{ at, start, end operand }

func (k *floatKernel) walkTwiddles(offset int) twiddleWalk {
	start := k.word(argument("twiddles_base", offset))
	w := twiddleWalk{k.word(start), start, k.word(argument("twiddles_len", offset+8))}
	op("ADD", w.end+"<<3", start, w.end)
	return w
}

func (w twiddleWalk) advance(bytes int) {
	op("ADD", immediate(bytes), w.at)
	op("CMP", w.end, w.at)
	op("CSEL", "EQ", w.start, w.at, w.at)
}

// An fftPass has a pointer to each part of a block.
type fftPass struct {
	*floatKernel
	parts                []operand
	length, stride, span operand
	twiddles             twiddleWalk
}

func newFFTPass(name string, radix int) fftPass {
	k := newFloatKernel(fmt.Sprint(name, radix, "NEON(a []uint64, stride, span int, twiddles []uint64)"), 64)
	parts, length := k.slices("a")
	p := fftPass{k, parts, length, k.word(argument("stride", 24)), k.word(argument("span", 32)), k.walkTwiddles(40)}
	for i := 1; i < radix; i++ {
		p.parts = append(p.parts, k.register())
		op("ADD", p.stride+"<<3", p.parts[i-1], p.parts[i])
	}
	return p
}

// column returns the functions that load and store the i'th two points of each part.
func (p fftPass) column(i int) (pointSource, pointSink) {
	return func(k int) points { return p.loadPoints(p.parts[k], i) }, func(k int, x points) { p.storePoints(x, p.parts[k], i) }
}

// fftEvenPass emits a pass of radix 2 or 4, whose twiddles change with each block.
func fftEvenPass(name string, radix int, formula func(o fourier.Over[neon.Vector], x, twiddles pointSource, out pointSink)) {
	const columns = 4
	p := newFFTPass(name, radix)
	block, gap, remaining := p.word(immediate(radix)), p.register(), p.register()
	op("MUL", p.stride, block)
	op("SUB", p.span, block, gap)

	top, twiddles := here("block"), make([]points, radix-1)
	for k := range twiddles {
		twiddles[k] = p.loadTwiddle(vectorAt(p.twiddles.at, k))
	}
	p.twiddles.advance(16 * len(twiddles))
	op("MOVD", p.span, remaining)
	p.loop(remaining, 4*columns, p.parts, func() {
		for i := range columns {
			in, out := p.column(i)
			formula(fourier.Over[neon.Vector]{Lanes: p.Assembler}, in, fourier.From(twiddles), out)
		}
	})
	for _, part := range p.parts {
		op("ADD", gap+"<<3", part)
	}
	op("SUBS", block, p.length)
	op("BGT", top)
	p.leave()
}

// fftOddPass emits a pass on one block, whose twiddles change with each column.
func fftOddPass(name string, radix int, formula func(o fourier.Odd[neon.Vector], x, twiddles pointSource, out pointSink)) {
	p := newFFTPass(name, radix)
	var roots []points
	for _, root := range fourier.Roots[radix] {
		roots = append(roots, points{Re: p.Broadcast(floatBits(root[0])), Im: p.Broadcast(floatBits(root[1]))})
	}
	odd := fourier.Odd[neon.Vector]{
		Lanes: p.Assembler, Radix: radix, Root: fourier.From(roots), Negate: p.Negate,
		Copy: func(x neon.Vector) neon.Vector { return p.Or(x, x) },
	}
	top := here("column")
	p.Step(func() {
		for i := range 2 {
			in, out := p.column(i)
			formula(odd, in, func(k int) points { return p.loadPoints(p.twiddles.at, 2*k+i) }, out)
		}
	})
	p.twiddles.advance((radix - 1) * complexBytes)
	for _, part := range p.parts {
		op("ADD", immediate(complexBytes), part)
	}
	op("SUBS", immediate(complexBytes/8), p.span)
	op("BGT", top)
	p.leave()
}
