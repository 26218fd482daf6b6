package trial

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"text/tabwriter"
)

// A gain is a benchmark's plain time over its time with karat.
type gain struct {
	median    float64 // of the rounds' ratios
	low, high float64 // hold the true median with 95% confidence, if isBounded
	isBounded bool
}

// relinking is about the factor by which a benchmark's time can change when only the addresses of
// its code change.
const relinking = 1.06

// MinRounds is the least number of rounds that gives 95% confidence: all of n rounds fall on
// one side of the median with probability 2/2^n.
const MinRounds = 6

func (b Benchmark) gain() gain {
	ratios := b.sorted(func(round [2]float64) float64 { return round[Plain] / round[Karat] })
	n := len(ratios)
	outliers := outliersAmong(n)
	return gain{median(ratios), ratios[outliers], ratios[n-1-outliers], n >= MinRounds}
}

// outliersAmong returns how many of n sorted values the sign test's interval leaves out at each end.
// If that is k, the true median is below the interval just if at most k values are below the median,
// which has probability Σ C(n, i)/2^n over i ≤ k. That may be 2.5%. With n ≤ 1,000, 2^−n is a normal float.
func outliersAmong(n int) (k int) {
	term := math.Ldexp(1, -n)
	for tail := term; ; k++ {
		term *= float64(n-k) / float64(k+1)
		if tail += term; tail > 0.025 {
			return k
		}
	}
}

// MaxRounds keeps outliersAmong within range.
const MaxRounds = 1000

func (b Benchmark) sorted(measure func(round [2]float64) float64) (values []float64) {
	for _, round := range b.Rounds {
		values = append(values, measure(round))
	}
	slices.Sort(values)
	return values
}

func median(sorted []float64) float64 {
	return (sorted[(len(sorted)-1)/2] + sorted[len(sorted)/2]) / 2
}

func (g gain) verdict() string {
	switch {
	case !g.isBounded:
		return "too few rounds"
	case g.low > relinking:
		return "faster"
	case g.high < 1/relinking:
		return "slower"
	}
	return "noise"
}

// Legend explains the Table.
const Legend = `A gain is the plain time over karat's, as the median of the rounds. Its spread is a 95% confidence
interval. It is noise unless all of that lies more than 6% from 1, since relinking alone moves a time so far.
`

// Table returns a line for each benchmark, under a heading.
func Table(benchmarks []Benchmark) string {
	var text strings.Builder
	table := tabwriter.NewWriter(&text, 0, 0, 2, ' ', 0)
	_, _ = fmt.Fprintln(table, "  benchmark\t    plain\t    karat\t   gain\tspread\tverdict") // a Builder never fails
	for _, b := range benchmarks {
		timeOf := func(side Side) string {
			return duration(median(b.sorted(func(round [2]float64) float64 { return round[side] })))
		}
		g := b.gain()
		_, _ = fmt.Fprintf(table, "  %s\t%9s\t%9s\t%6s×\t%s to %s\t%s\n",
			b.Name, timeOf(Plain), timeOf(Karat), figure(g.median), figure(g.low), figure(g.high), g.verdict())
	}
	_ = table.Flush()
	return text.String()
}

// figure formats x with about three significant digits.
func figure(x float64) string {
	switch {
	case x >= 99.95:
		return fmt.Sprintf("%.0f", x)
	case x >= 9.995:
		return fmt.Sprintf("%.1f", x)
	}
	return fmt.Sprintf("%.2f", x)
}

func duration(nanoseconds float64) string {
	units := []string{"ns", "µs", "ms", "s"}
	for nanoseconds >= 999.5 && len(units) > 1 {
		nanoseconds, units = nanoseconds/1000, units[1:]
	}
	return figure(nanoseconds) + " " + units[0]
}
