package main

import (
	"fmt"
	"math"
	"unicode/utf8"
)

// Whether runs of digits, by their shape, are one number or several.

// minWrapWidth is the narrowest that lines can be and still look wrapped.
const minWrapWidth = 16

// maxHangingIndent is the most indentation of the first line alone that counts toward
// its width. More looks like a column of numbers aligned on the right.
const maxHangingIndent = 8

// A join is the evidence that a number continues past a line break.
type join int

const (
	byWidth      join = iota // no mark: only that the lines have one width
	byBackslash              // as in bc
	byUnderscore             // which no number starts or ends with
	byCommas                 // a comma, or a group of three that is not yet full
	joinKinds
)

// A span is the range of widths at which a line may have been wrapped.
type span struct{ least, most int64 }

func (a span) intersect(b span) span { return span{max(a.least, b.least), min(a.most, b.most)} }
func (a span) empty() bool           { return a.least > a.most }

// A row is the digits on one line.
type row struct {
	indent, width int64 // the characters before its first digit, and from there to its last
	runs          int64
	firstRun      int64
	lastRun       int64
	longestRun    int64
}

// A layout sums up the lines of a numeral, in constant space.
type layout struct {
	row             // the line being read
	lastStart place // of its digits
	head      int64 // the width of the sign and prefix

	first, middle span  // of the first line, and of all between that and this one
	widest        int64 // of those lines
	overhang      int64 // how much longer than the others the last line may be

	joins     [joinKinds]int64
	breaks    int64
	commas    int64
	separator int64 // the widest within a line
	groups    grouping
}

func newLayout(start place, lead rune, firstDigit place) layout {
	head := firstDigit.column - start.column + int64(utf8.RuneLen(lead)-1) // fold may count bytes
	return layout{row: row{indent: start.column - 1}, lastStart: firstDigit, head: head, middle: span{0, math.MaxInt64}}
}

func (r *row) addRun(length int64) {
	if r.runs++; r.runs == 1 {
		r.firstRun = length
	}
	r.width += length
	r.lastRun, r.longestRun = length, max(r.longestRun, length)
}

func (l *layout) addSeparator(g gap) {
	l.width += g.width
	l.separator = max(l.separator, g.width)
	l.groups.addSeparator(g)
}

// addBreak ends a line, with trail characters after its digits. The next has its first
// digit at next.
func (l *layout) addBreak(by join, trail int64, next place) {
	// A separator that falls at either end of a line may count toward its width.
	s := span{l.width, l.width + min(l.indent, l.separator) + min(trail, l.separator)}
	var group int64
	if l.runs > 1 {
		group = l.longestRun + l.separator
	}
	if l.breaks == 0 {
		s.most += l.head + min(max(l.indent-(next.column-1), 0), maxHangingIndent)
		l.first = l.withLeadingGroup(s, group)
	} else {
		l.middle = l.middle.intersect(s)
	}
	l.widest = max(l.widest, s.most)
	// fold -s needs no room for a space on the last line, and may fit one more group.
	if l.overhang = 0; trail > 0 {
		l.overhang = group
	}
	l.groups.addRow(l.row)
	l.joins[by]++
	l.breaks++
	l.row, l.lastStart = row{indent: next.column - 1}, next
}

// withLeadingGroup widens the span of a first line in groups. A short leading group
// may be extra or stand for a full one, and a sign or prefix may push a group out.
func (l *layout) withLeadingGroup(s span, group int64) span {
	if l.firstRun < l.longestRun {
		s = span{s.least - l.firstRun - l.separator, s.most + l.longestRun - l.firstRun}
	}
	if l.head > 0 {
		s.most += group
	}
	return s
}

// hopeless reports whether no further lines could make these one number.
func (l *layout) hopeless() bool {
	return l.joins[byWidth] > 0 && (l.joins[byBackslash] > 0 || l.middle.empty() || l.middle.most < minWrapWidth)
}

// judge returns why the lines, all read, are not one number. If they are, but may also
// be several, doubt says how they were taken.
func (l *layout) judge(base int) (fault, doubt string) {
	l.groups.addRow(l.row)
	marked := l.breaks > 0 && l.joins[byWidth] == 0 // each break has a mark that joins
	one, doubt := l.judgeBreaks()
	switch {
	case !marked && l.groups.isTable(base, l.breaks+1), l.hasCommaColumns():
		return severalColumns, ""
	case !one:
		return severalLines, ""
	case !marked && doubt == "":
		doubt = l.groups.doubt(base, l.breaks+1)
	}
	return "", doubt
}

// hasCommaColumns reports whether short lines with equal numbers of commas make groups
// of three only across their breaks, as the rows 1,10 and 2,200 do.
func (l *layout) hasCommaColumns() bool {
	return l.breaks > 0 && l.joins[byCommas] == l.breaks && l.commas == l.groups.separators &&
		!l.groups.differentRuns && l.widest < minWrapWidth
}

// judgeBreaks reports whether the line breaks look like those of one number.
func (l *layout) judgeBreaks() (one bool, doubt string) {
	// Commas that only end lines make a list, and a lone one may be a decimal point.
	grouped := l.commas > 1 && l.separator > 0
	switch {
	case l.joins[byWidth] == 0 && (l.joins[byCommas] == 0 || grouped):
		return true, ""
	case l.hopeless():
		return false, ""
	}
	doubt = fmt.Sprintf("its %d lines were read as one number", l.breaks+1)
	if l.wrappedTo(l.first.intersect(l.middle)) {
		if l.breaks > 1 {
			doubt = ""
		}
		return true, doubt
	}
	// After a short first line, it takes two full ones to show a width.
	twoFull := l.breaks > 2 || l.breaks == 2 && l.width >= l.middle.least
	return twoFull && l.first.most < l.middle.least && l.wrappedTo(l.middle), doubt
}

// wrappedTo reports whether a width in s is wide enough, and holds the last line.
func (l *layout) wrappedTo(s span) bool {
	return !s.empty() && min(s.most, max(l.widest, l.width)) >= minWrapWidth && l.width-l.overhang <= s.most
}
