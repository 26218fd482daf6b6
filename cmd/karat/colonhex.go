package main

import (
	"regexp"
	"strings"
)

// Bytes in hexadecimal as openssl prints them, the most significant first:
//
//	modulus:
//	    00:a9:d5:12:2e:6f:f5:ee:10:d1:7b:1f:6e:20:8a:
//	    c9:0d:c8:fc:21

var (
	colonHexStart       = regexp.MustCompile(`^[[:xdigit:]]{2}:`)
	signedColonHexStart = regexp.MustCompile(`^[-−+]?[[:xdigit:]]{2}:`)
	spacedByte          = regexp.MustCompile(`^[[:xdigit:]]{2}:\s+\S`)
	spacedBytes         = regexp.MustCompile(`^([[:xdigit:]]{2}:\s+){2}`)
	loneByte            = regexp.MustCompile(`^[[:xdigit:]]{2}:\s*$`)
	twoBytes            = regexp.MustCompile(`^[[:xdigit:]]{2}:[[:xdigit:]]`)
	decimalBytes        = regexp.MustCompile(`^[1-9][0-9]{3}$`)
	label               = regexp.MustCompile(`^[A-Za-z][A-Za-z0-9 -]*:\s*$`)
	timeOfDay           = regexp.MustCompile(`^[0-9]{2}(:[0-5][0-9]){1,2}\s*$`)
)

// skipLabel passes a line that only names a field, and reports whether there was one.
func skipLabel(c *cursor) bool {
	line := c.peek()
	if !label.MatchString(line) || colonHexStart.MatchString(line) {
		return false
	}
	for range line {
		c.advance()
	}
	c.skipSpacesAndLines()
	return true
}

// scanColonHex reads to the end of the text.
func scanColonHex(c *cursor, maxBits uint64) (numeral, error) {
	first, line := c.place, c.peek()
	switch {
	case spacedByte.MatchString(line) && !spacedBytes.MatchString(line):
		return numeral{}, c.fault(afterLabel) // as in 97: 97
	case timeOfDay.MatchString(line):
		return numeral{}, c.fault("this looks like a time: for hexadecimal, write 0x" + strings.ReplaceAll(strings.TrimSpace(line), ":", ""))
	}
	digits := newDigitBuffer(16, maxBits)
	alone := loneByte.MatchString(line) // so it may be a label for the next line
	for count := 1; ; count++ {
		start := c.place
		if alone && count == 2 && twoBytes.MatchString(c.peek()) {
			return numeral{}, first.fault(afterLabel)
		}
		length, err := digits.scan(c)
		switch {
		case err != nil:
			return numeral{}, err
		case length != 2:
			return numeral{}, start.fault("two hexadecimal digits must stand here, as in 00:c3:5f")
		}
		end := c.place
		more := c.take(":")
		c.skipSpacesAndLines()
		switch {
		case c.char == endOfText && more:
			return numeral{}, end.fault("it ends in a colon, and looks cut short: add the rest, or remove the colon")
		case c.char == endOfText:
			n := numeral{base: 16, digits: digits.String()}
			if count == 2 && decimalBytes.MatchString(n.digits) { // as grep -n prints 12:97
				if alone {
					return n, first.fault(afterLabel)
				}
				n.doubt = "its two numbers were read as bytes in hexadecimal"
			}
			return n, nil
		case !more && c.line > end.line:
			return numeral{}, c.fault("this looks like several numbers: give just one field, whose lines but the last end in colons")
		case !more:
			return numeral{}, end.fault("a colon must stand here, as in 00:c3:5f")
		case c.line > end.line+1:
			return numeral{}, c.fault(afterBlankLine)
		}
	}
}
