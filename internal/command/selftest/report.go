package selftest

import (
	"cmp"
	"fmt"
	"io"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"github.com/karat/karat/internal/command/operands"
	"github.com/karat/karat/internal/core/family"
)

// A report counts checks, and prints a row of counts for each area. It describes only a family's first few failures.
type report struct {
	out io.Writer
	err error // of the first write that failed

	effort       Effort
	hasOwnOracle bool // math/big is not known to run on karat
	families     []family.Family
	area, total  [family.IFMA + 1]tally
	described    [family.IFMA + 1][]string // the operations whose failure has been printed
	isIncomplete bool
}

type tally struct{ checks, failures int }

func (t tally) String() string {
	if t.failures > 0 {
		return fmt.Sprint(t.failures, " failed")
	}
	return strconv.Itoa(t.checks)
}

// maxDescribed is the most failures that are printed for one family, each of a different operation.
const maxDescribed = 3

// newReport prints the header.
func newReport(out io.Writer, effort Effort) *report {
	description, isOwn := oracle()
	r := &report{out: out, effort: effort, hasOwnOracle: isOwn, families: family.Available()}
	r.printf("%smath/big: %s\n\n", describeMachine(), description)
	r.printRow("checks", family.Family.String)
	return r
}

func (r *report) printf(format string, args ...any) {
	if r.err == nil {
		_, r.err = fmt.Fprintf(r.out, format, args...)
	}
}

func (r *report) printRow(name string, cell func(f family.Family) string) {
	row := fmt.Sprintf("%-22s", name)
	for _, f := range r.families {
		row += fmt.Sprintf(" %13s", cell(f))
	}
	r.printf("%s\n", row)
}

// record takes the outcomes of one check on the operands x.
func (r *report) record(operation string, x, want numbers, outcomes []outcome) {
	for _, o := range outcomes {
		r.area[o.family].checks++
		r.total[o.family].checks++
		if o.is(want) {
			continue
		}
		r.area[o.family].failures++
		r.total[o.family].failures++
		if seen := &r.described[o.family]; len(*seen) < maxDescribed && !slices.Contains(*seen, operation) {
			*seen = append(*seen, operation)
			r.printf("FAIL %v: %s on %s limbs: %s%s\n", o.family, operation, lengthsOf(x), o.fault(want), o.versusTwin(outcomes[0], want))
		}
	}
}

func lengthsOf(x numbers) string {
	lengths := make([]string, len(x))
	for i := range x {
		lengths[i] = strconv.Itoa(limbsOf(x[i]))
	}
	return strings.Join(lengths, " and ")
}

// fault says where an outcome first differs from math/big's results.
func (o outcome) fault(want numbers) string {
	if o.panic != nil {
		return fmt.Sprintf("panic: %.200s", o.panic)
	}
	for i, got := range o.results[:min(len(o.results), len(want))] {
		result := "the result"
		if len(want) > 1 {
			result = fmt.Sprint("result ", i+1)
		}
		if got.CmpAbs(want[i]) != 0 {
			at := new(big.Int).Xor(new(big.Int).Abs(got), new(big.Int).Abs(want[i])).TrailingZeroBits() / 64
			n := max(limbsOf(got), limbsOf(want[i]))
			return fmt.Sprintf("limb %d of %s is %#x, and math/big has %#x", at, result, operands.Limbs(got, n)[at], operands.Limbs(want[i], n)[at])
		}
		if got.Sign() != want[i].Sign() {
			return result + " has the wrong sign"
		}
	}
	return fmt.Sprintf("it has %d results, and math/big has %d", len(o.results), len(want))
}

// versusTwin says which side the generic family takes, if that is the first of the check.
func (o outcome) versusTwin(first outcome, want numbers) string {
	switch {
	case o.family == family.Generic || first.family != family.Generic:
		return ""
	case first.is(want):
		return "; generic agrees with math/big"
	case o.panic == nil && first.is(o.results):
		return "; generic agrees with " + o.family.String()
	}
	return "; generic fails too"
}

// abandon reports a panic outside every family: in math/big, or in the making of operands.
func (r *report) abandon(area string, cause error) {
	r.isIncomplete = true
	r.printf("FAIL: the checks of %s were cut short: panic: %.200s\n", area, cause)
}

func (r *report) endArea(name string) {
	r.printRow(name, func(f family.Family) string { return r.area[f].String() })
	clear(r.area[:])
}

// end prints the verdict.
func (r *report) end() error {
	var failures []string
	for _, f := range r.families {
		if t := r.total[f]; t.failures > 0 {
			failures = append(failures, fmt.Sprintf("%v failed %d of %d checks", f, t.failures, t.checks))
		}
	}
	if r.isIncomplete {
		failures = append(failures, "some checks did not run")
	}
	if failures != nil {
		r.printf("\nFAIL: %s. Please put this whole report in a bug report.\n", strings.Join(failures, "; "))
		return cmp.Or(r.err, ErrFailed)
	}
	if r.hasOwnOracle {
		r.printf("\nPASS: every family agrees with math/big.\n")
	} else {
		r.printf("\nPASS, but only against karat itself. To check against math/big too, build this command with plain go.\n")
	}
	if r.effort != Full {
		r.printf("This was the quick test, which skips long operands and most short ones.\n")
	}
	return r.err
}
