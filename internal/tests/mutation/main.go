//go:build linux

// Command mutation measures the tests, by planting faults in a copy of the library. Run it in
// the module's root, on Linux for amd64:
//
//	go run ./internal/tests/mutation amd64   # or arm64, under qemu; or go
//
// It fails if a mutant passes every test and has no reason in the folder survivors. It calls
// such a mutant UNREACHED if it never changed anything, as when a flag had the same value in
// every test, and SURVIVED if no test noticed the change.
package main

import (
	"cmp"
	"errors"
	"flag"
	"fmt"
	"log"
	"os"
	"regexp"
	"slices"
	"strings"

	"github.com/karat/karat/internal/core/family"
)

type options struct {
	goSamples                           []goSample
	seed                                string
	scale                               float64
	mutants, packages, tests            *regexp.Regexp
	selfTest, census, together, verbose bool
}

func defaults() options {
	everything := regexp.MustCompile("")
	return options{goSamples: goSamples, seed: "karat", scale: 1, mutants: everything, packages: everything, tests: everything}
}

func (o options) sample(mutants []*mutant, n int) []*mutant {
	if o.census {
		return mutants
	}
	return sample(mutants, int(o.scale*float64(n)+0.5), o.seed)
}

// number keeps the mutants that the command line asks for, and numbers them in the order of the source.
func (o options) number(mutants []*mutant) []*mutant {
	mutants = filter(mutants, func(m *mutant) bool { return o.mutants.MatchString(m.name()) })
	slices.SortStableFunc(mutants, func(a, b *mutant) int { return cmp.Or(cmp.Compare(a.file, b.file), cmp.Compare(a.line, b.line)) })
	for i, m := range mutants {
		m.number = i
	}
	return mutants
}

func main() {
	log.SetFlags(log.Ltime)
	o := defaults()
	pattern := func(name string, to **regexp.Regexp, usage string) {
		flag.Func(name, usage, func(text string) (err error) { *to, err = regexp.Compile(text); return err })
	}
	pattern("mutants", &o.mutants, "plant only the sampled mutants whose names match this `regexp`")
	pattern("packages", &o.packages, "build only the tests in folders that match this `regexp`")
	pattern("run", &o.tests, "run only the checks whose names, such as fast/TestMul -short, match this `regexp`")
	flag.StringVar(&o.seed, "seed", o.seed, "draw another sample, whose survivors may have no reasons yet")
	flag.Float64Var(&o.scale, "scale", o.scale, "multiply the size of the sample")
	flag.BoolVar(&o.selfTest, "selftest", false, "measure karat selftest, in place of the tests")
	flag.BoolVar(&o.census, "census", false, "take no sample and activate no mutant, but require that the tests reach each")
	flag.BoolVar(&o.together, "together", false, "test all survivors together, which is quicker, but lets one hide another")
	flag.BoolVar(&o.verbose, "v", false, "log each check, and what killed each mutant")
	flag.Parse()
	if flag.NArg() != 1 || !slices.Contains([]string{"amd64", "arm64", "go"}, flag.Arg(0)) {
		log.Fatal("name one kind of mutant, after any flags: amd64, arm64 or go")
	}
	if err := measure(flag.Arg(0), o); err != nil {
		log.Fatal(err)
	}
}

func measure(kind string, o options) error {
	reasons, err := readReasons(kind)
	if err != nil {
		return err
	}
	folder, err := os.MkdirTemp("", "karat-mutants")
	if err != nil {
		return err
	}
	defer func() { _ = os.RemoveAll(folder) }()
	copied := newTree(folder, kind)
	if err := copied.copyModule(); err != nil {
		return err
	}
	t, checks, err := prepare(copied, kind, o)
	if err != nil {
		return err
	}
	reasons.excuse(t.mutants, family.Best() == family.IFMA)
	checks = filter(checks, func(c *check) bool { return o.tests.MatchString(c.name) })
	run, tell := t.run, report
	if o.census {
		run, tell = t.takeCensus, reportCensus
	}
	if err := run(checks); err != nil {
		return err
	}
	for _, c := range filter(checks, func(c *check) bool { return c.isLeftOut }) {
		fmt.Println("left out, since it fails in the instrumented copy:", c.name)
	}
	for _, m := range filter(t.mutants, func(m *mutant) bool { return !m.isAlive() }) {
		t.logf("%s killed %s", m.killer.name, m.name())
	}
	failures, err := tell(os.Stdout, t.mutants)
	if failures > 0 {
		err = fmt.Errorf("%d mutants need a test that kills them, or a reason", failures)
	}
	if stale := reasons.stale(t.possible); len(stale) > 0 {
		err = errors.Join(err, fmt.Errorf("these have a reason, but are no longer in the code:\n%s", strings.Join(stale, "\n")))
	}
	return err
}

// prepare plants the mutants, and builds the checks.
func prepare(copied tree, kind string, o options) (*trial, []*check, error) {
	plant := copied.architecture.plant
	if kind == "go" {
		plant = plantInGo
	}
	mutants, possible, err := plant(copied, o)
	if err != nil {
		return nil, nil, err
	}
	t := &trial{tree: copied, mutants: mutants, possible: possible, options: o}
	if len(t.mutants) == 0 {
		return nil, nil, errors.New("no mutant of the sample matches")
	}
	log.Printf("building with %d mutants", len(t.mutants))
	if o.selfTest {
		checks, err := buildSelfTest(copied)
		return t, checks, err
	}
	checks, err := buildTests(copied, o)
	if err != nil || kind != "go" || !o.packages.MatchString("math/big") {
		return t, checks, err
	}
	more, err := buildInsideOfBig(copied)
	return t, append(checks, more...), err
}
