package main

import (
	"math"
	"regexp"
	"strings"
)

// The syntax of powers: 2^127-1, 1e100 and -(2^64).

// Hexadecimal that lacks its prefix, such as 1e5f or 1e50 2c, has no exponent.
var decimalExponent = regexp.MustCompile(`^[eE]([-−+]|[0-9]+([0-9_,]*[0-9])?\s*($|[^0-9a-fA-F_\s]))`)

// atExponent reports whether the e of a power of ten follows the numeral.
func atExponent(c *cursor, n numeral) bool {
	return n.base == 10 && !n.spaced && c.place == n.end && decimalExponent.MatchString(c.peek())
}

// scanPower reads from the ^ or e to the end of the text. If the power is enclosed,
// "-(" stood before it.
func (e *expression) scanPower(c *cursor, start place, enclosed bool) (err error) {
	if err = checkTerm(e.first); err != nil {
		return err
	}
	if e.form == scientificForm && e.first.commas {
		return start.fault(lostDigits) // as in 1,234E+18
	}
	if c.advance(); e.form == powerForm {
		c.skipSpaces()
	}
	if at := c.place; c.take(minusSigns) {
		return at.fault("a negative exponent makes a fraction, but only integers can be read")
	}
	c.take("+")
	if e.exponent, err = e.scanTerm(c); err != nil {
		return err
	}
	if err = e.scanAddend(c, enclosed); err != nil {
		return err
	}
	switch {
	case e.form == powerForm && e.negative && !enclosed && e.exponent.isEven():
		return start.fault("an even power with a minus is negative in algebra, but positive in bc: write -(A^B) or A^B")
	case max(e.log2OfPower(), e.addend.log2()) > float64(e.maxBits.value)+1:
		return start.wrap(errOperandTooLarge)
	}
	return nil
}

// scanAddend reads what follows the exponent: an addend, if any, and on either side
// of it the parenthesis that closes an enclosed power.
func (e *expression) scanAddend(c *cursor, enclosed bool) (err error) {
	last := e.exponent
	if enclosed && c.line == last.end.line && c.take(")") {
		enclosed = false
		c.skipSpaces()
	}
	if c.line == last.end.line && strings.ContainsRune("+"+minusSigns, c.char) {
		e.subtracts = (c.char != '+') != enclosed
		c.advance()
		c.skipSpaces()
		if e.addend, err = e.scanTerm(c); err != nil {
			return err
		}
		last = e.addend
	}
	if enclosed && !c.take(")") {
		return c.fault(`")" must stand here`)
	}
	if c.skipSpacesAndLines(); c.line == last.end.line && strings.ContainsRune("^eE", c.char) {
		return c.fault(onePower)
	}
	return checkEnd(c, last)
}

const onePower = "only one power and one addend can be read, as in 2^127-1: use the commands for other arithmetic"

func (e *expression) scanTerm(c *cursor) (numeral, error) {
	n, err := scanNumeral(c, c.place, c.char, e.maxBits.numeral)
	if err != nil {
		return n, err
	}
	return n, checkTerm(n)
}

// checkTerm refuses a part of a power that may hold the start or end of another number.
func checkTerm(n numeral) error {
	if n.doubt != "" || n.joinedByWidth {
		return n.end.fault("this looks like several numbers: write a power on one line, with no spaces between digits")
	}
	return nil
}

// log2OfPower estimates the length of all before the addend.
func (e *expression) log2OfPower() float64 {
	switch first, times := e.first.log2(), math.Exp2(e.exponent.log2()); {
	case first < 0 || first == 0 && e.form == powerForm:
		return 0 // 0 or 1, whatever the exponent
	case e.form == powerForm:
		return times * first
	default:
		return first + times*math.Log2(10)
	}
}
