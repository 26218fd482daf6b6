package main

import (
	"errors"
	"fmt"
	"io"
	"strings"
	"unicode"
)

// A place counts lines and characters from 1. The zero value is nowhere.
type place struct{ line, column int64 }

func (p place) fault(cause string) error { return p.wrap(errors.New(cause)) }

func (p place) wrap(cause error) error {
	return fmt.Errorf("line %d, column %d: %w", p.line, p.column, cause)
}

const endOfText = -1

// A character has the size that an io.RuneReader gives it.
type character struct {
	char rune
	size int
}

func (c character) endsLine() bool { return c.char == '\n' || c.char == '\r' || c.char == endOfText }

// A cursor is at one character of a text, and knows its place.
type cursor struct {
	place
	character
	previous rune        // the character before it
	returns  int64       // the CRs just before it
	ahead    []character // what peek has read beyond it

	text io.RuneReader
	err  error // what cut the text short
}

func newCursor(text io.RuneReader) cursor {
	c := cursor{place: place{line: 1}, text: text}
	if c.advance(); c.char == byteOrderMark {
		c.column = 0 // an editor does not show it
	}
	return c
}

// advance moves to the next character. CRs before an LF are part of its line break,
// since a file may have been converted twice. Any other CR is a break of its own.
func (c *cursor) advance() {
	c.previous = c.char
	if len(c.ahead) > 0 {
		c.character, c.ahead = c.ahead[0], c.ahead[1:]
	} else {
		c.character = c.read()
	}
	c.column++
	switch c.previous {
	case '\n':
		c.place, c.returns = place{c.line + 1, 1}, 0
	case '\r':
		if c.returns++; c.char != '\n' && c.char != '\r' {
			c.place, c.returns = place{c.line + c.returns, 1}, 0
		}
	}
}

func (c *cursor) read() character {
	char, size, err := c.text.ReadRune()
	if err != nil {
		if char = endOfText; !errors.Is(err, io.EOF) {
			c.err = err
		}
	}
	return character{char, size}
}

// peekLength is enough of a line to tell its form by.
const peekLength = 64

// peek returns the rest of the line, up to peekLength characters, and stays in place.
func (c *cursor) peek() string {
	var rest strings.Builder
	for i, next := 0, c.character; i < peekLength && !next.endsLine(); i++ {
		rest.WriteRune(next.char)
		if i == len(c.ahead) {
			c.ahead = append(c.ahead, c.read())
		}
		next = c.ahead[i]
	}
	return rest.String()
}

// next returns the character after this one, and stays in place.
func (c *cursor) next() rune {
	if len(c.ahead) == 0 {
		c.ahead = append(c.ahead, c.read())
	}
	return c.ahead[0].char
}

// take passes the character if it is one of these, and reports whether it was.
func (c *cursor) take(chars string) bool {
	found := strings.ContainsRune(chars, c.char)
	if found {
		c.advance()
	}
	return found
}

// skipSpaces stays on the line.
func (c *cursor) skipSpaces() {
	for unicode.IsSpace(c.char) && !c.endsLine() {
		c.advance()
	}
}

func (c *cursor) skipSpacesAndLines() {
	for unicode.IsSpace(c.char) {
		c.advance()
	}
}
