package trial

import (
	"math/big"
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestTheIntervalIsTheNarrowestWith95Percent(t *testing.T) {
	for _, n := range []int{MinRounds, 7, 8, 9, 10, 11, 12, 20, 53, 100, MaxRounds} {
		// In exact integers: is 40·Σ C(n, i) over i ≤ k at most 2^n?
		isRare := func(k int) bool {
			tail := new(big.Int)
			for i := range k + 1 {
				tail.Add(tail, new(big.Int).Binomial(int64(n), int64(i)))
			}
			return tail.Mul(tail, big.NewInt(40)).BitLen() <= n
		}
		k := outliersAmong(n)
		assert.True(t, isRare(k), n)
		assert.False(t, isRare(k+1), n)
	}
	for n := 1; n < MinRounds; n++ {
		assert.Zero(t, outliersAmong(n))
	}
}

func TestVerdicts(t *testing.T) {
	for _, c := range []struct {
		ratios  []float64
		gain    gain
		verdict string
	}{
		{[]float64{2, 3, 2, 4, 3, 2}, gain{2.5, 2, 4, true}, "faster"},
		{[]float64{2, 3, 2, 4, 3}, gain{3, 2, 4, false}, "too few rounds"},
		{[]float64{2, 3, 2, 4, 3, 1}, gain{2.5, 1, 4, true}, "noise"},
		{[]float64{2, 3, 2, 4, 3, 1, 3, 3, 9}, gain{3, 2, 4, true}, "faster"}, // nine rounds allow for an outlier
		{[]float64{1.05, 1.05, 1.05, 1.05, 1.05, 1.05}, gain{1.05, 1.05, 1.05, true}, "noise"},
		{[]float64{0.95, 0.9, 0.9, 0.9, 0.9, 0.9}, gain{0.9, 0.9, 0.95, true}, "noise"},
		{[]float64{0.94, 0.9, 0.9, 0.9, 0.9, 0.9}, gain{0.9, 0.9, 0.94, true}, "slower"},
	} {
		var b Benchmark
		for i, ratio := range c.ratios {
			drift := float64(int(1) << i) // which the pairing cancels
			b.Rounds = append(b.Rounds, [2]float64{ratio * drift, drift})
		}
		assert.Equal(t, c.gain, b.gain())
		assert.Equal(t, c.verdict, b.gain().verdict(), c.ratios)
	}
}

func TestDurations(t *testing.T) {
	for nanoseconds, want := range map[float64]string{
		0.254: "0.25 ns", 9.996: "10.0 ns", 99.96: "100 ns", 999.6: "1.00 µs", 1.5e6: "1.50 ms", 4e12: "4000 s",
	} {
		assert.Equal(t, want, duration(nanoseconds))
	}
}
