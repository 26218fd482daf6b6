package apitest

import (
	"math/big"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	. "github.com/karat/karat"
	"github.com/karat/karat/internal/core/family"
	"github.com/karat/karat/internal/tests/limbtest"
	"github.com/karat/karat/internal/tests/rig"
)

// hardModulus returns a number of exactly so many bits.
func hardModulus(source limbtest.Source, length int) *big.Int {
	m := limbtest.Big(source.Hard((length + 63) / 64))
	return m.SetBit(m.Mod(m, limbtest.PowerOfTwo(uint(length))), length-1, 1)
}

// hardBase returns 0, m − 1, m, or a number that may be longer than m.
func hardBase(source limbtest.Source, m *big.Int) *big.Int {
	if edge := source.Int64N(12); edge < 3 {
		return []*big.Int{new(big.Int), new(big.Int).Sub(m, big.NewInt(1)), new(big.Int).Set(m)}[edge]
	}
	return limbtest.Big(source.Hard(1 + source.IntN(m.BitLen()/48+1)))
}

func checkExp(t *testing.T, x, e, m *big.Int) {
	// math/big is wrong for a negative base with a negative exponent.
	want, got := new(big.Int).Exp(new(big.Int).Mod(x, m), e, m), NewInt(-9).Exp(intOf(x), intOf(e), intOf(m))
	require.Equal(t, want == nil, got == nil)
	if want != nil {
		requireInt(t, want, got, "Exp", x.BitLen(), e.BitLen(), m.BitLen())
	}
}

func TestPowersAtEveryModulusLength(t *testing.T) {
	rig.EachEngine(t, func(t *testing.T) {
		source := limbtest.NewSource(40)
		for length := 2; length <= 4200; length++ {
			if rig.Family() != family.Best() && length%4 != 0 && length%416 < 412 || testing.Short() && source.IntN(20) > 0 {
				continue
			}
			m := hardModulus(source, length)
			m.SetBit(m, 0, 1)
			x, e := hardBase(source, m), big.NewInt(16+source.Int64N(1<<12))
			checkExp(t, x, e, m)
			checkResiduePower(t, x, e.Bytes(), m)
		}
		for _, length := range []int{6144, 8191, 8192, 64 * rig.Tuned().RingDivision, 64*rig.Tuned().RingDivision - 64, 20481, 26622, 26623} {
			m := hardModulus(source, length)
			checkExp(t, hardBase(source, m), big.NewInt(77), m.SetBit(m, 0, 1))
			if !testing.Short() {
				checkResiduePower(t, hardBase(source, m), []byte{77}, m)
			}
		}
	})
}

func TestPowersModuloOddTimesTwos(t *testing.T) {
	rig.EachTuning(t, func(t *testing.T) {
		source := limbtest.NewSource(41)
		for round := range rig.Rounds(600) {
			m := hardModulus(source, 1+source.IntN([]int{1, 64, 200, 1500}[round%4]))
			m.Lsh(m, uint([]int{0, 1, 63, 64, 65, 128, source.IntN(700)}[round%7]))
			x, e := hardBase(source, m), source.Int(1+round%3)
			if source.IntN(3) == 0 {
				e.SetInt64(source.Int64N(1<<source.IntN(11)) - 1)
			}
			checkExp(t, x, e, m)
			checkExp(t, x.Neg(x), e, m.Neg(m))
		}
	})
}

// checkExpModuloTwos checks x^e modulo 2^n, and modulo an odd multiple of that.
func checkExpModuloTwos(t *testing.T, x, e *big.Int, n uint) {
	for _, odd := range []int64{1, 1<<61 - 1} {
		checkExp(t, x, e, new(big.Int).Lsh(big.NewInt(odd), n))
	}
}

// Modulo 2^n, the power of an x with k factors of two is 0 just when k·e ≥ n.
func TestEvenPowersAtTheEdgeOfZero(t *testing.T) {
	x, m := plus(limbtest.PowerOfTwo(190), 2), limbtest.PowerOfTwo(200)
	requireInt(t, limbtest.PowerOfTwo(199), new(Int).Exp(intOf(x), NewInt(199), intOf(m)), "(2^190 + 2)^199")

	source := limbtest.NewSource(45)
	for _, n := range []uint{1, 2, 3, 63, 64, 65, 127, 128, 129, 200, 449} {
		for _, k := range []uint{1, 2, 3, 7, 64, max(n-1, 1), n} {
			x := hardModulus(source, int(n)+61) // a short x would be powered by division
			x.SetBit(x, 0, 1).Lsh(x, k)
			least := int64((n + k - 1) / k)
			for e := max(least-2, 1); e <= least+1; e++ {
				checkExpModuloTwos(t, x, big.NewInt(e), n)
			}
			// In a limb, these exponents or their products with k would wrap to almost nothing.
			for _, twos := range []uint{58, 63, 64, 128} {
				checkExpModuloTwos(t, x, plus(limbtest.PowerOfTwo(twos), 1), n)
			}
		}
	}
}

// Modulo 2^n, the order of an x that is ±3 modulo 8 is 2^(n−2). So every lower bit of e counts.
func TestOddPowersAtTheEdgeOfTheirOrder(t *testing.T) {
	source := limbtest.NewSource(46)
	for _, n := range []uint{1, 2, 3, 4, 63, 64, 65, 66, 67, 128, 131, 200} {
		x := hardModulus(source, int(n)+61)
		x.SetBit(x, 0, 1).SetBit(x, 1, 1).SetBit(x, 2, 0)
		for _, twos := range []uint{max(n, 4) - 4, max(n, 3) - 3, max(n, 2) - 2, n - 1, n, n + 64} {
			for nudge := int64(-1); nudge <= 1; nudge++ {
				checkExpModuloTwos(t, x, plus(limbtest.PowerOfTwo(twos), nudge), n)
			}
		}
		// The bases that reduce to 0, 1, 2 and 3, and the moduli that are nearly a power of two.
		for low := range int64(4) {
			checkExpModuloTwos(t, plus(limbtest.PowerOfTwo(n), low), big.NewInt(int64(n)+70), n)
			checkExp(t, x, plus(limbtest.PowerOfTwo(70), 5), new(big.Int).Lsh(big.NewInt(2*low+1), n))
		}
	}
}

func TestPowersThatAreZero(t *testing.T) {
	rig.EachEngine(t, func(t *testing.T) {
		for _, n := range []int64{2, 40, 41, 200, 700} {
			for _, base := range []int64{3, 6, 4} {
				m := new(big.Int).Exp(big.NewInt(base), big.NewInt(n), nil)
				for e := n - 1; e <= n+1; e++ {
					checkExp(t, big.NewInt(5*base), big.NewInt(e), m)
					checkResiduePower(t, big.NewInt(5*base), big.NewInt(e).Bytes(), m)
				}
			}
		}
	})
}

func TestPowerWithLongRunsInTheExponent(t *testing.T) {
	x, _ := new(Int).SetString("67927325822352824469517479013", 10)
	assert.Equal(t, "1073741825", x.Exp(x, NewInt(1<<31), NewInt(0x70000000)).String())
	rig.EachEngine(t, func(t *testing.T) {
		source := limbtest.NewSource(42)
		for kind := range limbtest.Shapes {
			for _, length := range []int{61, 256, 600} {
				m := hardModulus(source, length)
				checkExp(t, big.NewInt(12345), limbtest.Big(source.Shape(kind, 1+source.IntN(rig.Rounds(90)))), m.SetBit(m, 0, 1))
			}
		}
	})
}

func TestModSqrtIsBigs(t *testing.T) {
	rig.EachEngine(t, func(t *testing.T) {
		source := limbtest.NewSource(43)
		for round := range 4 + rig.Rounds(40) {
			// p = 1 + k·2^s: s = 1 and 2 have formulas, and the rest need Tonelli–Shanks.
			step := limbtest.PowerOfTwo(uint([]int{1, 2, 3, 70}[round%4]))
			p := hardModulus(source, 1+source.IntN([]int{5, 60, 200, 200, 560}[round%5]))
			p.SetBit(p, 0, 1).Mul(p, step).Add(p, big.NewInt(1))
			for step.Lsh(step, 1); !intOf(p).ProbablyPrime(0); {
				p.Add(p, step)
			}
			for range 4 {
				x, z := source.Int(10), NewInt(-9)
				want := new(big.Int).ModSqrt(x, p)
				require.Equal(t, want == nil, z.ModSqrt(intOf(x), intOf(p)) == nil)
				if want == nil {
					want = big.NewInt(-9)
				}
				requireInt(t, want, z, "ModSqrt", p.BitLen())
			}
		}
	})
}

// Squares have no non-residue to find, and elsewhere Tonelli–Shanks finds no order.
func TestModSqrtEndsOnComposites(t *testing.T) {
	moduli := []*Int{new(Int).Exp(NewInt(1<<61-1), NewInt(2), nil), new(Int).Mul(NewInt(65537), NewInt(1<<32-1<<20+1))}
	for m := int64(1); m < 700; m += 2 {
		moduli = append(moduli, NewInt(m))
	}
	found := 0
	for _, m := range moduli {
		for x := range int64(25) {
			if root := new(Int).ModSqrt(NewInt(x), m); root != nil {
				found++
				require.Zero(t, root.Mod(root.Sub(root.Mul(root, root), NewInt(x)), m).Sign(), "%d modulo %v", x, m)
			}
		}
	}
	assert.Greater(t, found, 1500)
}

// The window widens with the exponent, and is widest from 28,161 bits.
func TestPowersWithWindowsOfEveryWidth(t *testing.T) {
	source := limbtest.NewSource(305)
	m := oddModulus(source, 128)
	for limbs := 1; limbs <= 1<<11; limbs *= 2 {
		checkExp(t, limbtest.Big(source.Uniform(2)), limbtest.Big(source.Uniform(limbs)), m)
	}
}
