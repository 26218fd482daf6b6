package main

import (
	"cmp"
	"fmt"
	"math/big"
	"regexp"
	"slices"
	"strings"
	"time"

	"github.com/karat/karat"
)

// A table times one kind of work. Its floors are against the first peer.
type table struct {
	name  string
	peers []string
	rows  []row

	medianFloor float64       // for the median of all the rows, or 0
	turn        time.Duration // in place of turnTime, or 0
}

const medianLabel = "the median"

// A row's contenders are karat and then the table's peers, in order.
type row struct {
	label      string
	floors     floors
	contenders func() []contender
}

// floors holds the least ratio for the kernel families ifma and adx, or 0 if there is none.
type floors struct{ ifma, adx float64 }

func (f floors) here() float64 {
	return map[string]float64{"ifma": f.ifma, "adx": f.adx}[karat.Kernels()]
}

// A contender does the row's work n times, and then tells its result. One with
// no repeat function sits the row out.
type contender struct {
	repeat func(n int)
	result func() *big.Int
}

// A result holds a row's median time for karat, and for each peer the median of
// its time over karat's in the same round.
type result struct {
	label       string
	nanoseconds float64
	ratios      map[string]float64
}

// report times the rows that match, and prints them as Markdown as it goes.
func (t table) report(wantRow *regexp.Regexp) (results []result, err error) {
	fmt.Println()
	printCells(slices.Concat([]string{t.name, "karat", t.peers[0], "floor"}, t.peers[1:])...)
	fmt.Println("|---" + strings.Repeat("|--:", len(t.peers)+2) + "|")
	for _, r := range t.rows {
		if !wantRow.MatchString(r.label) {
			continue
		}
		got, err := t.measure(r)
		if err != nil {
			return nil, err
		}
		results = append(results, got)
		cells := []string{r.label, formatTime(got.nanoseconds)}
		for i, peer := range t.peers {
			cells = append(cells, formatRatio(got.ratios[peer]))
			if i == 0 {
				cells = append(cells, formatFloor(r.floors.here(), got.ratios[peer]))
			}
		}
		printCells(cells...)
	}
	if t.medianFloor > 0 && len(results) == len(t.rows) {
		var ratios []float64
		for _, got := range results {
			ratios = append(ratios, got.ratios[t.peers[0]])
		}
		slices.Sort(ratios)
		middle := (ratios[(len(ratios)-1)/2] + ratios[len(ratios)/2]) / 2
		printCells(medianLabel, "", formatRatio(middle), formatFloor(t.medianFloor, middle))
	}
	return results, nil
}

func printCells(cells ...string) {
	line := fmt.Sprintf("| %-24s |", cells[0])
	for _, cell := range cells[1:] {
		line += fmt.Sprintf(" %9s |", cell)
	}
	fmt.Println(line)
}

func formatRatio(ratio float64) string {
	if ratio == 0 {
		return ""
	}
	return fmt.Sprintf("%.2f", ratio)
}

func formatFloor(floor, ratio float64) string {
	switch {
	case floor == 0:
		return ""
	case ratio < floor:
		return fmt.Sprintf("MISS %g", floor)
	}
	return fmt.Sprint(floor)
}

func formatTime(nanoseconds float64) string {
	for _, unit := range []string{"ns", "µs", "ms"} {
		if nanoseconds < 999.5 {
			return fmt.Sprintf("%.3g %s", nanoseconds, unit)
		}
		nanoseconds /= 1000
	}
	return fmt.Sprintf("%.3g s", nanoseconds)
}

const (
	turnTime = 4 * time.Millisecond   // the least that a contender runs for in a round
	warmTime = 200 * time.Millisecond // a quicker one starts its turn with an untimed run
	slowTime = 2 * time.Second        // a peer that takes this long once is timed once
)

// measure runs the contenders in interleaved rounds, and compares their results.
func (t table) measure(r row) (result, error) {
	contenders := r.contenders()
	counts, times := make([]int, len(contenders)), make([][]float64, len(contenders))
	for i, c := range contenders {
		if c.repeat == nil {
			continue
		}
		var took float64
		counts[i], took = calibrate(c, cmp.Or(t.turn, turnTime))
		if i > 0 && took > float64(slowTime) {
			counts[i], times[i] = 0, slices.Repeat([]float64{took}, *roundsFlag)
		}
		if i > 0 && c.result().Cmp(contenders[0].result()) != 0 {
			return result{}, fmt.Errorf("%s %s: karat and %s disagree", t.name, r.label, t.peers[i-1])
		}
	}
	start := time.Now()
	for round := 0; round < *roundsFlag && (round < 3 || time.Since(start) < 3*slowTime); round++ {
		for i, c := range contenders {
			if counts[i] == 0 {
				continue
			}
			// The turn before has emptied the caches, and its garbage the pools.
			if len(times[i]) == 0 || times[i][0] < float64(warmTime) {
				c.repeat(1)
			}
			times[i] = append(times[i], timeEach(c, counts[i]))
		}
	}
	got := result{r.label, median(times[0]), map[string]float64{}}
	for i, peer := range t.peers {
		if theirs := times[i+1]; theirs != nil {
			ratios := make([]float64, len(times[0]))
			for round, ours := range times[0] {
				ratios[round] = theirs[round] / ours
			}
			got.ratios[peer] = median(ratios)
		}
	}
	return got, nil
}

// calibrate returns how many repeats fill a turn, and the time of one.
func calibrate(c contender, turn time.Duration) (count int, nanoseconds float64) {
	for count = 1; ; count *= 2 {
		if nanoseconds = timeEach(c, count); nanoseconds*float64(count) >= float64(turn) {
			return count, nanoseconds
		}
	}
}

func timeEach(c contender, count int) (nanoseconds float64) {
	start := time.Now()
	c.repeat(count)
	return float64(time.Since(start)) / float64(count)
}

func median(values []float64) float64 {
	return slices.Sorted(slices.Values(values))[len(values)/2]
}
