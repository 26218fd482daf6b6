package apitest

import (
	"math"
	"math/big"
	"math/bits"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	. "github.com/karat/karat"
	"github.com/karat/karat/batch"
	"github.com/karat/karat/internal/tests/limbtest"
	"github.com/karat/karat/internal/tests/rig"
)

// The functions that GMP has and math/big lacks, by identities. The bench module compares them with GMP.

// eachReceiver calls do with a fresh receiver, a used one, and each operand as the receiver. It checks that the other
// operands stay as they were.
func eachReceiver(t *testing.T, source limbtest.Source, values []*big.Int, do func(z *Int, operands []*Int)) {
	t.Helper()
	for alias := -2; alias < len(values); alias++ {
		z, operands := new(Int), make([]*Int, len(values))
		for i, x := range values {
			operands[i] = usedInt(source, source.IntN(40)).SetBig(x)
		}
		if alias == -1 {
			z = usedInt(source, source.IntN(80))
		} else if alias >= 0 {
			z = operands[alias]
		}
		do(z, operands)
		for i, x := range values {
			if i != alias {
				requireInt(t, x, operands[i], "an operand")
			}
		}
	}
}

// signedLimbs returns a hard number of n limbs, with either sign.
func signedLimbs(source limbtest.Source, n int) *big.Int {
	x := limbtest.Big(source.Hard(n))
	if source.IntN(2) == 0 {
		x.Neg(x)
	}
	return x
}

func toThe(x *big.Int, k uint) *big.Int { return new(big.Int).Exp(x, big.NewInt(int64(k)), nil) }

func plus(x *big.Int, n int64) *big.Int { return new(big.Int).Add(x, big.NewInt(n)) }

func TestAddMulAndSubMul(t *testing.T) {
	rig.EachFamily(t, func(t *testing.T) {
		source := limbtest.NewSource(80)
		for round := range rig.Rounds(1500) {
			x, y := source.Int([]int{3, 10, 40}[round%3]), source.Int([]int{1, 9, 20}[round/3%3])
			product := new(big.Int).Mul(x, y)
			start := []*big.Int{source.Int(45), plus(product, source.Int64N(3)-1), new(big.Int).Neg(product)}[round/9%3]
			eachReceiver(t, source, []*big.Int{x, y}, func(z *Int, v []*Int) {
				if z != v[0] && z != v[1] {
					z.SetBig(start)
				}
				if before := bigOf(z); round%2 == 0 {
					requireInt(t, before.Add(before, product), z.AddMul(v[0], v[1]), "AddMul")
				} else {
					requireInt(t, before.Sub(before, product), z.SubMul(v[0], v[1]), "SubMul")
				}
			})
			z := intOf(x)
			requireInt(t, new(big.Int).Sub(x, toThe(x, 2)), z.SubMul(z, z), "SubMul of one variable")
		}
	})
}

func TestNewArithmeticAllocatesNothingInSteadyState(t *testing.T) {
	if limbtest.Race {
		t.Skip("the race detector empties pools at random")
	}
	source := limbtest.NewSource(81)
	for _, n := range []int{1, 4, 12, 32, 700} {
		x, y, z, r := intOfLimbs(source.Uniform(n)), intOfLimbs(source.Uniform(n)), new(Int), new(Int)
		product, d := new(Int).Mul(x, y), NewDivisor(y)
		for name, work := range map[string]func(){
			"AddMul":   func() { z.AddMul(x, y).SubMul(y, x).AddMul(x, NewInt(3)) },
			"QuoExact": func() { z.QuoExact(product, y).DivisibleBy(x) },
			"SqrtRem":  func() { z.SqrtRem(product, r) },
			"Divisor":  func() { d.DivMod(z, r, product); d.MulMod(z, d.Mod(z, product), x) },
		} {
			assert.Zero(t, limbtest.SteadyAllocations(8, work), "%s, %d limbs", name, n)
		}
	}
}

func checkExactDivision(t *testing.T, source limbtest.Source, k, n int) {
	q, y := signedLimbs(source, k), signedLimbs(source, n)
	x := new(big.Int).Mul(q, y)
	eachReceiver(t, source, []*big.Int{x, y}, func(z *Int, v []*Int) {
		require.True(t, v[0].DivisibleBy(v[1]), "%d by %d limbs", k, n)
		requireInt(t, q, z.QuoExact(v[0], v[1]), "QuoExact", k, n)
	})
	// One wrong bit, anywhere, must show.
	x.Add(x, limbtest.PowerOfTwo(uint(source.IntN(64*(k+n)))))
	require.Equal(t, new(big.Int).Rem(x, y).Sign() == 0, intOf(x).DivisibleBy(intOf(y)), "%d by %d limbs", k, n)
	z := usedInt(source, k).QuoExact(intOf(x), intOf(y))
	requireInt(t, bigOf(z), z, "the form of an unspecified quotient", k, n)
}

func TestExactDivision(t *testing.T) {
	rig.EachTuning(t, func(t *testing.T) {
		source := limbtest.NewSource(82)
		for range rig.Rounds(500) {
			checkExactDivision(t, source, source.IntN(35), 1+source.IntN(35))
		}
		if newton := rig.Tuned().DivNewton; newton < 300 {
			for _, n := range rig.Around(newton, 2*newton, rig.Tuned().DivReused) {
				checkExactDivision(t, source, n, n)
				checkExactDivision(t, source, n, 3*n)
				checkExactDivision(t, source, 3*n, n)
			}
		}
	})
	source := limbtest.NewSource(83)
	for _, shape := range [][2]int{{9, 8192}, {9, 8193}, {40_000, 1}, {5000, 3}, {3000, 9}} {
		checkExactDivision(t, source, shape[0], shape[1])
	}
	assert.True(t, new(Int).DivisibleBy(new(Int)))
	assert.False(t, NewInt(5).DivisibleBy(new(Int)))
	assert.False(t, NewInt(5).DivisibleBy(new(Int).Lsh(NewInt(5), 64)))
	for _, x := range []*Int{new(Int), NewInt(7), new(Int).Lsh(NewInt(7), 999)} {
		z := NewInt(-3)
		assert.PanicsWithValue(t, "division by zero", func() { z.QuoExact(x, new(Int)) })
		assert.Equal(t, "-3", z.String())
	}
}

func TestRemove(t *testing.T) {
	rig.EachTuning(t, func(t *testing.T) {
		source := limbtest.NewSource(84)
		for round := range rig.Rounds(150) {
			f := []*big.Int{big.NewInt(2 + source.Int64N(30)), big.NewInt(-2 - source.Int64N(1<<source.IntN(63))), signedLimbs(source, 1+source.IntN(12))}[round%3]
			rest := source.Int(12)
			if f.BitLen() < 2 || new(big.Int).Rem(rest, f).Sign() == 0 {
				continue
			}
			k := uint(source.IntN(2 + 4000/f.BitLen()))
			eachReceiver(t, source, []*big.Int{new(big.Int).Mul(rest, toThe(f, k)), f}, func(z *Int, v []*Int) {
				got, count := z.Remove(v[0], v[1])
				require.Equal(t, k, count, f)
				requireInt(t, rest, got, "Remove")
			})
		}
	})
	for _, f := range []int64{2, -3, 1 << 40} {
		z, count := NewInt(-9).Remove(new(Int), NewInt(f))
		assert.Zero(t, z.Sign()+int(count))
	}
	for f := int64(-1); f <= 1; f++ {
		assert.PanicsWithValue(t, "karat: Remove: the factor is 0, 1 or -1", func() { new(Int).Remove(new(Int), NewInt(f)) })
	}
}

func TestSqrtRemAndIsSquare(t *testing.T) {
	rig.EachFamily(t, func(t *testing.T) {
		source := limbtest.NewSource(85)
		for round := range rig.Rounds(1200) {
			root := limbtest.Big(source.Hard([]int{round % 5, 4, round % 70}[round%3]))
			twice := new(big.Int).Lsh(root, 1)
			between := new(big.Int).Mod(limbtest.Big(source.Hard(1+len(root.Bits()))), plus(twice, 1))
			for _, rest := range []*big.Int{new(big.Int), twice, between} {
				x := new(big.Int).Add(toThe(root, 2), rest)
				require.Equal(t, rest.Sign() == 0, intOf(x).IsSquare(), x)
				require.Equal(t, x.Sign() == 0, new(Int).Neg(intOf(x)).IsSquare())
				eachReceiver(t, source, []*big.Int{x}, func(z *Int, v []*Int) {
					s, r := usedInt(source, 3), z
					if round%2 == 0 {
						s, r = r, s
					}
					s, r = s.SqrtRem(v[0], r)
					requireInt(t, root, s, "the root")
					requireInt(t, rest, r, "the remainder")
				})
				z := intOf(x)
				z.SqrtRem(z, z)
				requireInt(t, rest, z, "the remainder, in the root's variable")
				z.SqrtRem(intOf(x), nil)
				requireInt(t, root, z, "the root alone")
			}
			// This has every residue of a square, and only its root can tell.
			near := new(big.Int).Add(toThe(root, 2), big.NewInt((1<<48-1)<<14))
			require.Equal(t, toThe(new(big.Int).Sqrt(near), 2).Cmp(near) == 0, intOf(near).IsSquare(), near)
		}
	})
	z, r := NewInt(1), NewInt(2)
	assert.PanicsWithValue(t, "square root of negative number", func() { z.SqrtRem(NewInt(-4), r) })
	assert.Equal(t, "1 2", z.String()+" "+r.String())
}

func requirePerfectPower(t *testing.T, source limbtest.Source, root *big.Int, k uint) {
	x := toThe(root, k)
	if root.Sign() < 0 && k%2 == 0 { // then −x is a power by the odd part of k alone
		twos := bits.TrailingZeros(k)
		x, root, k = x.Neg(x), new(big.Int).Neg(toThe(root, 1<<twos)), k>>twos
	}
	eachReceiver(t, source, []*big.Int{x}, func(z *Int, v []*Int) {
		got, exponent := z.PerfectPower(v[0])
		require.Equal(t, k, exponent, root)
		requireInt(t, root, got, "the root")
	})
}

func TestPerfectPowersOfSmallNumbers(t *testing.T) {
	source, limit := limbtest.NewSource(86), int64(limbtest.Rounds(5000))
	isPower := map[int64]bool{}
	for base := int64(2); base < limit; base++ {
		for k, x := uint(1), base; !isPower[base] && x < math.MaxInt64/base; k, x = k+1, x*base {
			isPower[x] = k > 1
			requirePerfectPower(t, source, big.NewInt(base*(1-2*(int64(source.IntN(2))))), k)
		}
	}
	for x := int64(-1); x <= 1; x++ {
		requirePerfectPower(t, source, big.NewInt(x), 1)
	}
}

// A prime, and so its product with a square, is no power.
func TestPerfectPowersOfLongRoots(t *testing.T) {
	rig.EachFamily(t, func(t *testing.T) {
		source := limbtest.NewSource(87)
		primeFrom := func(bits int) *big.Int {
			start := limbtest.Big(source.Hard(bits/64 + 1))
			return new(Int).NextPrime(intOf(start.Rsh(start, uint(max(start.BitLen()-bits, 0))))).Big()
		}
		for round := range rig.Rounds(200) {
			root := primeFrom([]int{4, 14, 33, 63, 64, 65, 128, 129, 200}[round%9])
			factor := []*big.Int{big.NewInt(1), big.NewInt(8), big.NewInt(45), primeFrom(15), toThe(primeFrom(90), uint(source.IntN(9)))}[source.IntN(5)]
			if new(big.Int).Rem(factor, root).Sign() == 0 {
				continue
			}
			if root.Mul(root, toThe(factor, 2)); source.IntN(3) == 0 {
				root.Neg(root)
			}
			k := uint(1 + source.IntN(1+[]int{12, 20000 / root.BitLen()}[round%2]))
			requirePerfectPower(t, source, root, k)

			// No two powers but 8 and 9 are neighbours (Mihăilescu). Nor is this, which has a power's ends.
			if x := toThe(root.Abs(root), k); k > 1 && x.BitLen() > 4 {
				requirePerfectPower(t, source, plus(x, 1), 1)
				requirePerfectPower(t, source, plus(x, -1), 1)
				if x.BitLen() > 1000 && root.Bit(0) == 1 && k > 2 {
					requirePerfectPower(t, source, x.Add(x, limbtest.PowerOfTwo(uint(x.BitLen()-200))), 1)
				}
			}
		}
	})
}

func TestLogBesidePowers(t *testing.T) {
	source := limbtest.NewSource(88)
	for round := range limbtest.Rounds(3000) {
		base := []uint64{2 + uint64(round/4%40), 1 << (1 + round/4%63), max(source.Hard(1)[0], 2), math.MaxUint64 - uint64(round%3)}[round%4]
		k := source.IntN([]int{3, 70, 400}[round%3])
		power := toThe(new(big.Int).SetUint64(base), uint(k))
		require.Equal(t, k, intOf(power).Log(base), "%d^%d", base, k)
		require.Equal(t, k-1, intOf(plus(power, -1)).Log(base), "%d^%d − 1", base, k)
		// These are at every distance from the power, on both sides of what an estimate can tell.
		gap := new(big.Int).Rsh(power, uint(1+source.IntN(70)))
		require.Equal(t, k, intOf(new(big.Int).Neg(new(big.Int).Add(power, gap))).Log(base), "%d^%d + %d", base, k, gap)
		if gap.Sign() > 0 {
			require.Equal(t, k-1, intOf(power.Sub(power, gap)).Log(base), "%d^%d − %d", base, k, gap)
		}
	}
	for base := range uint64(2) {
		assert.PanicsWithValue(t, "karat: Log: the base is below 2", func() { new(Int).Log(base) })
	}
}

func TestOnesCount(t *testing.T) {
	source := limbtest.NewSource(89)
	for range 200 {
		x, want := source.Int(20), 0
		for i := range x.BitLen() {
			want += int(new(big.Int).Abs(x).Bit(i))
		}
		require.Equal(t, want, intOf(x).OnesCount())
	}
}

func TestKronecker(t *testing.T) {
	rig.EachFamily(t, func(t *testing.T) {
		source := limbtest.NewSource(90)
		for round := range rig.Rounds(12000) {
			x, y := source.Int(1+round%7), source.Int(1+round/7%7)
			if common := source.Int(2); round%5 == 0 {
				x, y = x.Mul(x, common), y.Mul(y, common)
			} else if round%5 == 1 {
				x.Add(y, common.Lsh(common, uint(source.IntN(130))))
			}
			want := 0
			if twos := y.TrailingZeroBits(); y.Sign() != 0 {
				want = big.Jacobi(x, new(big.Int).Rsh(y, twos))
				ofTwo := []int{0, 1, 0, -1, 0, -1, 0, 1}[new(big.Int).Mod(x, big.NewInt(8)).Int64()]
				for range twos {
					want *= ofTwo
				}
			} else if x.BitLen() == 1 {
				want = 1
			}
			require.Equal(t, want, Kronecker(intOf(x), intOf(y)), "%d, %d", x, y)
		}
	})
}

func TestPrimorialAndLucas(t *testing.T) {
	source := limbtest.NewSource(91)
	primorial, lucas, next := big.NewInt(1), big.NewInt(2), big.NewInt(1)
	for n := range uint64(limbtest.Rounds(3000)) {
		if prime := new(big.Int).SetUint64(n); prime.ProbablyPrime(0) {
			primorial.Mul(primorial, prime)
		}
		requireInt(t, primorial, usedInt(source, 9).Primorial(n), "Primorial", int(n))
		requireInt(t, lucas, usedInt(source, 9).Lucas(n), "Lucas", int(n))
		lucas, next = next, lucas.Add(lucas, next)
	}
	if testing.Short() {
		return
	}
	for _, n := range []uint64{1 << 20, 1_000_001, 3_000_006} { // F(2n) = F(n)·L(n)
		product := new(Int).Lucas(n)
		assert.Zero(t, product.Mul(product, new(Int).Fibonacci(n)).Cmp(new(Int).Fibonacci(2*n)), n)
	}
	const n, modulus = 3_000_000, 1<<32 - 5
	composite, residue := make([]bool, n+1), uint64(1)
	for p := uint64(2); p <= n; p++ {
		if !composite[p] {
			residue = residue * p % modulus
			for multiple := p * p; multiple <= n; multiple += p {
				composite[multiple] = true
			}
		}
	}
	for _, threads := range []int{1, 3} {
		previous := SetMaxThreads(threads)
		z := new(Int).Primorial(n)
		SetMaxThreads(previous)
		assert.Equal(t, residue, z.Mod(z, NewInt(modulus)).Uint64())
	}
}

// Package batch searches for a shared factor on several threads, if it has so many moduli.
func TestTheFirstSharedFactorIsReportedOnAnyThreads(t *testing.T) {
	moduli := slices.Repeat([]*Int{NewInt(1)}, 1<<13)
	for i := 2000; i < len(moduli); i += 100 {
		moduli[i] = NewInt(3)
	}
	defer SetMaxThreads(SetMaxThreads(1))
	for _, threads := range []int{1, 7} {
		SetMaxThreads(threads)
		tree, err := batch.NewTree(moduli)
		require.NoError(t, err)
		_, err = tree.Combine(moduli)
		assert.EqualError(t, err, "batch: the modulus at index 2000 shares a factor with another")
	}
}
