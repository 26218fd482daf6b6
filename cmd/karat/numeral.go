package main

import (
	"errors"
	"fmt"
	"io"
	"math"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/karat/karat"
)

// Numbers as people save them. docs/command.md lists what is read and what is not.

const minusSign = '−'

// A numeral is a number's digits, free of everything that stood between them.
type numeral struct {
	negative bool
	base     int
	digits   string // with no leading zero
}

func (n numeral) value() (*karat.Int, error) {
	if n.digits == "" {
		return new(karat.Int), nil
	}
	z, err := karat.ParseInt(n.digits, n.base)
	if err == nil && n.negative {
		z.Neg(z)
	}
	return z, err
}

// A scanner reads one numeral. It stops at the first fault, however long the text.
type scanner struct {
	cursor
	base      int
	digits    strings.Builder
	maxDigits uint64

	// Commas must stand in groups of three, and alone.
	group     int // the digits since the last comma, or since the start
	lastComma place
	spaced    bool // a space or an underscore has stood between digits
}

// scanNumeral refuses a text that has more digits than maxBits bits could need.
func scanNumeral(text io.RuneReader, maxBits uint64) (numeral, error) {
	s := scanner{cursor: newCursor(text), base: 10}
	negative, err := s.scanNumber(maxBits)
	if s.err != nil {
		err = s.err
	}
	return numeral{negative, s.base, s.digits.String()}, err
}

func (s *scanner) scanNumber(maxBits uint64) (negative bool, err error) {
	for s.char == byteOrderMark || unicode.IsSpace(s.char) {
		s.advance()
	}
	if s.char == endOfText {
		return false, errors.New("it is empty, and holds no number")
	}
	if negative = s.char == '-' || s.char == minusSign; negative || s.char == '+' {
		s.advance()
	}
	if s.char == '0' {
		s.advance()
		s.scanPrefix()
	}
	if s.group == 0 && !s.atDigit() {
		return false, s.unexpected()
	}
	s.maxDigits = uint64(float64(maxBits)/math.Log2(float64(s.base))) + 1
	for more := true; more && err == nil; {
		if err = s.scanDigits(); err == nil {
			more, err = s.scanGap()
		}
	}
	if err == nil {
		err = s.checkGroup()
	}
	return negative, err
}

// scanPrefix follows a first zero, which is a digit unless a base's letter is next.
func (s *scanner) scanPrefix() {
	base, isPrefix := map[rune]int{'b': 2, 'B': 2, 'o': 8, 'O': 8, 'x': 16, 'X': 16}[s.char]
	if !isPrefix {
		s.group = 1
		return
	}
	s.base = base
	if s.advance(); s.char == '_' {
		s.advance()
	}
}

func (s *scanner) atDigit() bool {
	if '0' <= s.char && s.char <= '9' {
		return int(s.char-'0') < s.base
	}
	return s.base == 16 && ('a' <= s.char && s.char <= 'f' || 'A' <= s.char && s.char <= 'F')
}

func (s *scanner) scanDigits() error {
	for ; s.atDigit(); s.advance() {
		if uint64(s.digits.Len()) == s.maxDigits {
			return s.fault("the number is too large (see --max-bits)")
		}
		if s.char != '0' || s.digits.Len() > 0 {
			s.digits.WriteByte(byte(s.char))
		}
		s.group = min(s.group+1, 4)
	}
	return nil
}

// scanGap passes what follows a run of digits, and reports whether another run is
// next. A gap may hold spaces, one line break and one mark. Spaces beside the line
// break are margins, and do not count as a separator.
func (s *scanner) scanGap() (more bool, err error) {
	var (
		start          = s.place
		mark           rune
		markAt, joinAt place // of the mark, and of a backslash
		spaces         bool
	)
	for ; s.char != endOfText && !s.atDigit(); s.advance() {
		switch {
		case unicode.IsSpace(s.char):
			spaces = true
		case s.char == '\\' && joinAt == place{}:
			joinAt = s.place
		case (s.char == '_' || s.char == ',') && mark == 0 && s.line != joinAt.line:
			mark, markAt = s.char, s.place
		default:
			return false, s.unexpected()
		}
	}
	more = s.char != endOfText
	switch breaks := s.line - start.line; {
	case joinAt != place{} && (!more || s.line == joinAt.line):
		return false, joinAt.fault("a backslash must end its line, with more digits on the next")
	case !more && mark != 0:
		return false, markAt.fault(fmt.Sprintf("%q is not between digits", string(mark)))
	case !more:
		return false, nil
	case breaks > 1:
		return false, s.fault("more digits follow a blank line, but only one number can be read")
	case mark == '_' || spaces && breaks == 0:
		s.spaced = true
	}
	if mark == ',' {
		err = s.takeComma(markAt)
	}
	if err == nil && s.spaced && s.lastComma != (place{}) {
		err = start.fault("commas cannot be mixed with spaces or underscores")
	}
	return true, err
}

func (s *scanner) takeComma(at place) error {
	first := s.lastComma == place{}
	switch {
	case s.base != 10:
		return at.fault("only decimal digits can be grouped by commas")
	case first && s.group > 3:
		return at.fault(badGroups)
	case first && s.digits.Len() == 0:
		return at.fault(`a comma after 0 starts a decimal fraction, but only integers can be read`)
	}
	err := s.checkGroup()
	s.group, s.lastComma = 0, at
	return err
}

const badGroups = "commas must stand between groups of three digits"

// checkGroup checks the digits since the last comma, if there was one.
func (s *scanner) checkGroup() error {
	if s.lastComma != (place{}) && s.group != 3 {
		return s.lastComma.fault(badGroups)
	}
	return nil
}

// unexpected names the character that stands where a digit should.
func (s *scanner) unexpected() error {
	switch {
	case s.char == endOfText:
		return s.fault("a digit is missing")
	case s.char == utf8.RuneError && s.size == 1 || s.char == 0:
		return s.fault("this is not text in UTF-8 or UTF-16")
	case unicode.IsSpace(s.char) || strings.ContainsRune(`_,\`, s.char):
		return s.fault(fmt.Sprintf("a digit must stand here, not %q", string(s.char)))
	case s.char == '.':
		return s.fault(`"." is not a digit: only integers can be read`)
	case s.char > unicode.MaxASCII:
		return s.fault(fmt.Sprintf("%q (%U) is not a digit in base %d", string(s.char), s.char, s.base))
	}
	return s.fault(fmt.Sprintf("%q is not a digit in base %d", string(s.char), s.base))
}
