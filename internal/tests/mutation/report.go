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

// reasons says why each mutant of some name must survive.
type reasons map[string]string

// needsIFMA starts the reason of a mutant that only a CPU with IFMA can kill. There it is no excuse.
const needsIFMA = "Needs IFMA"

// parseReasons reads a file of survivors. Each paragraph is a reason, in lines that start with #,
// and then the names of the mutants that it covers. A paragraph with no names is a comment.
func parseReasons(text string) (reasons, error) {
	r := reasons{}
	for paragraph := range strings.SplitSeq(text, "\n\n") {
		reason := ""
		for line := range strings.SplitSeq(strings.TrimSpace(paragraph), "\n") {
			words, isReason := strings.CutPrefix(line, "#")
			switch {
			case isReason || line == "":
				reason = strings.TrimSpace(reason + words)
			case reason == "":
				return nil, fmt.Errorf("no reason stands above the survivor %s", line)
			case r[line] != "":
				return nil, fmt.Errorf("two reasons are given for the survivor %s", line)
			default:
				r[line] = reason
			}
		}
	}
	return r, nil
}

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

// excuse gives the mutants their reasons.
func (r reasons) excuse(mutants []*mutant, hasIFMA bool) {
	for _, m := range mutants {
		m.reason = r[m.name()]
		if strings.HasPrefix(m.reason, needsIFMA) {
			m.needsIFMA, m.reason = true, ""
		}
		if m.needsIFMA && !hasIFMA {
			m.reason = needsIFMA
		}
	}
}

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

// stale returns the names that have a reason, but are not those of any of the mutants.
func (r reasons) stale(mutants []*mutant) []string {
	rest := maps.Clone(r)
	for _, m := range mutants {
		delete(rest, m.name())
	}
	return slices.Sorted(maps.Keys(rest))
}

// census lists the mutants that no check reached, and counts them.
func census(w io.Writer, mutants []*mutant, checks []*check) error {
	var text strings.Builder
	reached := map[*mutant]bool{}
	for _, c := range checks {
		for _, m := range c.reaches {
			reached[m] = true
		}
	}
	runnable := filter(mutants, func(m *mutant) bool { return m.reason != needsIFMA })
	missed := filter(runnable, func(m *mutant) bool { return !reached[m] })
	for _, m := range missed {
		fmt.Fprintf(&text, "UNREACHED\tline %d\t%s\n", m.line, m.name())
	}
	_, err := fmt.Fprintf(w, "%sthe tests reach %d of the %d mutants that this CPU can run\n", &text, len(runnable)-len(missed), len(runnable))
	return err
}
