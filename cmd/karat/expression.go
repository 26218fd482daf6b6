package main

import (
	"errors"
	"io"
	"regexp"
	"unicode"

	"github.com/karat/karat"
)

// Numbers as people type and save them. docs/command.md lists what is read and what
// is not.

var errOperandTooLarge = errors.New("the number is too large (see --max-bits)")

// limits bound the length of an operand, in bits.
type limits struct {
	numeral uint64 // roughly, of each numeral in plain digits
	value   uint64 // exactly, of any value that is not written in plain digits
}

// limitsFor exempts plain digits from a low --max-bits. Unlike 9^9^9, they are as long as their value.
func limitsFor(maxBits uint64) limits { return limits{max(maxBits, defaultMaxBits), maxBits} }

// An expression is a whole operand, parsed and checked, whose long parts are not yet evaluated.
type expression struct {
	root  *node
	doubt string // how it was read, if it may have been meant otherwise
}

// scanExpression reads a whole text, and stops at its first error. It rejects what
// is sure to exceed the limits, so that value does no long work in vain.
func scanExpression(text io.RuneReader, maxBits limits) (expression, error) {
	c := newCursor(text)
	p := parser{cursor: &c, maxBits: maxBits}
	root, err := p.operand()
	if c.err != nil {
		err = c.err
	}
	return expression{root, p.doubt}, err
}

func (e expression) value() (*karat.Int, error) { return e.root.evaluate() }

var date = regexp.MustCompile(`^([12][0-9]{3}-[01][0-9]-[0-3][0-9]|[0-3][0-9]-[0-3][0-9]-[12][0-9]{3})\s*$`)

// operand reads bytes in hexadecimal or a sum, up to the end of the text.
func (p *parser) operand() (root *node, err error) {
	for p.char == byteOrderMark || unicode.IsSpace(p.char) {
		p.advance()
	}
	if p.char == endOfText {
		return nil, errors.New("it is empty, and holds no number")
	}
	labelled := skipLabel(p.cursor)
	start, line, maxBits := p.place, p.peek(), p.maxBits.value
	switch {
	case labelled && !colonHexStart.MatchString(line):
		return nil, p.fault("only bytes in hexadecimal, as in 00:c3:5f, can follow a label")
	case date.MatchString(line):
		return nil, p.fault("this looks like a date: to subtract, put spaces around each minus")
	case signedColonHexStart.MatchString(line):
		root, err = p.bytes(labelled)
	default:
		if root, err = p.sum(); err == nil {
			err = p.checkWhole(start, line)
		}
		if p.operators == 0 {
			maxBits = unlimited
		}
	}
	if err != nil {
		return nil, err
	}
	return newNode(operation{identity, sameEstimate}, start, maxBits, root)
}

func (p *parser) bytes(labelled bool) (*node, error) {
	start := p.place
	negative := p.takeSign()
	n, err := scanColonHex(p.cursor, p.maxBits.value)
	if err != nil {
		return nil, err
	}
	if !labelled {
		p.doubt = n.doubt
	}
	x, err := newLeaf(n, start)
	if err != nil || !negative {
		return x, err
	}
	return negated(x)
}
