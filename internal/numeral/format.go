package numeral

import (
	"fmt"

	"github.com/karat/karat/internal/pieces"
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

// Format lays out spaces, sign, prefix, zeros, digits and spaces, for a verb that has
// a base and a magnitude of so many bits.
func Format(s fmt.State, verb rune, negative bool, length uint64, appendDigits func(buf []byte, base int) []byte) []byte {
	base, prefix := BaseOfVerb(verb)
	if verb != 'O' && !s.Flag('#') {
		prefix = ""
	}
	sign := signFor(s, negative)
	precision, precise := s.Precision()
	if precise && precision == 0 && length == 0 {
		return nil
	}
	width, wide := s.Width()
	if !wide {
		width = 0
	}
	head := len(sign) + len(prefix)
	out := make([]byte, 0, max(width, head+max(precision, 1+RadixOf(base).MaxDigits(length))))
	out = appendDigits(append(append(out, sign...), prefix...), base)
	if verb == 'X' {
		for i := head; i < len(out); i++ {
			if out[i] >= 'a' {
				out[i] -= 'a' - 'A'
			}
		}
	}
	if precise {
		out = padTo(out, head+precision, head, '0')
	}
	switch {
	case s.Flag('-'):
		return padTo(out, width, len(out), ' ')
	case s.Flag('0') && !precise:
		return padTo(out, width, head, '0')
	}
	return padTo(out, width, 0, ' ')
}

// padTo inserts fill at an offset until out, which has the room, is length long.
func padTo(out []byte, length, at int, fill byte) []byte {
	missing := length - len(out)
	if missing <= 0 {
		return out
	}
	out = out[:length]
	pieces.Copy(out[at+missing:], out[at:])
	for i := range missing {
		out[at+i] = fill
	}
	return out
}
