package apitest

import (
	"fmt"
	"math"
	"math/big"
	"runtime"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	. "github.com/karat/karat"
	"github.com/karat/karat/internal/core/tuning"
	"github.com/karat/karat/internal/tests/exact"
	"github.com/karat/karat/internal/tests/limbtest"
	"github.com/karat/karat/internal/tests/rig"
)

// checkAtLimit checks that f computes want if that fits, and otherwise refuses
// and leaves its receiver alone.
func checkAtLimit(t *testing.T, want *big.Int, f func(z *Nat)) {
	t.Helper()
	z := new(Nat).SetLimbs(append(make([]uint64, 0, 128), 1, 2, 3))
	if uint64(want.BitLen()) <= *tuning.Live.MaxBits {
		f(z)
		requireNat(t, want, z, "a result at the limit")
		return
	}
	limbtest.RequirePanicsWith(t, ErrTooLarge, func() { f(z) })
	require.Equal(t, []uint64{1, 2, 3}, z.Limbs())
}

// Contracts 3 and 4, to the bit. One limit is a whole number of limbs, as on
// 64-bit platforms, and the other a bit less, as on 32-bit ones. Both are above the
// straight-line products, which are too short to ask.
func TestResultsAtTheLimit(t *testing.T) {
	for _, limit := range []uint{2176, 2175} {
		rig.LowerLimit(t, uint64(limit))
		source, edge := limbtest.NewSource(14), limbtest.PowerOfTwo(limit)
		for range 200 {
			x := limbtest.Big(source.Hard(1 + source.IntN(34)))
			x.Rsh(x, 3).Add(x, big.NewInt(3))
			for _, nudge := range []*big.Int{big.NewInt(-1), big.NewInt(0), big.NewInt(1)} {
				a, y := natOfBig(x), new(big.Int)
				drop := max(x.BitLen()-64, 0)
				top, _ := new(big.Int).Rsh(x, uint(drop)).Float64()
				y.Sub(edge, x).Add(y, nudge)
				checkAtLimit(t, new(big.Int).Add(x, y), func(z *Nat) { z.Add(a, natOfBig(y)) })
				y.Quo(edge, x).Add(y, nudge)
				checkAtLimit(t, new(big.Int).Mul(x, y), func(z *Nat) { z.Mul(a, natOfBig(y)) })
				shift := uint(int64(limit) - int64(x.BitLen()) + nudge.Int64())
				checkAtLimit(t, new(big.Int).Lsh(x, shift), func(z *Nat) { z.Lsh(a, shift) })
				n := max(int64(float64(limit)/(math.Log2(top)+float64(drop)))+nudge.Int64(), 0)
				checkAtLimit(t, new(big.Int).Exp(x, big.NewInt(n), nil), func(z *Nat) { z.Pow(a, uint64(n)) })
			}
		}
		for _, x := range []*big.Int{edge, new(big.Int).Sub(edge, big.NewInt(1)), limbtest.PowerOfTwo(2 * limit)} {
			checkAtLimit(t, x, func(z *Nat) { z.SetBytes(slices.Concat(make([]byte, 99), x.Bytes())) })
			checkAtLimit(t, x, func(z *Nat) { z.SetLimbs(limbtest.Limbs(x, 80)) })
			for _, form := range []string{x.String(), "0x000" + x.Text(16), "0o" + x.Text(8)} {
				checkAtLimit(t, x, func(z *Nat) {
					if err := z.UnmarshalText([]byte(form)); err != nil {
						panic(err)
					}
				})
			}
		}
	}
}

func TestIntResultsAtTheLimit(t *testing.T) {
	check := func(want *big.Int, f func(z *Int)) {
		t.Helper()
		checkAtLimit(t, want, func(z *Nat) {
			signed := withSign(intOfLimbs(append(make([]uint64, 0, 128), 1)).SetNat(z), true)
			defer func() { z.Set(signed.Magnitude()) }()
			f(signed)
			require.Equal(t, want.Sign(), signed.Sign())
		})
	}
	for _, limit := range []uint{2048, 2047} {
		rig.LowerLimit(t, uint64(limit))
		full := new(big.Int).Sub(limbtest.PowerOfTwo(limit), big.NewInt(1))
		lowest, one := new(big.Int).Neg(full), big.NewInt(1)
		check(new(big.Int).Not(full), func(z *Int) { z.Not(intOf(full)) })
		check(new(big.Int).Xor(lowest, one), func(z *Int) { z.Xor(intOf(lowest), intOf(one)) })
		check(new(big.Int).AndNot(lowest, one), func(z *Int) { z.AndNot(intOf(lowest), intOf(one)) })
		check(new(big.Int).Or(lowest, one), func(z *Int) { z.Or(intOf(lowest), intOf(one)) })
		check(new(big.Int).Sub(lowest, one), func(z *Int) { z.Sub(intOf(lowest), intOf(one)) })
		for _, x := range []*big.Int{one, big.NewInt(-1), lowest, new(big.Int).Add(lowest, big.NewInt(1<<62-1)), new(big.Int).Neg(limbtest.PowerOfTwo(limit - 1))} {
			for _, i := range []int{0, 62, 70, int(limit) - 1, int(limit), 3 * int(limit)} {
				for b := range uint(2) {
					check(new(big.Int).SetBit(x, i, b), func(z *Int) { z.SetBit(intOf(x), i, b) })
				}
			}
		}
		for n := int64(295); n < 310; n++ {
			check(new(big.Int).MulRange(1, n), func(z *Int) { z.Factorial(uint64(n)) })
			check(new(big.Int).MulRange(-n-9, -20), func(z *Int) { z.MulRange(-n-9, -20) })
			check(new(big.Int).MulRange(1<<60, 1<<60+n-270), func(z *Int) { z.MulRange(1<<60, 1<<60+n-270) })
			check(new(big.Int).Binomial(1750+n, 1000), func(z *Int) { z.Binomial(1750+n, 1000) })
			check(new(big.Int).Binomial(1<<14, n-15), func(z *Int) { z.Binomial(1<<14, n-15) })
			check(new(big.Int).Add(exact.Fibonacci(uint64(2649+n)), exact.Fibonacci(uint64(2651+n))), func(z *Int) { z.Lucas(uint64(2650 + n)) })
			check(exact.Primorial(5*n-25), func(z *Int) { z.Primorial(uint64(5*n - 25)) })
			check(exact.Fibonacci(uint64(2650+n)), func(z *Int) { z.Fibonacci(uint64(2650 + n)) })
			check(new(big.Int).Exp(big.NewInt(-3), big.NewInt(990+n), nil), func(z *Int) { z.Exp(NewInt(-3), NewInt(990+n), nil) })
		}
		for _, x := range []*big.Int{lowest, new(big.Int).Sub(lowest, one)} {
			encoded, _ := x.GobEncode()
			for _, decode := range []func(z *Int) error{
				func(z *Int) error { return z.GobDecode(encoded) },
				func(z *Int) error { return z.UnmarshalJSON([]byte(x.String())) },
				func(z *Int) error { _, err := fmt.Sscan(x.String(), z); return err },
			} {
				check(x, func(z *Int) {
					if err := decode(z); err != nil {
						panic(err)
					}
				})
			}
		}
	}
	_, err := fmt.Fscan(endlessDigits{}, new(Int))
	assert.ErrorIs(t, err, ErrTooLarge)
}

type endlessDigits struct{}

func (endlessDigits) Read(p []byte) (int, error) { return copy(p, "7"), nil }

func TestHugeIntsAreRefusedBeforeAllocating(t *testing.T) {
	z, huge := NewInt(-7), new(Int).Lsh(NewInt(1), 200)
	for name, f := range map[string]func(){
		"SetBit":           func() { z.SetBit(z, math.MaxInt, 0) },
		"Exp":              func() { z.Exp(z, huge, nil) },
		"Exp of a limb":    func() { z.Exp(NewInt(2), NewInt(1<<40), new(Int)) },
		"MulRange":         func() { z.MulRange(1, math.MaxInt64) },
		"MulRange, far up": func() { z.MulRange(math.MinInt64, math.MinInt64+MaxBits/62) },
		"Binomial":         func() { z.Binomial(math.MaxInt64, math.MaxInt64/2) },
		"Binomial, close":  func() { z.Binomial(MaxBits+100, MaxBits/2) },
		"Factorial":        func() { z.Factorial(MaxBits / 20) },
		"Factorial, wraps": func() { z.Factorial(math.MaxUint64) },
		"Fibonacci":        func() { z.Fibonacci(MaxBits / 100 * 145) },
	} {
		assert.Less(t, allocatedBy(func() { limbtest.RequirePanicsWith(t, ErrTooLarge, f) }), uint64(1<<16), name)
		assert.Equal(t, "-7", z.String(), name)
	}
}

func TestSmallResultsOfHugeArguments(t *testing.T) {
	huge := new(Int).Lsh(NewInt(1), 200)
	odd := new(Int).Add(huge, NewInt(1))
	for want, got := range map[string][]*Int{
		"0": {
			new(Int).Exp(new(Int), huge, nil), new(Int).Lsh(new(Int), math.MaxUint), new(Int).MulRange(math.MinInt64, math.MaxInt64),
			new(Int).SetBit(new(Int), math.MaxInt, 0), new(Int).Binomial(5, math.MaxInt64), new(Int).Exp(NewInt(2), huge, huge),
		},
		"1": {
			new(Int).Exp(NewInt(-1), huge, nil), new(Int).Exp(huge, new(Int).Neg(huge), nil), new(Int).Root(huge, math.MaxUint),
			new(Int).Binomial(math.MaxInt64, math.MaxInt64), new(Int).MulRange(math.MaxInt64, math.MinInt64),
		},
		"-1":                   {new(Int).Exp(NewInt(-1), odd, nil), new(Int).Rsh(NewInt(-5), math.MaxUint), new(Int).SetBit(NewInt(-1), math.MaxInt, 1)},
		"9223372036854775807":  {new(Int).Binomial(math.MaxInt64, math.MaxInt64-1), new(Int).MulRange(math.MaxInt64, math.MaxInt64)},
		"-9223372036854775808": {new(Int).MulRange(math.MinInt64, math.MinInt64)},
	} {
		for i, x := range got {
			assert.Equal(t, want, x.String(), i)
		}
	}
}

// allocatedBy returns the bytes that f allocates.
func allocatedBy(f func()) uint64 {
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	f()
	runtime.ReadMemStats(&after)
	return after.TotalAlloc - before.TotalAlloc
}

func TestHugeResultsAreRefusedBeforeAllocating(t *testing.T) {
	z := NewNat(7)
	for name, f := range map[string]func(){
		"Lsh to the limit": func() { z.Lsh(NewNat(1), MaxBits) },
		"Lsh that wraps":   func() { z.Lsh(NewNat(5), math.MaxUint) },
		"Pow of two":       func() { z.Pow(NewNat(2), MaxBits) },
		"Pow of three":     func() { z.Pow(NewNat(3), MaxBits/158*100) },
		"Pow that wraps":   func() { z.Pow(NewNat(1<<32), 1<<59) },
	} {
		assert.Less(t, allocatedBy(func() { limbtest.RequirePanicsWith(t, ErrTooLarge, f) }), uint64(1<<16), name)
		assert.Equal(t, "7", z.String(), name)
	}
	assert.Equal(t, "0", z.Lsh(new(Nat), math.MaxUint).String())
	assert.Equal(t, "0", z.Rsh(NewNat(9), math.MaxUint).String())
}

// Only the sum has to fit, and the product may be a bit longer.
func TestSumsOfProductsAtTheLimit(t *testing.T) {
	for _, limit := range []uint{2176, 2175} {
		rig.LowerLimit(t, uint64(limit))
		source, edge := limbtest.NewSource(15), limbtest.PowerOfTwo(limit)
		for round := range 400 {
			start, x := signedLimbs(source, 1+round%2*33), limbtest.Big(source.Hard(1+round%4/2*source.IntN(33)))
			start.Quo(start, big.NewInt(2))
			y := new(big.Int).Sub(edge, start)
			if y = plus(y.Quo(y, x), source.Int64N(3)-1); y.BitLen() > int(limit) {
				continue
			}
			z, want := intOf(start), new(big.Int).Add(start, new(big.Int).Mul(x, y))
			if want.BitLen() > int(limit) {
				want = start
				limbtest.RequirePanicsWith(t, ErrTooLarge, func() { z.AddMul(intOf(x), intOf(y)) })
			} else {
				z.AddMul(intOf(x), intOf(y))
			}
			requireInt(t, want, z, "a sum at the limit")
		}
		full := plus(edge, -1)
		requireInt(t, big.NewInt(1), NewDivisor(intOf(full)).MulMod(new(Int), intOf(plus(full, -1)), intOf(plus(full, -1))), "MulMod")
	}
}
