package main

import (
	"fmt"
	"strings"
	"unicode"
)

// A scanner reads one numeral: its prefix, its digits and what stands between them.
type scanner struct {
	*cursor
	digits *digitBuffer
	lines  layout

	// Commas must stand in groups of three, and alone.
	group     int64 // the digits since the last comma, or since the start
	lastComma place
	spaced    bool // a space or an underscore has stood between digits
}

// A gap is what follows a run of digits. It may hold spaces, one line break and one
// mark. Spaces beside the line break are margins, and do not count as a separator.
type gap struct {
	start          place
	width          int64 // on its first line
	mark           rune  // an underscore or a comma
	markAt, joinAt place // of the mark, and of a backslash
	kind           rune  // its first character
	spaces, tab    bool
}

// scanNumeral stops at the first character after the digits that is not a space. Any
// sign is already passed: the number began at start, with the character lead.
func scanNumeral(c *cursor, start place, lead rune, maxBits uint64) (numeral, error) {
	base := scanPrefix(c)
	if !isDigit(c.char, base) {
		return numeral{}, unexpected(c, base)
	}
	s := scanner{cursor: c, digits: newDigitBuffer(base, maxBits), lines: newLayout(start, lead, c.place)}
	for {
		first := s.place
		zero := s.char == '0'
		length, err := s.digits.scan(c)
		if err != nil {
			return numeral{}, err
		}
		s.group += length
		s.lines.addRun(length)
		s.lines.groups.addRun(length, zero)
		g, err := s.scanGap()
		if err != nil {
			return numeral{}, err
		}
		if !isDigit(s.char, base) {
			return s.finish(g, zero && length == 1 && first.line > start.line)
		}
		if err := s.takeGap(g); err != nil {
			return numeral{}, err
		}
	}
}

var prefixes = map[string]int{"0b": 2, "0o": 8, "0x": 16}

// scanPrefix passes any prefix, and returns the base.
func scanPrefix(c *cursor) int {
	line := c.peek()
	base, isPrefix := prefixes[strings.ToLower(line[:min(len(line), 2)])]
	if !isPrefix {
		return 10
	}
	c.advance()
	c.advance()
	c.take("_")
	return base
}

func (s *scanner) scanGap() (gap, error) {
	for g := (gap{start: s.place, kind: s.char}); ; s.advance() {
		switch {
		case unicode.IsSpace(s.char):
			g.spaces, g.tab = true, g.tab || s.char == '\t'
		case s.char == '\\' && g.joinAt == place{}:
			g.joinAt = s.place
		case (s.char == '_' || s.char == ',') && g.mark == 0 && s.line != g.joinAt.line:
			g.mark, g.markAt = s.char, s.place
		default:
			return g, s.checkMarks(g)
		}
		if s.line == g.start.line && !s.endsLine() {
			g.width++
		}
	}
}

// checkMarks rejects a comma, an underscore or a backslash that no digits follow.
func (s *scanner) checkMarks(g gap) error {
	more, joined := isDigit(s.char, s.digits.base), g.joinAt != place{}
	switch {
	case !more && s.char != endOfText && (joined || g.mark != 0):
		return unexpected(s.cursor, s.digits.base)
	case joined && (!more || s.line == g.joinAt.line):
		return g.joinAt.fault("a backslash must end its line, with more digits on the next")
	case !more && g.mark != 0:
		return g.markAt.fault(fmt.Sprintf("%q is not between digits", string(g.mark)))
	}
	return nil
}

// takeGap accounts for a gap between digits.
func (s *scanner) takeGap(g gap) (err error) {
	breaks := s.line - g.start.line
	switch {
	case breaks > 1:
		return s.fault(afterBlankLine)
	case breaks == 0:
		s.lines.addSeparator(g)
	default:
		join := s.joinOf(g)
		wholeNumber := join == byWidth && s.lastComma != place{} // and ends in a full group
		if s.lines.addBreak(join, g.width, s.place); wholeNumber || s.lines.hopeless() {
			if s.lines.groups.isTable(s.digits.base, s.lines.breaks) {
				return s.fault(severalColumns)
			}
			return s.fault(severalLines)
		}
	}
	s.spaced = s.spaced || g.mark == '_' || g.spaces && breaks == 0
	if g.mark == ',' {
		err = s.takeComma(g.markAt)
	}
	if err == nil && s.spaced && s.lastComma != (place{}) {
		err = g.start.fault("commas cannot be mixed with spaces or underscores")
	}
	return err
}

// joinOf returns the evidence that the number continues past the line break in a gap.
func (s *scanner) joinOf(g gap) join {
	switch {
	case g.joinAt != place{}:
		return byBackslash
	case g.mark == '_':
		return byUnderscore
	case g.mark == ',' || s.lastComma != place{} && s.group < 3:
		return byCommas
	}
	return byWidth
}

func (s *scanner) takeComma(at place) error {
	first := s.lastComma == place{}
	switch {
	case s.digits.base != 10:
		return at.fault("only decimal digits can be grouped by commas")
	case first && s.group > 3:
		return at.fault(badGroups)
	case first && s.digits.Len() == 0:
		return at.fault(`a comma after 0 starts a decimal fraction, but only integers can be read`)
	}
	err := s.checkGroup()
	s.group, s.lastComma = 0, at
	s.lines.commas++
	return err
}

const badGroups = "commas must stand between groups of three digits"

// checkGroup checks the digits since the last comma, if there was one.
func (s *scanner) checkGroup() error {
	switch {
	case s.lastComma == place{} || s.group == 3:
		return nil
	case decimalExponent.MatchString(s.peek()):
		return s.lastComma.fault(lostDigits) // as in 1,23457E+18
	}
	return s.lastComma.fault(badGroups)
}

// finish checks the numeral as a whole, after its last gap.
func (s *scanner) finish(g gap, zeroOnNewLine bool) (numeral, error) {
	n := numeral{
		base: s.digits.base, digits: s.digits.String(), end: g.start,
		spaced: s.spaced, commas: s.lastComma != place{}, zeroOnNewLine: zeroOnNewLine,
	}
	if err := s.checkGroup(); err != nil {
		return n, err
	}
	fault, doubt := s.lines.judge(n.base)
	switch groups := s.lines.groups; {
	case fault == "":
		n.doubt, n.joinedByWidth = doubt, s.lines.joins[byWidth] > 0
		n.irregular = groups.spaces && s.lines.breaks == 0 && !groups.regularLine(n.base)
		n.separable, n.lastRun = groups.plain && !groups.leadingZero && n.base == 10, s.lines.lastRun
		n.groups = groups.separators + 1
		if n.doubt == "" && groups.mayEndInDecimal(n) {
			n.doubt = groups.joinedNote()
		}
		return n, nil
	case s.char != endOfText && !strings.ContainsRune(operators+"eE)", s.char):
		return n, checkEnd(s.cursor, n) // a stray character has cut the last line short
	}
	return n, s.lines.lastStart.fault(fault)
}
