package apitest

import (
	"fmt"
	"math/big"
	"testing"

	"github.com/stretchr/testify/require"

	. "github.com/karat/karat"
	"github.com/karat/karat/internal/tests/limbtest"
	"github.com/karat/karat/internal/tests/rig"
)

// The short cuts for long carries, zero limbs, whole-limb shifts and short bases.

// sparseShapes returns numbers of each length, of both signs, with carries and zeros that end
// at every place in an unrolled loop.
func sparseShapes(source limbtest.Source, lengths ...int) []*big.Int {
	shapes := []*big.Int{new(big.Int), big.NewInt(1), big.NewInt(-1)}
	for _, n := range lengths {
		top, cut := limbtest.PowerOfTwo(uint(64*n-1)), uint(64*source.IntN(n))
		low := limbtest.PowerOfTwo(cut)
		dense := limbtest.Big(source.Uniform(n))
		shifted := new(big.Int).Lsh(new(big.Int).Rsh(dense, cut), cut)
		for _, x := range []*big.Int{top, dense, shifted, limbtest.Big(limbtest.Ones(n)), new(big.Int).Sub(shifted, big.NewInt(1)),
			new(big.Int).SetBit(new(big.Int).Or(top, low), 0, 1)} {
			shapes = append(shapes, x, new(big.Int).Neg(x))
		}
	}
	return shapes
}

// requireInEveryReceiver runs an operation into a fresh receiver, a used one and each operand.
func requireInEveryReceiver(t *testing.T, source limbtest.Source, want, x, y *big.Int, name string, op func(z, x, y *Int) *Int) {
	t.Helper()
	roomy := func(x *big.Int) *Int { return usedInt(source, want.BitLen()/64+source.IntN(3)).Set(intOf(x)) }
	a, b := roomy(x), roomy(y)
	lengths := []int{x.Sign() * x.BitLen(), y.Sign() * y.BitLen()}
	requireInt(t, want, op(new(Int), a, b), name+", fresh", lengths...)
	requireInt(t, want, op(roomy(new(big.Int)), a, b), name+", used", lengths...)
	requireInt(t, want, op(a, a, b), name+", into x", lengths...)
	requireInt(t, want, op(b, roomy(x), b), name+", into y", lengths...)
}

func TestPairsOfSparseShapes(t *testing.T) {
	source := limbtest.NewSource(81)
	shapes := sparseShapes(source, 1, 2, 4, 5, 11, 16, 27)
	for _, x := range shapes {
		for _, y := range shapes {
			if testing.Short() && source.IntN(8) > 0 {
				continue
			}
			check := func(name string, ours func(z, x, y *Int) *Int, theirs func(z, x, y *big.Int) *big.Int) {
				requireInEveryReceiver(t, source, theirs(new(big.Int), x, y), x, y, name, ours)
			}
			check("Add", (*Int).Add, (*big.Int).Add)
			check("Sub", (*Int).Sub, (*big.Int).Sub)
			check("Mul", (*Int).Mul, (*big.Int).Mul)
			check("And", (*Int).And, (*big.Int).And)
			check("AndNot", (*Int).AndNot, (*big.Int).AndNot)
			check("Or", (*Int).Or, (*big.Int).Or)
			check("Xor", (*Int).Xor, (*big.Int).Xor)
			if y.Sign() != 0 {
				check("Div", (*Int).Div, (*big.Int).Div)
				check("Rem", (*Int).Rem, (*big.Int).Rem)
			}
			if y.Bit(0) == 1 {
				require.Equal(t, big.Jacobi(x, y), Jacobi(intOf(x), intOf(y)))
			}
			var g, s, u big.Int
			g.GCD(&s, &u, x, y)
			a, b := intOf(x), intOf(y)
			require.Equal(t, x.Cmp(y), a.Cmp(b))
			requireInt(t, &g, new(Int).GCD(nil, nil, a, b), "GCD")
			requireInt(t, &g, new(Int).GCD(b, a, a, b), "extended GCD")
			requireInt(t, &s, b, "the first cofactor", x.BitLen(), y.BitLen())
			requireInt(t, &u, a, "the second cofactor", x.BitLen(), y.BitLen())
		}
	}
}

func TestLongSparseProducts(t *testing.T) {
	rig.EachFamily(t, func(t *testing.T) {
		source := limbtest.NewSource(82)
		for _, n := range []int{9, 70, 75, 700} {
			for _, rows := range []int{2, 3, 4, 23, 24, 25} {
				limbs := make([]uint64, n)
				limbs[0], limbs[n-1] = 1<<64-1, 1<<64-1
				for i := range min(rows-2, n-2) {
					limbs[i+1] = 1<<64 - 1
				}
				x := limbtest.Big(limbs)
				for _, y := range []*big.Int{x, limbtest.Big(limbtest.Ones(8)), limbtest.Big(limbtest.Ones(2 * n))} {
					requireInEveryReceiver(t, source, new(big.Int).Mul(x, y), x, y, "Mul", (*Int).Mul)
				}
				z := intOf(x)
				requireInt(t, new(big.Int).Mul(x, x), z.Mul(z, z), "a square", n, rows)
			}
		}
	})
}

func TestBitsOfSparseShapes(t *testing.T) {
	source := limbtest.NewSource(83)
	for _, x := range sparseShapes(source, 1, 2, 3, 8, 9, 13, 34) {
		for _, n := range []uint{0, 1, 63, 64, 65, 128, 191, 512, 640, 2177} {
			check := func(name string, want *big.Int, op func(z, x *Int) *Int) {
				requireInEveryReceiver(t, source, want, x, x, fmt.Sprint(name, n), func(z, x, _ *Int) *Int { return op(z, x) })
			}
			check("Lsh ", new(big.Int).Lsh(x, n), func(z, x *Int) *Int { return z.Lsh(x, n) })
			check("Rsh ", new(big.Int).Rsh(x, n), func(z, x *Int) *Int { return z.Rsh(x, n) })
			for b := range uint(2) {
				check("SetBit ", new(big.Int).SetBit(x, int(n), b), func(z, x *Int) *Int { return z.SetBit(x, int(n), b) })
			}
			near := new(big.Int).SetBit(x, int(n), x.Bit(int(n))^1)
			require.Equal(t, near.TrailingZeroBits(), intOf(near).TrailingZeroBits())
			require.Equal(t, x.Cmp(near), intOf(x).Cmp(intOf(near)))
			for _, base := range []int{2, 4, 8, 16, 32} {
				require.Equal(t, near.Text(base), intOf(near).Text(base))
			}
		}
	}
}

func TestPowersOfShortBases(t *testing.T) {
	source := limbtest.NewSource(84)
	moduli := append(sparseShapes(source, 1, 3, 9)[1:], big.NewInt(2), big.NewInt(1000), big.NewInt(81))
	for _, m := range moduli {
		bases := []*big.Int{new(big.Int).Sub(m, big.NewInt(1)), new(big.Int).Add(m, big.NewInt(1)), m, limbtest.Big(source.Hard(2))}
		for _, x := range []int64{0, 1, -1, 2, -3, 4, 10, 1 << 62} {
			bases = append(bases, big.NewInt(x))
		}
		for _, x := range bases {
			for _, e := range []uint64{0, 1, 2, 3, 4, 7, 17, 64, 255, 576, 1000, 65537, 1<<64 - 1} {
				y := new(big.Int).SetUint64(e)
				requireInEveryReceiver(t, source, new(big.Int).Exp(x, y, m), x, y, "Exp", func(z, x, y *Int) *Int { return z.Exp(x, y, intOf(m)) })
			}
		}
	}
}

func TestRoundNumbers(t *testing.T) {
	source := limbtest.NewSource(85)
	power := func(base, n int) *big.Int {
		return new(big.Int).Exp(big.NewInt(int64(base)), big.NewInt(int64(n)), nil)
	}
	for _, zeros := range []int{590, 600, 617, 640, 1000, 16384 + 64, 20000} {
		for _, head := range []*big.Int{big.NewInt(1), big.NewInt(-7), power(2, 64), power(2, 65), power(5, 100),
			limbtest.Big(source.Hard(zeros / 50)), limbtest.Big(source.Uniform(zeros / 30))} {
			x := new(big.Int).Mul(head, power(10, zeros))
			require.Equal(t, "="+x.String(), string(intOf(x).Append([]byte("="), 10)), zeros)
		}
	}
}
