package main

import (
	"errors"
	"io"
	"math"
	"unicode"

	"github.com/karat/karat"
)

// Numbers as people type and save them. docs/command.md lists what is read and what
// is not.

const (
	minusSign  = '−'
	minusSigns = "-" + string(minusSign)
)

var errOperandTooLarge = errors.New("the number is too large (see --max-bits)")

// limits bound the length of an operand, in bits.
type limits struct {
	numeral uint64 // roughly, of each numeral in plain digits
	value   uint64 // exactly, of the value in every form but the plain one
}

// limitsFor lets plain digits pass a low --max-bits: their cost shows in their length.
func limitsFor(maxBits uint64) limits { return limits{max(maxBits, defaultMaxBits), maxBits} }

// A form is a way to write a number.
type form int

const (
	plainForm      form = iota // first
	colonHexForm               // first, written as bytes
	powerForm                  // first^exponent + addend
	scientificForm             // first·10^exponent + addend
)

// An expression is a number as it was written, checked but not yet worked out.
type expression struct {
	form                    form
	first, exponent, addend numeral
	negative, subtracts     bool // the signs of all before the addend, and of the addend
	maxBits                 limits
}

// scanExpression reads a whole text, and stops at its first fault. It refuses what
// is far over the limits, so that value does no long work in vain.
func scanExpression(text io.RuneReader, maxBits limits) (expression, error) {
	c, e := newCursor(text), expression{maxBits: maxBits}
	err := e.scan(&c)
	if c.err != nil {
		err = c.err
	}
	return e, err
}

func (e *expression) scan(c *cursor) (err error) {
	for c.char == byteOrderMark || unicode.IsSpace(c.char) {
		c.advance()
	}
	if c.char == endOfText {
		return errors.New("it is empty, and holds no number")
	}
	if skipLabel(c) && !colonHexStart.MatchString(c.peek()) {
		return c.fault("only bytes in hexadecimal, as in 00:c3:5f, can follow a label")
	}
	start, sign := c.place, c.char
	if e.negative = c.take(minusSigns); !e.negative {
		c.take("+")
	}
	if colonHexStart.MatchString(c.peek()) {
		e.form = colonHexForm
		e.first, err = scanColonHex(c, e.maxBits.value)
		return err
	}
	enclosed := e.negative && c.take("(")
	if e.first, err = scanNumeral(c, start, sign, e.maxBits.numeral); err != nil {
		return err
	}
	switch {
	case c.char == '^' && c.line == e.first.end.line:
		e.form = powerForm
	case atExponent(c, e.first):
		e.form = scientificForm
	case enclosed:
		return start.fault("only a power can stand in parentheses")
	default:
		return checkEnd(c, e.first)
	}
	return e.scanPower(c, start, enclosed)
}

// value works the number out.
func (e expression) value() (*karat.Int, error) {
	var x []*karat.Int
	for _, n := range []numeral{e.first, e.exponent, e.addend} {
		z, err := n.value()
		if err != nil {
			return nil, err
		}
		x = append(x, z)
	}
	maxBits := e.maxBits.value
	if e.form == plainForm {
		maxBits = math.MaxUint64
	}
	results, err := calculation(e.combine).within(x, maxBits)
	if err != nil {
		return nil, errOperandTooLarge
	}
	return results[0], nil
}

// combine is the calculation on the values of the three numerals.
func (e expression) combine(x []*karat.Int, _ uint64) ([]*karat.Int, error) {
	z, exponent, addend := x[0], x[1], x[2]
	switch {
	case e.form == powerForm:
		z.Exp(z, exponent, nil)
	case e.form == scientificForm && z.Sign() != 0:
		z.Mul(z, exponent.Exp(karat.NewInt(10), exponent, nil))
	}
	if e.negative {
		z.Neg(z)
	}
	if e.subtracts {
		addend.Neg(addend)
	}
	return []*karat.Int{z.Add(z, addend)}, nil
}
