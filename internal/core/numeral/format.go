package numeral

import (
	"fmt"
	"math"

	"github.com/karat/karat/internal/core/preempt"
)

// BaseOfVerb returns the base that a verb of fmt names, or 0, and its prefix.
func BaseOfVerb(verb rune) (base int, prefix string) {
	switch verb {
	case 'b':
		return 2, "0b"
	case 'o':
		return 8, "0"
	case 'O':
		return 8, "0o"
	case 'd', 's', 'v':
		return 10, ""
	case 'x':
		return 16, "0x"
	case 'X':
		return 16, "0X"
	}
	return 0, ""
}

func signFor(s fmt.State, negative bool) string {
	switch {
	case negative:
		return "-"
	case s.Flag('+'):
		return "+"
	case s.Flag(' '):
		return " "
	}
	return ""
}

// maxPadding is the greatest width or precision, in bytes. Package fmt passes on none above
// about 10^7, but another fmt.State can.
const maxPadding = 1 << 28

// HasModestPadding reports whether the width and the precision of s are at most maxPadding.
func HasModestPadding(s fmt.State) bool {
	width, wide := s.Width()
	precision, precise := s.Precision()
	return (!wide || width <= maxPadding) && (!precise || precision <= maxPadding)
}

// Format lays out spaces, sign, prefix, zeros, digits and spaces, for a verb that has
// a base and a magnitude of length bits. It fails if the width or the precision is above
// maxPadding, or if the length of the text would overflow an int.
func Format(s fmt.State, verb rune, negative bool, length uint64, appendDigits func(buf []byte, base int) []byte) (out []byte, ok bool) {
	base, prefix := BaseOfVerb(verb)
	if verb != 'O' && !s.Flag('#') {
		prefix = ""
	}
	sign := signFor(s, negative)
	precision, precise := s.Precision()
	if precise && precision == 0 && length == 0 {
		return nil, true
	}
	if !precise {
		precision = 0
	}
	width, wide := s.Width()
	if !wide {
		width = 0
	}
	head, digits := len(sign)+len(prefix), RadixOf(base).MaxDigits(length)
	if !HasModestPadding(s) || digits > math.MaxInt-head {
		return nil, false
	}
	out = make([]byte, 0, max(width, head+max(precision, digits)))
	out = appendDigits(append(append(out, sign...), prefix...), base)
	if verb == 'X' {
		for i := head; i < len(out); i++ {
			if out[i] >= 'a' {
				out[i] -= 'a' - 'A'
			}
		}
	}
	out = padTo(out, head+precision, head, '0')
	switch {
	case s.Flag('-'):
		return padTo(out, width, len(out), ' '), true
	case s.Flag('0') && !precise:
		return padTo(out, width, head, '0'), true
	}
	return padTo(out, width, 0, ' '), true
}

// padTo inserts fill at an offset until out, which has the room, is length long.
func padTo(out []byte, length, at int, fill byte) []byte {
	if length <= len(out) {
		return out
	}
	missing := length - len(out)
	out = out[:length]
	preempt.Copy(out[at+missing:], out[at:])
	for i := range missing {
		out[at+i] = fill
	}
	return out
}
