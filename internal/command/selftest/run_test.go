package selftest

import (
	"errors"
	"math/big"
	"reflect"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/karat/karat"
	"github.com/karat/karat/internal/command/operands"
	"github.com/karat/karat/internal/core/family"
	"github.com/karat/karat/internal/core/montgomery"
	"github.com/karat/karat/internal/core/tuning"
	"github.com/karat/karat/internal/tests/limbtest"
)

var least = Effort{thinning: 1000, longest: 13}

// runArea returns the report of one area, from its table on.
func runArea(check func(r *runner)) (report string, err error) {
	var out strings.Builder
	err = run(&out, least, []area{{"trial", check}})
	_, report, _ = strings.Cut(out.String(), "\n\n")
	return report, err
}

func TestEveryAreaPassesAndLeavesTheSettings(t *testing.T) {
	defer karat.SetMaxThreads(karat.SetMaxThreads(5))
	var out strings.Builder
	require.NoError(t, Run(&out, least), out.String())
	for _, a := range areas[:len(areas)-1] { // threads need long operands
		assert.Regexp(t, "\n"+a.name+` +[1-9]`, out.String())
	}
	assert.Regexp(t, `^karat: .+\ngo: .+\ncpu: .+\nfeatures: .+\nsettings: .+\nkernels: +`+karat.Kernels(), out.String())
	assert.Contains(t, out.String(), "\nPASS")
	assert.Equal(t, family.Best(), *tuning.Live.Family)
	assert.Equal(t, tuning.Of[family.Best()], *tuning.Live.Thresholds)
	assert.Equal(t, 5, karat.SetMaxThreads(5))
}

func TestEveryThresholdHasChecks(t *testing.T) {
	fields := reflect.VisibleFields(reflect.TypeFor[tuning.Thresholds]())
	assert.Len(t, atThreshold, len(fields))
	for _, field := range fields {
		require.Contains(t, atThreshold, field.Name)
		report, err := runArea(func(r *runner) { atThreshold[field.Name](r, 3) })
		assert.NoError(t, err, report)
		assert.Regexp(t, `\ntrial +[1-9]`, report)
	}
}

// A CPU without IFMA has only the twin on which to try the checks of that engine.
func TestTheChecksOfRadix52SuitItsTwin(t *testing.T) {
	report, err := runArea(func(r *runner) {
		for _, bits := range []int{513, 830, 831} {
			r.in(func() { r.checkEngine("twin", montgomery.Radix52, r.oddOfBits(bits), 3) }, family.Generic)
		}
	})
	assert.NoError(t, err, report)
	assert.Regexp(t, `\ntrial +9\b`, report)
}

// faulty is a product with a fault in the fastest family.
func faulty(name string, fault func(z *karat.Int)) operation {
	return operation{name, product.byOracle, func(z *karat.Int, x []karat.Int) numbers {
		if z.Mul(&x[0], &x[1]); karat.Kernels() == family.Best().String() {
			fault(z)
		}
		return bigs(z)
	}}
}

func TestFaultsAreDescribed(t *testing.T) {
	best, twin := family.Best().String(), "; generic agrees with math/big"
	if family.Best() == family.Generic {
		twin = ""
	}
	for want, fault := range map[string]func(z *karat.Int){
		"limb 2 of the result is 0x20, and math/big has 0x0": func(z *karat.Int) { z.SetBit(z, 133, 1).SetBit(z, 200, 1) },
		"limb 3 of the result is 0x0, and math/big has 0x1":  func(z *karat.Int) { z.SetInt64(0) },
		"the result has the wrong sign":                      func(z *karat.Int) { z.Neg(z) },
		"panic: division by zero":                            func(z *karat.Int) { z.Quo(z, new(karat.Int)) },
	} {
		report, err := runArea(func(r *runner) {
			for range 1000 {
				r.check(faulty("Mul", fault), operands.PowerOfTwo(128), operands.PowerOfTwo(64))
			}
			r.check(product, one, one)
		})
		assert.ErrorIs(t, err, ErrFailed)
		assert.Equal(t, []string{
			"FAIL " + best + ": Mul on 3 and 2 limbs: " + want + twin,
			"FAIL: " + best + " failed 1000 of 1001 checks. Please put this whole report in a bug report.",
		}, regexp.MustCompile("FAIL.*").FindAllString(report, -1))
		assert.Contains(t, report, " 1000 failed\n")
		assert.NotContains(t, report, "PASS")
	}
}

func TestOnlyTheFirstFewOperationsAreDescribed(t *testing.T) {
	report, err := runArea(func(r *runner) {
		for _, name := range strings.Fields("a b c d e f") {
			r.check(faulty(name, func(z *karat.Int) { z.Not(z) }), one, one)
		}
	})
	assert.ErrorIs(t, err, ErrFailed)
	assert.Equal(t, maxDescribed, strings.Count(report, "FAIL "))
}

func TestAResultThatEveryFamilySharesCanStillBeWrong(t *testing.T) {
	report, err := runArea(func(r *runner) { r.checkKnown(product, numbers{big.NewInt(2)}, one, one) })
	assert.ErrorIs(t, err, ErrFailed)
	for _, f := range family.Available()[1:] {
		assert.Contains(t, report, "math/big has 0x2; generic agrees with "+f.String())
	}
	assert.Contains(t, report, "FAIL generic: ")
}

func TestAPanicOutsideTheFamiliesFails(t *testing.T) {
	report, err := runArea(func(r *runner) { r.check(division, one, new(big.Int)) })
	assert.ErrorIs(t, err, ErrFailed)
	assert.Contains(t, report, "FAIL: the checks of trial were cut short: panic: division by zero\n")
}

func TestTheOperandsRepeat(t *testing.T) {
	var drawn []numbers
	for range 2 {
		_, err := runArea(func(r *runner) { drawn = append(drawn, append(r.factors(9, 5), r.uniform(2))) })
		require.NoError(t, err)
	}
	assert.Equal(t, drawn[0], drawn[1])
}

type fullDisk struct{}

var errFull = errors.New("no space left")

func (fullDisk) Write([]byte) (int, error) { return 0, errFull }

func TestNoWorkFollowsAHeaderThatCannotBeWritten(t *testing.T) {
	assert.ErrorIs(t, run(fullDisk{}, least, []area{{"trial", func(*runner) { t.Error("it ran") }}}), errFull)
}

func TestExpansions(t *testing.T) {
	r := &runner{Source: limbtest.NewSource(1)}
	for _, n := range slices.Repeat([]int{1, 2, 7, 30}, 10) {
		x, extreme := r.hard(n), r.extreme(n)
		for _, e := range []expansion{r.scrambled(n), extreme} {
			assert.Equal(t, n, limbsOf(e.value))
			assert.Zero(t, e.times(x).Cmp(new(big.Int).Mul(x, e.value)))
		}
		assert.Regexp(t, `^1+$|^(10{13,19})+$`, extreme.value.Text(2))
	}
}
