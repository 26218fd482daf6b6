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
	afterBlankLine = "more digits follow a blank line, which looks like several numbers: give just one"
	lostDigits     = "a number such as 1.23457E+18 may have lost digits to rounding: write them all, or as in 15e8"
)

var (
	hexDigits       = regexp.MustCompile(`^[[:xdigit:]][[:xdigit:]\s_\\]*$`)
	labelledHex     = regexp.MustCompile(`^[A-Za-z]+=[[:xdigit:]]*[a-fA-F][[:xdigit:]]*\s*$`)
	keyHeading      = regexp.MustCompile(`^(RSA )?(Private|Public)-Key: `)
	roundedFraction = regexp.MustCompile(`^\.[0-9]*[eE]\+?[0-9]`)
	startOfNumber   = regexp.MustCompile(`^[-−+]?[0-9]`)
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
	case sameLine && strings.HasPrefix(c.peek(), "**"):
		return c.fault("write a power with ^, as in 2^127-1")
	case sameLine && strings.ContainsRune("+*×/"+minusSigns, c.char):
		return c.fault(onePower)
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
	case c.char == ':':
		return c.fault("colons can only stand between pairs of hexadecimal digits with no prefix, as in 00:c3:5f")
	case c.char > unicode.MaxASCII:
		return c.fault(fmt.Sprintf("%q (%U) is not a digit in base %d", string(c.char), c.char, base))
	case keyHeading.MatchString(rest):
		return c.fault("this looks like a whole key, with several numbers: give just one field, such as the modulus")
	case base == 10 && labelledHex.MatchString(rest):
		return c.fault(notDigit + `: for hexadecimal, put 0x in place of the name and "="`)
	case (base == 10 || base == 2 && unicode.IsLetter(c.char)) && hexDigits.MatchString(rest):
		return c.fault(notDigit + ": for hexadecimal, put 0x before the digits")
	}
	return c.fault(notDigit)
}
