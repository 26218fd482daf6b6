package karat

import (
	"fmt"
)

// Format implements fmt.Formatter, as big.Int does. The verbs are b, o, O, d, x,
// X, s and v, with width, precision and the flags '+', '-', ' ', '#' and '0'.
func (x *Nat) Format(s fmt.State, verb rune) { format(s, verb, "karat.Nat", false, x) }

// format writes a sign and a magnitude, which may be nil. typeName appears in
// the complaint about an unknown verb.
func format(s fmt.State, verb rune, typeName string, negative bool, x *Nat) {
	// fmt.State keeps its output in memory, so there is no error to report.
	base, prefix := baseOfVerb(verb)
	switch {
	case base == 0 && x == nil:
		_, _ = fmt.Fprintf(s, "%%!%c(%s=<nil>)", verb, typeName)
	case base == 0:
		_, _ = fmt.Fprintf(s, "%%!%c(%s=%s)", verb, typeName, text(negative, x.limbs, 10))
	case x == nil:
		_, _ = s.Write([]byte("<nil>"))
	default:
		if verb != 'O' && !s.Flag('#') {
			prefix = ""
		}
		_, _ = s.Write(formatted(s, verb, signFor(s, negative), prefix, x.limbs, base))
	}
}

func baseOfVerb(verb rune) (base int, prefix string) {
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

// formatted lays out spaces, sign, prefix, zeros, digits and spaces.
func formatted(s fmt.State, verb rune, sign, prefix string, x []uint64, base int) []byte {
	precision, precise := s.Precision()
	if precise && precision == 0 && len(x) == 0 {
		return nil
	}
	width, wide := s.Width()
	if !wide {
		width = 0
	}
	head := len(sign) + len(prefix)
	out := make([]byte, 0, max(width, head+max(precision, 1+radixOf(base).maxDigits(bitLen(x)))))
	out = appendText(append(append(out, sign...), prefix...), false, x, base)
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
	copy(out[at+missing:], out[at:])
	for i := range missing {
		out[at+i] = fill
	}
	return out
}
