package apitest

import (
	"bytes"
	"encoding/gob"
	"encoding/json"
	"encoding/xml"
	"fmt"
	"math/big"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	. "github.com/karat/karat"
	"github.com/karat/karat/internal/tests/limbtest"
)

func TestIntFormatIsBigs(t *testing.T) {
	values := []*big.Int{nil, new(big.Int), big.NewInt(8), big.NewInt(-1234), new(big.Int).Neg(limbtest.PowerOfTwo(70))}
	for set := range 32 {
		flags := ""
		for i, flag := range "+- #0" {
			if set>>i%2 == 1 {
				flags += string(flag)
			}
		}
		for _, size := range []string{"", "9", ".", ".0", ".7", "12.7", "3.30"} {
			for _, verb := range "boOdxXsvqc" {
				format := "%" + flags + size + string(verb)
				for _, x := range values {
					var ours *Int
					if x != nil {
						ours = intOf(x)
					}
					require.Equal(t, fmt.Sprintf(format, x), fmt.Sprintf(format, ours), format)
				}
			}
		}
	}
}

func TestNilReceivers(t *testing.T) {
	for _, name := range []string{"String", "MarshalText", "MarshalJSON", "GobEncode"} {
		want, _ := invoke(name, nilReceiver(theirType))
		got, _ := invoke(name, nilReceiver(ourType))
		assert.Equal(t, want, got, name)
	}
	var none *Int
	assert.Equal(t, "x<nil><nil>", string(none.Append([]byte("x"), 16))+none.Text(2))
	assert.Zero(t, none.Cmp(nil))
}

// manyZeros is as many as Scan keeps.
var manyZeros = strings.Repeat("0", 1<<10)

var numeralSeeds = []string{
	"", "0", "-0", "+", "-", "+-1", "0x", "0X_f", "0b102", "0o17", "017", "08", "0_7", "0__7", "_1", "1_", "1_000",
	"-0b", "12a", "Zz", " 12", "12 13", "1\n", "1é", "é", "1\xff", "0x1p3", "1e5", "00", "-00_1", "18446744073709551616",
	"-0x" + manyZeros + "_00_0_f", manyZeros + "0_0_", manyZeros + "_0__0_1", manyZeros + "x1",
}

func FuzzSetString(f *testing.F) {
	for _, s := range numeralSeeds {
		for _, base := range []uint8{0, 2, 10, 16, 36, 62} {
			f.Add(s, base)
		}
	}
	f.Fuzz(func(t *testing.T, s string, b uint8) {
		base := int(b % 63)
		if base == 1 {
			base = 0
		}
		want, ok := new(big.Int).SetString(s, base)
		if !ok {
			want = big.NewInt(-77)
		}
		z := NewInt(-77)
		got, gotOK := z.SetString(s, base)
		_, err := ParseInt(s, base)
		require.Equal(t, []bool{ok, ok, ok}, []bool{gotOK, got == z, err == nil})
		requireInt(t, want, z, "SetString")
		if err != nil {
			require.Less(t, len(err.Error()), 250)
		}
	})
}

func FuzzScan(f *testing.F) {
	for _, s := range numeralSeeds {
		for verb := range uint8(8) {
			f.Add(s, verb)
		}
	}
	f.Fuzz(func(t *testing.T, s string, verb uint8) {
		format := "%" + string("vbodxXsO"[verb%8])
		want, theirs, got, ours := new(big.Int), strings.NewReader(s), NewInt(-77), strings.NewReader(s)
		_, wantErr := fmt.Fscanf(theirs, format, want)
		_, gotErr := fmt.Fscanf(ours, format, got)
		require.Equal(t, wantErr == nil, gotErr == nil, "%v and %v", wantErr, gotErr)
		require.Equal(t, theirs.Len(), ours.Len(), "the bytes left")
		if wantErr != nil {
			want.SetInt64(-77)
			if strings.Contains(wantErr.Error(), "EOF") { // loops end on these
				require.Equal(t, wantErr, gotErr)
			}
		}
		requireInt(t, want, got, "Scan")
	})
}

func TestAppendUsesABufferThatJustFits(t *testing.T) {
	source := limbtest.NewSource(27)
	for range 500 {
		x, base := source.Int(4), 2+source.IntN(61)
		buf := make([]byte, len(x.Text(base)))
		intOf(x).Append(buf[:0], base)
		require.Equal(t, x.Text(base), string(buf))
	}
}

func FuzzGobDecode(f *testing.F) {
	for _, seed := range []string{"", "\x02", "\x03", "\x03\x00\x01", "\x04\x01", "\x00", "\x02123456789"} {
		f.Add([]byte(seed))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		want, got := big.NewInt(-77), NewInt(-77)
		require.Equal(t, want.GobDecode(data) == nil, got.GobDecode(data) == nil)
		requireInt(t, want, got, "GobDecode") // Sign, unlike Cmp, sees no −0
	})
}

func TestParseIntNamesTheFault(t *testing.T) {
	for s, want := range map[string]string{
		"12x4": `karat: cannot parse "12x4": "x" at offset 2 is not a digit in base 10`,
		"-1٣":  `karat: cannot parse "-1٣": "٣" at offset 2 is not a digit in base 10`,
		"0x":   `karat: cannot parse "0x": a digit is missing at offset 2`,
		strings.Repeat("1", 1000) + "__" + strings.Repeat("2", 1000): `karat: cannot parse …"111111111111111__222222222222222"…: ` +
			`"_" at offset 1001 is not between digits`,
	} {
		_, err := ParseInt(s, 0)
		assert.EqualError(t, err, want)
	}
	_, err := ParseInt("1", 63)
	assert.EqualError(t, err, "karat: invalid number base 63")
	_, ok := new(Int).SetString("", 63)
	assert.False(t, ok)
}

type record[Number Int | big.Int] struct {
	XMLName   xml.Name `xml:"record" json:"-"`
	Attribute *Number  `xml:"a,attr"`
	Missing   *Number
	List      []*Number
}

// transfer encodes a record in each format, and decodes it with the other library.
func transfer[From, To Int | big.Int](t *testing.T, from record[From]) (encodings []string) {
	var stream bytes.Buffer
	var decoded [3]record[To]
	require.NoError(t, gob.NewEncoder(&stream).Encode(from))
	require.NoError(t, gob.NewDecoder(&stream).Decode(&decoded[0]))
	asJSON, err := json.Marshal(from)
	require.NoError(t, err)
	require.NoError(t, json.Unmarshal(asJSON, &decoded[1]))
	asXML, err := xml.Marshal(from)
	require.NoError(t, err)
	require.NoError(t, xml.Unmarshal(asXML, &decoded[2]))
	for _, to := range decoded {
		assert.Equal(t, fmt.Sprint(from.Attribute, from.Missing, from.List), fmt.Sprint(to.Attribute, to.Missing, to.List))
	}
	return []string{string(asJSON), string(asXML)}
}

func TestEachLibraryReadsTheOther(t *testing.T) {
	source := limbtest.NewSource(26)
	ours, theirs := record[Int]{Attribute: NewInt(-5)}, record[big.Int]{Attribute: big.NewInt(-5)}
	for range 40 {
		x := source.Int(5)
		ours.List, theirs.List = append(ours.List, intOf(x)), append(theirs.List, x)
	}
	assert.Equal(t, transfer[big.Int, Int](t, theirs), transfer[Int, big.Int](t, ours))

	z := NewInt(4)
	require.NoError(t, z.UnmarshalJSON([]byte("null")))
	require.Error(t, z.UnmarshalJSON([]byte(`"5"`)))
	assert.Equal(t, "4", z.String())
}
