package selftest

import (
	"reflect"

	"github.com/karat/karat/internal/core/tuning"
)

// atThreshold has, for each field of tuning.Thresholds, checks whose method that field chooses at a length n.
var atThreshold = map[string]func(r *runner, n int){
	"MulIFMA": balanced, "MulFused": balanced, "MulKaratsuba": balanced, "MulToom3": balanced, "MulFFT": balanced, "MulNTT": balanced,

	"SqrIFMA": (*runner).checkLongSquare, "SqrFused": (*runner).checkLongSquare, "SqrKaratsuba": (*runner).checkLongSquare,
	"SqrToom3": (*runner).checkLongSquare, "SqrFFT": (*runner).checkLongSquare, "SqrNTT": (*runner).checkLongSquare,

	"UnbalancedFFT": func(r *runner, n int) { unbalanced(r, n, r.tuned().MulFFT-r.tuned().UnbalancedFFT) },
	"UnbalancedNTT": func(r *runner, n int) { unbalanced(r, n, r.tuned().MulNTT-r.tuned().UnbalancedNTT) },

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
				r.inFamily(f, n < slowLimbs || n == threshold, func() { check(r, n) })
			}
		}
	}
}

func balanced(r *runner, n int) { r.checkLongProduct(product, n, n) }

// unbalanced multiplies m limbs by about n. A transform takes m by k from where (k − u + 1)·m > gap·k,
// for its unbalanced threshold u and the gap from there to its balanced one. That is at k = u only for an
// endless m, so n is scaled to the crossover of an m that is affordable.
func unbalanced(r *runner, n, gap int) {
	gap = max(gap, 0)
	m := max(12_000, 4*gap)
	r.checkLongProduct(product, m, 1+int(int64(n-1)*int64(m)/int64(m-gap)))
}

// tuned returns the thresholds that are being checked, which are those of the fastest family taking part.
func (r *runner) tuned() *tuning.Thresholds { return &tuning.Of[r.families[len(r.families)-1]] }

func singleDivision(r *runner, n int) {
	x, want := r.longDivision(n, n)
	r.checkKnown(division, want, x...)
}

func reusedDivisor(r *runner, n int) {
	x, want := r.longDivision(n, n)
	r.checkKnown(preparedDivision, want, x...)
}
