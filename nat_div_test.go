package karat

import (
	"math/big"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/karat/karat/internal/core/family"
	"github.com/karat/karat/internal/core/montgomery"
	"github.com/karat/karat/internal/core/tuning"
	"github.com/karat/karat/internal/core/workspace"
	"github.com/karat/karat/internal/tests/limbtest"
	"github.com/karat/karat/internal/tests/rig"
)

func TestReciprocalOfTwoLimbs(t *testing.T) {
	source := limbtest.NewSource(16)
	cube := new(big.Int).Sub(limbtest.PowerOfTwo(192), big.NewInt(1))
	for range 5000 {
		d := source.Hard(2)
		d[1] |= 1 << 63
		want := limbtest.Limbs(new(big.Int).Quo(cube, limbtest.Big(d)), 2)
		require.Equal(t, want[0], newDivisor2(d[1], d[0]).reciprocal, "%#x", d)
	}
}

// checkDivision divides q·y + r by y, for the remainders at the edges and one
// between. Quotients and divisors with long runs force the rare corrections.
func checkDivision(t *testing.T, source limbtest.Source, q, y []uint64) {
	bigY, divisor := limbtest.Big(y), natOf(y)
	product := new(big.Int).Mul(limbtest.Big(q), bigY)
	between := new(big.Int).Rem(limbtest.Big(source.Hard(len(y))), bigY)
	for _, r := range []*big.Int{new(big.Int), between, new(big.Int).Sub(bigY, big.NewInt(1))} {
		x := natOfBig(new(big.Int).Add(product, r))
		gotQ, gotR := usedNat(source, len(q)+2).QuoRem(x, divisor, usedNat(source, 3))
		limbtest.RequireEqual(t, q, gotQ.limbs, "a quotient", len(q), len(y))
		requireNat(t, r, gotR, "a remainder", len(q), len(y))
		x.QuoRem(x, divisor, x)
		requireNat(t, r, x, "a remainder alone", len(q), len(y))
	}
}

func TestDivisionOfBuiltDividends(t *testing.T) {
	rig.EachTuning(t, func(t *testing.T) {
		source := limbtest.NewSource(17)
		for round := range rig.Rounds(3000) {
			longest := []int{3, 6, 6, 20, 70}[round%5]
			checkDivision(t, source, source.Hard(source.IntN(longest)), source.Hard(1+source.IntN(longest)))
		}
	})
}

func TestDivisionAroundThresholds(t *testing.T) {
	rig.EachTuning(t, func(t *testing.T) {
		source := limbtest.NewSource(19)
		for _, n := range rig.Around(tuned.DivRecursive, 2*tuned.DivRecursive, tuned.DivNewton, tuned.DivReused, tuned.PrecomputedFFT, tuned.PrecomputedNTT, 64, 128) {
			if n > 5000 || n > 500 && (testing.Short() || kernels != family.Best()) && source.IntN(5) > 0 {
				continue
			}
			for _, k := range []int{n / 2, n - 1, n, n + 1, 3 * n, 3*n + 3} {
				checkDivision(t, source, source.Hard(k), source.Hard(n))
			}
			checkDivision(t, source, limbtest.Ones(n), source.Hard(3*n))
			checkDivision(t, source, source.Hard(schoolbookRows+n%5-2), source.Hard(n))
		}
	})
}

// B^2n − v·x is in (0, 2v).
func TestReciprocalIsWithinItsBounds(t *testing.T) {
	rig.EachTuning(t, func(t *testing.T) {
		source := limbtest.NewSource(20)
		for round := range rig.Rounds(300) {
			var w workspace.Stack
			v := source.Hard(2 + source.IntN([]int{10, 70, 300}[round%3]))
			v[len(v)-1] |= 1 << 63
			x, checkFence := limbtest.Fenced(t, len(v)+1)
			reciprocal(x, v, &w)
			w.Close()
			checkFence()
			defect := new(big.Int).Sub(limbtest.PowerOfTwo(uint(128*len(v))), limbtest.Big(limbtest.Product(x, v)))
			require.Positive(t, defect.Sign(), len(v))
			require.Negative(t, defect.Rsh(defect, 1).Cmp(limbtest.Big(v)), len(v))
		}
	})
}

func TestHugeDivisions(t *testing.T) {
	source := limbtest.NewSource(21)
	for _, shape := range [][2]int{{60000, 60000}, {65536, 65535}, {150000, 9000}, {5000, 140000}} {
		q, y := natOf(source.Hard(rig.Rounds(shape[0]))), natOf(source.Shape(5, rig.Rounds(shape[1])))
		for _, r := range []*Nat{new(Nat), new(Nat).Sub(y, NewNat(1))} {
			x := new(Nat).Mul(q, y)
			gotQ, gotR := x.QuoRem(x.Add(x, r), y, new(Nat))
			limbtest.RequireEqual(t, q.limbs, gotQ.limbs, "a quotient", shape[:]...)
			limbtest.RequireEqual(t, r.limbs, gotR.limbs, "a remainder", shape[:]...)
		}
	}
}

func FuzzQuoRem(f *testing.F) {
	f.Add([]byte{0xff}, []byte{0x80, 0}, uint8(255), uint8(60))
	f.Add([]byte{1, 0, 0, 0, 0, 0, 0, 0, 0}, []byte("karat"), uint8(200), uint8(30))
	f.Fuzz(func(t *testing.T, a, b []byte, repeatA, repeatB uint8) {
		x := new(big.Int).SetBytes(slices.Repeat(a[:min(len(a), 64)], 1+int(repeatA)))
		y := new(big.Int).SetBytes(slices.Repeat(b[:min(len(b), 64)], 1+int(repeatB)))
		if y.Sign() == 0 {
			y.SetInt64(1)
		}
		wantQ, wantR := new(big.Int).QuoRem(x, y, new(big.Int))
		rig.UseFamily(t, kernels)
		for _, tuned = range []tuning.Thresholds{tuned, rig.LowThresholds["low"], rig.LowThresholds["lowest"]} {
			q, r := new(Nat).QuoRem(natOfBig(x), natOfBig(y), new(Nat))
			requireNat(t, wantQ, q, "a quotient")
			requireNat(t, wantR, r, "a remainder")
		}
	})
}

func TestDivRowsAgainstItsTwin(t *testing.T) {
	const most = basecaseMaxShort
	qs, us, vs := limbtest.NewGuarded(t, 9), limbtest.NewGuarded(t, most+9), limbtest.NewGuarded(t, most)
	rig.EachFamily(t, func(t *testing.T) {
		source, stops := limbtest.NewSource(36), map[bool]int{}
		for round := range rig.Rounds(20000) {
			n, k, upper := 2+round%[]int{20, most - 1}[source.IntN(2)], 1+source.IntN(9), source.IntN(2) == 0
			v := source.Hard(n)
			v[n-1] |= 1 << 63
			want := limbtest.Product(source.Hard(k), v)
			decrement(want, source.Uint64N(2))
			top, wantQ := newDivisor2(v[n-1], v[n-2]), make([]uint64, k)
			q, u := qs.Place(wantQ, upper), us.Place(want, upper)
			left, negative := divRowsGeneric(wantQ, want, v, top)
			gotLeft, gotNegative := divRows(q, u, vs.Place(v, upper), top)
			require.True(t, left == gotLeft && negative == gotNegative)
			limbtest.RequireEqual(t, wantQ, q, "a quotient", k, n)
			limbtest.RequireEqual(t, want[:left+n], u[:left+n], "a remainder", k, n)
			if left > 0 {
				stops[negative]++
			}
		}
		require.Len(t, stops, 2, "both rare cases are reached")
	})
}

func TestClearStripAgainstBig(t *testing.T) {
	if !hasClearStrip() {
		t.Skip("this CPU has no such kernel")
	}
	source, dividends, divisors := limbtest.NewSource(31), limbtest.NewGuarded(t, 64), limbtest.NewGuarded(t, 64)
	for round := range limbtest.Rounds(8000) {
		width := 1 + round%stripLimbs
		n := width + round/stripLimbs%25
		u, v := dividends.Place(source.Hard(n+width), round%3 == 0), divisors.Place(source.Hard(n), round%5 < 3)
		v[0] |= 1
		power := limbtest.PowerOfTwo(uint(64 * width))
		q := new(big.Int).ModInverse(limbtest.Big(v), power)
		q.Mul(q, limbtest.Big(u)).Neg(q).Mod(q, power)
		want := limbtest.Limbs(new(big.Int).Add(new(big.Int).Mul(q, limbtest.Big(v)), limbtest.Big(u)), n+width+1)
		for i, limb := range limbtest.Limbs(q, width) {
			want[i] = ^limb
		}
		carry := clearStrip(u, v, width, montgomery.NegatedInverse(v[0]))
		limbtest.RequireEqual(t, want, append(slices.Clone(u), carry), "the strip", n, width)
	}
}

// All ones, by a divisor whose powers of B are nearly as great, is the extreme of a fold's sum.
func TestRemaindersByOneLimb(t *testing.T) {
	source := limbtest.NewSource(32)
	for round := range limbtest.Rounds(4000) {
		n := 1 + round%(2*foldingLimbs)
		if round%100 == 0 {
			n = 2*maxKernelLimbs - 9 + source.IntN(18)
		}
		x, y := source.Hard(n), []uint64{source.Hard(1)[0], allOnes - source.Uint64N(1<<62), 3 + source.Uint64N(99)}[round%3]
		wantQ, wantR := new(big.Int).QuoRem(limbtest.Big(x), new(big.Int).SetUint64(y), new(big.Int))
		require.Equal(t, wantR.Uint64(), modLimb(x, y), n)
		require.Equal(t, wantR.Uint64(), divLimb(x, x, y), n)
		limbtest.RequireEqual(t, limbtest.Limbs(wantQ, n), x, "the quotient", n)
	}
}

func TestSmallQuotientOfLongNumbers(t *testing.T) {
	source := limbtest.NewSource(33)
	for range 10 {
		checkDivision(t, source, []uint64{1 + source.Uint64N(1<<40)}, source.Hard(2*maxKernelLimbs+1))
	}
}
