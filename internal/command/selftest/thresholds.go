package selftest

import (
	"reflect"

	"github.com/karat/karat"
	"github.com/karat/karat/internal/core/family"
	"github.com/karat/karat/internal/core/tuning"
)

// atThreshold has, for each field of tuning.Thresholds, checks whose method that field chooses at a length n.
var atThreshold = map[string]func(r *runner, n int){
	"MulIFMA": balanced, "MulFused": balanced, "MulKaratsuba": balanced, "MulToom3": balanced, "MulFFT": balanced, "MulNTT": balanced,

	"SqrIFMA": (*runner).checkLongSquare, "SqrFused": (*runner).checkLongSquare, "SqrKaratsuba": (*runner).checkLongSquare,
	"SqrToom3": (*runner).checkLongSquare, "SqrFFT": (*runner).checkLongSquare, "SqrNTT": (*runner).checkLongSquare,

	"UnbalancedFFT": unbalanced, "UnbalancedNTT": unbalanced,
	"PrecomputedFFT": reusedDivisor, "PrecomputedNTT": reusedDivisor, "DivReused": reusedDivisor,
	"DivRecursive": singleDivision, "DivNewton": singleDivision,
	"PrintSplit": (*runner).checkChunks, "ParseSplit": (*runner).checkChunks,

	// A GCD hands the top third of its numbers to the half-GCD.
	"HalfGCD":      func(r *runner, n int) { r.checkLongGCD(n); r.checkLongGCD(3 * n) },
	"GCDHalves":    (*runner).checkLongGCD,
	"RingDivision": (*runner).checkLongExponentiation,
}

// checkThresholds takes each family through the lengths within 2 of each of its thresholds. The generic
// family joins in, but at the longest thresholds, where it is slowest, it takes only the middle length.
func checkThresholds(r *runner) {
	const slowLimbs = 10_000
	for _, f := range r.families {
		thresholds := reflect.ValueOf(tuning.Of[f])
		for i := range thresholds.NumField() {
			name, threshold := thresholds.Type().Field(i).Name, int(thresholds.Field(i).Int())
			check, ok := atThreshold[name]
			if !ok {
				panic("the threshold " + name + " has no checks")
			}
			if threshold == 0 || threshold == tuning.Never {
				continue
			}
			for _, n := range r.around(2, threshold) {
				if n < slowLimbs || n == threshold {
					r.in(func() { check(r, n) }, family.Generic, f)
				} else {
					r.in(func() { check(r, n) }, f)
				}
			}
		}
	}
}

func balanced(r *runner, n int) { r.checkLongProduct(product, n, n) }

// unbalanced makes the other operand so long that the balanced threshold has no say, if that is affordable.
func unbalanced(r *runner, n int) { r.checkLongProduct(product, max(min(n*n, 12_000), 3*n), n) }

func singleDivision(r *runner, n int) {
	x, want := r.longDivision(n, n)
	r.checkKnown(division, want, x...)
}

func reusedDivisor(r *runner, n int) {
	x, want := r.longDivision(n, n)
	r.checkKnown(preparedDivision, want, x...)
}

// checkThreads takes work that is long enough to fork, on three threads, so that its parts are uneven.
// Every other area runs on one.
func checkThreads(r *runner) {
	defer karat.SetMaxThreads(karat.SetMaxThreads(3))
	for _, n := range r.at(1200) {
		r.checkLongGCD(3 * n)
		r.checkLongProduct(product, 40*n, n)
	}
	for _, n := range r.at(17_000) {
		r.checkDigits(r.uniform(n), 10)
	}
	for _, n := range r.at(140_000) {
		x, y := r.uniform(n), r.scrambled(n)
		r.checkKnown(product, numbers{y.times(x)}, x, y.value)
	}
}
