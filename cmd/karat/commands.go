package main

import (
	"flag"
	"fmt"
	"strings"
)

// A command is one subcommand, with its help.
type command struct {
	name     string
	operands []string
	summary  string
	details  string
	example  string // its arguments on the first line, and its output on the rest
	shell    string // in place of example: a whole line of shell, whose output is not shown

	// setUp declares the flags, and returns the action to run once they are parsed.
	setUp func(flags *flag.FlagSet) action
}

type action func(c *console, operands []operand) error

// anyPackages is an operand that may be given any number of times.
const anyPackages = "[PACKAGES]"

var twoOperands = []string{"A", "B"}

var commands = []command{{
	name: "go", operands: []string{"ARGS"}, summary: "the output of the go command, with math/big running on karat",
	details: goDetails, shell: "karat go build ./...",
	setUp: func(*flag.FlagSet) action { return nil }, // dispatch runs it
}, {
	name: "try", operands: []string{anyPackages}, summary: `the speed-up of each of your benchmarks under "karat go"`,
	details: tryDetails, shell: "karat try -bench Pairing ./...", setUp: try,
}, {
	name: "verify", operands: []string{"PROGRAM"}, summary: "the version of karat under a compiled program's math/big",
	details: "It fails if that math/big does not run on karat.",
	shell:   "karat verify ./server",
	setUp:   func(*flag.FlagSet) action { return verifyProgram },
}, {
	name: "bin", summary: `the folder of a go command that acts as "karat go"`,
	details: "It is for editors, Makefiles and containers. Ask again after you upgrade karat.",
	shell:   `bin=$(karat bin) && export PATH="$bin:$PATH"`,
	setUp:   func(*flag.FlagSet) action { return printBin },
}, {
	name: "clean", summary: "the path of each outdated toolchain copy that it removes",
	details: "\"karat go\" works from a patched copy of each Go toolchain. A copy is outdated if another\n" +
		"version of karat made it, or if its toolchain has changed or gone. A folder that\n" +
		"\"karat bin\" has printed stays, and goes on working.",
	shell: "karat clean", setUp: clean,
}, {
	name: "add", operands: twoOperands, summary: "A + B",
	example: "1,000,000 0xff\n1000255", setUp: arithmetic("adding", add),
}, {
	name: "sub", operands: twoOperands, summary: "A − B",
	example: "3 10\n-7", setUp: arithmetic("subtracting", subtract),
}, {
	name: "mul", operands: twoOperands, summary: "A × B",
	example: "345 876\n302220", setUp: arithmetic("multiplying", multiply),
}, {
	name: "div", operands: twoOperands, summary: "the quotient of A by B, then the remainder",
	details: "The quotient is rounded toward zero, as in Go and bc. The remainder has the sign of A.\n" +
		"To pass just one of them to another command, use quo or rem.",
	example: "-17 5\n-3\n-2", setUp: arithmetic("dividing", divide),
}, {
	name: "quo", operands: twoOperands, summary: "the quotient of A by B",
	details: "It is rounded toward zero, as in Go and bc.",
	example: "-17 5\n-3", setUp: arithmetic("dividing", quotient),
}, {
	name: "rem", operands: twoOperands, summary: "the remainder of A by B",
	details: "It has the sign of A, as in Go and bc.",
	example: "-17 5\n-2", setUp: arithmetic("dividing", remainder),
}, {
	name: "pow", operands: twoOperands, summary: "A to the power B",
	details: "0 to the power 0 is 1. A negative B is an error, unless A is 1 or -1.",
	example: "--base 16 2 64\n10000000000000000", setUp: arithmetic("raising to the power", power),
}, {
	name: "gcd", operands: twoOperands, summary: "the greatest common divisor of A and B",
	example: "1071 -462\n21", setUp: arithmetic("finding the GCD", commonDivisor),
}, {
	name: "modexp", operands: []string{"A", "E", "M"}, summary: "A to the power E, modulo M",
	details: "The result is at least 0 and below |M|. A negative E takes a power of the inverse of A.\n" +
		"The time depends on the operands, so this is not for secrets.",
	example: "4 13 497\n445", setUp: arithmetic("raising to the power", modularPower),
}, {
	name: "explain", operands: twoOperands, summary: "each step of A × B, or of a power, by a textbook method",
	details: explainDetails(), example: "--method gauss 5678 1234", setUp: explain,
}, {
	name: "growth", summary: "how the time of each multiplication algorithm grows with length",
	details: "It doubles the length n, and prints the time T, T(2n)/T(n) and the exponent k that\n" +
		"best fits T = c·n^k. A limb is 64 bits. It takes up to about 20 seconds.",
	setUp: func(*flag.FlagSet) action { return growth },
}, {
	name: "overlay", operands: []string{anyPackages}, summary: "the path of a file for go build -overlay",
	details: overlayDetails, shell: `go build -overlay "$(go tool karat overlay)" ./...`,
	setUp: func(*flag.FlagSet) action { return writeOverlay },
}, {
	name: "toolchain", summary: "the folder of a go command that allows overlays",
	details: "Go allows no overlay on a toolchain that it has downloaded, so karat copies that once.",
	shell:   `export PATH="$(go tool karat toolchain):$PATH"`,
	setUp:   func(*flag.FlagSet) action { return usableToolchain },
}, {
	name: "selftest", summary: "a report on whether karat's assembly is right on this CPU",
	details: selfTestDetails, shell: "karat selftest", setUp: selfTest,
}, {
	name: "info", summary: "the version, kernel family, threads and thresholds",
	details: "A kernel family is the inner loops for one set of CPU instructions: ifma for AVX-512's\n" +
		"52-bit integer multiply-add, adx for ADX, BMI2, AVX2 and FMA, amd64 and arm64 for any\n" +
		"such CPU, and generic for portable Go. A threshold is the length from which an\n" +
		"algorithm is used. Lengths are in limbs, the 64-bit words of a number.",
	setUp: func(*flag.FlagSet) action { return info },
}}

const operandHelp = `An operand is a number, @file, or - for standard input. A number may have a sign,
and 0x, 0o or 0b. Spaces, underscores, or commas in groups of three may stand between
its digits. It may be wrapped over lines that end in backslashes, or that have one
width of 16 or more. It may also be an expression of +, -, *, ^ and parentheses, as in
3*2^189+1 or 1e100, or bytes in hexadecimal as openssl prints them, as in 00:c3:5f.
`

func overview() string {
	var b strings.Builder
	b.WriteString("karat makes math/big faster in any Go program, and does arithmetic on integers of any size.\n\nUsage: karat COMMAND [flags] OPERANDS\n\n")
	for _, cmd := range commands {
		fmt.Fprintf(&b, "  %-20s%s\n", cmd.name+" "+strings.Join(cmd.operands, " "), cmd.summary)
	}
	b.WriteString("\n" + operandHelp + "\n\"karat help COMMAND\" gives its flags and an example.\n")
	return b.String()
}

func (cmd command) help(flags *flag.FlagSet) string {
	usage, flagLines := []string{"Usage: karat", cmd.name}, ""
	flags.VisitAll(func(f *flag.Flag) {
		value, meaning := flag.UnquoteUsage(f)
		name := strings.TrimSpace("--" + f.Name + " " + value)
		usage = append(usage, "["+name+"]")
		flagLines += fmt.Sprintf("  %-18s%s\n", name, meaning)
	})
	paragraphs := []string{strings.Join(append(usage, cmd.operands...), " "), "Prints " + cmd.summary + ".", cmd.details, flagLines}
	example := cmd.shell
	if example == "" {
		example = "karat " + cmd.name + " " + strings.ReplaceAll(cmd.example, "\n", "\n  ")
		if len(cmd.operands) > 0 {
			paragraphs = append(paragraphs, operandHelp)
		}
	}
	paragraphs = append(paragraphs, "Example:\n  $ "+example)
	var b strings.Builder
	for _, paragraph := range paragraphs {
		if paragraph != "" {
			b.WriteString(strings.TrimRight(paragraph, " \n") + "\n\n")
		}
	}
	return strings.TrimSuffix(b.String(), "\n")
}
