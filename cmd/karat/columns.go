package main

import (
	"fmt"
	"strings"
)

// Whether the spaces in a numeral stand between the groups of one number, or between
// the columns of a table.

// maxUsualGroup is the most decimal digits that are commonly written as a group.
const maxUsualGroup = 10

// A grouping sums up the separators within the lines of a numeral, in constant space. A run
// is the digits between two separators or line breaks.
type grouping struct {
	digits        int64
	separators    int64
	lastSeparator int64 // the digits before it
	period        int64 // the GCD of the numbers of digits between separators
	size          int64 // of the longest run

	kind          rune // the first character of the latest separator
	spaces        bool // some separator is white space alone
	plain         bool // some separator is a comma, a tab or an ASCII space, as between columns
	tab, wide     bool // some separator holds a tab; some holds several spaces
	mixed         bool // the separators are of several kinds
	leadingZero   bool // a group starts with 0, so it is no number of its own
	firstRow      row
	differentRows bool // some line's runs differ from those of the first
	differentRuns bool // some line has another number of runs
}

func (g *grouping) addRun(length int64, startsWithZero bool) {
	g.leadingZero = g.leadingZero || startsWithZero && length > 1 && g.digits > 0
	g.digits, g.size = g.digits+length, max(g.size, length)
}

func (g *grouping) addSeparator(s gap) {
	if g.separators > 0 {
		for rest := g.digits - g.lastSeparator; rest != 0; {
			g.period, rest = rest, g.period%rest
		}
		g.mixed = g.mixed || s.kind != g.kind
	}
	g.separators, g.lastSeparator, g.kind = g.separators+1, g.digits, s.kind
	g.plain = g.plain || s.mark != '_' && s.kind < 0x80
	if s.mark == 0 {
		g.spaces, g.tab, g.wide = true, g.tab || s.tab, g.wide || s.width > 1
	}
}

func (g *grouping) addRow(r row) {
	if g.firstRow.runs == 0 {
		g.firstRow = r
	}
	g.differentRuns = g.differentRuns || r.runs != g.firstRow.runs
	g.differentRows = g.differentRows || g.differentRuns || r.firstRun != g.firstRow.firstRun || r.lastRun != g.firstRow.lastRun
}

// even reports whether all groups have one size, but for a shorter first and last.
// A line break may cut a group, since only the digits between separators count.
func (g *grouping) even() bool { return g.period%g.size == 0 }

// regularLine reports whether the runs of a single line look like groups. Of just
// two, the second must be the full one, and in decimal they must be thousands.
func (g *grouping) regularLine(base int) bool {
	usual := g.size == 3 || g.size > 3 && g.separators > 1 || g.size >= 2 && base != 10
	return usual && g.even() && (g.separators > 1 || g.firstRow.lastRun == g.size)
}

// isTable reports whether these lines, all read, look like columns.
func (g *grouping) isTable(base int, lines int64) bool {
	first := g.firstRow
	switch {
	case !g.spaces || lines == 1 && g.leadingZero && g.regularLine(base):
		return false
	case lines == 1 && first.runs == 2 && (g.tab || g.wide):
		return true
	case base != 10:
		return false // each column would have its prefix
	case g.tab:
		return true
	case lines == 1: // a short key beside a long value
		return !g.regularLine(base) && first.firstRun <= maxUsualGroup && g.size > maxUsualGroup
	case !g.even() || g.separators < lines-2:
		return true
	}
	// Rows that all have one shape are one number only if they hold whole groups of a usual
	// size. Tables of constants such as π, in groups of five or ten, may have wider spaces.
	return !g.differentRows && (first.runs == 2 || first.firstRun != g.size || first.lastRun != g.size ||
		g.size > maxUsualGroup || (g.wide || g.mixed) && g.size%5 != 0)
}

// mayEndInDecimal reports whether a numeral with a prefix may be a number beside its
// decimal value, as 0xff 255 is.
func (g *grouping) mayEndInDecimal(n numeral) bool {
	return (n.base == 8 || n.base == 16) && g.separators == 1 && g.spaces && g.plain && !g.leadingZero &&
		strings.Trim(n.lastGroup(), "0123456789") == ""
}

// doubt returns a note for the user that the groups were joined, unless they are plainly those of one number.
func (g *grouping) doubt(base int, lines int64) string {
	customary := base != 10 || (g.size == 3 || g.size == 5 || g.size == maxUsualGroup) && !g.wide && !g.mixed
	switch {
	case !g.spaces || customary && (lines > 1 || g.regularLine(base)):
		return ""
	case lines > 1:
		return fmt.Sprintf("the groups of digits on its %d lines were read as one number", lines)
	}
	return g.joinedNote()
}

// joinedNote is that note for a single line.
func (g *grouping) joinedNote() string {
	return fmt.Sprintf("its %d groups of digits were read as one number", g.separators+1)
}
