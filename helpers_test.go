package karat

import (
	"math/big"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/karat/karat/internal/family"
	"github.com/karat/karat/internal/limbtest"
	"github.com/karat/karat/internal/tuning"
)

// useFamily switches kernels and thresholds until the test ends.
func useFamily(t testing.TB, f family.Family) {
	oldKernels, oldTuned := kernels, tuned
	t.Cleanup(func() { kernels, tuned = oldKernels, oldTuned })
	kernels, tuned = f, tuning.Of[f]
}

// eachFamily runs a test in every kernel family that this CPU has.
func eachFamily(t *testing.T, test func(t *testing.T)) {
	limbtest.EachFamily(t, func(t *testing.T, f family.Family) {
		useFamily(t, f)
		test(t)
	})
}

// lowThresholds make small operands recurse through every method.
var lowThresholds = map[string]tuning.Thresholds{
	"lowest": {
		MulIFMA: 4, MulKaratsuba: 2, MulToom3: 3, MulNTT: tuning.Never,
		SqrIFMA: 4, SqrKaratsuba: 2, SqrToom3: 3, SqrNTT: tuning.Never, LopsidedNTT: tuning.Never, KeptNTT: tuning.Never,
		DivRecursive: 4, DivNewton: 9, DivReused: 2, PrintSplit: 4, ParseSplit: 4, HalfGCD: 5, GCDHalves: 8, RingDivision: 3,
	},
	"low": {
		MulIFMA: 5, MulKaratsuba: 7, MulToom3: 20, MulNTT: 40,
		SqrIFMA: 9, SqrKaratsuba: 11, SqrToom3: 25, SqrNTT: 45, LopsidedNTT: 15, KeptNTT: 12,
		DivRecursive: 7, DivNewton: 30, DivReused: 10, PrintSplit: 15, ParseSplit: 9, HalfGCD: 12, GCDHalves: 25, RingDivision: 20,
	},
	"borrowed": tuning.Of[family.IFMA], // so that a CPU without IFMA tests these too
}

// eachTuning runs a test in every family, with its own thresholds and with the
// low ones.
func eachTuning(t *testing.T, test func(t *testing.T)) {
	eachFamily(t, func(t *testing.T) {
		t.Run("tuned", test)
		for name, low := range lowThresholds {
			if low == tuning.Of[family.IFMA] && kernels != family.ADX {
				continue
			}
			tuned = low
			t.Run(name, test)
		}
	})
}

// lowerLimit sets the size limit until the test ends.
func lowerLimit(t testing.TB, bits uint64) {
	t.Cleanup(func() { maxBits = MaxBits })
	maxBits = bits
}

// natOf returns a Nat with its own copy of x.
func natOf(x []uint64) *Nat { return new(Nat).SetLimbs(slices.Clone(x)) }

func natOfBig(x *big.Int) *Nat { return new(Nat).SetLimbs(limbtest.Trimmed(x)) }

// usedNat returns a receiver that holds junk, with junk in its spare capacity.
func usedNat(source limbtest.Source, capacity int) *Nat {
	junk := slices.Repeat([]uint64{limbtest.Junk}, capacity)
	return new(Nat).SetLimbs(junk[:source.IntN(capacity+1)])
}

// requireNat checks the value of got, and that it is canonical.
func requireNat(t testing.TB, want *big.Int, got *Nat, what string, lengths ...int) {
	t.Helper()
	limbtest.RequireEqual(t, limbtest.Trimmed(want), got.limbs, what, lengths...)
}

// requireRefusal checks that f panics with an error that wraps target.
func requireRefusal(t testing.TB, target error, f func()) {
	t.Helper()
	defer func() {
		err, _ := recover().(error)
		require.ErrorIs(t, err, target)
	}()
	f()
}

// around returns the lengths within two of each threshold that is in use.
func around(thresholds ...int) (lengths []int) {
	for _, n := range thresholds {
		for d := -2; d <= 2 && n != tuning.Never; d++ {
			if n+d > 0 {
				lengths = append(lengths, n+d)
			}
		}
	}
	return lengths
}

func powerOfTwo(n uint) *big.Int { return new(big.Int).Lsh(big.NewInt(1), n) }

// intOf converts by way of bytes, so that it does not rest on SetBig.
func intOf(x *big.Int) *Int { return &Int{*natOfBig(x), x.Sign() < 0} }

func bigOf(x *Int) *big.Int {
	z := limbtest.Big(x.abs.limbs)
	if x.negative {
		z.Neg(z)
	}
	return z
}

// hardInt returns a number of either sign, of up to so many limbs. Small values
// are common.
func hardInt(source limbtest.Source, longest int) *big.Int {
	x := limbtest.Big(source.Hard(source.IntN(longest + 1)))
	if source.IntN(8) == 0 {
		x.SetInt64(source.Int64N(10))
	}
	if source.IntN(2) == 0 {
		x.Neg(x)
	}
	return x
}

func usedInt(source limbtest.Source, capacity int) *Int {
	z := Int{abs: *usedNat(source, capacity)}
	return z.withSign(source.IntN(2) == 0)
}

// requireInt checks the value of got, and that it is canonical.
func requireInt(t testing.TB, want *big.Int, got *Int, what string, lengths ...int) {
	t.Helper()
	requireNat(t, want, &got.abs, what, lengths...)
	if got.negative != (want.Sign() < 0) {
		require.Fail(t, "the wrong sign", "%s %v", what, lengths)
	}
}

// rounds is limbtest.Rounds, or a third of that in the slower families.
func rounds(full int) int {
	if kernels != family.Best() {
		full = (full + 2) / 3
	}
	return limbtest.Rounds(full)
}
