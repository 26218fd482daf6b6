package apitest

import (
	"fmt"
	"math/big"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	. "github.com/karat/karat"
	"github.com/karat/karat/internal/tests/exact"
)

var realSeeds = slices.Concat(numeralSeeds, []string{
	".", "1.", ".5", "-.0", "0.", "00.1", "08.5", "1..2", "1.2.3", "1_0.0_1", "1_.0", "1._0", "0_.1", "0_P", "1._0e1", "0x.8", "0x_.8", "0x.", "0b1.1e2",
	"0o7.4p-1", "0x1.fP+3", "0x1e2", "1e", "1e+", "1e_1", "1e1_0", "1e1_", "e5", "1E-5", "1p-2", "1e5x", "0.1 2", "1e27", "1e28", "1e-400",
	"Inf", "+inf", "-Inf", "INF", "Infinity", "NaN", "1/2", "-6/4", "1/0", "0/5", "1/-2", "1/+2", "0x10/0b11", "010/08", "1/", "/2", "1/2/3",
	"1.5/2", "1_0/2_0", "1e999999999", "1e-999999999", "0e999999999", "1e1000001", "1p10000001", "1p-10000001", "1e2147483647",
	"1p2147483646", "1p2147483647", "1p-2147483649", "1p-2147483650", "1e9223372036854775807", "1e-9223372036854775808",
	"0.1p2147483648", "0.1p2147483651", "0.99999p-2147483649", "8e646456992", "9e646456992", "2e-646456994", "3e-646456994",
	"0.1e-9223372036854775808", "0e9223372036854775808", "1e" + manyZeros + "2", "0." + manyZeros + "1", "1" + manyZeros + "." + manyZeros,
})

func usedRat() ratTwin { return fraction(big.NewInt(-77), big.NewInt(5)) }

// usedFloat has an inexact value, and a precision and mode that a fuzzer chose.
func usedFloat(prec uint16, mode uint8) floatTwin {
	z := new(big.Float).SetPrec(uint(prec % 5000)).SetMode(RoundingMode(mode % 6)).SetRat(big.NewRat(-77, 5))
	return floatTwinOf(z.SetPrec(uint(prec % 5000)))
}

func FuzzRatSetString(f *testing.F) {
	for _, s := range realSeeds {
		f.Add(s)
	}
	f.Fuzz(func(t *testing.T, s string) {
		agree(t, "SetString", usedRat(), s)
		agree(t, "SetString", newRatTwin(), s)
		agree(t, "UnmarshalText", usedRat(), []byte(s))
	})
}

func FuzzParseFloat(f *testing.F) {
	for i, s := range realSeeds {
		for base := range uint8(5) {
			f.Add(s, base, []uint16{0, 1, 53, 3000}[(i+int(base))%4], uint8(i))
		}
	}
	f.Fuzz(func(t *testing.T, s string, b uint8, prec uint16, mode uint8) {
		base, z := []int{0, 2, 8, 10, 16}[b%5], usedFloat(prec, mode)
		agree(t, "SetString", usedFloat(prec, mode), s)
		if accepted := agree(t, "Parse", z, s, base); accepted {
			got, _, err := ParseFloat(s, base, uint(prec%5000), z.ours.Mode())
			require.NoError(t, err)
			require.Equal(t, describe(z.theirs), describe(got))
		} else {
			got, _, _ := z.ours.Parse(s, base)
			require.Nil(t, got)
		}
	})
}

func FuzzRealScan(f *testing.F) {
	for i, s := range realSeeds {
		f.Add(s, uint8(0), uint16(0))
		f.Add(s, uint8(i), uint16(37*i))
	}
	f.Fuzz(func(t *testing.T, s string, verb uint8, prec uint16) {
		format := []string{"%v", "%e", "%f", "%G", "%F", "%s", "%d", "%3v"}[verb%8]
		for _, z := range []anyTwin{usedRat(), usedFloat(prec, verb)} {
			got, want := z.sides()
			state, ours, theirs := describe(got), strings.NewReader(s), strings.NewReader(s)
			_, wantErr := fmt.Fscanf(theirs, format, want)
			_, gotErr := fmt.Fscanf(ours, format, got)
			if f, isFloat := want.(*big.Float); isFloat && (wantErr == nil || exact.IsExponentOverflow(wantErr)) {
				_, _, wantErr = exact.Float{Float: f}.Parse(strings.TrimSpace(s[:len(s)-theirs.Len()]), 0)
			}
			if wantErr == nil {
				state = describe(want)
			}
			require.Equal(t, describe(wantErr), describe(gotErr), "%T: %v and %v", got, wantErr, gotErr)
			require.Equal(t, theirs.Len(), ours.Len(), "%T: the bytes left", got)
			require.Equal(t, state, describe(got), "%T", got)
		}
	})
}

// addDamaged seeds a fuzzer with a gob, its prefixes, and each change of one bit.
func addDamaged(f *testing.F, encoded []byte) {
	for i := range encoded {
		f.Add(encoded[:i])
		for bit := range 8 {
			damaged := slices.Clone(encoded)
			damaged[i] ^= 1 << bit
			f.Add(damaged)
		}
	}
	f.Add(encoded)
}

func FuzzRatGobDecode(f *testing.F) {
	for _, x := range []*big.Rat{new(big.Rat), big.NewRat(-2, 1), big.NewRat(1025, 4)} {
		encoded, _ := x.GobEncode()
		addDamaged(f, encoded)
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		if probe := new(big.Rat); probe.GobDecode(data) == nil && probe.Sign() == 0 && len(data) > 0 {
			z := usedRat().ours
			require.NoError(t, z.GobDecode(data))
			require.Zero(t, z.Num().Cmp(new(Int)), "a −0")
			return
		}
		if z := usedRat(); agree(t, "GobDecode", z, data) {
			agree(t, "Add", z, z, usedRat())
		}
	})
}

func FuzzFloatGobDecode(f *testing.F) {
	for _, x := range []*big.Float{new(big.Float).SetInf(true), usedFloat(64, 4).theirs, usedFloat(70, 3).theirs} {
		addDamaged(f, exact.GobInLimbs(x))
	}
	atMaxPrec, _ := NewFloat(2.5).SetPrec(MaxPrec).GobEncode()
	addDamaged(f, atMaxPrec)
	f.Fuzz(func(t *testing.T, data []byte) {
		for _, z := range []floatTwin{usedFloat(0, 1), usedFloat(20, 2)} {
			if agree(t, "GobDecode", z, data) {
				require.LessOrEqual(t, z.ours.MinPrec(), z.ours.Prec())
				agree(t, "Mul", usedFloat(100, 0), z, z)
			}
		}
	})
}
