package main

import (
	"errors"
	"flag"
	"fmt"

	"github.com/karat/karat/internal/command/selftest"
)

const selfTestDetails = `karat's kernels, or inner loops, come in a family for each set of CPU instructions. This
runs every family that your CPU can, and the portable one in Go, on both sides of each
length at which karat changes its algorithm, and compares the results with math/big's.
It takes about ten seconds and 300 MB, and exits with status 1 on any difference.`

func selfTest(flags *flag.FlagSet) action {
	quick := flags.Bool("quick", false, "try only a few short operands, as suits an emulator")
	return func(c *console, _ []operand) error {
		effort := selftest.Full
		if *quick {
			effort = selftest.Quick
		}
		switch err := selftest.Run(c.stdout, effort); {
		case errors.Is(err, selftest.ErrFailed):
			return exitStatus(statusFailure)
		case err != nil:
			return fmt.Errorf("cannot write the report: %w", withoutPath(err))
		}
		return nil
	}
}
