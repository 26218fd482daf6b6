package apitest

import (
	"encoding/hex"
	"fmt"
	"math"
	"math/big"
	"math/bits"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	. "github.com/karat/karat"
	"github.com/karat/karat/internal/tests/limbtest"
	"github.com/karat/karat/internal/tests/rig"
)

// Rats and Floats where math/big is wrong or wasteful, each with its right value written out.

func floatIn(prec uint, mode RoundingMode) *Float { return new(Float).SetPrec(prec).SetMode(mode) }

func powerOfTwo(exponent int) *Float { return new(Float).SetMantExp(NewFloat(1), exponent) }

func textAndAccuracy(x *Float) string { return x.Text('g', -1) + " " + x.Acc().String() }

func mustParse(t *testing.T, s string, prec uint, mode RoundingMode) *Float {
	t.Helper()
	x, _, err := ParseFloat(s, 0, prec, mode)
	require.NoError(t, err, s)
	return x
}

func TestFloatsAreRightWhereBigIsNot(t *testing.T) {
	zero, third, least := NewFloat(0), NewFloat(1.0/3), new(Float).SetMantExp(NewFloat(0.5), MinExp)
	for _, c := range []struct {
		got  *Float
		want string
	}{
		{new(Float).Sqrt(NewFloat(25).SetMode(ToZero)), "5 Exact"},
		{new(Float).Sqrt(NewFloat(2)), "1.4142135623730951 Above"},
		{new(Float).Sqrt(NewFloat(2).SetMode(ToZero)), "1.414213562373095 Below"},
		{floatIn(53, ToZero).Sqrt(floatIn(128, AwayFromZero).Add(NewFloat(1), powerOfTwo(-127))), "1.0000000000000002 Above"},
		{powerOfTwo(64), "1.8446744073709552e+19 Exact"},
		{mustParse(t, "7.280460531935441625961402678512968122959136962890625", 53, ToNearestEven), "7.280460531935441 Below"},
		{mustParse(t, "1.1102230246251565404236316680908203125e-16", 53, ToZero), "1.1102230246251565e-16 Exact"},
		{mustParse(t, "1e999999999", 53, ToNearestEven), "+Inf Above"},
		{mustParse(t, "-1e-999999999", 53, ToNearestEven), "-0 Above"},
		{floatIn(8, ToPositiveInf).Neg(third), "-0.332 Above"},
		{floatIn(8, ToPositiveInf).Sub(zero, third), "-0.332 Above"},
		{floatIn(8, ToPositiveInf).Abs(NewFloat(-1.0 / 3)), "0.334 Above"},
		{floatIn(8, ToNegativeInf).Sub(zero, zero), "-0 Exact"},
		{new(Float).SetMantExp(powerOfTwo(MaxExp-1), math.MaxInt), "+Inf Above"},
		{new(Float).SetMantExp(least, math.MinInt), "0 Below"},
	} {
		assert.Equal(t, c.want, textAndAccuracy(c.got))
	}
	assert.Equal(t, "2 Below", fmt.Sprint(NewFloat(2.5).Uint64()))
	assert.Equal(t, "0 Below", fmt.Sprint(least.Float64()))
	assert.Equal(t, "0 Below", fmt.Sprint(least.Float32()))
	assert.Zero(t, floatIn(8, ToNearestEven).Mul(least, NewFloat(0.9999)).Cmp(least))
	assert.Equal(t, "0x1.0p+2147483647", new(Float).SetMantExp(NewFloat(0.9999), MaxExp).Text('x', 1))
	assert.Equal(t, "0x.ccccccccccccdp+2147483645", mustParse(t, "0.1p2147483648", 53, ToNearestEven).Text('p', 0))
	assert.Equal(t, "0x.ccccccccccccc8p+2147483645", mustParse(t, "0.1p2147483648", 53, ToZero).Text('p', 0))

	tiny := new(Rat).SetFrac(NewInt(3), new(Int).Lsh(NewInt(1), 1500))
	assert.Equal(t, "0 false", fmt.Sprint(tiny.Float64()))
	assert.Equal(t, "0 false", fmt.Sprint(tiny.Float32()))

	agree(t, "Sqrt", floatTwinOf(new(big.Float).SetPrec(3338)), scaled(big.NewInt(63), 0))
}

// Each is just below a power of ten, so an estimate of its digits must not be rounded up.
func TestDigitsOfPowersOfTwo(t *testing.T) {
	for _, exponent := range []int{93, 196, 485, 2621, 4757, -10, -103, -2136} {
		agree(t, "Text", scaled(big.NewInt(1), exponent), 'e', 2)
	}
}

func TestEqualFloatsAreDeeplyEqual(t *testing.T) {
	for _, prec := range []uint{53, 1 << 16, 1<<16 + 1} {
		z := func() *Float { return floatIn(prec, ToNearestEven) }
		three := z().Quo(NewFloat(3), NewFloat(1))
		assert.Equal(t, []*Float{three, three}, []*Float{z().Quo(NewFloat(9), NewFloat(3)), z().Sqrt(NewFloat(9))})
	}
	a, b := NewFloat(77), NewFloat(99)
	assert.Equal(t, a.Sub(a, a), b.Sub(b, b))
	assert.Equal(t, NewFloat(0), new(Float).Copy(a))
}

func TestTheEndsOfTheRangeReadBack(t *testing.T) {
	for _, prec := range []uint{1, 2, 53, 64, 200} {
		one := floatIn(prec, ToNearestEven).SetInt64(1)
		nearlyOne := floatIn(prec, ToZero).Sub(one, powerOfTwo(-999))
		half := new(Float).SetMantExp(one, -1)
		for _, x := range []*Float{new(Float).SetMantExp(half, MinExp), new(Float).SetMantExp(nearlyOne, MaxExp)} {
			assert.Zero(t, mustParse(t, x.Text('g', -1), prec, ToNearestEven).Cmp(x), x.Text('p', 0))
		}
	}
}

func TestCostsFollowTheResult(t *testing.T) {
	squaredOften := func(z *Float) *Float {
		for range 20 {
			z.Mul(z, z)
		}
		return z
	}
	one, far, long := NewFloat(1), powerOfTwo(-2000000000), new(Int).Lsh(NewInt(3), 1<<23)
	for _, prec := range []uint{1 << 24, MaxPrec - 64, MaxPrec - 63, MaxPrec} {
		z := func() *Float { return floatIn(prec, ToNearestEven) }
		assert.Less(t, allocatedBy(func() {
			for _, c := range []struct {
				got  *Float
				want string
			}{
				{new(Float).Add(one, far), "1 Below"},
				{floatIn(53, ToZero).Sub(far, one), "-0.9999999999999999 Above"},
				{floatIn(53, AwayFromZero).Add(far, one), "1.0000000000000002 Above"},
				{new(Float).SetMantExp(floatIn(53, ToZero).SetInt(long), -1<<23), "3 Exact"},
				{mustParse(t, "12.5", prec, ToNearestEven), "12.5 Exact"},
				{mustParse(t, "1e40", prec, ToNearestEven), "1e+40 Exact"},
				{mustParse(t, "1e999999999", prec, ToNearestEven), "+Inf Above"},
				{mustParse(t, "1.1102230246251565404236316680908203125e-16", prec, ToZero), "1.1102230246251565404236316680908203125e-16 Exact"},
				{z().Quo(NewFloat(6), NewFloat(3)), "2 Exact"},
				{z().Quo(NewFloat(6), floatIn(128, ToZero).Mul(NewFloat(1.5), NewFloat(2))), "2 Exact"},
				{z().Quo(far, new(Float).SetMantExp(NewFloat(3), 2000000000)), "0 Below"},
				{z().Quo(powerOfTwo(2000000000), new(Float).Mul(far, NewFloat(-3))), "-Inf Below"},
				{floatIn(1<<30, ToNearestEven).Sub(one, far), "1 Above"},
				{squaredOften(z().SetInt64(-1)), "1 Exact"},
				{z().SetRat(NewRat(-3, 8)), "-0.375 Exact"},
				{z().Sqrt(NewFloat(6.25)), "2.5 Exact"},
				{z().Sub(z().Mul(NewFloat(1.5), NewFloat(3)), one), "3.5 Exact"},
			} {
				assert.Equal(t, c.want, textAndAccuracy(c.got))
				back, decoded := new(Float).SetBig(c.got.Big()), new(Float)
				encoded, _ := c.got.GobEncode()
				require.NoError(t, decoded.GobDecode(encoded))
				assert.Equal(t, []string{describe(c.got), describe(c.got)}, []string{describe(back), describe(decoded)})
				assert.Equal(t, c.want, textAndAccuracy(decoded))
			}
			assert.Equal(t, "0x1.8p+00", z().SetFloat64(1.5).Text('x', -1))
		}), uint64(1<<20), prec)
	}
}

// From MaxPrec − 65 on, the bits of a quotient's limbs are too many for a uint32.
func TestLongestQuotientsAreRounded(t *testing.T) {
	if bits.UintSize == 32 {
		z := floatIn(MaxPrec-64, ToZero).SetInt64(7)
		limbtest.RequirePanicsWith(t, ErrTooLarge, func() { z.Quo(NewFloat(1), NewFloat(3)) })
		limbtest.RequirePanicsWith(t, ErrTooLarge, func() { z.Sqrt(NewFloat(2)) })
		limbtest.RequirePanicsWith(t, ErrTooLarge, func() { z.Sub(powerOfTwo(MaxExp-1), powerOfTwo(MinExp)) })
		limbtest.RequirePanicsWith(t, ErrTooLarge, func() { z.Text('b', 0) })
		_, _, err := z.Parse("0.1", 10)
		assert.ErrorIs(t, err, ErrTooLarge)
		assert.Equal(t, "7 Exact ToZero", textAndAccuracy(z)+" "+z.Mode().String())
		return
	}
	if testing.Short() {
		t.Skip("it takes a gigabyte")
	}
	// 1/3 is 0.101010… × 2^−1. After an odd number of bits a 0 follows, so it is rounded down.
	z := floatIn(MaxPrec-64, ToNearestEven).Quo(NewFloat(1), NewFloat(3))
	assert.Equal(t, uint(MaxPrec-64), z.MinPrec())
	assert.Equal(t, Below, z.Acc())
	assert.Equal(t, "0.3333333333333333 Below", textAndAccuracy(z.SetPrec(53)))
}

func TestCountsOfDigitsAtTheirLimits(t *testing.T) {
	assert.Less(t, allocatedBy(func() {
		for _, prec := range []int{math.MaxInt, math.MaxInt - 1, math.MaxInt / 2, MaxBits / 3} {
			for _, x := range []*Rat{new(Rat), NewRat(1, 1), NewRat(-1, 3)} {
				limbtest.RequirePanicsWith(t, ErrTooLarge, func() { x.FloatString(prec) })
				for _, format := range []byte("eEfx") {
					limbtest.RequirePanicsWith(t, ErrTooLarge, func() { new(Float).SetRat(x).Text(format, prec) })
				}
			}
			assert.Equal(t, "0.1000000000000000055511151231257827021181583404541015625", NewFloat(0.1).Text('g', prec))
			limbtest.RequirePanicsWith(t, ErrTooLarge, func() { NewFloat(1).Format(&paddingState{width: prec, wide: true}, 'g') })
			assert.Equal(t, "0x.cp+1", NewFloat(1.5).Text('p', prec))
			assert.Equal(t, "+Inf", NewFloat(math.Inf(1)).Text('f', prec))
		}
		assert.Equal(t, "2", NewRat(5, 3).FloatString(math.MinInt))
		for format, want := range map[byte]string{'e': "1.5e+00", 'f': "1.5", 'g': "1.5", 'x': "0x1.8p+00"} {
			assert.Equal(t, want, NewFloat(1.5).Text(format, math.MinInt))
		}
		assert.Equal(t, uint(MaxPrec), mustParse(t, "2.5", math.MaxUint, ToZero).Prec())
	}), uint64(1<<20))

	rig.LowerLimit(t, 640) // 10^192 < 2^640 < 10^193
	assert.Equal(t, "0."+strings.Repeat("3", 192), NewRat(1, 3).FloatString(192))
	limbtest.RequirePanicsWith(t, ErrTooLarge, func() { NewRat(1, 3).FloatString(193) })
}

func TestRatLimitsOnlyTheWrittenExponent(t *testing.T) {
	if testing.Short() {
		t.Skip("it reads numbers of a million digits")
	}
	zeros, power := strings.Repeat("0", 1_000_000), new(Int).Exp(NewInt(10), NewInt(1_000_001), nil)
	whole := func(x *Int) *Rat { return new(Rat).SetInt(x) }
	for _, c := range []struct {
		s    string
		want *Rat
	}{
		{"3." + zeros + "1", new(Rat).Add(NewRat(3, 1), new(Rat).Inv(whole(power)))},
		{"0.1e-1000000", new(Rat).Inv(whole(power))},
		{"10e1000000", whole(power)},
		{"10.0e1000001", whole(new(Int).Mul(power, NewInt(10)))},
		{"0x3." + strings.Repeat(zeros, 3), NewRat(3, 1)},
		{"0x.8p-10000000", new(Rat).Inv(whole(new(Int).Lsh(NewInt(1), 10_000_001)))},
		{"1e1000001", nil}, {"10e-1000001", nil}, {"1p10000001", nil}, {"2p-10000001", nil},
	} {
		got, ok := new(Rat).SetString(c.s)
		require.Equal(t, c.want != nil, ok, "%.20s", c.s)
		assert.True(t, !ok || got.Num().Cmp(c.want.Num()) == 0 && got.Denom().Cmp(c.want.Denom()) == 0, "%.20s", c.s)
	}
}

// After z is set from its own terms, an edit gives it the terms that a fingerprint of the
// overwritten storage would vouch for.
func TestRatIsReducedAfterItReadsItsOwnTerms(t *testing.T) {
	z := NewRat(1, 3)
	z.SetFrac(z.Denom(), NewInt(5)).Num().SetInt64(5)
	assert.Equal(t, "1/1", z.Add(z, new(Rat)).String())

	source := limbtest.NewSource(79)
	for round := range limbtest.Rounds(600) {
		longest := 1 + round%3
		x := fraction(positiveInt(source, longest), positiveInt(source, longest))
		term := func() intTwin {
			return oneOf(source, numeratorOf(x), denominatorOf(x), newIntTwin(positiveInt(source, longest)))
		}
		agree(t, "SetFrac", x, term(), term())
		agree(t, "Set", term(), term())
		agree(t, "Add", x, x, newRatTwin())
	}
}

func TestUnusualFloatGobs(t *testing.T) {
	for gob, want := range map[string]string{
		"010a" + "00000002" + "00000002" + "a000000000000001":         "3 Above",    // 2.5 and a little, at 2 bits
		"014b" + "00000002" + "00000002" + "f000000000000000":         "-3 Above",   // the same in its own mode, ToZero
		"010a" + "00000001" + "7fffffff" + "f000000000000000":         "+Inf Above", // rounded out of range
		"0112" + "00000018" + "00000002" + "a0000000":                 "2.5 Above",  // from a 32-bit platform
		"0132" + "ffffffff" + "00000002" + "a0000000":                 "2.5 Above",  // the same at MaxPrec
		"010a" + "00000060" + "00000060" + "800000000000000000000001": "3.9614081257132168796771975169e+28 Exact",
		"010a" + "00000000" + "00000002" + "a000000000000000":         "",
		"010a" + "00000040" + "00000002" + "2000000000000000":         "",
		"010a" + "00000040" + "00000002" + "a000000000":               "",
		"010a" + "00000040" + "00000002":                              "",
	} {
		data, err := hex.DecodeString(gob)
		require.NoError(t, err)
		z := new(Float)
		if err := z.GobDecode(data); want == "" {
			assert.Error(t, err, gob)
			assert.Error(t, NewFloat(1).GobDecode(data), gob)
			assert.Equal(t, Float{}, *z, gob)
			continue
		}
		assert.Equal(t, want, textAndAccuracy(z), gob)
	}
}

func TestAnInvalidModePanicsWhenItRounds(t *testing.T) {
	z := floatIn(8, ToPositiveInf+1).SetInt64(7)
	assert.PanicsWithValue(t, "karat: a Float has an invalid RoundingMode", func() { z.Quo(z, NewFloat(3)) })
	assert.Equal(t, "7 Exact", textAndAccuracy(z))
}
