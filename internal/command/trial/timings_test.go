package trial

import (
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestTimingsAreReadAndPaired(t *testing.T) {
	plain := parseTimings("goos: linux\r\nBenchmarkA-2   \t 1000000000\t         0.25 ns/op\t 0 B/op\r\n" +
		"BenchmarkLoud/n=1-2\tchatter\nBenchmarking is fun\n      50\t 1200 ns/op\n      50\t 7 ns/op\n" +
		"BenchmarkNoTime-2 \t 10\t 3.0 widgets/op\nBenchmarkOnlyHere-2\t1\t5 ns/op\nBenchmarkZero-2\t1\t0 ns/op\nPASS\n")
	assert.Equal(t, []timing{{"A-2", 0.25}, {"Loud/n=1-2", 1200}, {"OnlyHere-2", 5}}, plain)

	assert.Equal(t, []timing{{"Same", 1}, {"Same #2", 2}}, parseTimings("..BenchmarkSame\t1\t1 ns/op\nBenchmarkSame\t1\t2 ns/op\n"))

	assert.Equal(t, []timing{{"Benchmark-2", 1}}, parseTimings("Benchmark-2\t1\t1 ns/op\n"))

	round := [2][]timing{plain, {{"Loud/n=1-2", 600}, {"A-2", 0.5}}}
	assert.Equal(t, []Benchmark{{"A-2", [][2]float64{{0.25, 0.5}, {0.25, 0.5}}}, {"Loud/n=1-2", [][2]float64{{1200, 600}, {1200, 600}}}},
		addRound(addRound(nil, round), round))
}
