package textbook

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

var (
	bases   = []uint64{2, 3, 10, 36, 1 << 16, MaxBase - 1, MaxBase}
	methods = []Method{Split, Gauss, Karatsuba}
)

func valueOf(x Digits, base uint64) *big.Int {
	z, b := new(big.Int), new(big.Int).SetUint64(base)
	for _, digit := range slices.Backward(x) {
		z.Add(z.Mul(z, b), big.NewInt(int64(digit)))
	}
	return z
}

func largest(n int, base uint64) Digits { return slices.Repeat(Digits{uint32(base - 1)}, n) }

// skewed returns n digits, in which 0 and base − 1 are common.
func skewed(random *rand.Rand, n int, base uint64) Digits {
	x := largest(n, base)
	for i := range x {
		x[i] = []uint32{0, x[i], x[i], uint32(random.Uint64N(base))}[random.IntN(4)]
	}
	return x
}

func requireProduct(t *testing.T, x, y, got Digits, base uint64) {
	t.Helper()
	want := new(big.Int).Mul(valueOf(x, base), valueOf(y, base))
	if want.Cmp(valueOf(got, base)) != 0 || uint64(slices.Max(got)) >= base {
		require.Fail(t, "a wrong product", "%v × %v = %v in base %d", x, y, got, base)
	}
}

func requireTree(t *testing.T, n *Node, base uint64) {
	requireProduct(t, n.X, n.Y, n.Product, base)
	for _, part := range n.Parts {
		requireTree(t, part, base)
	}
	if n.WithoutCarries != nil {
		requireTree(t, n.WithoutCarries, base)
	}
}

func TestProductsOfEveryShape(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for _, base := range bases {
		for m := 1; m <= 11; m++ {
			for n := 1; n <= 11; n++ {
				for _, pair := range [][2]Digits{{largest(m, base), largest(n, base)}, {skewed(random, m, base), skewed(random, n, base)}} {
					x, y := slices.Clone(pair[0]), slices.Clone(pair[1])
					product, rows := New(base).Long(x, y)
					requireProduct(t, x, y, product, base)
					for i, row := range rows {
						requireProduct(t, x, y[i:i+1], row, base)
					}
					for _, method := range methods {
						require.Equal(t, product, New(base).Multiply(method, x, y))
					}
					requireTree(t, New(base).Explain(methods[(m+n)%3], x, y), base)
					require.Equal(t, pair, [2]Digits{x, y}, "the operands changed")
				}
			}
		}
	}
}

func TestCountsOfDigitProducts(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for _, base := range bases {
		for n, fours, threes := 1, uint64(1), uint64(1); n <= 64; n, fours, threes = 2*n, 4*fours, 3*threes {
			for _, x := range []Digits{largest(n, base), skewed(random, n, base)} {
				long := New(base)
				long.Long(x, x)
				assert.Equal(t, fours, long.Products)
				assert.Equal(t, uint64((n-1)*(n+1)), long.Sums)
				for method, want := range map[Method]uint64{Split: fours, Gauss: threes, Karatsuba: threes} {
					c := New(base)
					c.Multiply(method, x, largest(n, base))
					assert.Equal(t, want, c.Products, "method %d, %d digits, base %d", method, n, base)
				}
			}
		}
	}
}

// The largest digits take a step to (b − 1)² + b − 2, and no others take it as far.
func TestStepStaysBelowBaseSquared(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	for _, base := range bases {
		c := New(base)
		c.Long(largest(5, base), largest(5, base))
		c.Long(skewed(random, 40, base), skewed(random, 40, base))
		square := valueOf(Digits{0, 0, 1}, base)
		assert.Equal(t, big.NewInt(int64(base)+1).String(), square.Sub(square, new(big.Int).SetUint64(c.LargestStep)).String())
	}
}

func TestPower(t *testing.T) {
	for _, base := range bases {
		x := Digits{uint32(base - 1), 1}
		for n := range int64(40) {
			power, steps := New(base).Power(x, uint64(n))
			for _, step := range append(steps, PowerStep{uint64(n), power}) {
				want := new(big.Int).Exp(valueOf(x, base), new(big.Int).SetUint64(step.Exponent), nil)
				require.Equal(t, want.String(), valueOf(step.Value, base).String())
			}
		}
	}
	for n, want := range map[uint64]int{0: 0, 1: 0, 2: 1, 13: 5, 1024: 10, 1023: 18, 1<<64 - 1: 126} {
		_, steps := New(10).Power(Digits{1}, n)
		assert.Len(t, steps, want, "exponent %d", n)
	}
}

func TestInvalidBase(t *testing.T) {
	for _, base := range []uint64{0, 1, MaxBase + 1} {
		assert.PanicsWithValue(t, fmt.Sprint("textbook: invalid base ", base), func() { New(base) })
	}
}
