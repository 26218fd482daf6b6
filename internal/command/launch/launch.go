// Package launch runs the go command from a toolchain's patched copy: it is "karat go".
package launch

import (
	"fmt"
	"io"
	"os"
	"slices"

	"github.com/karat/karat/internal/command/goroot"
	"github.com/karat/karat/internal/command/toolchain"
)

// A Plan is a go command that is ready to run.
type Plan struct {
	toolchain.Go
	Arguments []string
	Copy      goroot.Copy  // of the toolchain that Go would have chosen
	Plain     toolchain.Go // that toolchain's own go command
}

// Prepare returns what "karat go" runs for these arguments. It may download a toolchain or
// make a copy, and says so on notices.
func Prepare(arguments []string, notices io.Writer) (Plan, error) {
	users, err := toolchain.Find()
	if err != nil {
		return Plan{}, err
	}
	line := parseCommandLine(arguments)
	if line.changesSettings() { // which is the way out of a GOTOOLCHAIN that does not work
		return Plan{Go: users.Unlooped(), Arguments: arguments}, nil
	}
	t, settings, err := choose(users, line, notices)
	if err != nil {
		return Plan{}, err
	}
	patched, err := goroot.Prepare(t, notices)
	if err != nil {
		return Plan{}, err
	}
	plan := Plan{patched.Go(users).With(settings...), slices.Clone(arguments), patched, users.In(t.GOROOT)}
	return plan, plan.moveOverlay(t, line)
}

// choose returns the toolchain in which Go would run a command line, and the settings that
// keep that toolchain from handing over to another.
func choose(g toolchain.Go, line commandLine, notices io.Writer) (t toolchain.Toolchain, settings []string, err error) {
	if line.folder != "" {
		if _, err := os.Stat(line.folder); err != nil {
			return t, nil, fmt.Errorf("go -C: %w", err)
		}
	}
	g.Folder, g.Downloads = line.folder, notices
	if !line.onlyEditsModules() {
		settings = append(settings, toolchain.NoSwitch)
	}
	if t, err = g.Chosen(); err != nil || !line.mayNameAVersion() || !t.MaySwitch() {
		return t, settings, err
	}
	name, reason, err := g.RequiredBy(line.verb, line.rest)
	if err != nil || name == "" {
		return t, settings, err
	}
	_, _ = fmt.Fprintln(notices, reason)
	t, err = g.With("GOTOOLCHAIN=" + name).Chosen()
	return t, append(settings, toolchain.SwitchedTo(name)), err
}
