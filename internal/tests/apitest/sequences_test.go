package apitest

import (
	"math"
	"math/big"
	"testing"

	"github.com/stretchr/testify/require"

	. "github.com/karat/karat"
	"github.com/karat/karat/internal/tests/exact"
	"github.com/karat/karat/internal/tests/rig"
)

func TestFactorial(t *testing.T) {
	want, z := big.NewInt(1), NewInt(-1)
	for n := range int64(500 + rig.Rounds(2000)) {
		requireInt(t, want, z.Factorial(uint64(n)), "Factorial", int(n))
		want.Mul(want, big.NewInt(n+1))
	}
	n := int64(rig.Rounds(200_000))
	whole := new(Int).MulRange(4, n) // by a product tree, not by primes
	require.Zero(t, z.Factorial(uint64(n)).Cmp(whole.Mul(whole, NewInt(6))))
}

func TestMulRange(t *testing.T) {
	for _, first := range []int64{1, 2, 3, 1000, 1<<32 - 40, 1 << 62, math.MaxInt64 - 500, math.MinInt64, -501} {
		want := big.NewInt(1)
		for count := range int64(200) {
			want.Mul(want, big.NewInt(first+count))
			requireInt(t, want, new(Int).MulRange(first, first+count), "MulRange", int(count))
		}
	}
}

func TestBinomialAlongRows(t *testing.T) {
	for _, n := range []int64{0, 1, 2, 67, 68, 255, 256, 257, 729, 1024, 2187, 6000, 1 << 32, 1<<62 + 1, math.MaxInt64} {
		want := big.NewInt(1)
		for k := int64(0); k <= min(n, 1000); k++ {
			if k < 30 || !testing.Short() {
				requireInt(t, want, new(Int).Binomial(n, k), "Binomial", int(k))
				requireInt(t, want, new(Int).Binomial(n, n-k), "Binomial from the far end", int(k))
			}
			want.Quo(want.Mul(want, big.NewInt(n-k)), big.NewInt(k+1))
		}
	}
	n := int64(rig.Rounds(300_000))
	z := new(Int).Binomial(n, n/3)
	require.Zero(t, z.Mul(z, new(Int).Factorial(uint64(n/3))).Cmp(new(Int).MulRange(n-n/3+1, n)))
}

func TestFibonacci(t *testing.T) {
	for n := range uint64(300 + rig.Rounds(1200)) {
		requireInt(t, exact.Fibonacci(n), NewInt(-1).Fibonacci(n), "Fibonacci", int(n))
	}
	// Cassini: F(n−1)·F(n+1) − F(n)² = (−1)^n.
	n := uint64(rig.Rounds(3_000_000))
	f := new(Int).Fibonacci(n)
	product := new(Int).Mul(new(Int).Fibonacci(n-1), new(Int).Fibonacci(n+1))
	require.Equal(t, "1", product.Sub(product, f.Mul(f, f)).String())
}
