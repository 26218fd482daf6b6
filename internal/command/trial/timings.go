package trial

import (
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// The reading of what "go test -bench" prints.

type timing struct {
	name        string
	nanoseconds float64
}

var (
	namePattern = regexp.MustCompile(`Benchmark(\S*) *\t`)
	timePattern = regexp.MustCompile(`\d+\t *([0-9.]+) ns/op`)
)

// parseTimings returns the time of each benchmark in the output. It allows for a benchmark that
// prints, so that a name may not start its line, and its time may come on a later one. A package
// and its external test may use one name, so a repeat is numbered.
func parseTimings(output string) (timings []timing) {
	name, isPending, seen := "", false, map[string]int{}
	for line := range strings.Lines(output) {
		if match := namePattern.FindStringSubmatch(line); match != nil {
			name, isPending = match[1], true
			if name == "" || name[0] == '-' || name[0] == '/' { // the function's whole name is Benchmark
				name = "Benchmark" + name
			}
			if seen[name]++; seen[name] > 1 {
				name += " #" + strconv.Itoa(seen[name])
			}
		}
		if match := timePattern.FindStringSubmatch(line); match != nil && isPending {
			if nanoseconds, err := strconv.ParseFloat(match[1], 64); err == nil && nanoseconds > 0 {
				timings = append(timings, timing{name, nanoseconds})
			}
			isPending = false
		}
	}
	return timings
}

// A Benchmark has a pair of times, in nanoseconds and by Side, for each round in which both sides ran it.
type Benchmark struct {
	Name   string // without "Benchmark"
	Rounds [][2]float64
}

func addRound(benchmarks []Benchmark, times [2][]timing) []Benchmark {
	for _, plain := range times[Plain] {
		other := slices.IndexFunc(times[Karat], func(t timing) bool { return t.name == plain.name })
		if other < 0 {
			continue
		}
		i := slices.IndexFunc(benchmarks, func(b Benchmark) bool { return b.Name == plain.name })
		if i < 0 {
			i, benchmarks = len(benchmarks), append(benchmarks, Benchmark{Name: plain.name})
		}
		benchmarks[i].Rounds = append(benchmarks[i].Rounds, [2]float64{plain.nanoseconds, times[Karat][other].nanoseconds})
	}
	return benchmarks
}
