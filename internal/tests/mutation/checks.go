//go:build linux

package main

import (
	"fmt"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"time"
)

// A check is one test in a process of its own.
type check struct {
	name           string
	tier           tier
	folder         string
	command        []string
	comparesOutput bool // it also fails if it prints something else than it does with no mutant

	// From a run with no mutant.
	isLeftOut bool // it failed, as do tests that pin what the compiler inlines
	output    string
	cost      time.Duration // of the CPU
	reaches   []*mutant
}

// A tier is a way to run the tests. A mutant meets one only if it has survived those before.
type tier int

const (
	short       tier = iota // go test -short
	full                    // go test
	insideOfBig             // what the tests of karat go and the overlay run
	tiers
)

// buildTests builds the tests that can reach a mutant, and returns a check for each test and tier.
func buildTests(t tree, o options) (checks []*check, err error) {
	packages, err := t.list("-test", "./...")
	if err != nil {
		return nil, err
	}
	for _, p := range packages {
		folder, isTest := strings.CutSuffix(p.ImportPath, ".test")
		if !isTest || !slices.Contains(p.Deps, probeImport) {
			continue
		}
		folder = listedPackage{ImportPath: folder}.folder()
		if !o.packages.MatchString(folder) {
			continue
		}
		program := filepath.Join(t.root, folder, "tests.bin")
		if _, err := t.run("go", "test", "-c", "-ldflags=-w", "-o", program, "./"+folder); err != nil {
			return nil, err
		}
		command := append(slices.Clone(t.architecture.emulator), program)
		names, err := t.run(append(command, "-test.list", "^(Test|Example|Fuzz)")...)
		if err != nil {
			return nil, err
		}
		for name := range strings.FieldsSeq(names) {
			// With no timer pending, Go reports a deadlock at once.
			command := slices.Concat(command, []string{"-test.run", "^" + name + "$", "-test.failfast", "-test.timeout=0"})
			name = path.Join(folder, name)
			checks = append(checks, &check{name: name + " -short", tier: short, folder: folder, command: append(slices.Clip(command), "-test.short")})
			if t.architecture.emulator == nil { // .ci/run emulates only the short tests
				checks = append(checks, &check{name: name, tier: full, folder: folder, command: command})
			}
		}
	}
	return checks, nil
}

// buildInsideOfBig returns the checks by which internal/tests/buildtest holds the hooks: Go's own tests of
// math/big, and the program that prints a digest of math/big's behaviour.
func buildInsideOfBig(t tree) (checks []*check, err error) {
	const digest, everyHook = "./internal/command/patch/testdata/probe", "-tags=karat_watch_hooks"
	karat := filepath.Join(t.root, "karat.bin")
	if _, err := t.run("go", "build", "-o", karat, "./cmd/karat"); err != nil {
		return nil, err
	}
	overlay, err := t.run(karat, "overlay", digest)
	if err != nil {
		return nil, err
	}
	for i, build := range []struct {
		name, target string
		command      []string
	}{
		{"karat go", digest, []string{karat, "go", "build"}},
		{"karat go with every hook", digest, []string{karat, "go", "build", everyHook}},
		{"karat go on 32 bits", digest, []string{"env", "GOARCH=386", karat, "go", "build", everyHook}},
		{"the overlay", digest, []string{"go", "build", everyHook, "-overlay", strings.TrimSpace(overlay)}},
		{"Go's tests", "math/big", []string{karat, "go", "test", "-c", everyHook}},
	} {
		program := filepath.Join(t.root, fmt.Sprintf("big%d.bin", i))
		if _, err := t.run(append(build.command, "-o", program, build.target)...); err != nil {
			return nil, err
		}
		// The output ends with the names of the hooks that ran.
		const script = `export KARAT_HOOK_LOG="$TMPDIR/hooks"; touch "$KARAT_HOOK_LOG"; "$@" && sort "$KARAT_HOOK_LOG"`
		c := &check{name: "math/big by " + build.name, tier: insideOfBig, command: []string{"sh", "-c", script, "sh", program}}
		if c.comparesOutput = build.target == digest; !c.comparesOutput {
			c.command = append(c.command, "-test.short", "-test.failfast", "-test.skip=Alloc|Escape|Linker")
		}
		checks = append(checks, c)
	}
	return checks, nil
}

// buildSelfTest returns "karat selftest" as the only check.
func buildSelfTest(t tree) ([]*check, error) {
	karat := filepath.Join(t.root, "karat.bin")
	_, err := t.run("go", "build", "-o", karat, "./cmd/karat")
	return []*check{{name: "karat selftest", command: append(slices.Clone(t.architecture.emulator), karat, "selftest")}}, err
}
