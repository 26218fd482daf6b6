package main

import (
	"fmt"
	"regexp"
	"runtime"
	"sync"
	"syscall"
	"time"

	"github.com/karat/karat/internal/core/parallel"
)

// serialShares prints how much of an operation's CPU time passes with no work for a helper. All
// goroutines take turns on one core, so the figure depends on neither the cores nor their load.
func serialShares(wantRow *regexp.Regexp) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	fmt.Println()
	printCells("Serial share", "CPU time", "2 threads", "CPU time", "64", "CPU time")
	fmt.Println("|---|--:|--:|--:|--:|--:|")
	for _, work := range threadedWorks() {
		if !wantRow.MatchString(work.label) {
			continue
		}
		cells, c := []string{work.label}, work.ours()
		for _, threads := range []int{1, 2, 64} {
			shares, times := make([]float64, 5), make([]float64, 5)
			for i := range shares {
				alone, all := timeAlone(withThreads(threads, c))
				shares[i], times[i] = float64(alone)/float64(all), float64(all)
			}
			if threads > 1 {
				cells = append(cells, fmt.Sprintf("%.0f%%", 100*median(shares)))
			}
			cells = append(cells, formatTime(median(times)))
		}
		printCells(cells...)
	}
}

// timeAlone returns the CPU time of one repeat outside its forks, and in all.
func timeAlone(c contender) (alone, all time.Duration) {
	var lock sync.Mutex
	start := cpuTime()
	helpers, since := 0, start
	defer func() { parallel.Offers = nil }()
	parallel.Offers = func(change int) {
		lock.Lock()
		defer lock.Unlock()
		if helpers == 0 {
			alone += cpuTime() - since
		}
		if helpers += change; helpers == 0 {
			since = cpuTime()
		}
	}
	c.repeat(1)
	end := cpuTime()
	return alone + end - since, end - start
}

func cpuTime() time.Duration {
	var usage syscall.Rusage
	check(syscall.Getrusage(syscall.RUSAGE_SELF, &usage))
	return time.Duration(usage.Utime.Nano() + usage.Stime.Nano())
}
