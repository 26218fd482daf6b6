package main

import (
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestGrowthReport(t *testing.T) {
	var stdout strings.Builder
	times := map[int]time.Duration{256: 1e6, 512: 2e6, 1024: 6e6, 2048: 18e6, 4096: 54e6, 8192: 162e6}
	require.NoError(t, experiments[1].report(&console{stdout: &stdout}, func(n int) time.Duration { return times[n] }))
	assert.Equal(t, `
Karatsuba (in theory: ratio 3, exponent 1.585)
  n, limbs       time   T(2n)/T(n)  exponent
       256       1 ms            -         -
       512       2 ms         2.00     1.000
      1024       6 ms         3.00     1.292
      2048      18 ms         3.00     1.409
      4096      54 ms         3.00     1.585
      8192     162 ms         3.00     1.585
`, stdout.String())
}

func TestExperimentsRun(t *testing.T) {
	for _, e := range experiments {
		calls, work := 0, e.product(e.shortest)
		assert.Positive(t, bestTime(func() { calls++; work() }, 0), e.title)
		assert.GreaterOrEqual(t, calls, runsPerRow)
	}
}
