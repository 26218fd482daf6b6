package main

import (
	"fmt"
	"os"

	"github.com/karat/karat/internal/command/overlay"
	"github.com/karat/karat/internal/command/patch"
	_ "github.com/karat/karat/overlay" // so that "go mod vendor" copies it with this tool
)

const overlayDetails = `In a build with that file, math/big does its arithmetic in karat, with no change to
your source. It covers the programs and tests among PACKAGES, or else of the main module.
The module must have karat as a tool. "karat go" needs neither that nor the flag.`

func writeOverlay(c *console, operands []operand) error {
	path, err := overlay.Write(textsOf(operands))
	if err != nil {
		return err
	}
	return c.print(path, "\n")
}

func usableToolchain(c *console, _ []operand) error {
	bin, err := overlay.UsableToolchain()
	if err != nil {
		return err
	}
	return c.print(bin, "\n")
}

func verifyProgram(c *console, operands []operand) error {
	path := operands[0].text
	program, err := os.ReadFile(path)
	var build patch.Build
	if err == nil {
		build, err = patch.Verify(program)
	}
	if err != nil {
		return fmt.Errorf("%s: %w", path, withoutPath(err))
	}
	if build.IsUndated {
		c.notes = append(c.notes, "its overlay does not record the Go that it was made from, so that is unchecked; run karat overlay again, and rebuild")
	}
	return c.print(path, ": its math/big runs on karat ", build.Version, ", through ", build.Route, "\n")
}
