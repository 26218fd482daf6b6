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
	char    rune
	size    int
	returns int64 // the CRs just before it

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
	previous := c.char
	var err error
	if c.char, c.size, err = c.text.ReadRune(); err != nil {
		if c.char = endOfText; !errors.Is(err, io.EOF) {
			c.err = err
		}
	}
	c.column++
	switch previous {
	case '\n':
		c.place, c.returns = place{c.line + 1, 1}, 0
	case '\r':
		if c.returns++; c.char != '\n' && c.char != '\r' {
			c.place, c.returns = place{c.line + c.returns, 1}, 0
		}
	}
}
