package short

import (
	"math/big"
	"math/bits"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/karat/karat/internal/core/family"
	"github.com/karat/karat/internal/tests/limbtest"
)

func TestSumsAndDifferences(t *testing.T) {
	source := limbtest.NewSource(1)
	for round := range 4000 {
		n := 1 + round%MaxLimbs
		x, y := source.Hard(n), source.Hard(n)
		z, check := limbtest.Fenced(t, n)
		sum := new(big.Int).Add(limbtest.Big(x), limbtest.Big(y))
		carry := Add(z, x, y)
		limbtest.RequireEqual(t, limbtest.Limbs(sum, n+1), append(z, carry), "Add", n)
		require.Equal(t, carry, Sub(z, z, y))
		limbtest.RequireEqual(t, x, z, "Sub", n)
		check()
	}
}

// The bounds are B⁴/V − 9 < I ≤ B⁴/(V + 1).
func TestReciprocalsAreWithinTheirBounds(t *testing.T) {
	source, power := limbtest.NewSource(2), limbtest.PowerOfTwo(256)
	check := func(v1, v0 uint64) {
		i1, i0 := reciprocal(v1, v0)
		v, inverse := limbtest.Big([]uint64{v0, v1}), limbtest.Big([]uint64{i0, i1, 1})
		above := new(big.Int).Add(inverse, big.NewInt(9))
		require.Positive(t, above.Mul(above, v).Cmp(power), "%#x %#x", v1, v0)
		require.LessOrEqual(t, inverse.Mul(inverse, v.Add(v, big.NewInt(1))).Cmp(power), 0, "%#x %#x", v1, v0)
	}
	for i := range uint64(24 * 24) {
		a, b := i/24, i%24
		for _, v1 := range []uint64{1<<63 + a, ^a} {
			check(v1, b)
			check(v1, ^b)
		}
	}
	for range limbtest.Rounds(40000) {
		v := source.Hard(2)
		check(v[1]|1<<63, v[0])
		check(v[1]>>source.IntN(64)|1<<63, ^v[0])
	}
}

// hardDividend returns a dividend whose rows often leave a remainder at or near 0 or y.
func hardDividend(source limbtest.Source, y []uint64, rows int) *big.Int {
	divisor := limbtest.Big(y)
	x := new(big.Int).Mul(divisor, limbtest.Big(source.Hard(rows)))
	near := new(big.Int).Rsh(limbtest.Big(source.Hard(len(y))), uint(56+source.IntN(16)))
	switch rest := near.Mod(near, divisor); source.IntN(6) {
	case 0:
		return x
	case 1:
		return x.Add(x, rest)
	case 2:
		return x.Add(x, divisor).Sub(x, rest).Sub(x, big.NewInt(1))
	case 3:
		return x.Add(x, divisor).Sub(x, big.NewInt(1))
	}
	return x.Mod(limbtest.Big(source.Hard(rows+len(y))), x.Lsh(divisor, uint(64*rows)))
}

func TestDivide(t *testing.T) {
	limbtest.EachFamily(t, func(t *testing.T, f family.Family) {
		source := limbtest.NewSource(3)
		pages := [4]limbtest.Guarded{}
		for i := range pages {
			pages[i] = limbtest.NewGuarded(t, 32)
		}
		for round := range limbtest.Rounds(30000) {
			n, rows, upper := 2+round%(MaxLimbs-1), 1+source.IntN(10), source.IntN(2) == 0
			y := source.Hard(n)
			y[n-1] = max(y[n-1]>>(source.IntN(2)*source.IntN(64)), 1)
			dividend := hardDividend(source, y, rows)
			x := limbtest.Limbs(dividend, rows+n)
			if x[rows+n-1] == 0 && round%3 > 0 {
				x = x[:rows+n-1]
			}
			quotient, remainder := new(big.Int).QuoRem(dividend, limbtest.Big(y), new(big.Int))
			x, y = pages[0].Place(x, upper), pages[1].Place(y, upper)
			junk := slices.Repeat([]uint64{limbtest.Junk}, 10)
			q, r := pages[2].Place(junk[:rows], upper), pages[3].Place(junk[:n], upper)
			switch source.IntN(6) {
			case 3:
				r = nil
			case 0:
				q = nil
			case 1:
				q, r = x[:rows], y
			case 2:
				if r = x[:n]; rows <= n {
					q = y[:rows]
				}
			}
			require.True(t, Divide(f, q, r, x, y, rows))
			if r != nil {
				limbtest.RequireEqual(t, limbtest.Limbs(remainder, n), r, "the remainder", n, rows, round)
			}
			if q != nil {
				limbtest.RequireEqual(t, limbtest.Limbs(quotient, rows), q, "the quotient", n, rows, round)
			}
		}
	})
}

func TestSmallQuotientsAreRightOrRefused(t *testing.T) {
	source, proved, rounds := limbtest.NewSource(4), 0, limbtest.Rounds(30000)
	for round := range rounds {
		n := 2 + round%11
		y := source.Hard(n)
		dividend := hardDividend(source, y, 1)
		x := limbtest.Trimmed(dividend.Rsh(dividend, uint(source.IntN(64))))
		if dividend.Cmp(limbtest.Big(y)) < 0 {
			continue
		}
		if q, ok := smallQuotient(append(x, 0)[n], x, y); ok {
			quotient, remainder := dividend.QuoRem(dividend, limbtest.Big(y), new(big.Int))
			require.Equal(t, quotient.Uint64(), q)
			subMulRow(y, x, y, q, 0)
			limbtest.RequireEqual(t, limbtest.Limbs(remainder, n), y, "subMulRow", n, round)
			proved++
		}
	}
	assert.Greater(t, proved, rounds/4)
}

// highColumns returns the sum of x[i]·y[j]·B^(i+j) for i + j ≥ n − 2, without its low n − 1 limbs.
func highColumns(x, y []uint64) []uint64 {
	n, sum := len(x), new(big.Int)
	for i := range x {
		from := max(n-2-i, 0)
		row := limbtest.Big(limbtest.Product(x[i:i+1], y[from:]))
		sum.Add(sum, row.Lsh(row, uint(64*(i+from))))
	}
	return limbtest.Limbs(sum, 2*n)[n-1:]
}

func TestMulHighIsWithinItsError(t *testing.T) {
	limbtest.EachFamily(t, func(t *testing.T, f family.Family) {
		check := func(x, y []uint64) {
			n := len(x)
			z, checkFence := limbtest.Fenced(t, n+1)
			if MulHigh(f, z, x, y) {
				limbtest.RequireEqual(t, highColumns(x, y), z, "MulHigh", n)
				lost := limbtest.Big(limbtest.Product(x, y)[n-1:])
				lost.Sub(lost, limbtest.Big(z))
				require.True(t, lost.IsUint64() && lost.Uint64() < HighError, "%d limbs lose %v", n, lost)
			}
			checkFence()
		}
		for n := 1; n <= MaxLimbs; n++ {
			check(limbtest.Ones(n), limbtest.Ones(n))
			// This product loses nothing, and one more in a column that is dropped would make it too great.
			check(append([]uint64{1}, make([]uint64, n-1)...), limbtest.Ones(n))
		}
		source := limbtest.NewSource(5)
		for round := range limbtest.Rounds(4000) {
			n := 1 + round%MaxLimbs
			check(source.Hard(n), source.Hard(n))
		}
	})
}

func TestBinaryGCDStepsKeepTheDivisorAndStopWhereTheySay(t *testing.T) {
	limbtest.EachFamily(t, func(t *testing.T, f family.Family) {
		source := limbtest.NewSource(6)
		for range limbtest.Rounds(5000) {
			var a, b GCDNumber
			copy(a[:], source.Hard(1+source.IntN(GCDLimbs(f))))
			copy(b[:], source.Hard(1+source.IntN(GCDLimbs(f))))
			a[0], b[0] = a[0]|1, b[0]|1
			divisor := func() *big.Int { return new(big.Int).GCD(nil, nil, limbtest.Big(a[:]), limbtest.Big(b[:])) }
			want := divisor()
			BinaryGCDSteps(f, &a, &b)
			require.Zero(t, want.Cmp(divisor()))
			require.True(t, a[0]&b[0]&1 == 1 && (a[0] == b[0] || b[1]|b[2]|b[3] == 0 || a[3] != 0 && b[2]|b[3] == 0), "%x %x", a, b)
		}
	})
}

func TestShiftsAtEveryOverlap(t *testing.T) {
	source := limbtest.NewSource(7)
	for round := range limbtest.Rounds(8000) {
		n, s, memory := 1+round%MaxLimbs, uint(round/MaxLimbs%64), source.Hard(3*MaxLimbs)
		x, z := memory[MaxLimbs:][:n], memory[source.IntN(2*MaxLimbs):][:n]
		if round%3 == 0 {
			want := limbtest.Limbs(new(big.Int).Lsh(limbtest.Big(x), s), n+1)
			out := ShiftLeft(z, x, s)
			limbtest.RequireEqual(t, want, append(slices.Clone(z), out), "ShiftLeft", n, int(s))
		} else {
			want := limbtest.Limbs(new(big.Int).Lsh(limbtest.Big(x), 64-s), n+1)
			out := ShiftRight(z, x, s)
			limbtest.RequireEqual(t, want, append([]uint64{out}, z...), "ShiftRight", n, int(s))
		}
	}
}

func TestPowersOfTen(t *testing.T) {
	for n := range MaxPowerOfTen + 1 {
		assert.Equal(t, limbtest.Trimmed(new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(n)), nil)), PowerOfTen(n))
	}
}

func TestDivideWide(t *testing.T) {
	limbtest.EachFamily(t, func(t *testing.T, f family.Family) {
		source, dividends, remainders := limbtest.NewSource(8), limbtest.NewGuarded(t, 2*MaxLimbs), limbtest.NewGuarded(t, MaxLimbs)
		for round := range limbtest.Rounds(20000) {
			n := 2 + round%(MaxLimbs-1)
			y := source.Hard(n)
			exact := hardDividend(source, y, n)
			x, d := dividends.Place(limbtest.Limbs(exact, 2*n), round%2 == 0), NewDivisor(y)
			if x[2*n-1] == y[n-1] {
				continue
			}
			var q Quotient
			r := remainders.Place(limbtest.Ones(n), round%4 < 2)
			if hasMULX(f) { // x·B/y − (2n + 6) < T ≤ x·B/y
				fraction := barrettKernel(&q[0], &r[0], &x[0], &d.table[0], n)
				gap := new(big.Int).Lsh(exact, 64)
				gap.Quo(gap, limbtest.Big(y)).Sub(gap, limbtest.Big(append([]uint64{fraction}, q[:n]...)))
				require.True(t, gap.Sign() >= 0 && gap.Cmp(big.NewInt(int64(2*n+6))) < 0, gap)
			}
			if round%3 == 0 {
				r = x[:n]
			}
			d.DivideWide(f, &q, r, x)
			wantQ, wantR := new(big.Int).QuoRem(exact, limbtest.Big(y), new(big.Int))
			limbtest.RequireEqual(t, limbtest.Limbs(wantQ, n), q[:n], "the quotient", n)
			limbtest.RequireEqual(t, limbtest.Limbs(wantR, n), r, "the remainder", n)
		}
	})
}

func TestBinaryJacobiStepsAreThoseOfTheGCD(t *testing.T) {
	if !HasBinaryJacobi(family.Best()) {
		t.Skip("this CPU has no such kernel")
	}
	source := limbtest.NewSource(9)
	for round := range limbtest.Rounds(6000) {
		var a, b GCDNumber
		copy(a[:], source.Hard(2+round%3))
		copy(b[:], source.Hard(2+round%3))
		a[0], b[0] = a[0]|1, b[0]|1
		before, x, y := big.Jacobi(limbtest.Big(a[:]), limbtest.Big(b[:])), a, b
		sign := BinaryJacobiSteps(&a, &b)
		BinaryGCDSteps(family.Best(), &x, &y)
		require.Equal(t, []GCDNumber{x, y}, []GCDNumber{a, b})
		require.Equal(t, before, sign*big.Jacobi(limbtest.Big(a[:]), limbtest.Big(b[:])))
	}
}

func TestStepsByShiftsTakeEveryStepAboveTheFloor(t *testing.T) {
	if !HasStepsByShifts(family.Best()) {
		t.Skip("this CPU has no such kernel")
	}
	source := limbtest.NewSource(10)
	for range limbtest.Rounds(5000) {
		floor := uint64(1) << (33 + source.IntN(20))
		a, b := max(source.Hard(1)[0], floor), max(source.Hard(1)[0], floor)
		first, second := StepsByShifts(a, b, floor)

		columnA, columnB := uint64(1), uint64(1<<32)
		for {
			if a < b {
				a, b, columnA, columnB = b, a, columnB, columnA
			}
			shift := bits.Len64(a/b) - 1
			if a -= b << shift; a < floor {
				break
			}
			columnB += columnA << shift
		}
		require.ElementsMatch(t, []uint64{columnA, columnB}, []uint64{first, second})
	}
}
