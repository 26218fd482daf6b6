package main

import (
	"errors"
	"fmt"
	"io"
)

// A place counts lines and characters from 1. The zero value is nowhere.
type place struct{ line, column int64 }

func (p place) fault(cause string) error {
	return fmt.Errorf("line %d, column %d: %s", p.line, p.column, cause)
}

const endOfText = -1

// A cursor is at one character of a text, and knows its place.
type cursor struct {
	place
	char rune
	size int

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

// advance moves to the next character. A line ends with LF, or with a run of CRs
// that no LF follows, so CR LF is one break even after a second conversion.
func (c *cursor) advance() {
	previous := c.char
	var err error
	if c.char, c.size, err = c.text.ReadRune(); err != nil {
		if c.char = endOfText; !errors.Is(err, io.EOF) {
			c.err = err
		}
	}
	c.column++
	if previous == '\n' || previous == '\r' && c.char != '\n' && c.char != '\r' {
		c.place = place{c.line + 1, 1}
	}
}
