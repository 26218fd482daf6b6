package karat

import (
	"math"
	"math/big"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestFactorial(t *testing.T) {
	want, z := big.NewInt(1), NewInt(-1)
	for n := range int64(500 + rounds(2000)) {
		requireInt(t, want, z.Factorial(uint64(n)), "Factorial", int(n))
		want.Mul(want, big.NewInt(n+1))
	}
	n := int64(rounds(200_000))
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
	n := int64(rounds(300_000))
	z := new(Int).Binomial(n, n/3)
	require.Zero(t, z.Mul(z, new(Int).Factorial(uint64(n/3))).Cmp(new(Int).MulRange(n-n/3+1, n)))
}

// An estimate that is too high would refuse a result that fits.
func TestEstimatesAreJustBelow(t *testing.T) {
	for _, n := range []uint64{40, 257, 5000, 1 << 40, math.MaxInt64} {
		for _, k := range []uint64{17, 20} {
			gap := log2(new(Int).Binomial(int64(n), int64(k)).abs.limbs) - log2Binomial(n, k)
			require.True(t, gap > -1e-12 && gap < 1/(4*float64(k)), "C(%d, %d): %g", n, k, gap)
			gap = log2(new(Int).MulRange(int64(n-k), int64(n)).abs.limbs) - log2Range(n-k, n)
			require.True(t, gap > -1e-12 && gap < 0.01, "%d to %d: %g", n-k, n, gap)
		}
	}
}

func fibonacciBySums(n uint64) *big.Int {
	f, next := new(big.Int), big.NewInt(1)
	for range n {
		f, next = next, f.Add(f, next)
	}
	return f
}

func TestFibonacci(t *testing.T) {
	for n := range uint64(300 + rounds(1200)) {
		requireInt(t, fibonacciBySums(n), NewInt(-1).Fibonacci(n), "Fibonacci", int(n))
	}
	// Cassini: F(n−1)·F(n+1) − F(n)² = (−1)^n.
	n := uint64(rounds(3_000_000))
	f := new(Int).Fibonacci(n)
	product := new(Int).Mul(new(Int).Fibonacci(n-1), new(Int).Fibonacci(n+1))
	require.Equal(t, "1", product.Sub(product, f.Mul(f, f)).String())
}
