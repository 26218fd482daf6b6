package karat

import "fmt"

// Text returns x in a base from 2 to 62, with no prefix. The digits are 0 to 9,
// a to z, and then A to Z. A nil x gives "<nil>", and another base panics.
func (x *Int) Text(base int) string {
	if x == nil {
		return "<nil>"
	}
	return text(x.negative, x.abs.limbs, base)
}

// String returns x in decimal.
func (x *Int) String() string { return x.Text(10) }

// Append appends [Int.Text] to buf, and returns the longer slice.
func (x *Int) Append(buf []byte, base int) []byte {
	if x == nil {
		return append(buf, "<nil>"...)
	}
	return appendText(buf, x.negative, x.abs.limbs, base)
}

// Format implements fmt.Formatter. The verbs are b, o, O, d, x, X, s and v, with
// width, precision and the flags '+', '-', ' ', '#' and '0'.
func (x *Int) Format(s fmt.State, verb rune) {
	// The name is math/big's, so that a program's output stays the same.
	if x == nil {
		format(s, verb, "big.Int", false, nil)
	} else {
		format(s, verb, "big.Int", x.negative, &x.abs)
	}
}

// SetString sets z to the number in s, which may have a sign, and returns z and
// true. If s is not wholly a number, or is too large, it returns nil and false and
// leaves z unchanged. [ParseInt] says why.
//
// The base is 0, or 2 to 62; another panics. Up to base 36 the case of a letter
// does not matter. Above it, A to Z follow z. With base 0 a prefix chooses: 0b
// for 2, 0 or 0o for 8, 0x for 16, and none for 10. An underscore may then stand
// between two digits or after the prefix.
func (z *Int) SetString(s string, base int) (*Int, bool) {
	if z.parse(s, base).failed() {
		return nil, false
	}
	return z, true
}

// ParseInt returns the number in s, which it reads as [Int.SetString] does. Its
// error names the first wrong character and its offset in bytes, or wraps
// [ErrTooLarge]. An invalid base is an error too.
func ParseInt(s string, base int) (*Int, error) {
	if base != 0 && (base < 2 || base > MaxBase) {
		return nil, fmt.Errorf("karat: invalid number base %d", base)
	}
	z := new(Int)
	if err := z.parse(s, base).asError(s); err != nil {
		return nil, err
	}
	return z, nil
}

func (z *Int) parse(s string, base int) textFault {
	n, fault := readNumeral(s, base)
	if !fault.failed() {
		fault = z.abs.setNumeral(n)
	}
	if !fault.failed() {
		z.withSign(n.negative)
	}
	return fault
}
