package karat

import (
	"flag"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/karat/karat/internal/core/family"
	"github.com/karat/karat/internal/core/fft"
	"github.com/karat/karat/internal/core/tuning"
	"github.com/karat/karat/internal/core/workspace"
	"github.com/karat/karat/internal/tests/limbtest"
	"github.com/karat/karat/internal/tests/rig"
)

var tuneFlag = flag.Bool("tune", false, "measure the thresholds of every kernel family on this CPU")

// A crossover is one threshold, the range to search, and the work it governs.
type crossover struct {
	name        string
	value       *int
	least, most int
	work        func(n int) func()
}

// crossovers lists the thresholds line by line, as internal/core/tuning/thresholds.go has them. Each
// is measured with those before it set, and those after it out of the way.
func crossovers() [][]crossover {
	source := limbtest.NewSource(1)
	random := func(n int) *Nat { return natOf(source.Uniform(n)) }
	z := new(Nat)
	product := func(n int) func() {
		x, y := random(n), random(n)
		return func() { z.Mul(x, y) }
	}
	// Where equal lengths have a kernel of their own, MulKaratsuba governs only the rest.
	uneven := func(n int) func() {
		x, y := random(n), random(n)
		if hasEqualKernel(x.limbs, y.limbs) {
			x = random(n + 1)
		}
		return func() { z.Mul(x, y) }
	}
	unbalanced := func(n int) func() {
		x, y := random(40*n), random(n)
		return func() { z.Mul(x, y) }
	}
	square := func(n int) func() {
		x := random(n)
		return func() { z.Mul(x, x) }
	}
	precomputed := func(n int) func() {
		var w workspace.Stack
		x, y, product := source.Uniform(n), source.Uniform(n), make([]uint64, 2*n)
		return func() {
			f := precomputeFactor(y, n, 4, &w)
			for range 4 {
				f.mul(product, x, &w)
			}
			f.release()
			w.Close()
		}
	}
	division := func(quotients int) func(n int) func() {
		return func(n int) func() {
			x, y, r := random((quotients+1)*n), random(n), new(Nat)
			y.limbs[n-1] = allOnes
			return func() { z.QuoRem(x, y, r) }
		}
	}
	conversion := func(convert func(r *radix, z []uint64, w *workspace.Stack)) func(n int) func() {
		return func(n int) func() {
			var w workspace.Stack
			x, chunks := source.Uniform(n), make([]uint64, n)
			for i := range x {
				x[i] >>= 1
			}
			x = x[:n-1-n/64]
			return func() {
				extend(chunks, x)
				convert(radixOf(10), chunks, &w)
				w.Close()
			}
		}
	}
	// The steps of one pair of operands would be learnt by the branch predictor.
	euclid := func(run func(r *reduction, w *workspace.Stack)) func(n int) func() {
		return func(n int) func() {
			var w workspace.Stack
			x, y := source.Uniform(n), source.Uniform(n)
			return func() {
				x[n-1] = x[n-1]*3 | 1
				r := newReduction(x, y, &w)
				run(&r, &w)
				w.Close()
			}
		}
	}
	halfGCD := euclid(func(r *reduction, w *workspace.Stack) { r.reduceByTop(0, w) })
	power := func(n int) func() {
		x, e, m, power := &Int{abs: *random(n)}, &Int{abs: *random(2)}, &Int{abs: *random(n)}, new(Int)
		m.SetBit(m, 0, 1)
		return func() { power.Exp(x, e, m) }
	}
	return [][]crossover{{
		{"MulIFMA", &tuned.MulIFMA, 9, 40, product},
		{"MulFused", &tuned.MulFused, 9, 60, product},
		{"MulKaratsuba", &tuned.MulKaratsuba, 12, basecaseMaxShort, uneven},
		{"MulToom3", &tuned.MulToom3, 60, 1200, product},
		{"MulFFT", &tuned.MulFFT, 40, 2000, product},
		{"MulNTT", &tuned.MulNTT, 100, 90000, product},
	}, {
		{"SqrIFMA", &tuned.SqrIFMA, 9, 60, square},
		{"SqrFused", &tuned.SqrFused, 9, 80, square},
		{"SqrKaratsuba", &tuned.SqrKaratsuba, 12, basecaseMaxShort + 1, square},
		{"SqrToom3", &tuned.SqrToom3, 60, 1200, square},
		{"SqrFFT", &tuned.SqrFFT, 40, 2000, square},
		{"SqrNTT", &tuned.SqrNTT, 100, 90000, square},
	}, {
		{"UnbalancedFFT", &tuned.UnbalancedFFT, 16, 1000, unbalanced},
		{"UnbalancedNTT", &tuned.UnbalancedNTT, 30, 40000, unbalanced},
		{"PrecomputedFFT", &tuned.PrecomputedFFT, 24, 1000, precomputed},
		{"PrecomputedNTT", &tuned.PrecomputedNTT, 50, 90000, precomputed},
	}, {
		{"DivRecursive", &tuned.DivRecursive, 8, 200, division(1)},
		{"DivNewton", &tuned.DivNewton, 40, 8000, division(1)},
		{"DivReused", &tuned.DivReused, 10, 4000, division(6)},
	}, {
		{"PrintSplit", &tuned.PrintSplit, 12, maxLeafChunks, conversion((*radix).toChunks)},
		{"ParseSplit", &tuned.ParseSplit, 12, 400, conversion((*radix).fromChunks)},
	}, {
		{"HalfGCD", &tuned.HalfGCD, 24, 600, halfGCD},
		{"GCDHalves", &tuned.GCDHalves, 40, 2000, euclid(func(r *reduction, w *workspace.Stack) { r.run(1, w) })},
	}, {
		{"RingDivision", &tuned.RingDivision, 10, 1000, power},
	}}
}

// TestTune is the tuner:
//
//	go test -run Tune -tune
//
// It prints the entries of tuning.Of.
func TestTune(t *testing.T) {
	if !*tuneFlag {
		t.Skip("the tuner runs with -tune")
	}
	search := crossover.measure
	if *pricedFlag {
		search = crossover.bisect
	}
	defer SetMaxThreads(SetMaxThreads(1))
	rig.EachFamily(t, func(t *testing.T) {
		lines := crossovers()
		for _, line := range lines {
			for _, c := range line {
				*c.value = tuning.Never
			}
		}
		fmt.Printf("\tfamily.%s: {\n", strings.Replace(strings.ToUpper(Kernels()), "GENERIC", "Generic", 1))
		for _, line := range lines {
			line = slices.DeleteFunc(line, func(c crossover) bool {
				return strings.HasSuffix(c.name, "IFMA") && kernels != family.IFMA || strings.HasSuffix(c.name, "Fused") && kernels != family.ADX
			})
			for _, c := range line {
				if strings.HasSuffix(c.name, "Karatsuba") && kernels == family.ADX {
					c.least = 48 // it can beat the shortest products in doubles, and then fall behind again
				}
				if !strings.HasSuffix(c.name, "FFT") || fft.Has(kernels) {
					*c.value = search(c)
				}
				if c.value == &tuned.PrintSplit {
					*c.value = min(*c.value, c.most)
				}
				require.GreaterOrEqual(t, *c.value, c.least)
				endBaseCasesAtFFT()
			}
			var fields []string
			for _, c := range line {
				fields = append(fields, strings.Replace(fmt.Sprintf("%s: %d,", c.name, *c.value), fmt.Sprint(tuning.Never), "Never", 1))
			}
			fmt.Printf("\t\t%s\n", strings.Join(fields, " "))
		}
		fmt.Println("\t},")
	})
}

// measure times one step of the new method against the old at rising lengths.
// It returns the length at which switching loses least, summed over them all.
func (c crossover) measure() int {
	best, bestLoss, loss, wins := tuning.Never, math.Inf(1), 0.0, 0
	for n := c.least; n <= c.most && wins < 8; n += min(max(1, n/16), max(1, c.most-n)) {
		// loss is what the old method has cost so far, against the new.
		if loss < bestLoss {
			best, bestLoss = n, loss
		}
		ratio := c.timedRatio(n)
		loss += math.Log(ratio)
		if wins++; ratio < 1.01 {
			wins = 0
		}
	}
	if loss <= bestLoss {
		return tuning.Never
	}
	return best
}

// set changes the threshold, and returns the function that puts it back.
func (c crossover) set(threshold int) (restore func()) {
	old := tuned
	switch *c.value = threshold; c.value { // so that the shape does not count
	case &tuned.UnbalancedFFT:
		tuned.MulFFT = threshold
	case &tuned.UnbalancedNTT:
		tuned.MulNTT = threshold
	}
	endBaseCasesAtFFT()
	return func() { tuned = old }
}

// endBaseCasesAtFFT lowers Karatsuba's thresholds to the FFT's. Below them Mul goes straight to a base
// case, so a lower threshold for the FFT would have no effect.
func endBaseCasesAtFFT() {
	tuned.MulKaratsuba, tuned.SqrKaratsuba = min(tuned.MulKaratsuba, tuned.MulFFT), min(tuned.SqrKaratsuba, tuned.SqrFFT)
}

// timedRatio returns the old method's time over the new one's: the median of several
// interleaved rounds.
func (c crossover) timedRatio(n int) float64 {
	work := c.work(n)
	repeat := func(threshold, count int) time.Duration {
		defer c.set(threshold)()
		start := time.Now()
		for range count {
			work()
		}
		return time.Since(start)
	}
	count := 1
	for repeat(n, count) < 300*time.Microsecond {
		count *= 2
	}
	ratios := make([]float64, 15)
	for i := range ratios {
		ratios[i] = float64(repeat(tuning.Never, count)) / float64(repeat(n, count))
	}
	slices.Sort(ratios)
	return ratios[len(ratios)/2]
}
