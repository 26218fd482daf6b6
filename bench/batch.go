package main

import (
	"errors"
	"fmt"
	"log"
	"math/big"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
	"time"

	"github.com/karat/karat"
	"github.com/karat/karat/batch"
)

// coprimeModuli have 2048 bits. Real keys would take hours to make, so these are 64th powers of primes.
func coprimeModuli(count int) []*karat.Int {
	moduli, p := make([]*karat.Int, count), karat.NewInt(1<<32-1<<25)
	for i := range moduli {
		moduli[i] = new(karat.Int).Exp(p.NextPrime(p), karat.NewInt(64), nil)
	}
	return moduli
}

// sharedFactors lets one modulus in 1,000 share a factor with the next.
func sharedFactors(count int, bySquares bool) []contender {
	ours, theirs, sum := coprimeModuli(count), make([]*big.Int, count), new(karat.Int)
	for i, m := range ours {
		if i%1000 == 0 && i+1 < count {
			m.Sqrt(m).Mul(m, new(karat.Int).Sqrt(ours[i+1]))
		}
		theirs[i] = m.Big()
	}
	return []contender{repeating(func() {
		factors, err := batch.SharedFactors(ours)
		if err != nil {
			log.Fatal(err)
		}
		sum.SetInt64(0)
		for _, f := range factors {
			sum.Add(sum, f)
		}
	}, sum.Big), gmpSharedFactors(theirs, bySquares)}
}

func heapMegabytes() float64 {
	sample := []metrics.Sample{{Name: "/memory/classes/heap/objects:bytes"}}
	metrics.Read(sample)
	return float64(sample[0].Value.Uint64()) / 1e6
}

// settledHeap is heapMegabytes once the collector has taken the pooled scratch, which takes it three cycles.
func settledHeap() float64 {
	for range 3 {
		runtime.GC()
	}
	return heapMegabytes()
}

// peakHeap returns the time of some work, and the most by which the heap grows during it.
func peakHeap(work func() error) (took time.Duration, megabytes float64, err error) {
	before, start, done := settledHeap(), time.Now(), make(chan error)
	go func() { done <- work() }()
	for ticks := time.Tick(2 * time.Millisecond); ; megabytes = max(megabytes, heapMegabytes()-before) {
		select {
		case err := <-done:
			return time.Since(start), megabytes, err
		case <-ticks:
		}
	}
}

// reportBatch runs each call on one thread and on all, and once more with a collector that leaves little garbage.
func reportBatch(count int) error {
	var (
		moduli, residues = coprimeModuli(count), []*karat.Int(nil)
		tree             *batch.Tree
		x                = randomInt(32*count-count/64-1, 1)
	)
	newTree := func() (err error) {
		tree, err = batch.NewTree(moduli)
		return err
	}
	combine := func() error {
		back, err := tree.Combine(residues)
		if err == nil && back.Cmp(x) != 0 {
			return errors.New("the residues do not combine to their number")
		}
		return err
	}
	dropTree := func() error { tree = nil; return nil }
	printCells(fmt.Sprint(count, " moduli"), "1 thread", fmt.Sprint(runtime.GOMAXPROCS(0), " threads"), "peak MB", "GOGC=10")
	fmt.Println("|---|--:|--:|--:|--:|")
	for _, call := range []struct {
		name         string
		before, work func() error
	}{
		{"SharedFactors", dropTree, func() error { _, err := batch.SharedFactors(moduli); return err }},
		{"NewTree", dropTree, newTree},
		{"Remainders", newTree, func() error { residues = tree.Remainders(x); return nil }},
		{"Combine, the first", newTree, combine},
		{"Combine, the next", combine, combine},
	} {
		var times, peaks [3]string
		for i, setting := range [][2]int{{1, 100}, {0, 100}, {0, 10}} {
			karat.SetMaxThreads(setting[0])
			debug.SetGCPercent(setting[1])
			if err := call.before(); err != nil {
				return err
			}
			took, peak, err := peakHeap(call.work)
			if err != nil {
				return err
			}
			times[i], peaks[i] = formatTime(float64(took)), fmt.Sprintf("%.0f", peak)
		}
		printCells(call.name, times[0], times[1], peaks[1], peaks[2])
	}
	if err := newTree(); err != nil {
		return err
	}
	with := settledHeap()
	runtime.KeepAlive(tree)
	tree = nil
	fmt.Printf("The moduli take %.1f MB, and their tree keeps %.0f MB.\n", 256*float64(count)/1e6, with-settledHeap())
	runtime.KeepAlive(combine) // with the numbers that it holds
	runtime.KeepAlive(moduli)
	return nil
}
