package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"

	"github.com/karat/karat/internal/asmgen/fourier"
)

// A leaf of the FFT is four complex vectors, which stay in registers for its last two passes.

type leaf = fourier.Leaf[Op]

func (d doubles) leafKernels() {
	d.leafKernel("forwardLeaves", func(l leaf, x, _ fourier.Source[Op], out fourier.Sink[Op]) { l.Forward(x, out) })
	d.leafKernel("mulLeaves", leaf.Multiply)
	d.leafKernel("squareLeaves", func(l leaf, x, _ fourier.Source[Op], out fourier.Sink[Op]) { l.Multiply(x, nil, out) })
}

func (d doubles) leafKernel(name string, step func(l leaf, x, y fourier.Source[Op], out fourier.Sink[Op])) {
	TEXT(name+"AVX2", NOSPLIT, "func(x, y, twiddles []uint64)")
	leave := roundingToNearest()
	x, y, end, walk := base("x"), base("y"), endOf("x"), newTwiddleWalk()
	SUBQ(x, y)
	loop := hotLoop("leaf")
	step(leaf{
		Over: fourier.Over[Op]{Lanes: d},
		Outer: func(k int) complexOp {
			return complexOp{Re: ymm(VBROADCASTSD, limb(walk.at, 2*k)), Im: ymm(VBROADCASTSD, limb(walk.at, 2*k+1))}
		},
		Inner:     func(k int) complexOp { return d.loadComplex(d.complexAt(limb(walk.at, 6), k)) },
		Transpose: d.transpose,
	}, d.quartersAt(Mem{Base: x}), d.quartersAt(Mem{Base: x, Index: y, Scale: 1}), d.intoQuarters(Mem{Base: x}))
	walk.advance(8 * 6 * (1 + doubleLanes))
	ADDQ(U32(8*doubleBytes), x)
	CMPQ(x, end)
	JB(loop)
	leave()
}

// transpose exchanges the index of a vector with that of a lane.
func (doubles) transpose(x [4]Op) (y [4]Op) {
	halves := func(a, b Op) (low, high Op) {
		return ymm(func(o ...Op) { VINSERTF128(o[0], o[1], o[2], o[3]) }, Imm(1), b.(vec).AsX(), a),
			ymm(func(o ...Op) { VPERM2F128(o[0], o[1], o[2], o[3]) }, Imm(0x31), b, a)
	}
	even01, odd01 := ymm(VUNPCKLPD, x[1], x[0]), ymm(VUNPCKHPD, x[1], x[0])
	even23, odd23 := ymm(VUNPCKLPD, x[3], x[2]), ymm(VUNPCKHPD, x[3], x[2])
	y[0], y[2] = halves(even01, even23)
	y[1], y[3] = halves(odd01, odd23)
	return y
}

func (d doubles) quartersAt(x Mem) fourier.Source[Op] {
	return func(k int) complexOp { return d.loadComplex(d.complexAt(x, k)) }
}

func (d doubles) intoQuarters(x Mem) fourier.Sink[Op] {
	return func(k int, v complexOp) { storeComplex(v, d.complexAt(x, k)) }
}
