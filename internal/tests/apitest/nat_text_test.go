package apitest

import (
	"encoding/json"
	"fmt"
	"math/big"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	. "github.com/karat/karat"
	"github.com/karat/karat/internal/core/numeral"
	"github.com/karat/karat/internal/tests/limbtest"
	"github.com/karat/karat/internal/tests/rig"
)

func checkText(t *testing.T, x *big.Int, base int) {
	want := x.Text(base)
	if got := natOfBig(x).Text(base); got != want {
		require.Equal(t, want, got, "base %d", base)
	}
	z, ok := natOf(limbtest.Ones(3)).SetString(want, base)
	require.True(t, ok)
	requireNat(t, x, z, "SetString", base)
}

func TestTextInEveryBase(t *testing.T) {
	source := limbtest.NewSource(15)
	for base := 2; base <= MaxBase; base++ {
		for n := range 12 {
			checkText(t, limbtest.Big(source.Hard(n)), base)
		}
		power := big.NewInt(1)
		for range 140 {
			power.Mul(power, big.NewInt(int64(base)))
			checkText(t, power, base)
			checkText(t, new(big.Int).Sub(power, big.NewInt(1)), base)
		}
	}
}

// Powers of the base and their neighbours sit at both ends of a fraction's range,
// and give pieces that are all zeros or all nines.
func TestTextByDivideAndConquer(t *testing.T) {
	rig.EachTuning(t, func(t *testing.T) {
		source := limbtest.NewSource(22)
		lengths := rig.Around(7, rig.Tuned().PrintSplit, 2*rig.Tuned().PrintSplit, rig.Tuned().ParseSplit, 64) // leaves are fractions from 7 chunks to 64
		for _, n := range append(lengths, 300+source.IntN(rig.Rounds(2000))) {
			for _, base := range []int{10, 3 + source.IntN(MaxBase-2)} {
				r := numeral.RadixOf(base)
				digits := int64(n*r.ChunkDigits - source.IntN(2)*source.IntN(r.ChunkDigits))
				power := new(big.Int).Exp(big.NewInt(int64(base)), big.NewInt(digits), nil)
				checkText(t, power, base)
				checkText(t, new(big.Int).Sub(power, big.NewInt(1)), base)
				checkText(t, power.Add(power, limbtest.Big(source.Hard(source.IntN(n)))), base)
				checkText(t, limbtest.Big(source.Hard(n)), base)
			}
		}
	})
}

func TestHugeText(t *testing.T) {
	digits := rig.Rounds(2_000_000)
	power := new(Nat).Pow(NewNat(10), uint64(digits))
	require.True(t, power.Sub(power, NewNat(1)).String() == strings.Repeat("9", digits))

	x := natOf(limbtest.NewSource(23).Uniform(digits / 20))
	s := x.String()
	var residue uint64
	for _, c := range s {
		residue = (10*residue + uint64(c-'0')) % 1_000_000_007
	}
	assert.Equal(t, new(big.Int).Mod(limbtest.Big(x.Limbs()), big.NewInt(1_000_000_007)).Uint64(), residue)
	back, ok := new(Nat).SetString(s, 10)
	require.True(t, ok)
	limbtest.RequireEqual(t, x.Limbs(), back.Limbs(), "a round trip")
}

// shortTexts returns every string of up to length characters from the alphabet.
func shortTexts(alphabet string, length int) []string {
	texts := []string{""}
	for i := 0; len(texts[i]) < length; i++ {
		for _, c := range alphabet {
			texts = append(texts, texts[i]+string(c))
		}
	}
	return texts
}

func TestSyntaxIsBigs(t *testing.T) {
	for _, s := range shortTexts("018_xBo+- ", 5) {
		for _, base := range []int{0, 8, 16, 62} {
			want, valid := new(big.Int).SetString(s, base)
			valid = valid && want.Sign() >= 0
			if !valid {
				want = big.NewInt(77)
			}
			z := NewNat(77)
			if result, ok := z.SetString(s, base); ok != valid || (result == z) != valid {
				require.Fail(t, "wrong verdict", "%q in base %d", s, base)
			}
			requireNat(t, want, z, s, base)
		}
	}
}

func TestInvalidBasesPanic(t *testing.T) {
	for _, base := range []int{-1, 1, 63} {
		assert.Panics(t, func() { NewNat(1).Text(base) })
		assert.Panics(t, func() { new(Nat).SetString("1", base) })
	}
}

// formats returns every combination of flags, width, precision and verb.
func formats() (all []string) {
	for _, flags := range shortTexts("+- #0", 2) {
		for _, size := range []string{"", "3", "30", ".", ".0", ".12", "30.12", "2.0"} {
			for _, verb := range "boOdxXsv" {
				all = append(all, "%"+flags+size+string(verb))
			}
		}
	}
	return all
}

func TestNatFormat(t *testing.T) {
	for _, x := range []*big.Int{big.NewInt(0), big.NewInt(0xbeef), limbtest.PowerOfTwo(70)} {
		for _, f := range formats() {
			require.Equal(t, fmt.Sprintf(f, x), fmt.Sprintf(f, natOfBig(x)), f)
		}
	}
	assert.Equal(t, "<nil> %!z(karat.Nat=10)", fmt.Sprintf("%d %z", (*Nat)(nil), NewNat(10)))
}

func TestNatAsJSONText(t *testing.T) {
	encoded, err := json.Marshal([]*Nat{NewNat(0), natOfBig(limbtest.PowerOfTwo(64))})
	require.NoError(t, err)
	assert.JSONEq(t, `["0", "18446744073709551616"]`, string(encoded))
	var decoded []*Nat
	require.NoError(t, json.Unmarshal(encoded, &decoded))
	requireNat(t, limbtest.PowerOfTwo(64), decoded[1], "UnmarshalText")
	require.ErrorIs(t, new(Nat).UnmarshalText([]byte("-1")), ErrNegative)
	assert.EqualError(t, new(Nat).UnmarshalText([]byte("12x4")),
		`karat: cannot parse "12x4": "x" at offset 2 is not a digit in base 10`)
}
