package leakcheck

import (
	"flag"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
)

var welchFlag = flag.Duration("welch", 0, "time each operation for this `long`, on fixed and random secrets")

// leakThreshold is the |t| above which the two classes surely differ.
const leakThreshold = 10

// TestWelch follows Reparaz, Balasch and Verbauwhede, "Dude, is my code constant
// time?". It times a fixed secret against random ones, in random order.
func TestWelch(t *testing.T) {
	if *welchFlag == 0 {
		t.Skip("runs with -welch 2s")
	}
	for _, s := range slices.Concat(residueSubjects(32, 1, 32), residueSubjects(48, 1, 32), residueSubjects(128, 1, 32),
		residueSubjects(32, 0, 32), toolkitSubjects(128, 1, 32), crtSubjects(128, 1, 32), laneSubject(128, 8),
		[]subject{variableExp(128, 32)}) {
		samples := measure(s, *welchFlag)
		worst := greatestT(samples)
		t.Logf("%-45s |t| = %6.1f from %d samples", s.name, worst, len(samples))
		assert.Equal(t, s.leaks, worst > leakThreshold, s.name)
	}
}

type sample struct {
	class int
	time  float64
}

func measure(s subject, duration time.Duration) (samples []sample) {
	fresh := random(3)
	for start := time.Now(); time.Since(start) < duration; {
		// Both classes are made by the same steps, so they leave the CPU in one state.
		class := rand.IntN(2)
		s.load(func(b []byte) {
			fresh(b)
			for i := range b {
				b[i] &= -byte(class)
			}
		})
		before := time.Now()
		s.work()
		samples = append(samples, sample{class, float64(time.Since(before))})
	}
	return samples
}

// greatestT cuts off the slow samples at several points, since they are mostly noise.
func greatestT(samples []sample) (worst float64) {
	times := make([]float64, len(samples))
	for i, s := range samples {
		times[i] = s.time
	}
	slices.Sort(times)
	for _, percent := range []int{50, 75, 90, 99} {
		worst = max(worst, math.Abs(welchT(samples, times[len(times)*percent/100])))
	}
	return worst
}

// welchT is Welch's statistic, on the samples up to a limit.
func welchT(samples []sample, limit float64) float64 {
	var count, mean, squares [2]float64
	for _, s := range samples {
		if c := s.class; s.time <= limit {
			count[c]++
			step := s.time - mean[c]
			mean[c] += step / count[c]
			squares[c] += step * (s.time - mean[c])
		}
	}
	if min(count[0], count[1]) < 2 {
		return math.Inf(1) // one class is all slower than the limit
	}
	if mean[0] == mean[1] {
		return 0
	}
	return (mean[0] - mean[1]) / math.Sqrt(squares[0]/(count[0]-1)/count[0]+squares[1]/(count[1]-1)/count[1])
}

func TestWelchStatistic(t *testing.T) {
	// The means are 2 and 6, and the variances 1 and 4: t = −4/√(1/3 + 4/3).
	samples := []sample{{0, 1}, {0, 2}, {0, 3}, {1, 4}, {1, 6}, {1, 8}, {1, 1000}}
	assert.InDelta(t, -4/math.Sqrt(5.0/3), welchT(samples, 10), 1e-12)
}
