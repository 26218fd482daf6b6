package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"os"
	"os/signal"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"syscall"
	"time"

	"github.com/karat/karat/internal/command/launch"
	"github.com/karat/karat/internal/command/toolchain"
	"github.com/karat/karat/internal/command/trial"
)

const tryDetails = `It builds the tests of PACKAGES, or else of ./..., with plain go and with "karat go", and
runs their benchmarks in turn. Give build flags, such as -tags, in GOFLAGS.`

func try(flags *flag.FlagSet) action {
	t := &trial.Trial{Bench: ".", BenchTime: "100ms"}
	checkedFlag(flags, "bench", &t.Bench, checkPattern, "run only the benchmarks that match `REGEXP`, as go test does")
	checkedFlag(flags, "benchtime", &t.BenchTime, checkBenchTime, "the `TIME` of each benchmark in a round, or a count such as 50x (default 100ms)")
	rounds := numberFlag(flags, "count", 10, 1, trial.MaxRounds, fmt.Sprintf("`N` rounds; a verdict needs %d (default 10)", trial.MinRounds))
	saveIn := flags.String("save", "", "write plain.txt and karat.txt in `FOLDER`, for benchstat")
	return func(c *console, operands []operand) error {
		t.Rounds = int(*rounds)
		patterns := textsOf(operands)
		if patterns == nil {
			patterns = []string{"./..."}
		}
		if *saveIn != "" {
			if err := os.MkdirAll(*saveIn, 0o777); err != nil { // before the long work
				return fmt.Errorf("cannot save in %s: %w", *saveIn, withoutPath(err))
			}
		}
		err := runTrial(c, t, patterns)
		if *saveIn != "" && t.Outputs[trial.Karat].Len() > 0 {
			err = errors.Join(err, saveOutputs(c, t, *saveIn))
		}
		return err
	}
}

func checkedFlag(flags *flag.FlagSet, name string, value *string, check func(string) error, usage string) {
	flags.Func(name, usage, func(text string) error {
		*value = text
		return check(text)
	})
}

func checkPattern(text string) error {
	_, err := regexp.Compile(text)
	return err
}

func checkBenchTime(text string) error {
	if length, err := time.ParseDuration(text); err == nil && length > 0 {
		return nil
	}
	if digits, isCount := strings.CutSuffix(text, "x"); isCount {
		if count, err := strconv.Atoi(digits); err == nil && count > 0 {
			return nil
		}
	}
	return errors.New("it must be a time such as 200ms, or a count such as 50x")
}

func runTrial(c *console, t *trial.Trial, patterns []string) (err error) {
	if t.Go[trial.Plain], err = toolchain.Find(); err != nil {
		return err
	}
	t.Go[trial.Plain].Downloads = c.stderr
	packages, err := t.Packages(patterns)
	if err != nil {
		return err
	}
	noBenchmarks := fmt.Errorf("%s has no benchmark that matches %s; karat try needs one, as go test -bench does",
		strings.Join(patterns, " "), quote(t.Bench))
	if len(packages) == 0 {
		return noBenchmarks
	}
	plan, err := launch.Prepare([]string{"test"}, c.stderr)
	if err != nil {
		return err
	}
	t.Go = [...]toolchain.Go{trial.Plain: plan.Plain, trial.Karat: plan.Go}

	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM) // so as to remove the programs
	defer stop()
	var timed, untouched, failed int
	for _, p := range packages {
		var report string
		switch benchmarks, err := runShowingProgress(ctx, c, t, p); {
		case ctx.Err() != nil:
			return errors.New("interrupted")
		case errors.Is(err, trial.ErrNoBig):
			untouched, report = untouched+1, fmt.Sprintf("%s: %v\n\n", p.ImportPath, err)
		case err != nil: // the other packages may still have an answer
			failed++
			_, _ = fmt.Fprintf(c.stderr, "karat: %s: %v\n", p.ImportPath, err)
		case len(benchmarks) > 0:
			timed, report = timed+1, p.ImportPath+"\n"+trial.Table(benchmarks)+"\n"
		}
		if err := c.print(report); err != nil {
			return err
		}
	}
	if timed > 0 {
		err = c.print(trial.Legend)
	}
	switch {
	case failed > 0:
		return exitStatus(statusFailure)
	case timed+untouched == 0:
		return noBenchmarks
	}
	return err
}

// runShowingProgress keeps one line up to date on a terminal, and elsewhere prints a line for each stage.
func runShowingProgress(ctx context.Context, c *console, t *trial.Trial, p trial.Package) ([]trial.Benchmark, error) {
	line := startProgress(c, time.Second/2)
	defer line.stop()
	t.Progress = line.begin
	if !c.watched {
		t.Progress = func(stage string) { _, _ = fmt.Fprintln(c.stderr, "karat:", stage) }
	}
	return t.Run(ctx, p)
}

func saveOutputs(c *console, t *trial.Trial, folder string) error {
	var paths []string
	for _, side := range []trial.Side{trial.Plain, trial.Karat} {
		path := filepath.Join(folder, side.String()+".txt")
		if err := toolchain.WriteWhole(path, t.Outputs[side].Bytes()); err != nil {
			return fmt.Errorf("cannot save %s: %w", path, withoutPath(err))
		}
		paths = append(paths, path)
	}
	c.notes = append(c.notes, "to compare the outputs, run: benchstat "+strings.Join(paths, " "))
	return nil
}
