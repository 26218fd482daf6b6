package karat

import (
	"errors"
	"fmt"
	"io"
	"strings"
	"unicode/utf8"
)

// Scan implements fmt.Scanner. The verbs b, o, d, x and X name a base, and s and v
// take it from a prefix, as [Int.SetString] does with base 0. It stops before the
// first ASCII character that cannot continue the number; any other character is
// an error. After an error z is unchanged.
func (z *Int) Scan(s fmt.ScanState, verb rune) error {
	s.SkipSpace()
	base, _ := baseOfVerb(verb)
	switch verb {
	case 's', 'v':
		base = 0
	case 'b', 'o', 'd', 'x', 'X':
	default:
		return errors.New("karat: Int.Scan: invalid verb")
	}
	var small [96]byte
	token, err := scanNumeral(small[:0], s, base)
	if err != nil {
		return err
	}
	numeral := frozenString(token)
	return z.parse(numeral, base).asError(numeral)
}

// scanNumeral appends the characters that belong to a number.
func scanNumeral(token []byte, s fmt.ScanState, base int) ([]byte, error) {
	// take consumes the next character if it is one of some.
	var failure error
	take := func(some string) bool {
		c, ok := nextASCII(s, &failure)
		if ok && strings.IndexByte(some, c) < 0 {
			ok, failure = false, s.UnreadRune()
		}
		if ok {
			token = append(token, c)
		}
		return ok
	}
	if take("+-"); failure != nil && len(token) == 0 {
		return nil, failure
	}
	underscores := base == 0
	if base == 0 {
		base = 10
		if take("0") {
			if base = 8; take("bBoOxX") {
				base = prefixBase(token[len(token)-1])
			}
		}
	}
	r, significant := radixOf(base), 0.0
	for values := r.values(); ; {
		c, ok := nextASCII(s, &failure)
		if !ok {
			break
		}
		isDigit := uint64(values[c]) < r.base
		if !isDigit && (c != '_' || !underscores) {
			failure = s.UnreadRune()
			break
		}
		if isDigit && (significant > 0 || c != '0') {
			if surelyTooLarge(significant * r.digitBits) {
				return nil, tooLarge("a scanned number")
			}
			significant++
		}
		token = append(token, c)
	}
	if errors.Is(failure, io.EOF) {
		failure = nil
	}
	return token, failure
}

// nextASCII reads a character, unless there has been a failure or is one now.
func nextASCII(s fmt.ScanState, failure *error) (c byte, ok bool) {
	if *failure != nil {
		return 0, false
	}
	char, size, err := s.ReadRune()
	switch {
	case err != nil:
		*failure = err
	case size > 1:
		*failure = fmt.Errorf("karat: Int.Scan: %#U is not part of a number", char)
	case char >= utf8.RuneSelf: // a stray byte, which ends the number
		return utf8.RuneSelf, true
	}
	return byte(char), *failure == nil
}
