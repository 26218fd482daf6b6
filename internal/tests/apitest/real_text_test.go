package apitest

import (
	"bytes"
	"encoding/gob"
	"encoding/json"
	"encoding/xml"
	"fmt"
	"math"
	"math/big"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	. "github.com/karat/karat"
	"github.com/karat/karat/internal/tests/exact"
	"github.com/karat/karat/internal/tests/limbtest"
	"github.com/karat/karat/internal/tests/rig"
)

func TestFloatFormatIsBigs(t *testing.T) {
	var values []floatTwin
	for _, s := range []string{"0", "-0", "Inf", "-Inf", "2.5", "-1234.5678", "9.9999e-7", "1e21"} {
		x, _ := new(big.Float).SetString(s)
		values = append(values, floatTwinOf(x))
	}
	values = append(values, floatTwinOf(new(big.Float).SetPrec(2000).SetRat(big.NewRat(-1, 3))))
	source := limbtest.NewSource(65)
	for _, flags := range shortTexts("+- #0", 2) {
		for _, size := range []string{"", "9", ".", ".0", ".7", "22.7", "3.30"} {
			for _, verb := range "beEfFgGxXvsd" {
				format := "%" + flags + size + string(verb)
				for range limbtest.Rounds(6) {
					x := oneOf(source, values...)
					require.Equal(t, fmt.Sprintf(format, x.theirs), fmt.Sprintf(format, x.ours), format)
				}
			}
		}
	}
}

func TestFloatTextAgainstBig(t *testing.T) {
	rig.EachTuning(t, func(t *testing.T) {
		source := limbtest.NewSource(uint64(len(t.Name())))
		for round := range rig.Rounds(180) {
			longest := floatLimbs[round%len(floatLimbs)]
			x := hardFloat(source, longest)
			if round%2 == 0 || !isModest(exponentOf(x)) { // a short decimal, or its neighbour
				decimal := fmt.Sprint(oneOf(source, 1, 5, 95, 999, source.IntN(1e6)), "e", source.IntN(2*40*longest)-40*longest)
				near, _, err := big.ParseFloat(decimal, 10, hardPrec(source, longest), oneOf(source, roundingModes...))
				require.NoError(t, err)
				x = floatTwinOf(near)
			}
			for _, digits := range []int{-1, source.IntN(8), source.IntN(30 * longest)} {
				agree(t, "Text", x, oneOf(source, []byte("eEfgGx")...), digits)
			}
		}
	})
}

// The last decimal digit of m/2^k is a 5, so dropping it is a tie.
func TestDecimalTies(t *testing.T) {
	source := limbtest.NewSource(66)
	for round := range limbtest.Rounds(180) {
		longest := floatLimbs[round%len(floatLimbs)]
		m, k := positiveInt(source, longest), 1+source.IntN(40*longest)
		m.SetBit(m, 0, 1).Lsh(m, 200)
		x := scaled(m.Add(m, big.NewInt(source.Int64N(3)-1)), -k-200)
		agree(t, "Text", x, 'f', k-1)
		agree(t, "FloatString", fraction(m, limbtest.PowerOfTwo(uint(k+200))), k-1)

		whole := new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(k)), nil)
		whole.Mul(whole, big.NewInt(105+10*source.Int64N(90))).Add(whole, big.NewInt(source.Int64N(3)-1))
		agree(t, "Text", scaled(whole, 0), 'e', 1)
	}
}

// Coarse precisions have wide intervals, whose ends are often short decimals.
func TestShortestTextAtLowPrecisions(t *testing.T) {
	source := limbtest.NewSource(67)
	for range limbtest.Rounds(10000) {
		x := new(big.Float).SetPrec(uint(oneOf(source, 1+source.IntN(12), 24, 53))).SetUint64(source.Hard(1)[0])
		x.SetMantExp(x, oneOf(source, source.IntN(120)-90, source.IntN(40), source.IntN(6000)-3000))
		agree(t, "Text", floatTwinOf(x), 'g', -1)
	}
}

// Every power of two has a nearer neighbour below than above.
func TestShortestTextIsStrconvs(t *testing.T) {
	source := limbtest.NewSource(77)
	check := func(f float64, size int) {
		x := NewFloat(f).SetPrec(map[int]uint{32: 24, 64: 53}[size])
		for _, format := range []byte("efg") {
			require.Equal(t, strconv.FormatFloat(f, format, -1, size), x.Text(format, -1), "%x", f)
		}
	}
	for round := range limbtest.Rounds(2046) {
		biased := uint64(1 + round*11%2046)
		decimal, _ := strconv.ParseFloat(fmt.Sprint(1+source.IntN(999), "e", source.IntN(600)-300), 64)
		for _, pattern := range []uint64{biased << 52, biased<<52 | source.Hard(1)[0]>>12, math.Float64bits(decimal), math.Float64bits(float64(source.Uint64() >> 8))} {
			for near := max(pattern-1, 1<<52); near <= min(pattern+1, 2047<<52-1); near++ {
				check(math.Float64frombits(near), 64)
			}
		}
		check(float64(math.Float32frombits(uint32(2+round%253)<<23|uint32(source.Hard(1)[0]>>41|1))), 32)
	}
}

// Texts at and beside each tie, and each number, of a precision. Their exponents reach past the
// point from which karat works with the top of a power of five.
func TestParsingNearTies(t *testing.T) {
	source := limbtest.NewSource(78)
	for range limbtest.Rounds(1500) {
		prec := hardPrec(source, 2)
		m := limbtest.Big(source.Hard(3))
		m.Rsh(m, uint(max(m.BitLen()-int(prec)-source.IntN(2), 0)))
		all, exponent, _ := strings.Cut(scaled(m, source.IntN(2400)-1200).theirs.Text('e', 1300), "e")
		all = strings.TrimRight(all, "0")
		digits := oneOf(source, all, all+strings.Repeat("0", source.IntN(300))+"1", all[:2+source.IntN(len(all)-1)], all[:len(all)-1])
		agree(t, "SetString", receiver(source, prec, oneOf(source, roundingModes...)), oneOf(source, "", "-")+digits+"e"+exponent)
	}
}

func TestNilRatsAndFloats(t *testing.T) {
	agree(t, "GobEncode", ratTwin{})
	agree(t, "GobEncode", floatTwin{})
	agree(t, "MarshalText", floatTwin{})
	assert.Equal(t, fmt.Sprint((*big.Rat)(nil), (*big.Float)(nil)), fmt.Sprint((*Rat)(nil), (*Float)(nil)))
}

type realRecord[R Rat | big.Rat, F Float | big.Float] struct {
	XMLName xml.Name `xml:"record" json:"-"`
	Ratio   *R       `xml:"ratio,attr"`
	Missing *F
	Rats    []*R
	Floats  []*F
}

type codec struct {
	encode func(any) ([]byte, error)
	decode func([]byte, any) error
}

var codecs = map[string]codec{
	"JSON": {json.Marshal, json.Unmarshal},
	"XML":  {xml.Marshal, xml.Unmarshal},
	"gob": {func(from any) ([]byte, error) {
		var stream bytes.Buffer
		err := gob.NewEncoder(&stream).Encode(from)
		return stream.Bytes(), err
	}, func(data []byte, to any) error { return gob.NewDecoder(bytes.NewReader(data)).Decode(to) }},
}

func bigPrintsRightly(x *big.Float) bool {
	return x.Text('g', -1) == exact.Float{Float: x}.Text('g', -1)
}

func TestEachLibraryReadsTheOthersRatsAndFloats(t *testing.T) {
	source := limbtest.NewSource(68)
	ours, theirs := realRecord[Rat, Float]{Ratio: NewRat(-5, 3)}, realRecord[big.Rat, big.Float]{Ratio: big.NewRat(-5, 3)}
	for range 40 {
		if r, f := hardRats(t, source, 3)[0], hardFloat(source, 3); isModest(exponentOf(f)) && bigPrintsRightly(f.theirs) {
			ours.Rats, theirs.Rats = append(ours.Rats, r.ours), append(theirs.Rats, r.theirs)
			ours.Floats, theirs.Floats = append(ours.Floats, f.ours), append(theirs.Floats, f.theirs)
		}
	}
	for name, c := range codecs {
		fromOurs, err := c.encode(ours)
		require.NoError(t, err)
		fromTheirs, err := c.encode(theirs)
		require.NoError(t, err)
		if name != "gob" { // whose stream names the types
			require.Equal(t, string(fromTheirs), string(fromOurs))
		}
		var got realRecord[Rat, Float]
		var want realRecord[big.Rat, big.Float]
		require.NoError(t, c.decode(fromTheirs, &got))
		require.NoError(t, c.decode(fromOurs, &want))
		require.Equal(t, want.Ratio.String(), got.Ratio.String())
		require.Nil(t, got.Missing)
		for i := range ours.Rats {
			agree(t, "Sign", ratTwin{got.Rats[i], want.Rats[i]})
			agree(t, "Sign", floatTwin{got.Floats[i], want.Floats[i]})
		}
	}
}

func TestLongNumeralsAgainstBig(t *testing.T) {
	rig.EachTuning(t, func(t *testing.T) {
		source := limbtest.NewSource(uint64(len(t.Name())))
		for round := range rig.Rounds(90) {
			longest := floatLimbs[round%len(floatLimbs)]
			base := oneOf(source, 10, 10, 10, 2, 8, 16)
			digits := positiveInt(source, longest).Text(base) + strings.Repeat("0", source.IntN(2)*source.IntN(70))
			point, marker := source.IntN(len(digits)+1), oneOf(source, "e", "e", "p")
			s := fmt.Sprint(oneOf(source, "", "-"), map[int]string{2: "0b", 8: "0o", 16: "0x"}[base],
				digits[:point], ".", digits[point:], marker, source.IntN(80*longest)-40*longest)
			if base == 16 {
				s = strings.ReplaceAll(s, "e-", "p-")
			}
			agree(t, "SetString", newRatTwin(), s)
			agree(t, "SetString", receiver(source, oneOf(source, 0, hardPrec(source, longest)), oneOf(source, roundingModes...)), s)
		}
	})
}
