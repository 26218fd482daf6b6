package karat

import (
	"fmt"
	"strings"
	"unicode/utf8"
)

// A numeral is a number in text, checked and taken apart.
type numeral struct {
	negative bool
	radix    *radix
	digits   string // all valid, with no leading zero and no underscore
}

// readNumeral checks the whole of s against SetString's syntax.
func readNumeral(s string, base int) (n numeral, fault textFault) {
	if s == "" { // in any base, even an invalid one, as in math/big
		return n, textFault{kind: missingDigits}
	}
	at := 0
	if s[0] == '-' || s[0] == '+' {
		n.negative, at = s[0] == '-', 1
	}
	prefixed, underscores := false, base == 0
	if base == 0 {
		base = 10
		if len(s) > at+1 && s[at] == '0' {
			base = 8 // the zero is a digit, as well as a prefix
			if named := prefixBase(s[at+1]); named != 0 {
				base, prefixed, at = named, true, at+2
			}
		}
	}
	n.radix = radixOf(base)
	start, separated := at, false
	for {
		end := at + n.radix.countDigits(s[at:])
		afterDigit := end > at
		switch {
		case end == len(s) && afterDigit:
			n.digits = s[start:]
			if separated {
				n.digits = strings.ReplaceAll(n.digits, "_", "")
			}
			for n.digits != "" && n.digits[0] == '0' {
				n.digits = n.digits[1:]
			}
			return n, textFault{}
		case end == len(s) && separated:
			return n, textFault{kind: strayUnderscore, offset: end - 1}
		case end == len(s):
			return n, textFault{kind: missingDigits, offset: end}
		case s[end] != '_' || !underscores:
			return n, textFault{kind: badDigit, offset: end, base: base}
		case !afterDigit && (!prefixed || separated):
			return n, textFault{kind: strayUnderscore, offset: end}
		}
		at, separated = end+1, true
	}
}

// prefixBase returns the base that a letter names after "0", or 0.
func prefixBase(letter byte) int {
	switch letter {
	case 'b', 'B':
		return 2
	case 'o', 'O':
		return 8
	case 'x', 'X':
		return 16
	}
	return 0
}

// countDigits returns the length of the run of digits that starts s.
func (r *radix) countDigits(s string) (n int) {
	if r.base == 10 {
		n = skipDecimals(s)
	}
	values := r.values()
	for n < len(s) && uint64(values[s[n]]) < r.base {
		n++
	}
	return n
}

// A textFault says why a text was refused, and costs no allocation. The zero
// value means that it was not.
type textFault struct {
	kind         faultKind
	offset, base int
}

type faultKind int

const (
	badDigit faultKind = iota + 1
	strayUnderscore
	missingDigits
	negativeNat
	overLimit
)

func (f textFault) failed() bool { return f.kind != 0 }

// asError describes the fault in s, or returns nil if there is none.
func (f textFault) asError(s string) error {
	var cause string
	switch f.kind {
	case badDigit:
		_, size := utf8.DecodeRuneInString(s[f.offset:])
		cause = fmt.Sprintf("%q at offset %d is not a digit in base %d",
			strings.Clone(s[f.offset:f.offset+size]), f.offset, f.base)
	case strayUnderscore:
		cause = fmt.Sprintf(`"_" at offset %d is not between digits`, f.offset)
	case missingDigits:
		cause = fmt.Sprintf("a digit is missing at offset %d", f.offset)
	case negativeNat:
		return fmt.Errorf("%w: %s", ErrNegative, excerpt(s, 0))
	case overLimit:
		return tooLarge(excerpt(s, 0))
	default:
		return nil
	}
	return fmt.Errorf("karat: cannot parse %s: %s", excerpt(s, f.offset), cause)
}

// excerpt quotes the few characters of s around an offset.
func excerpt(s string, offset int) string {
	const reach = 16
	from, to := max(offset-reach, 0), min(offset+reach, len(s))
	quoted := fmt.Sprintf("%q", strings.Clone(s[from:to]))
	if from > 0 {
		quoted = "…" + quoted
	}
	if to < len(s) {
		quoted += "…"
	}
	return quoted
}
