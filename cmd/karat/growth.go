package main

import (
	"fmt"
	"math"
	"math/rand/v2"
	"runtime"
	"time"

	"github.com/karat/karat"
	"github.com/karat/karat/internal/command/textbook"
)

// An experiment times one method at lengths that double.
type experiment struct {
	title, unit, theory string
	shortest            int
	product             func(n int) (work func())
}

var experiments = []experiment{
	{"schoolbook", "limbs", "ratio 4, exponent 2", 64, libraryProduct(karat.Schoolbook)},
	{"Karatsuba", "limbs", "ratio 3, exponent 1.585", 256, libraryProduct(karat.Karatsuba)},
	{"NTT", "limbs", "ratio a little over 2, exponent a little over 1", 1024, libraryProduct(karat.NTT)},
	{"four-product split", "digits", "ratio 4, exponent 2", 4, splitProduct},
}

func libraryProduct(algorithm karat.Algorithm) func(n int) func() {
	return func(n int) func() {
		random := func() *karat.Nat {
			limbs := make([]uint64, n)
			for i := range limbs {
				limbs[i] = rand.Uint64() | 1
			}
			return new(karat.Nat).SetLimbs(limbs)
		}
		z, x, y := new(karat.Nat), random(), random()
		return func() { z.MulUsing(x, y, algorithm) }
	}
}

func splitProduct(n int) func() {
	digits := make(textbook.Digits, 2*n)
	for i := range digits {
		digits[i] = rand.Uint32()
	}
	return func() { textbook.New(textbook.MaxBase).Multiply(textbook.Split, digits[:n], digits[n:]) }
}

const (
	// A row shows the best of at least five runs, which take at least 0.1 s together. A table
	// ends with the first row whose product takes over 0.1 s, and so at most about 0.4 s.
	// A dozen rows then come to some 4 s for each method.
	runsPerRow = 5
	rowTime    = 100 * time.Millisecond

	longestLimbs = 1 << 21 // the NTT then takes about 200 MiB
	fittedRows   = 4
)

func growth(c *console, _ []operand) error {
	defer karat.SetMaxThreads(karat.SetMaxThreads(1))
	heading := "Products of two random numbers of length n, on one thread with %s kernels.\n" +
		"The exponent is the slope of log T against log n, over the last %d rows.\n"
	if err := c.print(fmt.Sprintf(heading, karat.Kernels(), fittedRows)); err != nil {
		return err
	}
	for _, e := range experiments {
		// The four-product split allocates, and would miss the cache in a heap that is still
		// sized for the NTT. Pooled scratch outlasts two collections.
		for range 3 {
			runtime.GC()
		}
		if err := e.report(c, func(n int) time.Duration { return bestTime(e.product(n), rowTime) }); err != nil {
			return err
		}
	}
	return nil
}

// report prints each row as soon as it is measured.
func (e experiment) report(c *console, timeOf func(n int) time.Duration) error {
	const layout = "%10v %10s %12s %9s\n"
	err := c.print(fmt.Sprintf("\n%s (in theory: %s)\n"+layout, e.title, e.theory, "n, "+e.unit, "time", "T(2n)/T(n)", "exponent"))
	var logs []float64
	for n, took := e.shortest, time.Duration(0); err == nil && n <= longestLimbs && took <= rowTime; n *= 2 {
		took = timeOf(n)
		logs = append(logs, math.Log2(float64(took)))
		ratio, exponent := "-", "-"
		if last := len(logs) - 1; last > 0 {
			ratio = fmt.Sprintf("%.2f", math.Exp2(logs[last]-logs[last-1]))
			exponent = fmt.Sprintf("%.3f", slope(logs[max(len(logs)-fittedRows, 0):]))
		}
		err = c.print(fmt.Sprintf(layout, n, formatTime(took), ratio, exponent))
	}
	return err
}

// bestTime returns the least time of the work, which noise can only lengthen. It
// times short work in batches of a millisecond or more, for the sake of coarse clocks.
func bestTime(work func(), atLeast time.Duration) time.Duration {
	best, batch, start := time.Duration(math.MaxInt64), 1, time.Now()
	for runs := 0; runs < runsPerRow || time.Since(start) < atLeast; {
		before := time.Now()
		for range batch {
			work()
		}
		if took := time.Since(before); took < time.Millisecond {
			batch *= 2
		} else {
			best, runs = min(best, took/time.Duration(batch)), runs+1
		}
	}
	return best
}

// slope fits a line to the points (i, y[i]) by least squares.
func slope(y []float64) float64 {
	var covariance, variance float64
	for i := range y {
		x := float64(i) - float64(len(y)-1)/2
		covariance, variance = covariance+x*y[i], variance+x*x
	}
	return covariance / variance
}

func formatTime(d time.Duration) string {
	value := float64(d)
	for _, unit := range []string{"ns", "µs", "ms"} {
		if value < 999.5 {
			return fmt.Sprintf("%.3g %s", value, unit)
		}
		value /= 1000
	}
	return fmt.Sprintf("%.3g s", value)
}
