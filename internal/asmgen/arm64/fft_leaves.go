package main

import (
	"github.com/karat/karat/internal/asmgen/fourier"
	"github.com/karat/karat/internal/asmgen/neon"
)

// A leaf of the FFT stays in 16 registers for its last two passes.

// A wide is a vector of four doubles, in two registers. wideLanes implements fourier.Lanes for it.
type (
	wide       [2]neon.Vector
	wideLanes  struct{ k *floatKernel }
	widePoints = fourier.Complex[wide]
)

func (l wideLanes) Add(x, y wide) wide   { return wide{l.k.Add(x[0], y[0]), l.k.Add(x[1], y[1])} }
func (l wideLanes) Sub(x, y wide) wide   { return wide{l.k.Sub(x[0], y[0]), l.k.Sub(x[1], y[1])} }
func (l wideLanes) Times(x, y wide) wide { return wide{l.k.Times(x[0], y[0]), l.k.Times(x[1], y[1])} }

func (l wideLanes) AddProduct(z, x, y wide) wide {
	return wide{l.k.AddProduct(z[0], x[0], y[0]), l.k.AddProduct(z[1], x[1], y[1])}
}

func (l wideLanes) SubProduct(z, x, y wide) wide {
	return wide{l.k.SubProduct(z[0], x[0], y[0]), l.k.SubProduct(z[1], x[1], y[1])}
}

func (l wideLanes) transpose(x [4]wide) (y [4]wide) {
	for from := range 2 {
		for to := range 2 {
			a, b := x[2*to][from], x[2*to+1][from]
			y[2*from][to], y[2*from+1][to] = l.k.Lows(a, b), l.k.Highs(a, b)
		}
	}
	return y
}

func widen(low, high points) widePoints {
	return widePoints{Re: wide{low.Re, high.Re}, Im: wide{low.Im, high.Im}}
}

func (l wideLanes) from(pointer operand) fourier.Source[wide] {
	return func(k int) widePoints { return widen(l.k.loadPoints(pointer, 2*k), l.k.loadPoints(pointer, 2*k+1)) }
}

func (l wideLanes) into(pointer operand) fourier.Sink[wide] {
	return func(k int, x widePoints) {
		for i := range 2 {
			l.k.storePoints(points{Re: x.Re[i], Im: x.Im[i]}, pointer, 2*k+i)
		}
	}
}

type leaf = fourier.Leaf[wide]

func fftLeaves() {
	fftLeafKernel("forwardLeaves", func(l leaf, x, _ fourier.Source[wide], out fourier.Sink[wide]) { l.Forward(x, out) })
	fftLeafKernel("mulLeaves", leaf.Multiply)
	fftLeafKernel("squareLeaves", func(l leaf, x, _ fourier.Source[wide], out fourier.Sink[wide]) { l.Multiply(x, nil, out) })
}

func fftLeafKernel(name string, step func(l leaf, x, y fourier.Source[wide], out fourier.Sink[wide])) {
	k := newFloatKernel(name+"NEON(x, y, twiddles []uint64)", 72)
	bases, count := k.slices("x, y")
	lanes, walk, inner := wideLanes{k}, k.walkTwiddles(48), k.register()
	top := here("leaf")
	op("ADD", immediate(48), walk.at, inner)
	k.Step(func() {
		step(leaf{
			Over: fourier.Over[wide]{Lanes: lanes},
			Outer: func(i int) widePoints {
				w := k.loadTwiddle(vectorAt(walk.at, i))
				return widen(w, w)
			},
			Inner: lanes.from(inner), Transpose: lanes.transpose,
		}, lanes.from(bases[0]), lanes.from(bases[1]), lanes.into(bases[0]))
	})
	walk.advance(48 + 3*complexBytes)
	for _, base := range bases {
		op("ADD", immediate(4*complexBytes), base)
	}
	op("SUBS", immediate(4*complexBytes/8), count)
	op("BGT", top)
	k.leave()
}
