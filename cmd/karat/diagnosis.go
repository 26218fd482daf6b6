package main

import (
	"fmt"
	"regexp"
	"strings"
	"unicode"
	"unicode/utf8"
)

// Why a text is not a number, and what to do about it.

const (
	severalLines   = `this looks like several numbers: give just one, or end each of its lines but the last with \`
	severalColumns = "this looks like several numbers, as in the columns of a table: give just one, or put _ between its groups of digits"
	afterLabel     = "this looks like a label and its value, as factor prints them: give just the number"
	afterBlankLine = "more digits follow a blank line, which looks like several numbers: give just one"
	lostDigits     = "a number such as 1.23457E+18 may have lost digits to rounding: write them all, or as in 15e8"
)

var (
	hexDigits       = regexp.MustCompile(`^[[:xdigit:]][[:xdigit:]\s_\\]*$`)
	labelledHex     = regexp.MustCompile(`^[A-Za-z]+=[[:xdigit:]]*[a-fA-F][[:xdigit:]]*\s*$`)
	keyHeading      = regexp.MustCompile(`^(RSA )?(Private|Public)-Key: `)
	roundedFraction = regexp.MustCompile(`^\.[0-9]*[eE]\+?[0-9]`)
	startOfNumber   = regexp.MustCompile(`^[-−+(]*[0-9]`)
	labelledValue   = regexp.MustCompile(`^([A-Za-z][\w -]*)?:\s+\S`)
)

// checkEnd refuses anything after the last numeral of a text.
func checkEnd(c *cursor, last numeral) error {
	sameLine := c.line == last.end.line
	switch {
	case c.char == endOfText:
		return nil
	case !sameLine && startOfNumber.MatchString(c.peek()),
		last.zeroOnNewLine && c.place == last.end && strings.ContainsRune("xXoO", c.char):
		return c.fault("this looks like several numbers: give just one")
	case c.char == ')':
		return c.fault(`")" is not matched by a "("`)
	case sameLine && (c.char == '(' || isDigit(c.char, last.base)):
		return c.fault("this looks like several numbers: give just one, or put an operator between them")
	case sameLine && strings.ContainsRune("/÷%", c.char):
		return c.fault("only +, -, * and ^ can be read: to divide, use the commands quo and rem")
	case !sameLine && strings.ContainsRune(operators, c.char):
		return c.fault(fmt.Sprintf("%q is not on the line of the number before it: write an expression on one line", string(c.char)))
	}
	return unexpected(c, last.base)
}

// unexpected names the character that stands where a digit should.
func unexpected(c *cursor, base int) error {
	notDigit := fmt.Sprintf("%q is not a digit in base %d", string(c.char), base)
	switch rest := c.peek(); {
	case c.char == endOfText:
		return c.fault("a digit is missing")
	case c.char == utf8.RuneError && c.size == 1 || c.char == 0:
		return c.fault("this is not text in UTF-8 or UTF-16")
	case unicode.IsSpace(c.char) || strings.ContainsRune(`_,\`, c.char):
		return c.fault(fmt.Sprintf("a digit must stand here, not %q", string(c.char)))
	case roundedFraction.MatchString(rest):
		return c.fault(lostDigits)
	case c.char == '.':
		return c.fault(`"." is not a digit: only integers can be read`)
	case keyHeading.MatchString(rest):
		return c.fault("this looks like a whole key, with several numbers: give just one field, such as the modulus")
	case labelledValue.MatchString(rest):
		return c.fault(afterLabel)
	case c.char == ':':
		return c.fault("colons can only stand between pairs of hexadecimal digits with no prefix, as in 00:c3:5f")
	case c.char > unicode.MaxASCII:
		return c.fault(fmt.Sprintf("%q (%U) is not a digit in base %d", string(c.char), c.char, base))
	case base == 10 && labelledHex.MatchString(rest):
		return c.fault(notDigit + `: for hexadecimal, put 0x in place of the name and "="`)
	case (base == 10 || base == 2 && unicode.IsLetter(c.char)) && hexDigits.MatchString(rest):
		return c.fault(notDigit + ": for hexadecimal, put 0x before the digits")
	}
	return c.fault(notDigit)
}
