//go:build linux

package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"sync"
	"syscall"
	"time"

	"github.com/karat/karat/internal/tests/mutation/probe"
)

// A trial runs checks against mutants. Three things make it quick:
//
//   - One build holds every mutant (Untch, Offutt and Harrold's mutant schemata).
//   - A check first runs with none active, and notes those that would have made a difference. It meets only those.
//   - Mutants that are expected to survive meet a check together, and are parted only if it fails.
//     The others meet it alone, since one mutant can hide another.
type trial struct {
	tree              tree
	mutants, possible []*mutant // those planted, and those from which they were chosen
	options
	fates sync.Mutex
}

type outcome struct {
	fate    fate // of a mutant that was active alone
	output  string
	cost    time.Duration
	reached []*mutant
}

// Limits on a check, beyond which a mutant is taken to loop or to allocate without end.
const (
	firstTimeLimit       = time.Hour
	timeFactor, timeBase = 10, 3 * time.Second // of the CPU, in terms of the run with no mutant
	wallFactor           = 10                  // for a check that waits, and so uses no CPU
	memoryKiB            = 6 << 20
)

// execute runs a check, with some mutants active or only watched.
func (t *trial) execute(c *check, mutants []*mutant, active bool) (outcome, error) {
	states, limit := make([]byte, probe.Size*probe.MaxMutants), firstTimeLimit
	for _, m := range mutants {
		states[probe.Size*m.number+probe.Unreached] = 1
		if active {
			states[probe.Size*m.number+probe.Active], limit = 1, timeBase+timeFactor*c.cost
		}
	}
	folder, err := os.MkdirTemp(t.tree.root, "_run")
	if err != nil {
		return outcome{}, err
	}
	defer func() { _ = os.RemoveAll(folder) }()
	statesFile := filepath.Join(folder, "states")
	if err := os.WriteFile(statesFile, states, 0o666); err != nil {
		return outcome{}, err
	}

	ctx, cancel := context.WithTimeout(context.Background(), wallFactor*limit)
	defer cancel()
	script := fmt.Sprintf(`ulimit -c 0; ulimit -t %.0f; ulimit -d %d; exec "$@"`, limit.Seconds(), memoryKiB)
	command := exec.CommandContext(ctx, "sh", append([]string{"-c", script, "sh"}, c.command...)...)
	command.Dir, command.WaitDelay = filepath.Join(t.tree.root, c.folder), time.Second
	command.Env = append(slices.Clip(t.tree.environment), probe.Variable+"="+statesFile, "TMPDIR="+folder)
	output, err := command.CombinedOutput()
	state := command.ProcessState
	if state == nil {
		return outcome{}, err
	}

	o := outcome{fate: survived, output: string(output), cost: state.UserTime() + state.SystemTime()}
	if state.Sys().(syscall.WaitStatus).Signal() == syscall.SIGKILL || state.ExitCode() == 128+int(syscall.SIGKILL) { // as a shell reports that
		o.fate = hung
	} else if !state.Success() || active && c.comparesOutput && o.output != c.output {
		o.fate = killed
	}
	if states, err = os.ReadFile(statesFile); err != nil {
		return outcome{}, err
	}
	o.reached = filter(mutants, func(m *mutant) bool { return states[probe.Size*m.number+probe.Unreached] == 0 })
	return o, nil
}

// run settles the fate of every mutant.
func (t *trial) run(checks []*check) error {
	for tier := range tiers {
		ofTier := filter(checks, func(c *check) bool { return c.tier == tier })
		if err := t.watch(ofTier, filter(t.mutants, (*mutant).isAlive)); err != nil {
			return err
		}
		slices.SortStableFunc(ofTier, func(a, b *check) int { return cmp.Compare(a.cost, b.cost) })
		if err := inParallel(ofTier, t.meet); err != nil {
			return err
		}
	}
	return nil
}

// takeCensus finds only which mutants are reached. It calls those survivors.
func (t *trial) takeCensus(checks []*check) error {
	for tier := range tiers {
		ofTier := filter(checks, func(c *check) bool { return c.tier == tier })
		if err := t.watch(ofTier, filter(t.mutants, func(m *mutant) bool { return m.fate == unreached })); err != nil {
			return err
		}
		for _, c := range ofTier {
			for _, m := range c.reaches {
				m.fate = survived
			}
		}
	}
	return nil
}

// watch runs each check with no mutant active, to find its cost and the mutants that it reaches.
func (t *trial) watch(checks []*check, mutants []*mutant) error {
	if len(checks) == 0 || len(mutants) == 0 {
		return nil
	}
	log.Printf("%d checks watch %d mutants", len(checks), len(mutants))
	return inParallel(checks, func(c *check) error {
		o, err := t.execute(c, mutants, false)
		if c.isLeftOut = o.fate != survived; c.isLeftOut {
			t.logf("%s fails with no mutant:\n%.2000s", c.name, o.output)
		} else {
			c.output, c.cost, c.reaches = o.output, o.cost, o.reached
		}
		return err
	})
}

// meet runs a check against the living mutants that it reaches.
func (t *trial) meet(c *check) error {
	t.fates.Lock()
	isExpected := func(m *mutant) bool { return m.reason != "" || t.together && m.fate == survived }
	alive := filter(c.reaches, (*mutant).isAlive)
	expected, others := filter(alive, isExpected), filter(alive, func(m *mutant) bool { return !isExpected(m) })
	t.fates.Unlock()
	if len(alive) > 0 {
		t.logf("%s (%.2f s) meets %d mutants alone and %d together", c.name, c.cost.Seconds(), len(others), len(expected))
	}
	for _, m := range others {
		if err := t.meetTogether(c, []*mutant{m}); err != nil {
			return err
		}
	}
	return t.meetTogether(c, expected)
}

// meetTogether credits a kill only to a mutant that is active alone.
func (t *trial) meetTogether(c *check, mutants []*mutant) error {
	t.fates.Lock()
	mutants = filter(mutants, (*mutant).isAlive) // another check may have killed some
	t.fates.Unlock()
	if len(mutants) == 0 {
		return nil
	}
	o, err := t.execute(c, mutants, true)
	switch {
	case err != nil:
		return err
	case o.fate != survived && len(mutants) > 1:
		half := len(mutants) / 2
		return errors.Join(t.meetTogether(c, mutants[:half]), t.meetTogether(c, mutants[half:]))
	}
	t.fates.Lock()
	defer t.fates.Unlock()
	for _, m := range filter(o.reached, (*mutant).isAlive) {
		m.fate, m.killer = o.fate, c
	}
	return nil
}

func (t *trial) logf(format string, arguments ...any) {
	if t.verbose {
		log.Printf(format, arguments...)
	}
}

// inParallel starts the checks in their order, one on each core.
func inParallel(checks []*check, do func(*check) error) error {
	cores, failures := make(chan struct{}, runtime.GOMAXPROCS(0)), make([]error, len(checks))
	var running sync.WaitGroup
	for i, c := range checks {
		cores <- struct{}{}
		running.Add(1)
		go func() {
			defer running.Done()
			failures[i] = do(c)
			<-cores
		}()
	}
	running.Wait()
	return errors.Join(failures...)
}

func filter[T any](all []T, keep func(T) bool) []T {
	return slices.DeleteFunc(slices.Clone(all), func(x T) bool { return !keep(x) })
}
