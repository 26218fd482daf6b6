package main

import (
	"cmp"
	"fmt"
	"math/rand/v2"
	"runtime"
	"slices"
	"strconv"
	"time"

	"github.com/karat/karat"
)

// How Mul scales with threads, with length and in memory. These have no peer.

func threadsTable() table {
	t := table{name: "Two threads", peers: []string{"one thread"}}
	for _, n := range []int{1 << 17, 1 << 18, 1 << 20} {
		r := row{label: strconv.Itoa(n), contenders: func() []contender {
			return []contender{withThreads(2, mulContenders(n, n)()[0]), withThreads(1, mulContenders(n, n)()[0])}
		}}
		if n == 1<<20 {
			r.floors = floors{1.6, 1.6}
		}
		t.rows = append(t.rows, r)
	}
	return t
}

func withThreads(threads int, c contender) contender {
	return contender{func(n int) {
		defer karat.SetMaxThreads(karat.SetMaxThreads(threads))
		c.repeat(n)
	}, c.result}
}

// randomNat is quicker than natOf(randomLimbs(n)), and makes no garbage.
func randomNat(n int) *karat.Nat {
	limbs := make([]uint64, n)
	for i := range limbs {
		limbs[i] = rand.Uint64() | 1
	}
	return new(karat.Nat).SetLimbs(limbs)
}

// sweep times each length against the one 3% below it, in interleaved rounds.
func sweep() {
	type step struct {
		from, to int
		ratio    float64
	}
	product := func(n int) contender {
		z, x, y := new(karat.Nat), randomNat(n), randomNat(n)
		return contender{repeat: func(count int) {
			for range count {
				z.Mul(x, y)
			}
		}}
	}
	var steps []step
	for n := 100; n < 1<<21; n = n * 103 / 100 {
		before, after := product(n), product(n*103/100)
		after.repeat(1)
		count, _ := calibrate(before)
		ratios := make([]float64, *roundsFlag)
		for i := range ratios {
			ratios[i] = timeEach(after, count) / timeEach(before, count)
		}
		steps = append(steps, step{n, n * 103 / 100, median(ratios)})
	}
	slices.SortFunc(steps, func(a, b step) int { return cmp.Compare(b.ratio, a.ratio) })
	fmt.Printf("The largest of %d steps, which must stay under 25%%:\n", len(steps))
	for _, s := range steps[:8] {
		fmt.Printf("%8d to %8d limbs: %+.0f%%\n", s.from, s.to, 100*(s.ratio-1))
	}
}

// hugeProduct counts all that the first product allocates, which bounds its peak.
func hugeProduct(n int) {
	x, y, z := randomNat(n), randomNat(n), randomNat(2*n)
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	report := func(what string) {
		start := time.Now()
		z.Mul(x, y)
		fmt.Printf("%s: %s\n", what, formatTime(float64(time.Since(start))))
	}
	report("the first product, with its tables and page faults")
	runtime.ReadMemStats(&after)
	report("the next")
	karat.SetMaxThreads(0)
	z.Mul(x, y)
	report(fmt.Sprintf("with %d threads", runtime.GOMAXPROCS(0)))
	bytes := float64(after.TotalAlloc - before.TotalAlloc)
	fmt.Printf("scratch and tables: %.0f MiB, %.2f times the product (at most 5 from 2^20 limbs)\n",
		bytes/(1<<20), bytes/float64(16*n))
}
