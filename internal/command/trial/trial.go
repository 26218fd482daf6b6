// Package trial times a user's benchmarks with plain Go and with "karat go": it is "karat try".
package trial

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/karat/karat/internal/command/patch"
	"github.com/karat/karat/internal/command/toolchain"
)

// A Side is one of the two ways to build.
type Side int

const (
	Plain Side = iota
	Karat
)

func (s Side) String() string { return [...]string{"plain", "karat"}[s] }

// A Trial holds the settings of one comparison.
type Trial struct {
	Go        [2]toolchain.Go // by Side
	Bench     string          // as for "go test -bench"
	BenchTime string          // as for "go test -benchtime"
	Rounds    int
	Progress  func(stage string)

	Outputs [2]bytes.Buffer // all that the benchmarks have printed, by Side
}

// A Package is one that has tests.
type Package struct {
	ImportPath, Dir string
	names           []string // for the go command
}

// Packages returns the packages that match the patterns and have test files, and those that
// cannot be loaded, whose builds will say why.
func (t *Trial) Packages(patterns []string) (tested []Package, err error) {
	listed, err := t.Go[Plain].List(append([]string{"--"}, patterns...)...)
	for _, p := range listed {
		if len(p.TestGoFiles)+len(p.XTestGoFiles) == 0 && p.Error == nil {
			continue
		}
		// Named files have no real import path, and nor has a folder outside GOPATH without modules.
		names := []string{p.ImportPath}
		if p.ImportPath == "command-line-arguments" {
			names = patterns
		} else if strings.HasPrefix(p.ImportPath, "_/") {
			names = []string{relativeImport(p.Dir)}
		}
		tested = append(tested, Package{p.ImportPath, p.Dir, names})
	}
	return tested, err
}

func relativeImport(folder string) string {
	here, _ := os.Getwd() // the build reports a folder that it cannot reach
	relative, _ := filepath.Rel(here, folder)
	return "./" + filepath.ToSlash(relative)
}

// ErrNoBig says that a package has benchmarks, on which karat can have no effect.
var ErrNoBig = errors.New("it does not use math/big, so karat changes nothing")

// Run builds a package's tests both ways, and times its benchmarks in each round. The sides take
// turns to go first, so that a drift in the machine's speed favours neither.
func (t *Trial) Run(ctx context.Context, p Package) ([]Benchmark, error) {
	folder, err := os.MkdirTemp("", "karat-try")
	if err != nil {
		return nil, err
	}
	defer func() { _ = os.RemoveAll(folder) }()
	programs, err := t.build(ctx, p, folder)
	if err != nil || programs == [2]string{} {
		return nil, err
	}
	var benchmarks []Benchmark
	for round := range t.Rounds {
		t.Progress(fmt.Sprintf("timing %s, round %d of %d", p.ImportPath, round+1, t.Rounds))
		var times [2][]timing
		for turn := range 2 {
			side := Side((round + turn) % 2)
			output, err := runTests(ctx, programs[side], p, "-test.run=^$", "-test.bench="+t.Bench, "-test.benchtime="+t.BenchTime, "-test.benchmem")
			if err != nil {
				return nil, fmt.Errorf("its benchmarks fail in the %s build: %w", side, err)
			}
			t.Outputs[side].WriteString(output)
			times[side] = parseTimings(output)
		}
		if benchmarks = addRound(benchmarks, times); len(benchmarks) == 0 {
			break
		}
	}
	return benchmarks, nil
}

// build returns the paths of the two test programs, or none if the package has no benchmark.
func (t *Trial) build(ctx context.Context, p Package, folder string) (programs [2]string, err error) {
	for _, side := range []Side{Plain, Karat} {
		t.Progress(fmt.Sprintf("building %s, %s", p.ImportPath, side))
		path := filepath.Join(folder, toolchain.Executable(side.String()+".test"))
		if _, err := t.Go[side].Ask(append([]string{"test", "-c", "-vet=off", "-o", path}, p.names...)...); err != nil {
			return programs, cmp.Or(ctx.Err(), err)
		}
		program, err := os.ReadFile(path)
		if err != nil {
			return programs, err
		}
		switch _, lacksKarat := patch.Verify(program); {
		case side == Plain && lacksKarat == nil:
			return programs, errors.New("plain go builds it with karat already; take karat's overlay out of GOFLAGS")
		case side == Plain:
			// Listing takes the top level's pattern only, so -bench is left to the first round.
			if names, err := runTests(ctx, path, p, "-test.list=^Benchmark"); err != nil || !strings.Contains(names, "Benchmark") {
				return programs, err
			}
		case lacksKarat != nil:
			imported, err := t.Go[Plain].Ask(append([]string{"list", "-deps", "-test"}, p.names...)...)
			if err == nil && !slices.Contains(strings.Fields(string(imported)), "math/big") {
				return programs, ErrNoBig
			}
			return programs, cmp.Or(err, lacksKarat)
		}
		programs[side] = path
	}
	return programs, nil
}

// runTests runs a test program in its package's folder, as "go test" does. Its error ends with the output.
func runTests(ctx context.Context, program string, p Package, flags ...string) (string, error) {
	command := exec.CommandContext(ctx, program, flags...)
	command.Dir = p.Dir
	command.WaitDelay = time.Second // for a child that the tests leave running, with their output
	output, err := command.CombinedOutput()
	if err != nil && !errors.Is(err, exec.ErrWaitDelay) {
		return "", cmp.Or(ctx.Err(), fmt.Errorf("%w\n%s", err, bytes.TrimSpace(output)))
	}
	return string(output), nil
}
