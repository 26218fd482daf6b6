package fft

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/karat/karat/internal/tests/floatmode"
	"github.com/karat/karat/internal/tests/limbtest"
)

func TestEachKernelIgnoresTheFloatingPointState(t *testing.T) {
	e, source := engineOf(familyHere(t)), limbtest.NewSource(9)
	for _, odd := range []int{1, 3, 5, 7} {
		p := Plan{odd * 2 * runPoints, narrowest} // rows of 2^7 points have a pass of radix 2, and one of radix 4
		tr, x, y := e.takeTransform(p.points), make([]uint64, 2*p.points), make([]uint64, 2*p.points)
		for i := range x {
			x[i], y[i] = math.Float64bits((source.Float64()-0.5)*0x1p20), math.Float64bits(source.Float64())
		}
		check := func(kernel string, run func(a []uint64)) {
			floatmode.RequireIndependent(t, kernel, func() []uint64 {
				a := slices.Clone(x)
				run(a)
				return a
			})
		}
		for _, s := range tr.stages {
			check(fmt.Sprint("forward", s.radix), func(a []uint64) { e.forward[s.radix](a, s.stride, s.stride, s.words) })
			check(fmt.Sprint("inverse", s.radix), func(a []uint64) { e.inverse[s.radix](a, s.stride, s.stride, s.words) })
		}
		check("forwardLeaves", func(a []uint64) { e.forwardLeaves(a, a, tr.leaves.words) })
		check("mulLeaves", func(a []uint64) { e.mulLeaves(a, y, tr.leaves.words) })
		check("squareLeaves", func(a []uint64) { e.squareLeaves(a, a, tr.leaves.words) })

		limbs, scale := source.Hard(1+p.Limbs()+margin), 1/float64(p.points)
		check("split", func(a []uint64) {
			e.split(a, &limbs[0], 0, p.width())
			for i, word := range a { // split rounds nothing, so it sets no mode, and a digit may be −0
				a[i] = uint64(int64(math.Float64frombits(word)))
			}
		})
		floatmode.RequireIndependent(t, "join", func() []uint64 {
			low, high := make([]uint64, p.Limbs()/2+margin), make([]uint64, p.Limbs()/2+margin)
			carries := e.join(slices.Clone(x), &low[0], &high[0], [2]int64{}, scale, p.width())
			return append(slices.Concat(low, high), uint64(carries[0]), uint64(carries[1]))
		})
	}
}
