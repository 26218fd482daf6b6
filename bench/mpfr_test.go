package main

import (
	"fmt"
	"math/big"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/karat/karat"
	"github.com/karat/karat/internal/tests/limbtest"
)

func oneOf(source limbtest.Source, choices ...int) int { return choices[source.IntN(len(choices))] }

// hardFloat has up to so many limbs, and at times a huge exponent. It is finite, and may be ±0.
func hardFloat(source limbtest.Source, longest int) *karat.Float {
	x := new(karat.Float).SetInt(new(karat.Int).SetBig(source.Int(longest)))
	x.MantExp(x)
	if source.IntN(2) == 0 {
		x.Neg(x)
	}
	reach := oneOf(source, 2, 70, 64*longest, 5000, 1<<29)
	return x.SetMantExp(x, source.IntN(2*reach)-reach)
}

func hardReceiver(source limbtest.Source, longest int) *karat.Float {
	prec := oneOf(source, 1+source.IntN(64*longest), 64*longest+source.IntN(7)-3, 2, 24, 53, 53<<source.IntN(8)-32)
	return new(karat.Float).SetPrec(uint(prec)).SetMode(big.RoundingMode(source.IntN(6)))
}

// requireMPFRs compares by way of hexadecimal, which math/big reads exactly.
func requireMPFRs(t *testing.T, call mpfrCall, z *karat.Float) {
	call.prec, call.mode = z.Prec(), z.Mode()
	text, accuracy := call.result("%Ra")
	want, _, err := big.ParseFloat(text, 0, z.Prec(), big.ToZero)
	require.NoError(t, err)
	require.Equal(t, fmt.Sprint(want.Text('p', 0), accuracy), fmt.Sprint(z.Text('p', 0), z.Acc()), "%c: %+v", call.op, call)
}

var oracleLimbs = []int{1, 1, 2, 3, 4, 8, 13, 53, 150}

func TestArithmeticIsMPFRs(t *testing.T) {
	source := limbtest.NewSource(1)
	for round := range 60000 {
		longest := oracleLimbs[round%len(oracleLimbs)]
		x, y, z := hardFloat(source, longest), hardFloat(source, longest), hardReceiver(source, longest)
		op := "+-*/rna"[source.IntN(7)]
		switch exact := new(karat.Float).SetPrec(x.Prec() + y.Prec()); {
		case op == '/' && y.Sign() == 0:
			continue
		case op == '/' && source.IntN(2) == 0:
			x = exact.Mul(x, y)
		case op == 'r' && source.IntN(2) == 0:
			x = exact.Mul(x, x)
		case op == 'r':
			x.Abs(x)
		}
		switch op {
		case 'r':
			z.Sqrt(x.SetMode(z.Mode()))
		case 'n':
			z.Neg(x)
		case 'a':
			z.Abs(x)
		default:
			map[byte]func(x, y *karat.Float) *karat.Float{'+': z.Add, '-': z.Sub, '*': z.Mul, '/': z.Quo}[op](x, y)
		}
		requireMPFRs(t, mpfrCall{op: op, x: x.Text('p', 0), y: y.Text('p', 0), operandPrec: max(x.Prec(), y.Prec())}, z)
	}
}

// The numerals are the digits of a number of one bit more than the receiver, which is often a tie.
func TestParsingIsMPFRs(t *testing.T) {
	source := limbtest.NewSource(2)
	for round := range 10000 {
		longest := oracleLimbs[round%len(oracleLimbs)]
		z := hardReceiver(source, longest)
		s := hardFloat(source, longest).SetPrec(z.Prec()+1).Text('e', oneOf(source, -1, source.IntN(30), source.IntN(80*longest)))
		_, ok := z.SetString(s)
		require.True(t, ok, s)
		requireMPFRs(t, mpfrCall{op: '=', x: s, operandPrec: 1}, z)
	}
}

func TestDigitsAreMPFRs(t *testing.T) {
	source := limbtest.NewSource(3)
	for round := range 5000 {
		longest := oracleLimbs[round%len(oracleLimbs)]
		x := hardFloat(source, longest)
		if x.SetPrec(hardReceiver(source, longest).Prec()); x.Sign() == 0 {
			continue
		}
		digits := func(places int, direction string) string {
			text, _ := mpfrCall{op: '=', x: x.Text('p', 0), operandPrec: 1, prec: x.Prec()}.result(fmt.Sprint("%.", places, "R", direction, "e"))
			return text
		}
		readsBack := func(s string) bool {
			got, _ := mpfrCall{op: '=', x: s, operandPrec: 1, prec: x.Prec()}.result("%Ra")
			back, _, err := big.ParseFloat(got, 0, x.Prec(), big.ToZero)
			return err == nil && back.Cmp(x.Big()) == 0
		}
		places := source.IntN(30 * longest)
		require.Equal(t, digits(places, "N"), x.Text('e', places), x.Text('p', 0))

		shortest := x.Text('e', -1)
		_, fraction, _ := strings.Cut(shortest[:strings.IndexByte(shortest, 'e')], ".")
		require.True(t, readsBack(shortest), shortest)
		if n := len(fraction); n > 0 {
			require.False(t, readsBack(digits(n-1, "U")) || readsBack(digits(n-1, "D")), "%s is not the shortest", shortest)
			require.True(t, shortest == digits(n, "N") || !readsBack(digits(n, "N")), "%s is not the nearest", shortest)
		}
	}
}
