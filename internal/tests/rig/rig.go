// Package rig runs tests under each of the root package's settings: its kernel
// families, thresholds and size limit.
package rig

import (
	"maps"
	"slices"
	"testing"

	"github.com/karat/karat/internal/core/family"
	"github.com/karat/karat/internal/core/fft"
	"github.com/karat/karat/internal/core/tuning"
	"github.com/karat/karat/internal/tests/limbtest"
)

// UseFamily switches kernels and thresholds until the test ends.
func UseFamily(t testing.TB, f family.Family) {
	oldKernels, oldTuned := *tuning.Live.Family, *tuning.Live.Thresholds
	t.Cleanup(func() { *tuning.Live.Family, *tuning.Live.Thresholds = oldKernels, oldTuned })
	*tuning.Live.Family, *tuning.Live.Thresholds = f, tuning.Of[f]
}

// EachFamily runs a test in every kernel family that this CPU has.
func EachFamily(t *testing.T, test func(t *testing.T)) {
	limbtest.EachFamily(t, func(t *testing.T, f family.Family) {
		UseFamily(t, f)
		test(t)
	})
}

// LowThresholds make small operands recurse through every method.
var LowThresholds = map[string]tuning.Thresholds{
	"lowest": {
		MulIFMA: 4, MulFused: 5, MulKaratsuba: 2, MulToom3: 3, MulNTT: tuning.Never,
		SqrIFMA: 4, SqrFused: 4, SqrKaratsuba: 2, SqrToom3: 3, SqrNTT: tuning.Never, UnbalancedNTT: tuning.Never, PrecomputedNTT: tuning.Never,
		MulFFT: tuning.Never, SqrFFT: tuning.Never, UnbalancedFFT: tuning.Never, PrecomputedFFT: tuning.Never,
		DivRecursive: 4, DivNewton: 9, DivReused: 2, PrintSplit: 4, ParseSplit: 4, HalfGCD: 5, GCDHalves: 8, RingDivision: 3,
	},
	"low": {
		MulIFMA: 5, MulFused: 5, MulKaratsuba: 7, MulToom3: 20, MulNTT: 40,
		SqrIFMA: 9, SqrFused: 9, SqrKaratsuba: 11, SqrToom3: 25, SqrNTT: 45, UnbalancedNTT: 15, PrecomputedNTT: 12,
		MulFFT: tuning.Never, SqrFFT: tuning.Never, UnbalancedFFT: tuning.Never, PrecomputedFFT: tuning.Never,
		DivRecursive: 7, DivNewton: 30, DivReused: 10, PrintSplit: 15, ParseSplit: 9, HalfGCD: 12, GCDHalves: 25, RingDivision: 20,
	},
	"fft": {
		MulIFMA: 9, MulFused: 9, MulKaratsuba: 9, MulToom3: tuning.Never, MulFFT: 14, MulNTT: 500,
		SqrIFMA: 9, SqrFused: 9, SqrKaratsuba: 9, SqrToom3: tuning.Never, SqrFFT: 14, SqrNTT: 500,
		UnbalancedFFT: 3, UnbalancedNTT: 400, PrecomputedFFT: 4, PrecomputedNTT: 300,
		DivRecursive: 7, DivNewton: 20, DivReused: 10, PrintSplit: 15, ParseSplit: 9, HalfGCD: 12, GCDHalves: 25, RingDivision: 20,
	},
	"borrowed": tuning.Of[family.IFMA], // so that a CPU without IFMA tests these too
}

// A Tuning is a kernel family, with its own thresholds or with low ones.
type Tuning struct {
	Family     family.Family
	Name       string
	Thresholds tuning.Thresholds
}

// TuningsOf returns the tunings that a family can run, its own first.
func TuningsOf(f family.Family) []Tuning {
	all := []Tuning{{f, "tuned", tuning.Of[f]}}
	for _, name := range slices.Sorted(maps.Keys(LowThresholds)) {
		low := LowThresholds[name]
		if low == tuning.Of[family.IFMA] && f != family.ADX || name == "fft" && (!fft.Has(f) || f == family.IFMA) {
			continue
		}
		all = append(all, Tuning{f, name, low})
	}
	return all
}

// Use switches to the tuning until the test ends.
func (u Tuning) Use(t testing.TB) {
	UseFamily(t, u.Family)
	*tuning.Live.Thresholds = u.Thresholds
}

// EachTuning runs a test in every tuning of every family.
func EachTuning(t *testing.T, test func(t *testing.T)) {
	EachFamily(t, func(t *testing.T) {
		for _, u := range TuningsOf(Family()) {
			u.Use(t)
			t.Run(u.Name, test)
		}
	})
}

// LowerLimit sets the size limit until the test ends.
func LowerLimit(t testing.TB, bits uint64) {
	old := *tuning.Live.MaxBits
	t.Cleanup(func() { *tuning.Live.MaxBits = old })
	*tuning.Live.MaxBits = bits
}

// Around returns the lengths within two of each threshold that is in use.
func Around(thresholds ...int) (lengths []int) {
	for _, n := range thresholds {
		for d := -2; d <= 2 && n != tuning.Never; d++ {
			if n+d > 0 {
				lengths = append(lengths, n+d)
			}
		}
	}
	return lengths
}

// Rounds is limbtest.Rounds, or a third of that in the slower families.
func Rounds(full int) int {
	if Family() != family.Best() {
		full = (full + 2) / 3
	}
	return limbtest.Rounds(full)
}

// EachEngine runs a test in every family. In the generic one it also runs with
// IFMA's radix, on the twin of that kernel, which any CPU can do.
func EachEngine(t *testing.T, test func(t *testing.T)) {
	EachFamily(t, func(t *testing.T) {
		test(t)
		if Family() == family.Generic && family.Best() != family.IFMA {
			defer func() { tuning.Live.Radix52 = false }()
			tuning.Live.Radix52 = true
			t.Run("radix 52", test)
		}
	})
}

// Family returns the kernel family in use.
func Family() family.Family { return *tuning.Live.Family }

// Tuned returns the thresholds in use. UseFamily undoes any change.
func Tuned() *tuning.Thresholds { return tuning.Live.Thresholds }
