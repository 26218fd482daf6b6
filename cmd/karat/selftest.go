package main

import (
	"errors"
	"flag"
	"fmt"

	"github.com/karat/karat/internal/command/selftest"
)

const selfTestDetails = `karat's kernels are its inner loops, and come in a family for each set of CPU instructions.
This runs every family that your CPU can, with operands on both sides of each length at
which karat changes its method. It compares each result with math/big's and with that of
the portable Go kernels. It takes about ten seconds, and exits with 1 on any difference.`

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
