//go:build linux

package main

import (
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"
	"text/tabwriter"
)

// The columns of the report.
const (
	killedByShort = iota
	killedByOthers
	timedOut
	explained
	notRun
	unexplained
	columns
)

func (m *mutant) column() int {
	switch {
	case m.fate == killed && m.killer.tier == short:
		return killedByShort
	case m.fate == killed:
		return killedByOthers
	case m.fate == hung:
		return timedOut
	case m.reason == "":
		return unexplained
	case m.reason == needsIFMA:
		return notRun
	}
	return explained
}

// report prints the counts, and the mutants that need attention. It returns how many survived with no reason.
func report(w io.Writer, mutants []*mutant) (failures int, err error) {
	var text strings.Builder
	counts := map[string][]int{}
	for _, m := range mutants {
		if counts[m.group] == nil {
			counts[m.group] = make([]int, columns)
		}
		column := m.column()
		counts[m.group][column]++
		switch {
		case column == unexplained && m.fate == unreached:
			failures++
			fmt.Fprintf(&text, "UNREACHED\tline %d\t%s\n", m.line, m.name())
		case column == unexplained:
			failures++
			fmt.Fprintf(&text, "SURVIVED\tline %d\t%s\n", m.line, m.name())
		case !m.isAlive() && m.reason != "" && m.reason != needsIFMA:
			// This is no failure, since another CPU takes other paths.
			fmt.Fprintf(&text, "killed despite its reason, by %s\t%s\n", m.killer.name, m.name())
		}
	}
	table := tabwriter.NewWriter(&text, 0, 0, 2, ' ', tabwriter.AlignRight)
	rows := "\tmutants\tkilled by -short\tby other tests\tby time limit\texplained\tneed IFMA\tunexplained\t\n"
	for _, group := range slices.Sorted(maps.Keys(counts)) {
		rows += fmt.Sprintf("%s\t%d\t", group, len(filter(mutants, func(m *mutant) bool { return m.group == group })))
		for _, count := range counts[group] {
			rows += fmt.Sprintf("%d\t", count)
		}
		rows += "\n"
	}
	if _, err = io.WriteString(table, rows); err == nil {
		err = table.Flush()
	}
	if err == nil {
		_, err = io.WriteString(w, text.String())
	}
	return failures, err
}

// reportCensus is report for a census, which asks only that a mutant is reached.
func reportCensus(w io.Writer, mutants []*mutant) (failures int, err error) {
	var text strings.Builder
	missed := filter(mutants, func(m *mutant) bool { return m.fate == unreached })
	counts := make([]int, columns)
	for _, m := range missed {
		if counts[m.column()]++; m.column() == unexplained {
			fmt.Fprintf(&text, "UNREACHED\tline %d\t%s\n", m.line, m.name())
		}
	}
	_, err = fmt.Fprintf(w, "%sOf %d mutants, %d are reached, %d explained, %d need IFMA and %d are unexplained.\n",
		&text, len(mutants), len(mutants)-len(missed), counts[explained], counts[notRun], counts[unexplained])
	return counts[unexplained], err
}
