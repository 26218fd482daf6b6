package main

import (
	"fmt"
	"math"
	"math/big"
	oldrand "math/rand"
	"slices"
)

// A recipe says how to call some functions. Their parameters of type *Int, *Rat and *Float
// are called slots, and the patterns fill those.
type recipe struct {
	names   string
	calls   int                     // the least number for each pattern, if not usualCalls
	scalars func() []any            // draws the other arguments
	values  map[int]func() *big.Int // draws a magnitude for a slot that needs a special one
	endless func([]*big.Int) bool   // reports slots with which the call may never end
	through any                     // a function to call in place of the method
	storage fidelity
}

const usualCalls = 60

// A fidelity says how much of an Int's storage must match, beside its value.
type fidelity int

const (
	everyWord    fidelity = iota // the capacity, and each word of the storage that it had
	capacityOnly                 // math/big leaves partial results in storage that it outgrows
	valueOnly                    // karat sizes the result, and may reuse storage that math/big would not
)

var recipes = []recipe{
	{names: `Int.Abs Int.And Int.AndNot Int.BitLen Int.Bits Int.Bytes Int.Cmp Int.CmpAbs Int.Float64
		Int.GobEncode Int.Int64 Int.IsInt64 Int.IsUint64 Int.MarshalJSON Int.MarshalText Int.Neg Int.Not Int.Or
		Int.Set Int.Sign Int.String Int.TrailingZeroBits Int.Uint64 Int.Xor
		Rat.Abs Rat.Cmp Rat.Denom Rat.Float32 Rat.Float64 Rat.FloatPrec Rat.GobEncode Rat.Inv Rat.IsInt
		Rat.MarshalText Rat.Neg Rat.Num Rat.RatString Rat.Set Rat.SetInt Rat.Sign Rat.String
		Float.Abs Float.Acc Float.Cmp Float.Copy Float.Float32 Float.Float64 Float.GobEncode
		Float.Int64 Float.IsInf Float.IsInt Float.MantExp Float.MarshalText Float.MinPrec Float.Mode
		Float.Neg Float.Prec Float.Set Float.SetInt Float.SetRat Float.Sign Float.Signbit
		Float.String Float.Uint64`},
	{names: "Jacobi", calls: 600},
	{names: `Int.Add Int.Sub Int.Mul Int.Quo Int.Rem Int.QuoRem Int.Div Int.Mod Int.DivMod
		Rat.Add Rat.Sub Rat.Mul Rat.Quo Rat.SetFrac Float.Int Float.Rat`, calls: 600, storage: valueOnly},
	{names: "Float.Add Float.Sub Float.Mul Float.Quo Float.Sqrt", calls: 2000},
	{names: "Int.Divide", calls: 1200, scalars: func() []any { return []any{roundingMode()} }},
	{names: "Int.GCD", calls: 100, storage: valueOnly},
	{names: "Int.ModInverse Int.Sqrt", calls: 600, storage: valueOnly},
	{names: "Int.Exp", calls: 200, storage: valueOnly,
		values: map[int]func() *big.Int{2: exponent, 3: func() *big.Int { return magnitude(random.IntN(7)) }},
		endless: func(x []*big.Int) bool {
			return x[2] != nil && x[2].BitLen() > 4 && (x[3] == nil || x[3].Sign() == 0)
		}},
	{names: "Int.ModSqrt", calls: 300, storage: valueOnly, values: map[int]func() *big.Int{2: oftenPrime},
		endless: func(x []*big.Int) bool { // Tonelli and Shanks's algorithm needs a prime
			p := x[2]
			return p != nil && p.Sign() != 0 && p.Bits()[0]%8 == 1 &&
				!slices.ContainsFunc(primes, func(q *big.Int) bool { return p.Cmp(q) == 0 })
		}},
	{names: "Int.ProbablyPrime", calls: 600, values: map[int]func() *big.Int{0: oftenPrime},
		scalars: func() []any { return []any{oneOf(-1, 0, 0, 1, 5)} }},
	{names: "Int.MulRange", calls: 600, storage: valueOnly, scalars: func() []any {
		a := integer()
		b := a + min(random.Int64N(oneOf[int64](8, 40, 300)), math.MaxInt64-max(a, 0))
		return oneOf([]any{a, b}, []any{a, b}, []any{a, b}, []any{b, a})
	}},
	{names: "Int.Binomial", calls: 600, storage: valueOnly, scalars: func() []any {
		n, k := integer(), random.Int64N(oneOf[int64](8, 60))-2
		return []any{n, oneOf(k, max(n, 0)-max(k, 0))}
	}},
	{names: "Int.Rand", scalars: func() []any { return []any{oldrand.New(oldrand.NewSource(random.Int64()))} }},
	{names: "Int.Bit Float.SetMantExp Rat.FloatString", scalars: func() []any { return []any{random.IntN(400) - 20} }},
	{names: "Int.SetBit", scalars: func() []any { return []any{random.IntN(400) - 20, uint(random.IntN(3))} }},
	{names: "Int.Lsh Int.Rsh Float.SetPrec", calls: 600, storage: valueOnly,
		scalars: func() []any { return []any{oneOf(0, 64, random.UintN(64), random.UintN(700))} }},
	{names: "Float.SetMode", scalars: func() []any { return []any{roundingMode()} }},
	{names: "Float.SetInf", scalars: func() []any { return []any{oneOf(false, true)} }},
	{names: "NewInt Int.SetInt64 Rat.SetInt64 Float.SetInt64", scalars: func() []any { return []any{integer()} }},
	{names: "Int.SetUint64 Rat.SetUint64 Float.SetUint64", scalars: func() []any { return []any{uint64(integer())} }},
	{names: "NewRat Rat.SetFrac64", calls: 300, storage: valueOnly, scalars: func() []any { return []any{integer(), integer()} }},
	{names: "NewFloat Rat.SetFloat64 Float.SetFloat64", storage: valueOnly, scalars: func() []any {
		return []any{oneOf(0, math.Inf(-1), math.NaN(), float64(integer()), math.Float64frombits(random.Uint64()))}
	}},
	{names: "Int.SetBits", scalars: func() []any { return []any{append(magnitude(length()).Bits(), 0)} }},
	{names: "Int.SetBytes Int.FillBytes Int.AppendText Rat.AppendText Float.AppendText",
		scalars: func() []any { return []any{buffer()} }},
	{names: "Int.GobDecode", scalars: func() []any { return []any{gob(newInt(magnitude(length()), oneOf(false, true), 0))} }},
	{names: "Rat.GobDecode", scalars: func() []any { return []any{gob(newRat(magnitude(length()), oneOf(false, true), 0))} }},
	{names: "Float.GobDecode", scalars: func() []any { return []any{gob(newFloat(magnitude(length()), oneOf(false, true), 0))} }},

	{names: "Int.Text", calls: 1000, scalars: func() []any { return []any{base()} }},
	{names: "Int.Append", calls: 300, scalars: func() []any { return []any{buffer(), base()} }},
	{names: "Float.Text", calls: 2000, scalars: func() []any { return []any{floatFormat(), random.IntN(90) - 20} }},
	{names: "Float.Append", scalars: func() []any { return []any{buffer(), floatFormat(), random.IntN(90) - 20} }},
	{names: "Int.Format Float.Format", calls: 300,
		through: func(x fmt.Formatter, layout string) string { return fmt.Sprintf(layout, x) },
		scalars: func() []any {
			return []any{"%" + oneOf("", "+", "#", " ", "-70", "070", ".50") + string(oneOf([]byte("bdoOxXsvefgq")...))}
		}},

	{names: "Int.SetString", calls: 4000, storage: capacityOnly, scalars: func() []any {
		b := base()
		return []any{numeral(b), b}
	}},
	{names: "Int.UnmarshalText Int.UnmarshalJSON", calls: 1000, storage: capacityOnly,
		scalars: func() []any { return []any{[]byte(numeral(0))} }},
	{names: "Rat.SetString Float.SetString", calls: 2000, storage: valueOnly,
		scalars: func() []any { return []any{realNumeral()} }},
	{names: "Rat.UnmarshalText Float.UnmarshalText", storage: valueOnly,
		scalars: func() []any { return []any{[]byte(realNumeral())} }},
	{names: "Float.Parse", calls: 300, scalars: func() []any { return []any{realNumeral(), oneOf(0, 0, 2, 7, 10, 16)} }},
	{names: "ParseFloat", calls: 2000, scalars: func() []any {
		return []any{realNumeral(), oneOf(0, 10, 16), precision(), roundingMode()}
	}},
	{names: "Int.Scan Rat.Scan Float.Scan", calls: 600, storage: valueOnly,
		through: func(z fmt.Scanner, text, layout string) (rest string, err error) {
			_, err = fmt.Sscanf(text, layout+"%s", z, &rest)
			return rest, err
		},
		scalars: func() []any {
			return []any{oneOf(numeral, func(int) string { return realNumeral() })(10) + ";", oneOf("%v", "%v", "%d", "%x", "%o", "%g")}
		}},
}
