package karat

import (
	"math/big"
	"slices"
	"testing"

	"github.com/karat/karat/internal/tests/limbtest"
	"github.com/karat/karat/internal/tests/rig"
)

// A linearKernel has every kernel's arguments: vectors x and y, limbs a and b.
type linearKernel func(z, x, y []uint64, a, b uint64) uint64

type linearCase struct {
	name         string
	kernel, twin linearKernel
	// exact returns the whole result. The limb that the kernel returns is its
	// quotient by B^n, in magnitude, or for a right shift its lowest limb.
	exact func(z, x, y, a, b *big.Int) *big.Int
}

func ofVectors(f func(z, x, y []uint64) uint64) linearKernel {
	return func(z, x, y []uint64, _, _ uint64) uint64 { return f(z, x, y) }
}

func ofLimb(f func(z, x []uint64, y uint64) uint64) linearKernel {
	return func(z, x, _ []uint64, a, _ uint64) uint64 { return f(z, x, a) }
}

func ofLimbs(f func(z, x []uint64, y, r uint64) uint64) linearKernel {
	return func(z, x, _ []uint64, a, b uint64) uint64 { return f(z, x, a, b) }
}

func ofShift(f func(z, x []uint64, s uint) uint64) linearKernel {
	return func(z, x, _ []uint64, a, _ uint64) uint64 { return f(z, x, shiftFrom(a)) }
}

func shiftFrom(a uint64) uint { return uint(1 + a%63) }

var linearCases = []linearCase{
	{"addVV", ofVectors(addVV), ofVectors(addVVGeneric),
		func(z, x, y, _, _ *big.Int) *big.Int { return z.Add(x, y) }},
	{"subVV", ofVectors(subVV), ofVectors(subVVGeneric),
		func(z, x, y, _, _ *big.Int) *big.Int { return z.Sub(x, y) }},
	{"mulAddVWW", ofLimbs(mulAddVWW), ofLimbs(mulAddVWWGeneric),
		func(z, x, _, a, b *big.Int) *big.Int { return z.Add(z.Mul(x, a), b) }},
	{"addMulVVW", ofLimb(addMulVVW), ofLimb(addMulVVWGeneric),
		func(z, x, _, a, _ *big.Int) *big.Int { return z.Add(z, x.Mul(x, a)) }},
	{"subMulVVW", ofLimb(subMulVVW), ofLimb(subMulVVWGeneric),
		func(z, x, _, a, _ *big.Int) *big.Int { return z.Sub(z, x.Mul(x, a)) }},
	{"lshVU", ofShift(lshVU), ofShift(lshVUGeneric),
		func(z, x, _, a, _ *big.Int) *big.Int { return z.Lsh(x, shiftFrom(a.Uint64())) }},
	{"rshVU", ofShift(rshVU), ofShift(rshVUGeneric),
		func(z, x, _, a, _ *big.Int) *big.Int { return z.Lsh(x, 64-shiftFrom(a.Uint64())) }},
}

func TestLinearTwinsAgainstBig(t *testing.T) {
	source := limbtest.NewSource(1)
	for _, c := range linearCases {
		for round := range 400 {
			n := round % 13
			z, x, y, ab := source.Hard(n), source.Hard(n), source.Hard(n), source.Hard(3)
			exact := c.exact(limbtest.Big(z), limbtest.Big(x), limbtest.Big(y), limbtest.Big(ab[:1]), limbtest.Big(ab[1:2]))
			high, low := new(big.Int).DivMod(exact, limbtest.PowerOfTwo(uint(64*n)), new(big.Int))
			want := append(limbtest.Limbs(low, n), limbtest.Limbs(high, 1)...)

			out := []uint64{c.twin(z, x, y, ab[0], ab[1])}
			got := slices.Concat(z, out)
			if c.name == "rshVU" {
				got = slices.Concat(out, z)
			}
			limbtest.RequireEqual(t, want, got, c.name, n)
		}
	}
}

func TestLinearKernelsAgainstTwins(t *testing.T) {
	lengths := rig.Around(maxKernelLimbs, 2*maxKernelLimbs)
	for n := range 70 {
		lengths = append(lengths, n)
	}
	const room = 3 * maxKernelLimbs
	zs, xs, ys := limbtest.NewGuarded(t, room), limbtest.NewGuarded(t, room), limbtest.NewGuarded(t, room)
	rig.EachFamily(t, func(t *testing.T) {
		source := limbtest.NewSource(2)
		for _, n := range lengths {
			for round := range min(48, 6+2000/(n+1)) {
				z0, x0, y0, ab := source.Hard(n), source.Shape(round%limbtest.Shapes, n), source.Hard(n), source.Hard(3)
				upper := round%2 == 0
				for _, c := range linearCases {
					z, x, y := zs.Place(z0, upper), xs.Place(x0, upper), ys.Place(y0, upper)
					z = [][]uint64{z, x, y}[round%3]
					want := slices.Clone(z)
					want = append(want, c.twin(want, x, y, ab[0], ab[1]))
					out := c.kernel(z, x, y, ab[0], ab[1])
					limbtest.RequireEqual(t, want, append(z, out), c.name, n)
				}
			}
		}
	})
}

func TestShiftsAndCopiesWithinOneSlice(t *testing.T) {
	rig.EachFamily(t, func(t *testing.T) {
		source := limbtest.NewSource(3)
		for _, n := range []int{1, 2, 3, 8, 9, 10, 11, 12, 31, 2*maxKernelLimbs + 3} {
			for gap := range 6 {
				for _, s := range []uint{0, 13} {
					x := source.Uniform(n + gap)
					want := limbtest.Limbs(new(big.Int).Lsh(limbtest.Big(x[:n]), s), n+1)
					out := shiftLeft(x[gap:], x[:n], s)
					limbtest.RequireEqual(t, want, append(x[gap:], out), "shiftLeft", n, gap)

					want = limbtest.Limbs(new(big.Int).Rsh(limbtest.Big(x[gap:]), s), n)
					shiftRight(x[:n], x[gap:], s)
					limbtest.RequireEqual(t, want, x[:n], "shiftRight", n, gap)
				}
			}
		}
	})
}

func TestBasecaseKernels(t *testing.T) {
	var shapes [][2]int
	for m := 1; m <= 54; m++ {
		for n := 1; n <= m; n++ {
			shapes = append(shapes, [2]int{m, n})
		}
	}
	for m := 55; m <= basecaseMaxLong; m++ {
		shapes = append(shapes, [2]int{m, min(m, basecaseMaxShort)}, [2]int{m, 1 + m%17})
	}
	const room = basecaseMaxLong + basecaseMaxShort
	zs, xs, ys := limbtest.NewGuarded(t, room), limbtest.NewGuarded(t, room), limbtest.NewGuarded(t, room)
	junk := slices.Repeat([]uint64{limbtest.Junk}, room)
	rig.EachFamily(t, func(t *testing.T) {
		source := limbtest.NewSource(4)
		for i, shape := range shapes {
			m, n := shape[0], shape[1]
			if testing.Short() && m > 20 && i%8 != 0 {
				continue
			}
			for round := range 8 {
				// Half the rounds give the vector kernels nearly every shape, and half none.
				tuned.MulIFMA = []int{4, 1000}[round/4]
				tuned.SqrIFMA, tuned.MulFused, tuned.SqrFused = tuned.MulIFMA, tuned.MulIFMA, tuned.MulIFMA
				x, y := limbtest.Ones(m), limbtest.Ones(n)
				if round%4 > 0 {
					x, y = source.Hard(m), source.Hard(n)
				}
				upper := round%2 == 0
				x, y = xs.Place(x, upper), ys.Place(y, upper)
				z := zs.Place(junk[:m+n], upper)
				mulBasecase(z, x, y)
				limbtest.RequireEqual(t, limbtest.Product(x, y), z, "mulBasecase", m, n)
				z = zs.Place(junk[:2*n], upper)
				sqrBasecase(z, y)
				limbtest.RequireEqual(t, limbtest.Product(y, y), z, "sqrBasecase", n)
			}
		}
	})
}

// Each half of each operand has every shape, so that Karatsuba's differences and carries reach their extremes.
func TestProductsOfSixteenLimbsByHalves(t *testing.T) {
	source := limbtest.NewSource(6)
	halves := [][]uint64{make([]uint64, 8), {1, 7: 0}, {7: 1 << 63}, limbtest.Ones(8), append([]uint64{allOnes - 1}, limbtest.Ones(7)...), source.Uniform(8), source.Hard(8)}
	rig.EachFamily(t, func(t *testing.T) {
		tuned.MulIFMA, tuned.MulFused = 1000, 1000
		z, k := make([]uint64, 32), len(halves)
		for i := range k * k * k * k {
			x, y := slices.Concat(halves[i%k], halves[i/k%k]), slices.Concat(halves[i/k/k%k], halves[i/k/k/k])
			mulBasecase(z, x, y)
			limbtest.RequireEqual(t, limbtest.Product(x, y), z, "mulBasecase", i)
		}
	})
}

func TestMulPair(t *testing.T) {
	xs, ys := limbtest.NewGuarded(t, 40), limbtest.NewGuarded(t, 40)
	rig.EachFamily(t, func(t *testing.T) {
		source := limbtest.NewSource(18)
		for round := range rig.Rounds(2000) {
			n, minus := 1+round%40, -source.Uint64N(2)
			a, b, m := source.Hard(n), source.Hard(n), source.Hard(4)
			if round < 80 {
				a, b, m = limbtest.Ones(n), limbtest.Ones(n), limbtest.Ones(4)
			}
			combination := func(p uint64, x []uint64, q uint64, y []uint64) []uint64 {
				sum, term := limbtest.Big(limbtest.Product(x, []uint64{p})), limbtest.Big(limbtest.Product(y, []uint64{q}))
				if minus != 0 {
					term.Neg(term)
				}
				return limbtest.Limbs(sum.Mod(sum.Add(sum, term), limbtest.PowerOfTwo(uint(64*n+64))), n+1)[:n+1-int(minus&1)]
			}
			wantX, wantY := combination(m[0]>>1, a, m[1]>>1, b), combination(m[3]>>1, b, m[2]>>1, a)
			x, y := xs.Place(a, round%3 > 0), ys.Place(b, round%3 > 0)
			highX, highY := mulPair(x, y, m[0]>>1, m[1]>>1, m[2]>>1, m[3]>>1, minus)
			limbtest.RequireEqual(t, wantX, append(x, highX)[:len(wantX)], "x from mulPair", n)
			limbtest.RequireEqual(t, wantY, append(y, highY)[:len(wantY)], "y from mulPair", n)
		}
	})
}

func TestKernelsForEqualLengths(t *testing.T) {
	zs, xs, ys := limbtest.NewGuarded(t, 256), limbtest.NewGuarded(t, 128), limbtest.NewGuarded(t, 128)
	rig.EachFamily(t, func(t *testing.T) {
		source := limbtest.NewSource(5)
		for n := 1; n <= equalLimbs && hasStraightCode(); n++ {
			for round := range 4 * limbtest.Shapes {
				upper := source.IntN(2) == 0
				x, y := xs.Place(source.Shape(round%limbtest.Shapes, n), upper), ys.Place(source.Shape(round/4, n), upper)
				if round%5 == 4 { // the halves are equal, or differ only at their ends
					copy(x[n-n/2:], x)
					x[n-n/2-1] &= -source.Uint64N(2)
				}
				for _, y := range [][]uint64{y, x} {
					z := zs.Place(slices.Repeat([]uint64{limbtest.Junk}, 2*n), upper)
					mulEqualShort(z, x, y)
					limbtest.RequireEqual(t, limbtest.Product(x, y), z, "mulEqualShort", n, round)
				}
			}
		}
	})
}
