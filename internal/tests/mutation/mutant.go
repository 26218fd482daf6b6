//go:build linux

package main

import (
	"cmp"
	"crypto/sha256"
	"fmt"
	"slices"
)

// A mutant is one small fault in one place.
type mutant struct {
	file     string // from the module's root
	line     int
	function string
	change   string // what it does, in words that do not depend on the line
	repeat   int    // how many earlier mutants in the function have the same change
	group    string // its row in the report

	needsIFMA bool   // only a CPU with IFMA can reach it
	reason    string // why it must survive, if that is known

	number int // its place in the file of states
	fate   fate
	killer *check
}

type fate int

const (
	unreached fate = iota // it made no difference in any check
	survived
	killed
	hung // a check used up its time
)

// name identifies a mutant for as long as its function stays the same.
func (m *mutant) name() string {
	name := fmt.Sprintf("%s %s: %s", m.file, m.function, m.change)
	if m.repeat > 0 {
		name += fmt.Sprintf(" #%d", m.repeat+1)
	}
	return name
}

func (m *mutant) isAlive() bool { return m.fate < killed }

// countRepeats tells apart the mutants that have one name. They are in the order of the source.
func countRepeats(mutants []*mutant) {
	seen := map[string]int{}
	for _, m := range mutants {
		name := m.name()
		m.repeat = seen[name]
		seen[name]++
	}
}

// sample returns n of the mutants, or all if they are fewer. It takes those whose names have the
// least hashes, so an edit of the source changes little of the sample.
func sample(mutants []*mutant, n int, seed string) []*mutant {
	rank := map[*mutant]string{}
	for _, m := range mutants {
		hash := sha256.Sum256([]byte(seed + m.name()))
		rank[m] = string(hash[:])
	}
	ranked := slices.SortedFunc(slices.Values(mutants), func(a, b *mutant) int { return cmp.Compare(rank[a], rank[b]) })
	return ranked[:min(n, len(ranked))]
}
