package karat

import (
	"cmp"
	"errors"
	"fmt"

	"github.com/karat/karat/internal/core/numeral"
	"github.com/karat/karat/internal/core/preempt"
)

// Text returns x in the given base, with a minus sign if it is negative, and with no prefix. The
// digits are 0 to 9, then a to z, then A to Z. A nil x gives "<nil>". Text panics if the base is
// not from 2 to 62, and with [ErrTooLarge] if the length of the text would overflow an int.
func (x *Int) Text(base int) string {
	if x == nil {
		return "<nil>"
	}
	return text(x.negative, x.abs.limbs, base)
}

// String returns x in decimal, or "<nil>" for a nil x.
func (x *Int) String() string { return x.Text(10) }

// Append formats x as [Int.Text] does, appends the text to buf, and returns the result.
func (x *Int) Append(buf []byte, base int) []byte {
	if x == nil {
		return append(preempt.Grow(buf, len("<nil>")), "<nil>"...)
	}
	return appendText(buf, x.negative, x.abs.limbs, base)
}

// Format implements [fmt.Formatter], for the verbs %b, %o, %O, %d, %x, %X, %s and %v. It supports
// width, precision and the flags '+', '-', ' ', '#' and '0'. It panics with [ErrTooLarge] if the
// width or precision is above 2^28.
func (x *Int) Format(s fmt.State, verb rune) {
	// The name is math/big's, so that a program's output stays the same.
	if x == nil {
		format(s, verb, "big.Int", false, nil)
	} else {
		format(s, verb, "big.Int", x.negative, &x.abs)
	}
}

// SetString sets z to the integer in s, which may have a sign, and returns z and true. If s is not
// exactly one integer, or that is longer than [MaxBits], it returns nil and false and leaves z
// unchanged. [ParseInt] gives the reason as an error.
//
// The base must be 0, or from 2 to 62, or SetString panics. Up to base 36, a letter has the same
// value in either case. Above that, a to z are 10 to 35, and A to Z are 36 to 61.
//
// With base 0 the prefix gives the base: 0b for 2, 0 or 0o for 8, 0x for 16, and none for 10. Only
// then may a single underscore stand between two digits, or after the prefix.
func (z *Int) SetString(s string, base int) (*Int, bool) {
	if z.parse(s, base).Failed() {
		return nil, false
	}
	return z, true
}

// ParseInt returns the integer in s, which has the syntax of [Int.SetString]. For a syntax error,
// the error names the first wrong character and its offset in bytes. For a number longer than
// [MaxBits], it wraps [ErrTooLarge]. An invalid base gives an error too, not a panic.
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

// Scan implements [fmt.Scanner]. The verbs %b, %o, %d, %x and %X give the base, and %s and %v take
// it from a prefix, as [Int.SetString] does with base 0. Scan stops before the first ASCII
// character that cannot continue the number. It returns an error for any other verb, and if it
// meets a character outside ASCII. After an error z is unchanged.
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

// GobEncode implements [encoding/gob.GobEncoder], in math/big's format. A nil x gives no bytes.
func (x *Int) GobEncode() ([]byte, error) {
	if x == nil {
		return nil, nil
	}
	buf := make([]byte, 1+x.abs.byteLen())
	buf[0] = gobVersion<<1 | byte(x.signMask()&1)
	writeBigEndian(buf[1:], x.abs.limbs)
	return buf, nil
}

// GobDecode implements [encoding/gob.GobDecoder], for math/big's format. An empty buf, which is how
// a nil Int is encoded, gives 0. After an error z is unchanged.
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

// AppendText implements [encoding.TextAppender]. It appends x in decimal, or "<nil>" for a nil x.
// The error is always nil.
func (x *Int) AppendText(b []byte) ([]byte, error) { return x.Append(b, 10), nil }

// MarshalText implements [encoding.TextMarshaler]. It returns x in decimal, or "<nil>" for a nil x.
// The error is always nil.
func (x *Int) MarshalText() ([]byte, error) { return x.Append(nil, 10), nil }

// UnmarshalText implements [encoding.TextUnmarshaler]. It reads text as [Int.SetString] does with
// base 0. After an error z is unchanged.
func (z *Int) UnmarshalText(text []byte) error {
	s := frozenString(text) // an error quotes a copy
	return parseError(z.parse(s, 0), s)
}

// MarshalJSON implements [encoding/json.Marshaler]. It returns x as a JSON number, or null for a
// nil x.
func (x *Int) MarshalJSON() ([]byte, error) {
	if x == nil {
		return []byte("null"), nil
	}
	return x.MarshalText()
}

// UnmarshalJSON implements [encoding/json.Unmarshaler]. It reads an unquoted integer, as
// [Int.UnmarshalText] does. A JSON null leaves z unchanged.
func (z *Int) UnmarshalJSON(text []byte) error {
	if string(text) == "null" {
		return nil
	}
	return z.UnmarshalText(text)
}
