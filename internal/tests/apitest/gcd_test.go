package apitest

import (
	"math/big"
	"testing"

	"github.com/stretchr/testify/require"

	. "github.com/karat/karat"
	"github.com/karat/karat/internal/tests/limbtest"
	"github.com/karat/karat/internal/tests/rig"
)

func checkGCD(t *testing.T, a, b *big.Int) {
	wantX, wantY := new(big.Int), new(big.Int)
	want := new(big.Int).GCD(wantX, wantY, a, b)
	u, v, x, y, lengths := intOf(a), intOf(b), new(Int), new(Int), []int{a.BitLen(), b.BitLen()}
	requireInt(t, want, new(Int).GCD(nil, nil, u, v), "GCD", lengths...)
	requireInt(t, want, new(Int).GCD(x, nil, u, v), "GCD with x", lengths...)
	requireInt(t, wantX, x, "x", lengths...)
	requireInt(t, want, new(Int).GCD(nil, y, u, v), "GCD with y", lengths...)
	requireInt(t, wantY, y, "y", lengths...)
	if want.Sign() != 0 {
		lcm := new(big.Int).Mul(a, b)
		requireInt(t, lcm.Quo(lcm.Abs(lcm), want), new(Int).LCM(u, v), "LCM", lengths...)
	}
	if b.Bit(0) == 1 && b.BitLen() < 4000 {
		require.Equal(t, big.Jacobi(a, b), Jacobi(u, v), lengths)
	}
}

func TestGCDOfSmallNumbers(t *testing.T) {
	for _, scale := range []*big.Int{big.NewInt(1), new(big.Int).Add(limbtest.PowerOfTwo(62), big.NewInt(1)), limbtest.Big(limbtest.Ones(3))} {
		for a := int64(-13); a <= 25; a++ {
			for b := int64(-13); b <= 25; b++ {
				checkGCD(t, new(big.Int).Mul(scale, big.NewInt(a)), new(big.Int).Mul(scale, big.NewInt(b)))
			}
		}
	}
}

// withQuotients runs Euclid's algorithm backwards from g, to about so many limbs.
func withQuotients(g *big.Int, limbs int, next func() *big.Int) (a, b *big.Int) {
	a, b = new(big.Int).Set(g), new(big.Int)
	for a.BitLen() < 64*limbs {
		a, b = b.Add(b, new(big.Int).Mul(a, next())), a
	}
	return a, b
}

func TestGCDWithChosenQuotients(t *testing.T) {
	rig.EachTuning(t, func(t *testing.T) {
		source := limbtest.NewSource(27)
		kinds := []func() *big.Int{
			func() *big.Int { return big.NewInt(1) },
			func() *big.Int { return big.NewInt(1 + source.Int64N(1<<source.IntN(40))) },
			func() *big.Int { return limbtest.Big(source.Hard(1 + source.IntN(3))) },
			func() *big.Int {
				if source.IntN(200) == 0 {
					return limbtest.Big(source.Hard(1 + source.IntN(30)))
				}
				return big.NewInt(1 + source.Int64N(3))
			},
		}
		for round := range rig.Rounds(160) {
			n := 1 + source.IntN([]int{3, 8, 30, 50, 90}[round%5])
			g := big.NewInt(1)
			if source.IntN(3) == 0 {
				g = limbtest.Big(source.Hard(1 + source.IntN(n)))
			}
			a, b := withQuotients(g, n, kinds[round%4])
			checkGCD(t, a, b)
			checkGCD(t, b, a)
			checkGCD(t, source.Int(n), source.Int(n))
		}
		for _, n := range rig.Around(rig.Tuned().HalfGCD, rig.Tuned().GCDHalves) {
			if !testing.Short() || source.IntN(5) == 0 {
				checkGCD(t, limbtest.Big(source.Uniform(n)), limbtest.Big(source.Hard(n)))
			}
		}
	})
}

// gcd(F(m), F(n)) = F(gcd(m, n)), and every quotient of two neighbours is 1.
func TestHugeGCDs(t *testing.T) {
	n := uint64(rig.Rounds(900_000))
	source, fibonacci := limbtest.NewSource(28), func(n uint64) *Int { return new(Int).Fibonacci(n) }
	random := func(limbs uint64) *Int { return intOfLimbs(source.Uniform(int(limbs))) }
	common := random(n / 300)
	for _, c := range []struct{ a, b, divisor *Int }{
		{fibonacci(n + 1), fibonacci(n), NewInt(1)},
		{fibonacci(n), fibonacci(n / 9 * 7), fibonacci(n / 9)},
		{new(Int).Mul(common, random(n/100)), new(Int).Mul(common, random(n/90)), common},
	} {
		x, y := new(Int), new(Int)
		g := new(Int).GCD(x, y, c.a, c.b)
		require.Zero(t, g.Cmp(new(Int).GCD(nil, nil, c.a, c.b)))
		require.Zero(t, new(Int).Rem(c.a, g).Sign()|new(Int).Rem(c.b, g).Sign()|new(Int).Rem(g, c.divisor).Sign())
		require.Negative(t, x.CmpAbs(c.b))
		require.Zero(t, g.Cmp(x.Add(x.Mul(x, c.a), y.Mul(y, c.b))), "Bézout")
	}
}

// The symbol of a product of small numbers is known from one-limb symbols.
func TestJacobiIsMultiplicative(t *testing.T) {
	source := limbtest.NewSource(29)
	for range 8 {
		m := intOfLimbs(source.Uniform(rig.Rounds(1500)))
		m.SetBit(m, 0, 1)
		product, want := NewInt(1), 1
		for product.BitLen() < m.BitLen() {
			factor := NewInt(source.Int64())
			if symbol := big.Jacobi(bigOf(factor), bigOf(m)); symbol != 0 {
				product.Mul(product, factor)
				want *= symbol
			}
		}
		require.Equal(t, want, Jacobi(product, m))
	}
}

// The common factor takes every share of two limbs, and has every number of twos.
func TestGCDOfTwoLimbs(t *testing.T) {
	source := limbtest.NewSource(36)
	ofBits := func(n int) *big.Int {
		x := limbtest.Big(source.Hard(2))
		return x.SetBit(x.Rsh(x, uint(128-n)), n-1, 1)
	}
	for round := range rig.Rounds(20000) {
		shared := 1 + round%127
		g := ofBits(shared)
		a, b := ofBits(1+source.IntN(128-shared)), ofBits(128-shared)
		a.Mul(a, g)
		b.Mul(b, g)
		requireInt(t, g.GCD(nil, nil, a, b), new(Int).GCD(nil, nil, intOf(a), intOf(b)), "GCD", round)
	}
}
