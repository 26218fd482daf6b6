package main

import (
	"errors"
	"flag"
	"io"

	"github.com/karat/karat/internal/command/goroot"
	"github.com/karat/karat/internal/command/launch"
	"github.com/karat/karat/internal/command/toolchain"
)

// The commands that run, show and remove the patched copies of toolchains.

const goDetails = `It runs any go command, from a copy of your toolchain whose math/big does its arithmetic
in karat. Nothing of yours changes: not your source, go.mod or GOROOT. The first run makes
the copy, in Go's build cache. In the programs that it builds, the environment variable
KARAT_OPTIONS=threads=1,hugepages=off keeps karat to one goroutine and small pages.`

func runGo(c *console, arguments []string) error {
	plan, err := launch.Prepare(arguments, c.stderr)
	if failure := new(toolchain.Failure); errors.As(err, &failure) { // as plain go would have failed
		_, _ = io.WriteString(c.stderr, failure.Stderr) // nowhere is left to report a failure
		return exitStatus(failure.Status)
	} else if err != nil {
		return err
	}
	status, err := plan.Run()
	if status != 0 {
		return exitStatus(status)
	}
	return err
}

func printBin(c *console, _ []operand) error {
	plan, err := launch.Prepare(nil, c.stderr)
	if err != nil {
		return err
	}
	plan.Copy.PublishBin()
	return c.print(plan.Copy.Bin(), "\n")
}

func clean(flags *flag.FlagSet) action {
	all := flags.Bool("all", false, "remove every copy, and every folder that \"karat bin\" has printed")
	return func(c *console, _ []operand) error {
		g, err := toolchain.Find()
		if err != nil {
			return err
		}
		t, err := g.With("GOTOOLCHAIN=local").Chosen() // only the cache matters, so nothing is downloaded
		if err != nil {
			return err
		}
		removed, err := goroot.Clean(t, *all, c.stderr)
		for _, folder := range removed {
			if err := c.print(string(folder), "\n"); err != nil {
				return err
			}
		}
		return err
	}
}
