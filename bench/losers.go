package main

import (
	"errors"
	"fmt"
	"math"
	"math/big"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/karat/karat"
)

// The search for shapes on which karat loses to math/big: every method, on short, unbalanced,
// signed and sparse operands, with fresh, used and aliased receivers.

// A trial is one library's side of a case.
type trial struct {
	once   func()
	result func() string
}

// trials start an aliased receiver as a copy of x each time.
func (c call) trials(receiver string, x, y *big.Int) (ours, theirs trial) {
	z, a, b, bigZ := new(karat.Int), intOf(x), intOf(y), new(big.Int)
	ours, theirs = trial{func() { c.ours(z, a, b) }, func() string { return z.Text(16) }}, trial{func() { c.theirs(bigZ, x, y) }, func() string { return bigZ.Text(16) }}
	switch receiver {
	case "fresh":
		ours.once, theirs.once = func() { *z = karat.Int{}; c.ours(z, a, b) }, func() { *bigZ = big.Int{}; c.theirs(bigZ, x, y) }
	case "aliased":
		ours.once, theirs.once = func() { c.ours(z, z.Set(a), b) }, func() { c.theirs(bigZ, bigZ.Set(x), y) }
	}
	return ours, theirs
}

// listLosers prints the cases whose label matches and in which karat is under its floor against
// math/big, or allocates more.
func listLosers(want *regexp.Regexp) error {
	cases, losers := 0, 0
	for _, g := range grids() {
		for _, c := range g.calls {
			receivers := []string{"used", "fresh", "aliased"}
			if strings.HasSuffix(c.name, ".") {
				receivers = receivers[:1]
			}
			for x, y := range g.pairs {
				for _, receiver := range receivers {
					label := fmt.Sprintf("%s(%s, %s) %s", c.name, x.name, y.name, receiver)
					if !want.MatchString(label) {
						continue
					}
					loss, err := c.loss(receiver, x.value, y.value)
					if err != nil {
						return fmt.Errorf("%s: %w", label, err)
					}
					if cases++; loss != "" {
						losers++
						fmt.Printf("%-50s %s\n", label, loss)
					}
				}
			}
		}
	}
	fmt.Printf("%d of %d cases lose: they allocate more than math/big, or have under %g of its speed (%g under %d ns)\n",
		losers, cases, longCallFloor, shortCallFloor, shortCallNanoseconds)
	return nil
}

// loss gives a case three tries, in new memory each time, since alignment alone can cost a third.
func (c call) loss(receiver string, x, y *big.Int) (loss string, err error) {
	for range 3 {
		ours, theirs := c.trials(receiver, x, y)
		loss = ours.lossTo(theirs)
		if ours.result() != theirs.result() {
			return "", errors.New("karat and math/big disagree")
		}
		if loss == "" {
			break
		}
	}
	return loss, nil
}

func (g grid) pairs(yield func(x, y shape) bool) {
	for _, x := range g.xs {
		ys := g.ys
		if ys == nil {
			ys = []shape{x}
		}
		for _, y := range ys {
			if !yield(x, y) {
				return
			}
		}
	}
}

// lossTo describes a loss, if there is one. It compares the best turns, which noise cannot
// improve, and gives a loser more of them before it believes it.
func (t trial) lossTo(peer trial) string {
	turn := func(t trial, count int) float64 { return timeEach(repeating(t.once, nil), count) }
	t.once()
	peer.once()
	ours, theirs := turn(t, 1), turn(peer, 1)
	for round := 0; ; round++ {
		count := int(math.Ceil(float64(10*time.Microsecond) / max(ours, theirs, 1)))
		ours, theirs = min(ours, turn(t, count)), min(theirs, turn(peer, count))
		floor := longCallFloor
		if theirs < shortCallNanoseconds {
			floor = shortCallFloor
		}
		if theirs > 2*ours || round > 3 && theirs >= floor*ours {
			break
		}
		if round == 30 {
			return fmt.Sprintf("%.2f of its speed, in %s", theirs/ours, formatTime(ours))
		}
	}
	// Counting stops the world, so it is for calls that one allocation would show in.
	if ours > 10 && ours < 1000 {
		if a := testing.AllocsPerRun(2, t.once); a > 0 && a > testing.AllocsPerRun(2, peer.once) {
			return fmt.Sprint(a, " allocations")
		}
	}
	return ""
}
