package karat

import (
	"math/big"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/karat/karat/internal/core/fft"
	"github.com/karat/karat/internal/core/workspace"
	"github.com/karat/karat/internal/tests/limbtest"
	"github.com/karat/karat/internal/tests/rig"
)

var algorithms = []Algorithm{Schoolbook, Karatsuba, NTT}

// checkStep runs one method on exactly the scratch that mulScratchLen grants.
func checkStep(t *testing.T, step method, x, y []uint64) {
	z, checkProduct := limbtest.Fenced(t, len(x)+len(y))
	scratch, checkScratch := limbtest.Fenced(t, mulScratchLen(len(x), len(y)))
	mulStep(step, step, z, x, y, scratch)
	limbtest.RequireEqual(t, limbtest.Product(x, y), z, "mulStep", int(step), len(x), len(y))
	checkProduct()
	checkScratch()
}

func TestMulStepsAtEverySmallShape(t *testing.T) {
	rig.EachTuning(t, func(t *testing.T) {
		source := limbtest.NewSource(5)
		for m := 1; m <= 20+rig.Rounds(25); m++ {
			for _, step := range []method{bySchoolbook, byKaratsuba, byToom3} {
				for n := 1; n <= m; n++ {
					checkStep(t, step, limbtest.Ones(m), limbtest.Ones(n))
					checkStep(t, step, source.Hard(m), source.Hard(n))
				}
				for kind := range limbtest.Shapes {
					x := source.Shape(kind, m)
					checkStep(t, step, x, x)
				}
			}
		}
	})
}

func TestMulStepsAtLargeShapes(t *testing.T) {
	rig.EachTuning(t, func(t *testing.T) {
		source := limbtest.NewSource(6)
		for range rig.Rounds(40) {
			m := 1 + source.IntN(900)
			x, y := source.Hard(m), source.Hard(1+source.IntN(m))
			for _, step := range []method{bySchoolbook, byKaratsuba, byToom3} {
				checkStep(t, step, x, y)
				checkStep(t, step, x, x)
			}
		}
	})
}

func TestMulAroundThresholds(t *testing.T) {
	rig.EachFamily(t, func(t *testing.T) {
		source := limbtest.NewSource(7)
		for _, n := range rig.Around(tuned.MulIFMA, tuned.MulKaratsuba, tuned.MulToom3,
			tuned.SqrIFMA, tuned.SqrKaratsuba, tuned.SqrToom3, tuned.MulFFT, tuned.SqrFFT, tuned.UnbalancedFFT,
			tuned.MulNTT, tuned.SqrNTT, tuned.UnbalancedNTT,
			tuned.MulFused, tuned.SqrFused, basecaseMaxShort, basecaseMaxLong) {
			if n > 5000 {
				checkLongProducts(t, source, n)
				continue
			}
			for _, m := range []int{n, n + 1, 3 * n / 2, 2*n - 1, 2 * n, 5*n + 1, 17 * n} {
				x, y := source.Hard(m), source.Hard(n)
				want, square := trim(limbtest.Product(x, y)), trim(limbtest.Product(y, y))
				a, b := natOf(x), natOf(y)
				z := usedNat(source, 2*m)
				limbtest.RequireEqual(t, want, z.Mul(b, a).limbs, "Mul", n, m)
				limbtest.RequireEqual(t, square, z.Mul(b, b).limbs, "a square", n)
				algorithm := algorithms[source.IntN(len(algorithms))]
				limbtest.RequireEqual(t, want, z.MulUsing(a, b, algorithm).limbs, "MulUsing", int(algorithm), m, n)
			}
		}
	})
}

// The plan changes where one more limb would be too many to wrap around, so each product before a
// change wraps the most that it may.
func TestMulByFFTAtEveryChangeOfPlan(t *testing.T) {
	rig.EachFamily(t, func(t *testing.T) {
		if !fft.Has(kernels) {
			t.Skip("this family has no FFT")
		}
		var w workspace.Stack
		defer w.Close()
		source, wrapped := limbtest.NewSource(10), 0
		for _, quarters := range []int{4, 7} { // x is so many quarters of y's length, too few for segments
			plan := func(n int) fft.Plan { return fft.WrappingPlan(quarters*n/4, n) }
			for last := 20; last < 200+rig.Rounds(2400); last++ {
				if plan(last) == plan(last+1) {
					continue
				}
				for n := last - 1; n <= last+1; n++ {
					m := quarters * n / 4
					if plan(n).Limbs() < m+n {
						wrapped++
					}
					for _, operand := range []func(int) []uint64{limbtest.Ones, source.Hard} {
						x, y := operand(m), operand(n)
						z, checkFence := limbtest.Fenced(t, m+n)
						mulFFT(z, x, y, &w)
						limbtest.RequireEqual(t, limbtest.Product(x, y), z, "mulFFT", m, n)
						checkFence()
					}
				}
			}
		}
		require.Positive(t, wrapped)
	})
}

// checkLongProducts is for lengths at which math/big would be slow. It compares residues modulo the prime 2^127 − 1.
func checkLongProducts(t *testing.T, source limbtest.Source, n int) {
	if testing.Short() {
		return
	}
	prime := new(big.Int).Sub(limbtest.PowerOfTwo(127), big.NewInt(1))
	residue := func(x *big.Int) *big.Int { return x.Mod(x, prime) }
	y := natOf(source.Hard(n))
	for _, x := range []*Nat{y, natOf(source.Hard(n)), natOf(source.Hard(n + source.IntN(16*n)))} {
		want := residue(limbtest.Big(x.limbs))
		want.Mul(want, residue(limbtest.Big(y.limbs)))
		require.Zero(t, residue(want).Cmp(residue(limbtest.Big(new(Nat).Mul(x, y).limbs))), "%d limbs by %d", len(x.limbs), n)
	}
}

func TestMulUsingRefusesAnUnknownAlgorithm(t *testing.T) {
	assert.PanicsWithValue(t, "karat: MulUsing: unknown Algorithm -1", func() {
		new(Nat).MulUsing(NewNat(2), NewNat(3), -1)
	})
}

func TestMulIntoStorageThatOverlapsAtAnOffset(t *testing.T) {
	source := limbtest.NewSource(8)
	for _, n := range []int{2, 9, 40, 300} {
		shared := source.Uniform(3 * n)
		x, y := new(Nat).SetLimbs(shared[n/2:n/2+n:n/2+n]), natOf(source.Uniform(n))
		want := trim(limbtest.Product(x.limbs, y.limbs))
		limbtest.RequireEqual(t, want, new(Nat).SetLimbs(shared).Mul(x, y).limbs, "Mul", n)
	}
}

// Each operand lies at every distance from the product, in one array, and the limbs around
// the product must stay.
func TestShortProductsAtEveryOverlap(t *testing.T) {
	rig.EachFamily(t, func(t *testing.T) {
		source := limbtest.NewSource(9)
		for shape := range 17 * 17 {
			m, n := 1+shape/17, 1+shape%17
			for at := range 3*m + n + 4 {
				memory, y := source.Uniform(4*m+n+4), natOf(source.Hard(n))
				copy(memory[at:], source.Hard(m))
				x, from, to := &Nat{memory[at : at+m : at+m]}, m+2, 2*m+n+2
				if shape%2 == 1 {
					x, y = y, x
				}
				want := slices.Clone(memory)
				copy(want[from:], limbtest.Product(x.limbs, y.limbs))
				if min(m, n) == 1 && at+m > from && at < to && at != from {
					continue // SetLimbs forbids it, and a product by one limb does not look
				}
				z := (&Nat{memory[from:from:to]}).Mul(x, y)
				limbtest.RequireEqual(t, trim(want[from:to]), z.limbs, "Mul", m, n, at)
				limbtest.RequireEqual(t, slices.Concat(want[:from], want[to:]), slices.Concat(memory[:from], memory[to:]), "its neighbours", m, n, at)
			}
		}
	})
}

func TestPow(t *testing.T) {
	source := limbtest.NewSource(9)
	bases := [][]uint64{nil, {1}, {2}, {3}, {10}, {1<<32 - 1}, {1 << 32}, {0, 1}, {0, 0, 12}}
	for range 20 {
		bases = append(bases, source.Hard(1+source.IntN(5)))
	}
	for _, x := range bases {
		for _, n := range []uint64{0, 1, 2, 3, 31, 32, 33, 40, 41, 63, 64, 65, 255, 1000} {
			want := new(big.Int).Exp(limbtest.Big(x), new(big.Int).SetUint64(n), nil)
			requireNat(t, want, usedNat(source, 9).Pow(natOf(x), n), "Pow", len(x), int(n))
			z := natOf(x)
			requireNat(t, want, z.Pow(z, n), "Pow in place", len(x), int(n))
		}
	}
	assert.Equal(t, "1", new(Nat).Pow(NewNat(1), 1<<64-1).String())
	assert.Equal(t, "0", new(Nat).Pow(NewNat(0), 1<<64-1).String())
}

// FuzzMul repeats its byte strings, so that short inputs reach every method.
func FuzzMul(f *testing.F) {
	f.Add([]byte{0xff}, []byte{0xff}, uint8(255), uint8(255))
	f.Add([]byte{1, 0, 0, 0, 0, 0, 0, 0, 0}, []byte("karat"), uint8(200), uint8(30))
	f.Add([]byte{}, []byte{7}, uint8(0), uint8(0))
	f.Fuzz(func(t *testing.T, a, b []byte, repeatA, repeatB uint8) {
		a = slices.Repeat(a[:min(len(a), 256)], 1+int(repeatA))
		b = slices.Repeat(b[:min(len(b), 256)], 1+int(repeatB))
		x, y := new(Nat).SetBytes(a), new(Nat).SetBytes(b)
		bigX, bigY := new(big.Int).SetBytes(a), new(big.Int).SetBytes(b)
		product, square := new(big.Int).Mul(bigX, bigY), new(big.Int).Mul(bigX, bigX)
		rig.EachFamily(t, func(t *testing.T) {
			requireNat(t, product, new(Nat).Mul(x, y), "Mul")
			requireNat(t, square, new(Nat).Mul(x, x), "a square")
			for _, algorithm := range algorithms {
				requireNat(t, product, new(Nat).MulUsing(x, y, algorithm), "MulUsing", int(algorithm))
			}
		})
	})
}

// All ones make the columns that are left out as large as they can be.
func TestPartialProducts(t *testing.T) {
	pages := limbtest.NewGuarded(t, 2*basecaseMaxLong+2)
	rig.EachFamily(t, func(t *testing.T) {
		var w workspace.Stack
		source := limbtest.NewSource(50)
		for round := range rig.Rounds(2400) {
			m, n := 1+source.IntN(basecaseMaxLong+1), 1+source.IntN(basecaseMaxShort+1)
			if round < 2 {
				m, n = basecaseMaxLong, basecaseMaxShort
			}
			x, y := source.Hard(m), source.Hard(n)
			if round%3 == 0 {
				x, y = limbtest.Ones(m), limbtest.Ones(n)
			}
			want, cut := limbtest.Product(x, y), 1+source.IntN(m+n-1)
			junk := slices.Repeat([]uint64{limbtest.Junk}, m+n)

			low := pages.Place(junk[:cut], round%2 == 0)
			mulLow(low, x, y, &w)
			limbtest.RequireEqual(t, want[:cut], low, "mulLow", m, n, cut)

			high := pages.Place(junk, round%2 == 0)
			if mulHigh(high, x, y, cut, &w); high[cut] != want[cut] {
				increment(high[cut:], 1)
			}
			limbtest.RequireEqual(t, want[cut:], high[cut:], "mulHigh", m, n, cut)
		}
		w.Close()
	})
}
