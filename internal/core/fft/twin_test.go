package fft

import (
	"math"
	"math/big"
	"math/bits"
	"testing"

	"github.com/karat/karat/internal/core/workspace"
	"github.com/karat/karat/internal/tests/limbtest"
)

// The twin is the transform that bound.go describes, one point at a time. The kernels must agree with it bit
// for bit, so that the proof is about them. A conversion to float64 keeps the compiler from fusing a product.

func product(x, w complex128) complex128 {
	return complex(math.FMA(-imag(x), imag(w), float64(real(x)*real(w))), math.FMA(imag(x), real(w), float64(real(x)*imag(w))))
}

func conjugate(x complex128) complex128 { return complex(real(x), -imag(x)) }

// turned returns i^k·x.
func turned(x complex128, k int) complex128 {
	for range k & 3 {
		x = complex(-imag(x), real(x))
	}
	return x
}

func twiddleAt(words []uint64, at, stride int) complex128 {
	return complex(math.Float64frombits(words[at]), math.Float64frombits(words[at+stride]))
}

// A twinPass takes column j of a block, forward or back.
type twinPass struct {
	radix            int
	forward, inverse func(x []complex128, block, j int)
}

func twinRadix2() twinPass {
	w := twiddleAt(radix2Table().words, 0, 1)
	return twinPass{2, func(x []complex128, _, _ int) {
		x[0], x[1] = x[0]+product(x[1], w), x[0]-product(x[1], w)
	}, func(x []complex128, _, _ int) {
		x[0], x[1] = x[0]+x[1], product(conjugate(w), x[0]-x[1])
	}}
}

func twinRadix4(depth int) twinPass {
	words := radix4Twiddles(depth)
	w := func(block, power int) complex128 { return twiddleAt(words, 6*(block%(1<<depth))+2*power-2, 1) }
	return twinPass{4, func(x []complex128, block, _ int) {
		for k := 1; k < 4; k++ {
			x[k] = product(x[k], w(block, k))
		}
		a, b, c, d := x[0]+x[2], x[0]-x[2], x[1]+x[3], turned(x[1]-x[3], 1)
		x[0], x[1], x[2], x[3] = a+c, a-c, b+d, b-d
	}, func(x []complex128, block, _ int) {
		a, b, c, d := x[0]+x[1], x[2]+x[3], x[0]-x[1], turned(x[2]-x[3], 1)
		x[0], x[1], x[2], x[3] = a+b, c-d, a-b, c+d
		for k := 1; k < 4; k++ {
			x[k] = product(conjugate(w(block, k)), x[k])
		}
	}}
}

// twinDFT has constants that are correctly rounded.
func twinDFT(m int) func(x []complex128) {
	var cos, sin []float64
	for _, w := range primitiveRoot(m).powers(m - 1) {
		re, _ := new(big.Float).SetInt(w.re).Float64()
		im, _ := new(big.Float).SetInt(w.im).Float64()
		cos, sin = append(cos, math.Ldexp(re, -exactBits)), append(sin, math.Ldexp(im, -exactBits))
	}
	addScaled := func(z, x complex128, c float64) complex128 {
		return complex(math.FMA(real(x), c, real(z)), math.FMA(imag(x), c, imag(z)))
	}
	return func(x []complex128) {
		y := [8]complex128{x[0]}
		for r := 1; r <= m/2; r++ {
			even, odd := x[0], 0i
			for k := 1; k <= m/2; k++ {
				even, odd = addScaled(even, x[k]+x[m-k], cos[r*k%m]), addScaled(odd, x[k]-x[m-k], sin[r*k%m])
			}
			y[0], y[r], y[m-r] = y[0]+(x[r]+x[m-r]), even+turned(odd, 1), even-turned(odd, 1)
		}
		copy(x, y[:])
	}
}

func twinOdd(m, row int) twinPass {
	words, dft := oddTwiddles(m, row), twinDFT(m)
	w := func(r, j int) complex128 { return twiddleAt(words, 2*lanes*(j/lanes%m*(m-1)+r-1)+j%lanes, lanes) }
	reflected := func(x complex128) complex128 {
		if m == 5 {
			return x
		}
		return conjugate(x)
	}
	return twinPass{m, func(x []complex128, _, j int) {
		for k := range x {
			x[k] = turned(reflected(x[k]), k)
		}
		dft(x)
		for r := 1; r < m; r++ {
			x[r] = product(x[r], w(r, j))
		}
	}, func(x []complex128, _, j int) {
		for r := 1; r < m; r++ {
			x[r] = product(conjugate(w(r, j)), x[r])
		}
		dft(x)
		for k := 1; k <= m/2; k++ {
			x[k], x[m-k] = x[m-k], x[k]
		}
		for k := range x {
			x[k] = reflected(turned(x[k], -k))
		}
	}}
}

// twinConvolve overwrites x and y, and leaves N times their product in x.
func twinConvolve(x, y []complex128) {
	var passes []twinPass
	levels := bits.TrailingZeros(uint(len(x)))
	if m := len(x) >> levels; m > 1 {
		passes = append(passes, twinOdd(m, 1<<levels))
	}
	if levels%2 == 1 {
		passes = append(passes, twinRadix2())
	}
	for depth := levels % 2; depth < levels; depth += 2 {
		passes = append(passes, twinRadix4(depth))
	}
	stride := len(x)
	run := func(step func(x []complex128, block, j int), radix int, a []complex128) {
		column := make([]complex128, radix)
		for i := range len(a) / radix {
			block, j := i/stride, i%stride
			for k := range column {
				column[k] = a[(block*radix+k)*stride+j]
			}
			step(column, block, j)
			for k, value := range column {
				a[(block*radix+k)*stride+j] = value
			}
		}
	}
	for _, p := range passes {
		stride /= p.radix
		run(p.forward, p.radix, x)
		run(p.forward, p.radix, y)
	}
	for i := range x {
		x[i] = product(x[i], y[i])
	}
	for i := len(passes) - 1; i >= 0; i-- {
		run(passes[i].inverse, passes[i].radix, x)
		stride *= passes[i].radix
	}
}

func pointsIn(a []uint64) []complex128 {
	x := make([]complex128, len(a)/2)
	for j := range x {
		x[j] = twiddleAt(a, j+j&^(lanes-1), lanes)
	}
	return x
}

func TestKernelsRoundWhereTheProofSays(t *testing.T) {
	e, source := engineOf(familyHere(t)), limbtest.NewSource(4)
	var w workspace.Stack
	defer w.Close()
	for _, points := range sizesTo(1 << 14) {
		p, tr := Plan{points, widest}, e.takeTransform(points)
		pages := [2]limbtest.Guarded{limbtest.NewGuarded(t, 2*points), limbtest.NewGuarded(t, 2*points)}
		for i, job := range []task{square, multiply, multiplyByPrecomputed} {
			a, b := pages[0].Place(make([]uint64, 2*points), i%2 == 0), pages[1].Place(make([]uint64, 2*points), i%2 == 0)
			tr.load(a, source.Uniform(p.Limbs()), p.width(), &w)
			tr.load(b, source.Uniform(p.Limbs()), p.width(), &w)
			if job == square {
				b = a
			}
			want := pointsIn(a)
			twinConvolve(want, pointsIn(b))
			if job == multiplyByPrecomputed {
				tr.convolve(transformOnly, b, b, tr.stages, 0)
			}
			tr.convolve(job, a, b, tr.stages, 0)
			for j, got := range pointsIn(a) {
				if got != want[j] {
					t.Fatalf("point %d of %d is %v, not %v, in task %d", j, points, got, want[j], job)
				}
			}
		}
	}
}
