package overlay

import (
	"fmt"
	"math/big"
	"os/exec"
	"regexp"
	"runtime"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// These tests compare programs' output with and without the overlay. They run with -builds.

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
func (p project) compareProbes(settings, tail string) (output string) {
	run := func(flags string) string {
		return p.run(`set -o pipefail; path=$O; KARAT_HOOK_LOG=log ` + settings + ` go run ` + flags + ` ` + tail)
	}
	want := run("")
	p.assertSameLines(want, run(`-overlay "$path"`), "under the overlay")
	p.assertSameLines(want, run(`-overlay "$path" -tags karat_watch_hooks`), "with every hook forced")
	p.assertEveryHookWasCalled()
	return want
}

func TestBehaviourStaysBigs(t *testing.T) {
	p := newProject(t).add("probe")
	output := p.compareProbes("", "./probe")

	// The probe finds methods by reflection, but has to be told of functions.
	functions := regexp.MustCompile(`(?m)^func (\w+\()`).FindAllStringSubmatch(p.run("go doc -all math/big"), -1)
	require.NotEmpty(t, functions)
	for _, function := range functions {
		assert.True(t, strings.Contains(output, "\n"+function[1]), "the probe does not call %s)", function[1])
	}
}

func TestBehaviourStaysBigsOn32Bits(t *testing.T) {
	p := newProject(t).add("probe")
	// The copies allocate, so there the hooks begin far above the short calls.
	const probe = "./probe | grep -v allocations"
	if _, _, err := p.try("GOARCH=386 go run ./cmd/one"); err == nil && runtime.GOARCH == "amd64" {
		p.compareProbes("GOARCH=386", probe)
	} else if _, err := exec.LookPath("qemu-arm"); err == nil {
		p.compareProbes("GOARCH=arm", "-exec qemu-arm "+probe)
	} else {
		t.Skip("it needs qemu-arm, or a system that runs programs for 386")
	}
}

func TestTheProbeFailsOnAMethodThatItDoesNotKnow(t *testing.T) {
	p := newProject(t).add("probe")
	writeFiles(t, p.root, map[string]string{"probe/forget.go": `package main

import "strings"

func init() { recipes[0].names = strings.Replace(recipes[0].names, "Rat.Inv", "", 1) }
`})
	_, stderr, err := p.try("go run ./probe NewInt")
	require.Error(t, err)
	assert.Contains(t, stderr, "probe: no recipe calls math/big's Rat.Inv")
}

// Divide reads the divisor's old words after the division, so it is right with the divisor as
// the remainder only while that storage is too small to divide in. A parsed divisor of 5 words
// has room for 6 in math/big, which is just too few for a dividend of 6.
func TestDivideMayLeaveItsRemainderInTheDivisor(t *testing.T) {
	p := newProject(t)
	if _, _, err := p.try("go doc math/big.Int.Divide"); err != nil {
		t.Skip("Divide is new in Go 1.27")
	}
	writeFiles(t, p.root, map[string]string{"divide/main.go": `package main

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
	assert.Equal(t, want.String(), p.run("go run -overlay $O ./divide"))
}

// math/big gives up on this prime, since no parameter up to 10,000 serves its Lucas test.
// It has 14,000 bits, which makes it too slow for the probe.
func TestProbablyPrimePanicsWhereBigDoes(t *testing.T) {
	p := newProject(t)
	writeFiles(t, p.root, map[string]string{"lucas/main.go": `package main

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
	assert.Regexp(t, `^math/big: .*cannot find \(D/n\) = -1`, p.run("go run -overlay $O ./lucas"))
}
