// Package selftest is "karat selftest". It gives the same operands to every kernel family that
// this CPU runs, and compares each result with math/big's. The generic family is one of them, so
// the assembly is also held to its Go twins.
//
// The work is seeded, and no clock cuts it short, so a failure repeats. A limb is 64 bits, and B is 2^64.
package selftest

import (
	"errors"
	"io"
	"runtime/debug"

	"github.com/karat/karat"
	"github.com/karat/karat/internal/command/operands"
	"github.com/karat/karat/internal/core/family"
	"github.com/karat/karat/internal/core/tuning"
)

// An Effort says how much of the work is done.
type Effort struct {
	thinning int // divides the number of operands that each length gets
	longest  int // in limbs; longer lengths are skipped
}

var (
	// Full reaches every kernel and threshold, in about ten seconds.
	Full = Effort{thinning: 1, longest: 1 << 30}
	// Quick takes about a tenth of that time, and suits emulators.
	Quick = Effort{thinning: 50, longest: 150}
)

// An area is a row of the report.
type area struct {
	name  string
	check func(r *runner)
}

// Later areas build on the arithmetic of earlier ones, so the first failure is nearest to its cause.
var areas = []area{
	{"sums, shifts and rows", checkLinear},
	{"short products", checkShortProducts},
	{"long products", checkLongProducts},
	{"division and roots", checkDivision},
	{"GCD and Jacobi", checkGCD},
	{"Montgomery products", checkMontgomery},
	{"modular exponentiation", checkExponentiation},
	{"constant time", checkResidues},
	{"text", checkText},
	{"thresholds", checkThresholds},
	{"threads", checkThreads},
}

// ErrFailed means that the report shows a wrong result or a panic.
var ErrFailed = errors.New("the self-test failed")

// Run writes each line of the report as soon as it is known, so that a crash leaves what came before it.
// It returns ErrFailed, an error of the writer, or nil.
//
// It switches karat's kernels and threads as it goes, so no other goroutine may use karat meanwhile.
func Run(out io.Writer, effort Effort) error { return run(out, effort, areas) }

func run(out io.Writer, effort Effort, areas []area) error {
	oldFamily, oldThresholds := *tuning.Live.Family, *tuning.Live.Thresholds
	defer func() { *tuning.Live.Family, *tuning.Live.Thresholds = oldFamily, oldThresholds }()
	defer karat.SetMaxThreads(karat.SetMaxThreads(1))
	defer debug.SetPanicOnFault(debug.SetPanicOnFault(true))

	report := newReport(out, effort)
	for i, a := range areas {
		if report.err != nil {
			break
		}
		r := &runner{Source: operands.NewSource(uint64(i)), Effort: effort, report: report, families: family.Available()}
		use(family.Generic)
		if cause := recovered(func() { a.check(r) }); cause != nil {
			report.abandon(a.name, cause)
		}
		report.endArea(a.name)
	}
	return report.end()
}

// use switches karat to a family's kernels and thresholds.
func use(f family.Family) { *tuning.Live.Family, *tuning.Live.Thresholds = f, tuning.Of[f] }
