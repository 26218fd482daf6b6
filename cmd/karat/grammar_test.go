package main

import (
	"math"
	"math/big"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// A sample is an expression, its value, and how tightly its outermost operator binds.
type sample struct {
	text       string
	value      *big.Int
	precedence int
}

const sumLevel, productLevel, powerLevel, atomLevel = 0, 1, 2, 3

func (s sample) at(precedence int) string {
	if s.precedence < precedence {
		return "(" + s.text + ")"
	}
	return s.text
}

// randomSample often has terms that cancel, and that are too long to fold.
func randomSample(r *rand.Rand, depth int) sample {
	z := new(big.Int)
	if depth == 0 {
		if r.IntN(3) > 0 {
			return sample{z.SetInt64(r.Int64N(4)).String(), z, atomLevel}
		}
		n := shortBits + r.Int64N(3)
		return sample{"2^" + big.NewInt(n).String(), z.SetBit(z, int(n), 1), powerLevel}
	}
	a, b := randomSample(r, depth-1), randomSample(r, r.IntN(depth))
	switch kind := r.IntN(6); {
	case kind == 0:
		return sample{a.text + " + " + b.at(productLevel), z.Add(a.value, b.value), sumLevel}
	case kind == 1:
		return sample{a.at(productLevel) + "*" + b.at(productLevel), z.Mul(a.value, b.value), productLevel}
	case kind == 2:
		return sample{"-" + a.at(atomLevel), z.Neg(a.value), productLevel}
	case kind == 3 && b.value.Sign() >= 0 && (b.value.BitLen() <= 2 || a.value.BitLen() <= 1):
		return sample{a.at(atomLevel) + "^" + b.at(powerLevel), z.Exp(a.value, b.value, nil), powerLevel}
	}
	return sample{a.text + " - " + b.at(productLevel), z.Sub(a.value, b.value), sumLevel}
}

func TestRandomExpressions(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	for range 2000 {
		s := randomSample(r, 1+r.IntN(5))
		e, err := scanExpression(strings.NewReader(s.text), limitsFor(1<<24))
		require.NoError(t, err, s.text)
		z, err := e.value()
		require.NoError(t, err, s.text)
		require.True(t, s.value.Text(16) == z.Text(16), s.text)
		require.True(t, e.root.low <= log2(z) && log2(z) <= e.root.high && e.root.sign*z.Sign() >= 0, "%s: %+v", s.text, e.root.estimate)
	}
}

func TestNestingLimit(t *testing.T) {
	for _, around := range [][2]string{{"(", ")"}, {"-(", ")"}, {"1^", ""}, {"1^-", ""}, {"0+1*(", ")"}} {
		nest := func(depth int) string {
			return strings.Repeat(around[0], depth) + "1" + strings.Repeat(around[1], depth)
		}
		assert.Equal(t, outcome{stdout: "1\n"}, runWith(nest(maxNesting), "add", "-", "0"), around)
		for _, depth := range []int{maxNesting + 1, 1_000_000} {
			assertRefusal(t, runWith(nest(depth), "add", "-", "0"), statusFailure, "nested more than 100 deep")
		}
	}
	assertRefusal(t, runWith(strings.Repeat("-", 1_000_000)+"1", "add", "-", "0"), statusFailure, "column 2")
}

func height(n *node) (most int) {
	for _, x := range n.operands {
		most = max(most, 1+height(x))
	}
	return most
}

// Work on each level of the tree is about linear, so its height bounds the whole.
func TestLongChainsAreBalanced(t *testing.T) {
	const length = 20_000
	long := new(big.Int).Lsh(big.NewInt(1), 5000)
	for link, want := range map[string]*big.Int{
		"-1": new(big.Int).Sub(long, big.NewInt(length)), "*2": new(big.Int).Lsh(long, length),
		"+2^5000": new(big.Int).Mul(long, big.NewInt(length+1)),
	} {
		e, err := scanExpression(strings.NewReader("2^5000"+strings.Repeat(link, length)), limitsFor(testMaxBits))
		require.NoError(t, err)
		assert.LessOrEqual(t, float64(height(e.root)), math.Log2(length)+3, link)
		z, err := e.value()
		require.NoError(t, err)
		assert.True(t, want.Text(16) == z.Text(16), link)
	}
}

func TestLongPartsAreRefusedUnevaluated(t *testing.T) {
	const x = "3^1000000000" // which fits, but takes long
	for _, text := range []string{
		"9^9^9^9", "2^2^2^2^2^2", x + "*" + x + "*" + x, "(" + x + "+" + x + ")^2*" + x, "(1-" + x + ")^3", "2^" + x,
		"0*2^2^40", "2^2^40-2^2^40", x + "+(2^64-2^64+3)^2^40", "(" + x + "-3^999999999)^9",
	} {
		_, err := scanExpression(strings.NewReader(text), limitsFor(defaultMaxBits))
		assert.ErrorIs(t, err, errOperandTooLarge, text)
	}
	// Here only the value of the base shows the length.
	assertRefusal(t, runLine("add (2^5000-2^5000+3)^2^40 0"), statusFailure, "--max-bits")
}
