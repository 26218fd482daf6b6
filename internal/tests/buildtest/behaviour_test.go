package buildtest

import (
	"fmt"
	"math/big"
	"os/exec"
	"regexp"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// These tests compare math/big's behaviour in plain Go and by each route.

// assertSameLines shows only the first lines that differ, since the probe prints a thousand.
func (p project) assertSameLines(want, got, build string) {
	p.Helper()
	wanted, lines := strings.Split(want, "\n"), strings.Split(got, "\n")
	require.Len(p, lines, len(wanted), build)
	var differing []string
	for i, line := range lines {
		if line != wanted[i] {
			differing = append(differing, "want "+wanted[i]+"\n got "+line)
		}
	}
	if len(differing) > 0 {
		p.Errorf("%d lines differ %s:\n%s", len(differing), build, strings.Join(differing[:min(len(differing), 20)], "\n"))
	}
}

// compareProbes runs the probe without karat, with it, and with every hook taken at every
// size. The settings go before "go run", and the tail after its flags.
func (p project) compareProbes(r route, settings, tail string) (output string) {
	run := func(command string) string {
		return p.run(`set -o pipefail; KARAT_HOOK_LOG=log ` + settings + ` ` + command + ` ` + tail)
	}
	want := run("go run")
	p.assertSameLines(want, run(r.command("run")), "with karat")
	p.assertSameLines(want, run(r.command("run")+" -tags karat_watch_hooks"), "with every hook forced")
	p.assertEveryHookWasCalled(settings == "")
	return want
}

func TestBehaviourStaysBigs(t *testing.T) {
	byEachRoute(t, func(p project, r route) {
		output := p.add(probe).compareProbes(r, "", "./probe")

		// The probe finds methods by reflection, but has to be told of functions.
		functions := regexp.MustCompile(`(?m)^func (\w+\()`).FindAllStringSubmatch(p.run("go doc -all math/big"), -1)
		require.NotEmpty(p, functions)
		for _, function := range functions {
			assert.True(p, strings.Contains(output, "\n"+function[1]), "the probe does not call %s)", function[1])
		}
	})
}

func TestBehaviourStaysBigsOn32Bits(t *testing.T) {
	byEachRoute(t, func(p project, r route) {
		// The copies allocate, so there the hooks begin far above the short calls.
		const tail = "./probe | grep -v allocations"
		if _, _, err := p.add(probe).try("GOARCH=386 go run ./cmd/one"); err == nil && runtime.GOARCH == "amd64" {
			p.compareProbes(r, "GOARCH=386", tail)
		} else if _, err := exec.LookPath("qemu-arm"); err == nil {
			p.compareProbes(r, "GOARCH=arm", "-exec qemu-arm "+tail)
		} else {
			p.Skip("it needs qemu-arm, or a system that runs programs for 386")
		}
	})
}

func TestGosOwnTestsPass(t *testing.T) {
	byEachRoute(t, func(p project, r route) {
		const packages = "math/big go/constant crypto/dsa crypto/rand crypto/x509"
		p.run(`export KARAT_HOOK_LOG="$PWD/log"; ` + r.command("test", packages) + ` -count 1 -tags karat_watch_hooks ` + packages)
		p.assertEveryHookWasCalled(true)
	})
}

func TestNothingNewlyEscapes(t *testing.T) {
	byEachRoute(t, func(p project, r route) {
		// The patches move columns, and the overlay renames files. What is added may allocate
		// results, and append a long numeral's digits, but moves no variable to the heap.
		const escapes = ` -gcflags=-m math/big 2>&1 | grep -E 'leaking param|(moved|escapes) to heap' |
			grep -Ev ' to result |append escapes|karat_.*(leaking|escapes)' | sed -E 's/^.*\.go:([0-9]+):[0-9]+:/\1/' | sort -u`
		plain := strings.Split(p.run(`go build`+escapes), "\n")
		patched := strings.Split(p.run(r.command("build")+escapes), "\n")
		assert.Greater(p, len(patched), 100)
		assert.Empty(p, slices.DeleteFunc(patched, func(line string) bool { return slices.Contains(plain, line) }))
	})
}

func TestTheProbeFailsOnAMethodThatItDoesNotKnow(t *testing.T) {
	p := newProject(t).add(probe)
	p.write(map[string]string{"probe/forget.go": `package main

import "strings"

func init() { recipes[0].names = strings.Replace(recipes[0].names, "Rat.Inv", "", 1) }
`})
	_, stderr, err := p.try("go run ./probe NewInt")
	require.Error(t, err)
	assert.Contains(t, stderr, "probe: no recipe calls math/big's Rat.Inv")
	assert.Contains(t, p.run("go run ./probe -known NewInt"), "NewInt() values")
}

// Divide reads the divisor's old words after the division, so it is right with the divisor as
// the remainder only while that storage is too small to divide in. A parsed divisor of 5 words
// has room for 6 in math/big, which is just too few for a dividend of 6.
func TestDivideMayLeaveItsRemainderInTheDivisor(t *testing.T) {
	byEachRoute(t, func(p project, r route) {
		if _, _, err := p.try("go doc math/big.Int.Divide"); err != nil {
			p.Skip("Divide is new in Go 1.27")
		}
		p.write(map[string]string{"divide/main.go": `package main

import (
	"fmt"
	"math/big"
)

func main() {
	for _, c := range []struct{ power, zeros int64 }{{400, 28}, {130, 88}} {
		x := new(big.Int).Exp(big.NewInt(7), big.NewInt(c.power), nil)
		y, _ := new(big.Int).SetString(fmt.Sprintf("1%0*d57", c.zeros, 0), 10)
		new(big.Int).Divide(x.Neg(x), y, y, big.Floor)
		fmt.Println(y)
	}
}
`})
		var want strings.Builder
		for _, c := range [][2]int64{{400, 30}, {130, 90}} {
			x, y := new(big.Int).Exp(big.NewInt(7), big.NewInt(c[0]), nil), new(big.Int).Exp(big.NewInt(10), big.NewInt(c[1]), nil)
			fmt.Fprintln(&want, x.Mod(x.Neg(x), y.Add(y, big.NewInt(57))))
		}
		assert.Equal(p, want.String(), p.run(r.command("run")+" ./divide"))
	})
}

// math/big gives up on this prime, since no parameter up to 10,000 serves its Lucas test.
// It has 14,000 bits, which makes it too slow for the probe.
func TestProbablyPrimePanicsWhereBigDoes(t *testing.T) {
	byEachRoute(t, func(p project, r route) {
		p.write(map[string]string{"lucas/main.go": `package main

import (
	"fmt"
	"math/big"
)

func main() {
	defer func() { fmt.Println(recover()) }()
	x := big.NewInt(5240)
	for n := int64(3); n <= 10002; n += 2 {
		if p := big.NewInt(n); p.ProbablyPrime(0) {
			x.Mul(x, p)
		}
	}
	x.Add(x, big.NewInt(1)).ProbablyPrime(0)
}
`})
		assert.Regexp(p, `^math/big: .*cannot find \(D/n\) = -1`, p.run(r.command("run")+" ./lucas"))
	})
}

// Short results share blocks of memory, and a number that is kept keeps its block.
func TestTheLiveHeapStaysNearBigs(t *testing.T) {
	byEachRoute(t, func(p project, r route) {
		p.add("testdata/heap")
		plain, lines := strings.Split(p.run("go run ./heap"), "\n"), strings.Split(p.run(r.command("run")+" ./heap"), "\n")
		require.Greater(p, len(plain), 50)
		assert.Equal(p, "allocations in place: 0", lines[0])
		for i, line := range lines[1 : len(lines)-1] {
			var name string
			var want, got float64
			_, err := fmt.Sscanf(plain[1+i]+" "+line, "%q %g %q %g", &name, &want, &name, &got)
			require.NoError(p, err)
			assert.LessOrEqual(p, got, 1.25*want, name)
		}
	})
}

// With efence, a stack that has moved cannot be read at its old place.
func TestTemporariesSurviveAMoveOfTheStack(t *testing.T) {
	byEachRoute(t, func(p project, r route) {
		p.add("testdata/depths").run(r.command("build") + " -race -o depths.bin ./depths")
		assert.Equal(p, "1800\n", p.run("GODEBUG=efence=1 ./depths.bin"))
	})
}
