//go:build linux

package main

import (
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// reasons says why each mutant of some name must survive.
type reasons map[string]string

// needsIFMA starts the reason of a mutant that only a CPU with IFMA can kill. There it is no excuse.
const needsIFMA = "Needs IFMA"

func readReasons(kind string) (reasons, error) {
	names, err := filepath.Glob(filepath.Join(toolFolder, "survivors", kind+"-*.txt"))
	if err != nil || names == nil {
		return nil, fmt.Errorf("%s/survivors has no file for %s: run this in the module's root", toolFolder, kind)
	}
	var all []string
	for _, name := range names {
		text, err := os.ReadFile(name)
		if err != nil {
			return nil, err
		}
		all = append(all, string(text))
	}
	return parseReasons(strings.Join(all, "\n\n"))
}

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

// stale returns the names that have a reason, but are not those of any of the mutants.
func (r reasons) stale(mutants []*mutant) []string {
	rest := maps.Clone(r)
	for _, m := range mutants {
		delete(rest, m.name())
	}
	return slices.Sorted(maps.Keys(rest))
}
