package karat

import (
	"cmp"
	"errors"
	"fmt"

	"github.com/karat/karat/internal/core/numeral"
	"github.com/karat/karat/internal/core/preempt"
)

// Text returns x in a base from 2 to 62, with no prefix. The digits are 0 to 9,
// a to z, and then A to Z. A nil x gives "<nil>", and another base panics. So does,
// with [ErrTooLarge], a text of more bytes than an int can count.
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
		return append(preempt.Grow(buf, len("<nil>")), "<nil>"...)
	}
	return appendText(buf, x.negative, x.abs.limbs, base)
}

// Format implements fmt.Formatter. The verbs are b, o, O, d, x, X, s and v, with
// width, precision and the flags '+', '-', ' ', '#' and '0'. A width or
// precision above 2^28 panics with [ErrTooLarge].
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
	if z.parse(s, base).Failed() {
		return nil, false
	}
	return z, true
}

// ParseInt returns the number in s, which it reads as [Int.SetString] does. Its
// error names the first wrong character and its offset in bytes, or wraps
// [ErrTooLarge]. An invalid base is an error too.
func ParseInt(s string, base int) (*Int, error) {
	if err := checkBase(cmp.Or(base, 10)); err != nil {
		return nil, err
	}
	z := new(Int)
	if err := parseError(z.parse(s, base), s); err != nil {
		return nil, err
	}
	return z, nil
}

func checkBase(base int) error {
	if base < 2 || base > MaxBase {
		return fmt.Errorf("karat: invalid number base %d", base)
	}
	return nil
}

func (z *Int) parse(s string, base int) numeral.Fault {
	n, fault := numeral.Read(s, base, nil)
	if !fault.Failed() {
		fault = z.abs.setNumeral(n)
	}
	if !fault.Failed() {
		z.withSign(n.Negative).emptyIf(parsingMakesRoom(n.Radix.Base))
	}
	return fault
}

// Scan implements fmt.Scanner. The verbs b, o, d, x and X name a base, and s and v
// take it from a prefix, as [Int.SetString] does with base 0. It stops before the
// first ASCII character that cannot continue the number; any other character is
// an error. After an error z is unchanged.
func (z *Int) Scan(s fmt.ScanState, verb rune) error {
	s.SkipSpace()
	base, _ := numeral.BaseOfVerb(verb)
	switch verb {
	case 's', 'v':
		base = 0
	case 'b', 'o', 'd', 'x', 'X':
	default:
		return errors.New("karat: Int.Scan: invalid verb")
	}
	var small [96]byte
	token, err := numeral.Scan(small[:0], s, base, surelyTooLarge)
	switch {
	case errors.Is(err, numeral.ErrTooLong):
		return tooLarge("a scanned number")
	case err != nil:
		return err
	}
	digits := frozenString(token)
	return parseError(z.parse(digits, base), digits)
}

// The encodings are math/big's, so each library reads what the other wrote.

// gobVersion is in the first byte of the gob encoding, above the sign bit. The
// magnitude follows, big-endian.
const gobVersion = 1

// GobEncode implements gob.GobEncoder.
func (x *Int) GobEncode() ([]byte, error) {
	if x == nil {
		return nil, nil
	}
	buf := make([]byte, 1+x.abs.byteLen())
	buf[0] = gobVersion<<1 | byte(x.signMask()&1)
	writeBigEndian(buf[1:], x.abs.limbs)
	return buf, nil
}

// GobDecode implements gob.GobDecoder. No bytes, which a nil Int gives, mean 0.
func (z *Int) GobDecode(buf []byte) error {
	switch {
	case len(buf) == 0:
		z.SetUint64(0)
	case buf[0]>>1 != gobVersion:
		return fmt.Errorf("karat: Int.GobDecode: encoding version %d not supported", buf[0]>>1)
	case !z.abs.setBytes(buf[1:]):
		return tooLarge("Int.GobDecode")
	default:
		z.withSign(buf[0]&1 != 0).emptyIf(len(buf) > 1)
	}
	return nil
}

// AppendText appends x in decimal. It implements encoding.TextAppender.
func (x *Int) AppendText(b []byte) ([]byte, error) { return x.Append(b, 10), nil }

// MarshalText returns x in decimal. It implements encoding.TextMarshaler.
func (x *Int) MarshalText() ([]byte, error) { return x.Append(nil, 10), nil }

// UnmarshalText is [Int.SetString] with base 0. It implements
// encoding.TextUnmarshaler.
func (z *Int) UnmarshalText(text []byte) error {
	s := frozenString(text) // an error quotes a copy
	return parseError(z.parse(s, 0), s)
}

// MarshalJSON returns x as a JSON number, or null for a nil x. It implements
// json.Marshaler.
func (x *Int) MarshalJSON() ([]byte, error) {
	if x == nil {
		return []byte("null"), nil
	}
	return x.MarshalText()
}

// UnmarshalJSON implements json.Unmarshaler. A null leaves z unchanged.
func (z *Int) UnmarshalJSON(text []byte) error {
	if string(text) == "null" {
		return nil
	}
	return z.UnmarshalText(text)
}
