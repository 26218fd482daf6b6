// Package gappa proves the bounds of karat's floating-point kernels with Gappa (Daumas and Melquiond,
// "Certification of bounds on expressions involving rounded operators"). The tests named TestProof… use it:
//
//	KARAT_GAPPA=on go test -run Proof ./internal/tests/gappa ./internal/core/...
//
// Without that variable they are skipped. With it, a missing gappa is a failure. If its value is the absolute
// path of a folder, every script that is proved is also written there.
//
// Package trace reads the steps of a kernel from its assembly, and a [Prover] has Gappa prove each one.
// [Tight] shows that the same proof fails for a wider bound.
package gappa

import (
	"bytes"
	"crypto/sha256"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

const variable = "KARAT_GAPPA"

// Require skips a test unless the proofs are asked for.
func Require(t testing.TB) {
	t.Helper()
	if os.Getenv(variable) == "" {
		t.Skipf("set %s=on to run the proofs, which need gappa", variable)
	}
	if _, err := exec.LookPath("gappa"); err != nil {
		t.Fatal(err)
	}
}

// ErrUnproved means that a well-formed claim was not proved. Any other error is a fault of the script.
var ErrUnproved = errors.New("not proved")

// Tight requires a proof to hold as it stands, and to fail with its bound one bit wider, which shows that it depends
// on that bound. slack is the bits by which the bound could in truth be wider, and comes on top of that one.
func Tight(t testing.TB, slack int, prove func(extraBits int) error) {
	t.Helper()
	if err := prove(0); err != nil {
		t.Error(err)
	} else if err := prove(slack + 1); !errors.Is(err, ErrUnproved) {
		t.Errorf("with %d extra bits the proof should fail, but its error is: %v", slack+1, err)
	}
}

// A Script says that its hypotheses imply its goals. Each string is in Gappa's syntax, with no final
// semicolon. rnd rounds to the nearest double.
type Script struct {
	Title                                 string
	Definitions, Hypotheses, Goals, Hints []string
}

// Number writes a double exactly.
func Number(x float64) string { return fmt.Sprintf("%x", x) }

// In writes that an expression is in [low, high].
func In(expression string, low, high float64) string {
	return fmt.Sprintf("%s in [%s, %s]", expression, Number(low), Number(high))
}

// Multiple writes that an expression is a multiple of 2^grain.
func Multiple(expression string, grain int) string {
	return fmt.Sprintf("@FIX(%s, %d)", expression, grain)
}

// Exact writes that rounding to a double does not change a variable.
func Exact(name string) string { return fmt.Sprintf("rnd(%s) - %[1]s in [0, 0]", name) }

const and = "\n  /\\ "

func (s Script) text(goal string) string {
	statements := func(list []string) string { return strings.Join(append(list[:len(list):len(list)], ""), ";\n") }
	return fmt.Sprintf("# %s\n#@-Eprecision=200\n#@-Eno-auto-dichotomy\n#@-Echange-threshold=0\n@rnd = float<ieee_64, ne>;\n%s{ %s\n->\n  %s }\n%s",
		s.Title, statements(s.Definitions), strings.Join(s.Hypotheses, and), goal, statements(s.Hints))
}

// Prove runs Gappa. Hypotheses from which it also proves the opposite are an error, since false ones imply anything.
func (s Script) Prove() error {
	goals := strings.Join(s.Goals, and)
	if _, err := run(s.text(goals)); err != nil {
		return err
	}
	if _, err := run(s.text("not (" + goals + ")")); err == nil {
		return fmt.Errorf("gappa: the hypotheses contradict each other:\n%s", s.text(goals))
	}
	return nil
}

type outcome struct {
	output string
	err    error
}

// outcomes holds every run by its script, since most steps recur. Proofs do not run in parallel.
var outcomes = map[string]outcome{}

var (
	unproved  = regexp.MustCompile(`(?m)^Error: (some properties were not satisfied|no contradiction was found)`)
	enclosure = regexp.MustCompile(`^Results:\n  z in \[(\S+)(?: \{.*?\})?, (\S+)(?: \{.*?\})?\]\n$`)
)

// run returns what Gappa prints for a script that it proves: nothing, or the range of z. Anything else is an
// error, since a hint that is not an identity draws only a warning.
func run(text string) (string, error) {
	if o, ok := outcomes[text]; ok {
		return o.output, o.err
	}
	command := exec.Command("gappa")
	command.Stdin = strings.NewReader(text)
	output, err := command.CombinedOutput()
	switch folder := os.Getenv(variable); {
	case unproved.Match(output) && !bytes.Contains(output, []byte("Warning")):
		err = fmt.Errorf("%w: %s\n%s", ErrUnproved, output, text)
	case err != nil || len(output) > 0 && !enclosure.Match(output):
		err = fmt.Errorf("gappa: %s: %s\n%s", command.ProcessState, output, text)
	case filepath.IsAbs(folder):
		digest := sha256.Sum256([]byte(text))
		err = os.WriteFile(filepath.Join(folder, fmt.Sprintf("%x.g", digest[:8])), []byte(text), 0o644)
	}
	outcomes[text] = outcome{string(output), err}
	return string(output), err
}
