package numeral

import (
	"errors"
	"fmt"
	"io"
	"unicode/utf8"

	"github.com/karat/karat/internal/core/preempt"
)

// ErrTooLong is the error of a Scan that has passed its limit.
var ErrTooLong = errors.New("numeral: too many digits")

// Scan appends the characters that belong to a number. It reads each one once, and puts back only
// the one that ends it. It returns ErrTooLong once tooLarge holds for a lower bound on the number's
// binary logarithm.
func Scan(token []byte, s fmt.ScanState, base int, tooLarge func(logarithm float64) bool) ([]byte, error) {
	prefixes, start, significant := base == 0, 0, 0
	if prefixes {
		base = 10
	}
	for {
		r, size, err := s.ReadRune()
		c := byte(r)
		switch {
		case err != nil || size > 1 || r >= utf8.RuneSelf:
			return token, endOfASCII(s, r, size, err, len(token) == 0)
		case int(foldedDigits[c]) < base:
			if significant > 0 || c != '0' {
				significant++
			} else if prefixes && len(token) == start {
				base = 8
			}
			if significant%256 == 255 && tooLarge(float64(significant-1)*RadixOf(base).DigitBits) {
				return nil, ErrTooLong
			}
		case len(token) == 0 && (c == '+' || c == '-'):
			start = 1
		case prefixes && base == 8 && len(token) == start+1 && prefixBase(c) != 0:
			base = prefixBase(c)
		case !prefixes || c != '_':
			return token, s.UnreadRune()
		}
		if n := len(token); significant > 0 && n < cap(token) && (n == 0 || token[n-1] != '_') {
			token = append(token, c)
		} else {
			token = appendBounded(token, c, significant == 0 && n > keptZeros)
		}
	}
}

// nextByte reads an ASCII character, or else ends a number. Scan has it written out, to save a
// call for each digit.
func nextByte(s fmt.ScanState, isFirst bool) (c byte, ok bool, err error) {
	r, size, err := s.ReadRune()
	if err != nil || size > 1 || r >= utf8.RuneSelf {
		return 0, false, endOfASCII(s, r, size, err, isFirst)
	}
	return byte(r), true, nil
}

// endOfASCII ends a number, with an error or without, once ReadRune has given no ASCII character.
func endOfASCII(s fmt.ScanState, r rune, size int, err error, isFirst bool) error {
	switch {
	case err != nil && (isFirst || !errors.Is(err, io.EOF)):
		return err
	case err != nil:
		return nil
	case size > 1:
		return fmt.Errorf("karat: Scan: %#U is not part of a number", r)
	}
	return s.UnreadRune() // a stray byte
}

// keptZeros is about how many leading zeros Scan keeps. An error's offset does not count any later
// ones.
const keptZeros = 1 << 10

// appendBounded appends c to the token, but leaves out what could go on for ever and never reach
// the size limit: a long run of leading zeros, and all that follows a doubled underscore, which is
// already a fault.
func appendBounded(token []byte, c byte, inLeadingZeros bool) []byte {
	n := len(token)
	switch {
	case n >= 2 && token[n-1] == '_' && token[n-2] == '_':
		return token
	case inLeadingZeros && c == '0' && token[n-1] == '_':
		return token[:n-1]
	case inLeadingZeros && c == '0':
		return token
	}
	return append(preempt.Grow(token, 1), c)
}
