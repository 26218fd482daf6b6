package main

import (
	"cmp"
	"fmt"
	"math/big"
	"math/rand/v2"
	"runtime"
	"slices"
	"time"

	"github.com/karat/karat"
)

// How karat scales with threads, and Mul with length and in memory. These have no peer.

// A threadedWork is a row of the two-thread table.
type threadedWork struct {
	label string
	floor float64
	ours  func() contender
}

func threadsTable() table {
	t := table{name: "Two threads against one", peers: []string{"one thread"}}
	for _, work := range threadedWorks() {
		t.rows = append(t.rows, row{work.label, floors{work.floor, work.floor}, func() []contender {
			return []contender{withThreads(2, work.ours()), withThreads(1, work.ours())}
		}})
	}
	return t
}

func threadedWorks() (all []threadedWork) {
	for _, work := range []struct {
		name   string
		sizes  []int // the last has the floor
		floor  float64
		onSize func(n int) contender
	}{
		{"Mul", []int{1 << 16, 1 << 17, 1 << 18, 1 << 20}, 1.6, func(n int) contender {
			x, y := intOf(randomLimbs(n, 1)), intOf(randomLimbs(n, 2))
			return setting(func(z *karat.Int) { z.Mul(x, y) })
		}},
		{"String", []int{9000, 1 << 16, 1 << 19}, 1.7, func(n int) contender {
			x, text := intOf(randomLimbs(n, 1)), ""
			return repeating(func() { text = x.String() }, func() *big.Int { return textResult(text) })
		}},
		{"SetString", []int{17000, 1 << 16, 1 << 19}, 1.7, func(n int) contender {
			text := intOf(randomLimbs(n, 1)).String()
			return setting(func(z *karat.Int) { z.SetString(text, 10) })
		}},
		{"Factorial", []int{600_000, 5_000_000}, 1.6, func(n int) contender {
			return setting(func(z *karat.Int) { z.Factorial(uint64(n)) })
		}},
		{"MulRange, terms", []int{70_000, 1_000_000}, 1.7, func(n int) contender {
			return setting(func(z *karat.Int) { z.MulRange(int64(n), 2*int64(n)-1) })
		}},
		{"Binomial, half of", []int{10_000_000}, 0, func(n int) contender {
			return setting(func(z *karat.Int) { z.Binomial(int64(n), int64(n/2)) })
		}},
		{"Fibonacci", []int{8_000_000, 100_000_000}, 0, func(n int) contender {
			return setting(func(z *karat.Int) { z.Fibonacci(uint64(n)) })
		}},
		{"QuoRem, 2n by", []int{1 << 16, 1 << 19}, 1.5, func(n int) contender {
			x, y, r := intOf(randomLimbs(2*n, 1)), intOf(randomLimbs(n, 2)), new(karat.Int)
			return setting(func(z *karat.Int) { z.QuoRem(x, y, r) })
		}},
		{"GCD", []int{10_000, 100_000}, 1.25, func(n int) contender {
			x, y := intOf(randomLimbs(n, 1)), intOf(randomLimbs(n, 2))
			return setting(func(z *karat.Int) { z.GCD(nil, nil, x, y) })
		}},
	} {
		for i, n := range work.sizes {
			floor := 0.0
			if i == len(work.sizes)-1 {
				floor = work.floor
			}
			all = append(all, threadedWork{fmt.Sprint(work.name, " ", n), floor, func() contender { return work.onSize(n) }})
		}
	}
	return all
}

// setting makes a contender of work that sets a receiver.
func setting(work func(z *karat.Int)) contender {
	z := new(karat.Int)
	return repeating(func() { work(z) }, z.Big)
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
		count, _ := calibrate(before, turnTime)
		ratios := make([]float64, *roundsFlag)
		for i := range ratios {
			ratios[i] = timeEach(after, count) / timeEach(before, count)
		}
		steps = append(steps, step{n, n * 103 / 100, median(ratios)})
	}
	slices.SortFunc(steps, func(a, b step) int { return cmp.Compare(b.ratio, a.ratio) })
	fmt.Printf("The largest of %d steps, which should be at most %d%%:\n", len(steps), maxStepPercent)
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
	fmt.Printf("scratch and tables: %.0f MiB, %.2f times the product (at most %d from 2^20 limbs)\n",
		bytes/(1<<20), bytes/float64(16*n), maxScratchShare)
}
