// Command karat builds Go programs whose math/big runs on karat, does arithmetic on
// integers of any size, shows how textbook methods multiply, and tests karat's
// assembly on the CPU at hand.
// Run "karat help", or see docs/command.md.
package main

import (
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"

	"github.com/karat/karat/internal/command/toolchain"
)

func main() {
	args := os.Args[1:]
	if self, err := os.Executable(); err == nil && toolchain.IsGoCommand(self) { // it was run by the name go, from the folder of "karat bin"
		args = append([]string{"go"}, args...)
	}
	os.Exit(run(args, &console{
		stdin: os.Stdin, stdout: os.Stdout, stderr: os.Stderr,
		typed: isTerminal(os.Stdin), watched: isTerminal(os.Stderr),
	}))
}

// isTerminal takes any character device for a terminal. The only other one in
// common use is the null device, where the mistake does no harm.
func isTerminal(f *os.File) bool {
	info, err := f.Stat()
	return err == nil && info.Mode()&os.ModeCharDevice != 0
}

// A console is the standard streams of one run.
type console struct {
	stdin          io.Reader
	stdout, stderr io.Writer
	typed, watched bool // stdin and stderr are terminals

	notes []string // for stderr, if the command succeeds
}

func (c *console) print(texts ...string) error {
	for _, text := range texts {
		if _, err := io.WriteString(c.stdout, text); err != nil {
			return fmt.Errorf("cannot write the result: %w", withoutPath(err))
		}
	}
	return nil
}

// The exit statuses.
const (
	statusFailure = 1
	statusUsage   = 2
)

// A usageError is a mistake in the command line, such as an unknown flag.
type usageError string

func (e usageError) Error() string { return string(e) }

// An exitStatus is a failure that has been reported already.
type exitStatus int

func (s exitStatus) Error() string { return fmt.Sprint("exit status ", int(s)) }

func run(args []string, c *console) (status int) {
	if len(args) == 0 {
		_, _ = io.WriteString(c.stderr, overview()) // nowhere is left to report a failure
		return statusUsage
	}
	err := dispatch(args[0], args[1:], c)
	if err == nil {
		for _, note := range c.notes {
			_, _ = fmt.Fprintln(c.stderr, "karat: note:", note)
		}
		return 0
	}
	if reported := exitStatus(0); errors.As(err, &reported) {
		return int(reported)
	}
	_, _ = fmt.Fprintln(c.stderr, "karat:", err)
	if errors.As(err, new(usageError)) {
		return statusUsage
	}
	return statusFailure
}

func dispatch(name string, args []string, c *console) error {
	isHelp := func(word string) bool { return word == "-h" || strings.TrimLeft(word, "-") == "help" }
	switch {
	case isHelp(name) && (len(args) == 0 || isHelp(args[0])):
		return c.print(overview())
	case isHelp(name):
		name, args = args[0], []string{"--help"}
	case name == "go": // whose arguments are all Go's, even -h
		return runGo(c, args)
	}
	switch {
	case strings.TrimLeft(name, "-") == "version":
		name = "info"
	case isFlag(name):
		return usageError(fmt.Sprintf(`the command must come before the flag %s (see "karat help")`, quote(name)))
	}
	i := slices.IndexFunc(commands, func(cmd command) bool { return cmd.name == name })
	if i < 0 {
		return usageError(fmt.Sprintf(`unknown command %s (see "karat help")`, quote(name)))
	}
	cmd := commands[i]
	flags := flag.NewFlagSet(name, flag.ContinueOnError)
	act := cmd.setUp(flags)
	operands, err := parseArguments(flags, args, cmd.operands)
	switch {
	case errors.Is(err, flag.ErrHelp):
		return c.print(cmd.help(flags))
	case err != nil:
		return usageError(fmt.Sprintf(`%v (see "karat help %s")`, err, name))
	}
	return act(c, operands)
}
