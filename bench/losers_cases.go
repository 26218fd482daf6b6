package main

import (
	"fmt"
	"math/big"
	"math/rand"
	"slices"

	"github.com/karat/karat"
)

// The cases that losers.go tries.

// A shape is a named operand.
type shape struct {
	name  string
	value *big.Int
}

func twoTo(n int) *big.Int { return new(big.Int).Lsh(big.NewInt(1), uint(n)) }

func less(x *big.Int, y int64) *big.Int { return new(big.Int).Sub(x, big.NewInt(y)) }

func smallShapes(values ...int64) (shapes []shape) {
	for _, v := range values {
		shapes = append(shapes, shape{fmt.Sprint(v), big.NewInt(v)})
	}
	return shapes
}

func shapesOf(seed int, lengths ...int) []shape {
	shapes := smallShapes(0, 1, -3)
	for _, n := range lengths {
		dense := randomBits(64*n-seed, seed)
		shapes = append(shapes, shape{fmt.Sprint("dense", n), dense}, shape{fmt.Sprint("-dense", n), new(big.Int).Neg(dense)},
			shape{fmt.Sprint("2^", 64*n-1), twoTo(64*n - 1)}, shape{fmt.Sprint("ones", n), less(twoTo(64*n), 1)},
			shape{fmt.Sprint("2^", 64*n-1, "+1"), less(twoTo(64*n-1), -1)})
	}
	return shapes
}

// A call sets z from x and y. One whose name ends in a full stop only reads them. Each is
// written twice, so that it inlines as it would in a program.
type call struct {
	name   string
	ours   func(z, x, y *karat.Int)
	theirs func(z, x, y *big.Int)
}

func binaryCalls() []call {
	ourR, ourS, theirR, theirS := new(karat.Int), new(karat.Int), new(big.Int), new(big.Int)
	return []call{
		{"Add", func(z, x, y *karat.Int) { z.Add(x, y) }, func(z, x, y *big.Int) { z.Add(x, y) }},
		{"Sub", func(z, x, y *karat.Int) { z.Sub(x, y) }, func(z, x, y *big.Int) { z.Sub(x, y) }},
		{"Mul", func(z, x, y *karat.Int) { z.Mul(x, y) }, func(z, x, y *big.Int) { z.Mul(x, y) }},
		{"And", func(z, x, y *karat.Int) { z.And(x, y) }, func(z, x, y *big.Int) { z.And(x, y) }},
		{"AndNot", func(z, x, y *karat.Int) { z.AndNot(x, y) }, func(z, x, y *big.Int) { z.AndNot(x, y) }},
		{"Or", func(z, x, y *karat.Int) { z.Or(x, y) }, func(z, x, y *big.Int) { z.Or(x, y) }},
		{"Xor", func(z, x, y *karat.Int) { z.Xor(x, y) }, func(z, x, y *big.Int) { z.Xor(x, y) }},
		{"Cmp.", func(_, x, y *karat.Int) { x.Cmp(y) }, func(_, x, y *big.Int) { x.Cmp(y) }},
		{"CmpAbs.", func(_, x, y *karat.Int) { x.CmpAbs(y) }, func(_, x, y *big.Int) { x.CmpAbs(y) }},
		{"GCD", func(z, x, y *karat.Int) { z.GCD(nil, nil, x, y) }, func(z, x, y *big.Int) { z.GCD(nil, nil, x, y) }},
		{"GCDext", func(z, x, y *karat.Int) { z.GCD(ourR, ourS, x, y) }, func(z, x, y *big.Int) { z.GCD(theirR, theirS, x, y) }},
	}
}

func dividingCalls() []call {
	ourR, theirR := new(karat.Int), new(big.Int)
	return []call{
		{"Quo", func(z, x, y *karat.Int) { z.Quo(x, y) }, func(z, x, y *big.Int) { z.Quo(x, y) }},
		{"Rem", func(z, x, y *karat.Int) { z.Rem(x, y) }, func(z, x, y *big.Int) { z.Rem(x, y) }},
		{"Div", func(z, x, y *karat.Int) { z.Div(x, y) }, func(z, x, y *big.Int) { z.Div(x, y) }},
		{"QuoRem", func(z, x, y *karat.Int) { z.QuoRem(x, y, ourR) }, func(z, x, y *big.Int) { z.QuoRem(x, y, theirR) }},
		{"Mod", func(z, x, y *karat.Int) { z.Mod(x, y) }, func(z, x, y *big.Int) { z.Mod(x, y) }},
		{"DivMod", func(z, x, y *karat.Int) { z.DivMod(x, y, ourR) }, func(z, x, y *big.Int) { z.DivMod(x, y, theirR) }},
		{"ModInverse", func(z, x, y *karat.Int) { z.ModInverse(x, y) }, func(z, x, y *big.Int) { z.ModInverse(x, y) }},
	}
}

func unaryCalls() []call {
	buf, ourRand, theirRand := make([]byte, 1<<17), rand.New(rand.NewSource(1)), rand.New(rand.NewSource(1))
	all := []call{
		{"Set", func(z, x, _ *karat.Int) { z.Set(x) }, func(z, x, _ *big.Int) { z.Set(x) }},
		{"Neg", func(z, x, _ *karat.Int) { z.Neg(x) }, func(z, x, _ *big.Int) { z.Neg(x) }},
		{"Abs", func(z, x, _ *karat.Int) { z.Abs(x) }, func(z, x, _ *big.Int) { z.Abs(x) }},
		{"SetInt64", func(z, x, _ *karat.Int) { z.SetInt64(x.Int64()) }, func(z, x, _ *big.Int) { z.SetInt64(x.Int64()) }},
		{"TrailingZeroBits.", func(_, x, _ *karat.Int) { buf[0] = byte(x.TrailingZeroBits()) }, func(_, x, _ *big.Int) { buf[0] = byte(x.TrailingZeroBits()) }},
		{"FillBytesAndBack", func(z, x, _ *karat.Int) { z.SetBytes(x.FillBytes(buf[:(x.BitLen()+7)/8])) }, func(z, x, _ *big.Int) { z.SetBytes(x.FillBytes(buf[:(x.BitLen()+7)/8])) }},
		{"GobAndBack", func(z, x, _ *karat.Int) { b, _ := x.GobEncode(); _ = z.GobDecode(b) }, func(z, x, _ *big.Int) { b, _ := x.GobEncode(); _ = z.GobDecode(b) }},
		{"JSONAndBack", func(z, x, _ *karat.Int) { b, _ := x.MarshalJSON(); _ = z.UnmarshalJSON(b) }, func(z, x, _ *big.Int) { b, _ := x.MarshalJSON(); _ = z.UnmarshalJSON(b) }},
		{"FormatAndScan", func(z, x, _ *karat.Int) { _, _ = fmt.Sscan(fmt.Sprint(x), z) }, func(z, x, _ *big.Int) { _, _ = fmt.Sscan(fmt.Sprint(x), z) }},
		{"Append.", func(_, x, _ *karat.Int) { x.Append(buf[:0], 10) }, func(_, x, _ *big.Int) { x.Append(buf[:0], 10) }},
		{"Rand.", func(z, x, _ *karat.Int) { z.Rand(ourRand, x).SetInt64(0) }, func(z, x, _ *big.Int) { z.Rand(theirRand, x).SetInt64(0) }},
		{"Not", func(z, x, _ *karat.Int) { z.Not(x) }, func(z, x, _ *big.Int) { z.Not(x) }},
		{"Square", func(z, x, _ *karat.Int) { z.Mul(x, x) }, func(z, x, _ *big.Int) { z.Mul(x, x) }},
		{"Sqrt", func(z, x, _ *karat.Int) { z.Sqrt(z.Abs(x)) }, func(z, x, _ *big.Int) { z.Sqrt(z.Abs(x)) }},
		{"Float64.", func(_, x, _ *karat.Int) { x.Float64() }, func(_, x, _ *big.Int) { x.Float64() }},
		{"Bytes.", func(_, x, _ *karat.Int) { x.Bytes() }, func(_, x, _ *big.Int) { x.Bytes() }},
		{"GobEncode.", func(_, x, _ *karat.Int) { _, _ = x.GobEncode() }, func(_, x, _ *big.Int) { _, _ = x.GobEncode() }},
	}
	for _, n := range []int{0, 13, 64, 640, 9001} {
		named := func(format string) string { return fmt.Sprintf(format, n) }
		all = append(all, []call{
			{named("Lsh%d"), func(z, x, _ *karat.Int) { z.Lsh(x, uint(n)) }, func(z, x, _ *big.Int) { z.Lsh(x, uint(n)) }},
			{named("Rsh%d"), func(z, x, _ *karat.Int) { z.Rsh(x, uint(n)) }, func(z, x, _ *big.Int) { z.Rsh(x, uint(n)) }},
			{named("SetBit%d"), func(z, x, _ *karat.Int) { z.SetBit(x, n, 1) }, func(z, x, _ *big.Int) { z.SetBit(x, n, 1) }},
			{named("ClearBit%d"), func(z, x, _ *karat.Int) { z.SetBit(x, n, 0) }, func(z, x, _ *big.Int) { z.SetBit(x, n, 0) }},
			{named("Bit%d."), func(_, x, _ *karat.Int) { x.Bit(n) }, func(_, x, _ *big.Int) { x.Bit(n) }},
		}...)
	}
	for _, base := range []int{2, 8, 10, 16, 36} {
		named := func(format string) string { return fmt.Sprintf(format, base) }
		all = append(all, []call{
			{named("Text%d."), func(_, x, _ *karat.Int) { x.Text(base) }, func(_, x, _ *big.Int) { x.Text(base) }},
			{named("TextAndBack%d"), func(z, x, _ *karat.Int) { z.SetString(x.Text(base), base) }, func(z, x, _ *big.Int) { z.SetString(x.Text(base), base) }},
		}...)
	}
	return all
}

func modularPowers() (all []call) {
	for _, m := range []shape{{"1000", big.NewInt(1000)}, {"2^61-1", less(twoTo(61), 1)}, {"2^63+2", less(twoTo(63), -2)},
		{"2^255-19", less(twoTo(255), 19)}, {"2^256", twoTo(256)}, {"2^256-2", less(twoTo(256), 2)},
		{"2^2203-1", less(twoTo(2203), 1)}, {"dense128", randomLimbs(128, 3)}} {
		ours := intOf(m.value)
		all = append(all, call{"Exp mod " + m.name, func(z, x, y *karat.Int) { z.Exp(x, y, ours) }, func(z, x, y *big.Int) { z.Exp(x, y, m.value) }})
	}
	return all
}

// A grid is some calls on every pair of shapes. With no ys, y is x.
type grid struct {
	calls  []call
	xs, ys []shape
}

func grids() []grid {
	xs, ys := shapesOf(1, 1, 2, 5, 32, 300), shapesOf(2, 1, 2, 5, 32, 300)
	goldilocks := new(big.Int).Sub(less(twoTo(450), 1), twoTo(225))
	primes := append(smallShapes(13, 65537), shape{"2^450-2^225-1", goldilocks}, shape{"2^255-19", less(twoTo(255), 19)},
		shape{"2^521-1", less(twoTo(521), 1)}, shape{"2^224-2^96+1", new(big.Int).Sub(twoTo(224), less(twoTo(96), 1))})
	round := shape{"10^20000", new(big.Int).Exp(big.NewInt(10), big.NewInt(20000), nil)}
	bases, exponents := append(shapesOf(1, 1, 4), smallShapes(-1, 2, 4, 10)...), smallShapes(0, 1, 2, 3, 17, 255, 1000)
	counts := smallShapes(0, 1, 2, 5, 20, 21, 100, 999, 1000)
	return []grid{
		{binaryCalls(), xs, ys},
		{dividingCalls(), xs, ys[1:]},
		{unaryCalls(), append(shapesOf(1, 1, 2, 3, 5, 8, 12, 32, 300), round), nil},
		{modularPowers(), bases, slices.Concat(exponents, smallShapes(65537), []shape{{"dense2", randomLimbs(2, 4)}})},
		{[]call{{"Exp", func(z, x, y *karat.Int) { z.Exp(x, y, nil) }, func(z, x, y *big.Int) { z.Exp(x, y, nil) }}}, bases, exponents},
		{[]call{{"ModSqrt", func(z, x, y *karat.Int) { z.ModSqrt(x, y) }, func(z, x, y *big.Int) { z.ModSqrt(x, y) }}}, bases, primes},
		{[]call{{"Jacobi", func(z, x, y *karat.Int) { z.SetInt64(int64(karat.Jacobi(x, y))) }, func(z, x, y *big.Int) { z.SetInt64(int64(big.Jacobi(x, y))) }}}, xs, primes},
		{[]call{
			{"MulRange", func(z, x, y *karat.Int) { z.MulRange(x.Int64(), y.Int64()) }, func(z, x, y *big.Int) { z.MulRange(x.Int64(), y.Int64()) }},
			{"Binomial", func(z, x, y *karat.Int) { z.Binomial(y.Int64(), x.Int64()) }, func(z, x, y *big.Int) { z.Binomial(y.Int64(), x.Int64()) }},
		}, counts, counts},
		{[]call{{"ProbablyPrime.", func(_, x, _ *karat.Int) { x.ProbablyPrime(0) }, func(_, x, _ *big.Int) { x.ProbablyPrime(0) }}}, slices.Concat(xs[:18], primes), nil},
	}
}
