package numeral

import (
	"fmt"
	"strings"
	"unicode/utf8"

	"github.com/karat/karat/internal/core/cancel"
	"github.com/karat/karat/internal/core/preempt"
)

// A Numeral is a number in text, checked and taken apart.
type Numeral struct {
	Negative bool
	Radix    *Radix
	Digits   string // all valid, with no leading zero and no underscore
}

// pollBytes is the text that is read between two polls, give or take a factor of two.
const pollBytes = 1 << 16

// Read checks the whole of s against SetString's syntax.
func Read(s string, base int, signal *cancel.Signal) (n Numeral, fault Fault) {
	if s == "" { // in any base, even an invalid one, as in math/big
		return n, Fault{kind: missingDigits}
	}
	at := 0
	if s[0] == '-' || s[0] == '+' {
		n.Negative, at = s[0] == '-', 1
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
	n.Radix = RadixOf(base)
	start, separated := at, false
	for polled := at; ; {
		end := at + n.Radix.countDigits(s[at:][:min(len(s)-at, pollBytes)])
		for end-polled >= pollBytes {
			signal.Poll()
			polled = end
			end += n.Radix.countDigits(s[end:][:min(len(s)-end, pollBytes)])
		}
		afterDigit := end > at
		switch {
		case end == len(s) && afterDigit:
			n.Digits = s[start:]
			if separated {
				n.Digits = withoutUnderscores(n.Digits, signal)
			}
			for n.Digits != "" && n.Digits[0] == '0' {
				if n.Digits = n.Digits[1:]; len(n.Digits)%pollBytes == 1 {
					signal.Poll()
				}
			}
			return n, Fault{}
		case end == len(s) && separated:
			return n, Fault{kind: strayUnderscore, offset: end - 1}
		case end == len(s):
			return n, Fault{kind: missingDigits, offset: end}
		case s[end] != '_' || !underscores:
			return n, Fault{kind: badDigit, offset: end, base: base}
		case !afterDigit && (!prefixed || separated):
			return n, Fault{kind: strayUnderscore, offset: end}
		}
		at, separated = end+1, true
	}
}

// withoutUnderscores returns s with its underscores removed. It goes a byte at a time, since
// package strings would search and copy for longer than a goroutine may keep from yielding.
func withoutUnderscores(s string, signal *cancel.Signal) string {
	var digits strings.Builder
	digits.Grow(len(s))
	preempt.EachOf(len(s), pollBytes, signal, func(from, to int) {
		for i := from; i < to; i++ {
			if s[i] != '_' {
				digits.WriteByte(s[i])
			}
		}
	})
	return digits.String()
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
func (r *Radix) countDigits(s string) (n int) {
	if r.Base == 10 {
		n = skipDecimals(s)
	}
	values := r.values()
	for n < len(s) && uint64(values[s[n]]) < r.Base {
		n++
	}
	return n
}

// A Fault says why a text could not be parsed. Unlike an error, it costs no allocation. The zero
// value means success.
type Fault struct {
	kind         faultKind
	offset, base int
}

type faultKind int

const (
	badDigit faultKind = iota + 1
	strayUnderscore
	missingDigits
	negative
	tooLarge
)

// The faults of a numeral whose syntax is right. Their messages are the caller's.
var (
	Negative = Fault{kind: negative}
	TooLarge = Fault{kind: tooLarge}
)

// Failed reports whether there is a fault.
func (f Fault) Failed() bool { return f.kind != 0 }

// SyntaxError describes a fault from Read in s, or returns nil if there is none.
func (f Fault) SyntaxError(s string) error {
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
	default:
		return nil
	}
	return fmt.Errorf("karat: cannot parse %s: %s", Excerpt(s, f.offset), cause)
}

// Excerpt quotes the few characters of s around an offset.
func Excerpt(s string, offset int) string {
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
