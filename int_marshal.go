package karat

import "fmt"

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
		z.withSign(buf[0]&1 != 0)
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
	return z.parse(s, 0).asError(s)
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
