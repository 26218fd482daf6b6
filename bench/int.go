package main

import (
	"fmt"
	"math/big"

	"github.com/karat/karat"
)

func intOf(x *big.Int) *karat.Int { return new(karat.Int).SetBig(x) }

// repeating makes a contender of one piece of work.
func repeating(work func(), result func() *big.Int) contender {
	return contender{func(n int) {
		for range n {
			work()
		}
	}, result}
}

// textResult lets texts be compared as results.
func textResult(s string) *big.Int { return new(big.Int).SetBytes([]byte(s)) }

// An operation sets z from x and y, in each library. r is a second result, or a
// third operand. math/big sits out if theirs is nil.
type operation struct {
	ours   func(z, r, x, y *karat.Int)
	gmp    gmpLoop
	theirs func(z, r, x, y *big.Int)
}

func (op operation) contenders(x, y, r *big.Int) []contender {
	z, a, b, c, bigZ, bigR := new(karat.Int), intOf(x), intOf(y), intOf(r), new(big.Int), new(big.Int).Set(r)
	all := []contender{
		{func(n int) {
			for range n {
				op.ours(z, c, a, b)
			}
		}, z.Big},
		gmpContender(op.gmp, x, y, r),
		{},
	}
	if op.theirs != nil {
		all[2] = repeating(func() { op.theirs(bigZ, bigR, x, y) }, func() *big.Int { return bigZ })
	}
	return all
}

// on returns an operation's contenders for operands of m and n limbs.
func (op operation) on(m, n int) []contender {
	x, y := randomLimbs(m, 1), randomLimbs(n, 2)
	return op.contenders(x, y.Rsh(y, 3), new(big.Int))
}

// slowBigLimbs is the length above which math/big takes minutes for a GCD or a root.
const slowBigLimbs = 10000

func (op operation) withoutSlowBig(n int) operation {
	if n > slowBigLimbs {
		op.theirs = nil
	}
	return op
}

var (
	division = operation{
		func(z, r, x, y *karat.Int) { z.QuoRem(x, y, r) }, gmpQuoRem, func(z, r, x, y *big.Int) { z.QuoRem(x, y, r) }}
	commonDivisor = operation{
		func(z, _, x, y *karat.Int) { z.GCD(nil, nil, x, y) }, gmpGCD, func(z, _, x, y *big.Int) { z.GCD(nil, nil, x, y) }}
	inversion = operation{
		func(z, _, x, y *karat.Int) { z.ModInverse(x, y) }, gmpInvert, func(z, _, x, y *big.Int) { z.ModInverse(x, y) }}
	squareRoot = operation{
		func(z, _, x, _ *karat.Int) { z.Sqrt(x) }, gmpSqrt, func(z, _, x, _ *big.Int) { z.Sqrt(x) }}
)

// adding has karat's call in the loop itself, as GMP's is. A sum is short enough
// for one more call to show.
func adding(n int) []contender {
	x, y, theirs := randomLimbs(n, 1), randomLimbs(n, 2), new(big.Int)
	a, b, ours := intOf(x), intOf(y), new(karat.Int)
	return []contender{
		{func(n int) {
			for range n {
				ours.Add(a, b)
			}
		}, ours.Big},
		gmpContender(gmpAdd, x, y, new(big.Int)),
		{func(n int) {
			for range n {
				theirs.Add(x, y)
			}
		}, func() *big.Int { return theirs }},
	}
}

// coprimePair returns a number and an odd modulus, of n limbs, with no common factor.
func coprimePair(n int) (x, m *big.Int) {
	a, b := intOf(randomLimbs(n, 1)), intOf(randomLimbs(n, 2))
	b.SetBit(b, 0, 1).SetBit(b, 64*n-2, 1)
	for a.Rsh(a, 1); new(karat.Int).ModInverse(a, b) == nil; {
		a.Add(a, karat.NewInt(1))
	}
	return a.Big(), b.Big()
}

func printing(x *big.Int, withBig bool) []contender {
	var ours, theirs string
	a := intOf(x)
	all := []contender{repeating(func() { ours = a.String() }, func() *big.Int { return textResult(ours) }), gmpPrint(x), {}}
	if withBig {
		all[2] = repeating(func() { theirs = x.String() }, func() *big.Int { return textResult(theirs) })
	}
	return all
}

func parsing(n int) []contender {
	s, ours, theirs := intOf(randomLimbs(n, 1)).String(), new(karat.Int), new(big.Int)
	return []contender{
		repeating(func() { ours.SetString(s, 10) }, ours.Big),
		gmpParse(s),
		repeating(func() { theirs.SetString(s, 10) }, func() *big.Int { return theirs }),
	}
}

func intTable() table {
	t := table{name: "Int", peers: []string{gmpName, bigName}}
	for _, work := range []struct {
		name       string
		short      [4]float64 // the floors at 1, 2, 4 and 7 limbs
		ifma       [3]float64 // and at 32, 1000 and 60000
		contenders func(n int) []contender
	}{
		{"Add", [4]float64{1, 1, 1, 1}, [3]float64{0.8, 0.8, 0.8}, adding},
		{"QuoRem", [4]float64{1, 1.2, 1.4, 1.2}, [3]float64{1, 2.5, 4}, func(n int) []contender { return division.on(2*n, n) }},
		{"String", [4]float64{1, 1, 1.2, 1.2}, [3]float64{1, 2, 3.5}, func(n int) []contender { return printing(randomLimbs(n, 1), true) }},
		{"SetString", [4]float64{1, 1, 1.2, 1.2}, [3]float64{1, 2, 3.5}, parsing},
		{"GCD", [4]float64{1, 1, 1, 1}, [3]float64{0.9, 1.3, 2.5},
			func(n int) []contender { return commonDivisor.withoutSlowBig(n).on(n, n) }},
		{"Sqrt", [4]float64{0.9, 0.9, 0.9, 0.9}, [3]float64{0.8, 2, 4},
			func(n int) []contender { return squareRoot.withoutSlowBig(n).on(2*n, 1) }},
		{"ModInverse", [4]float64{}, [3]float64{}, func(n int) []contender {
			x, m := coprimePair(n)
			return inversion.withoutSlowBig(n).contenders(x, m, new(big.Int))
		}},
	} {
		columns := map[int]floors{}
		for i, n := range []int{1, 2, 4, 7} {
			columns[n] = floors{work.short[i], work.short[i]}
		}
		for i, n := range []int{32, 1000, 60000} {
			if work.ifma[i] > 0 {
				columns[n] = floors{work.ifma[i], 0.8}
			}
		}
		for _, n := range []int{1, 2, 3, 4, 5, 7, 9, 12, 17, 32, 150, 1000, 7000, 60000} {
			t.rows = append(t.rows, row{fmt.Sprint(work.name, " ", n), floorsAt(columns, n), func() []contender { return work.contenders(n) }})
		}
	}
	return t
}

func sequencesTable() table {
	factorial := operation{
		func(z, _, n, _ *karat.Int) { z.Factorial(n.Uint64()) }, gmpFactorial,
		func(z, _, n, _ *big.Int) { z.MulRange(1, n.Int64()) }}
	binomial := operation{
		func(z, _, n, k *karat.Int) { z.Binomial(n.Int64(), k.Int64()) }, gmpBinomial,
		func(z, _, n, k *big.Int) { z.Binomial(n.Int64(), k.Int64()) }}
	fibonacci := operation{func(z, _, n, _ *karat.Int) { z.Fibonacci(n.Uint64()) }, gmpFibonacci, nil}
	at := func(label string, op operation, n, k int64, f floors) row {
		return row{label, f, func() []contender { return op.contenders(big.NewInt(n), big.NewInt(k), new(big.Int)) }}
	}
	return table{name: "Sequences", peers: []string{gmpName, bigName}, rows: []row{
		at("Factorial 1000", factorial, 1000, 0, floors{}),
		at("Factorial 10^6", factorial, 1e6, 0, floors{3, 1}),
		at("Binomial 1000, 400", binomial, 1000, 400, floors{}),
		at("Binomial 10^6, 4·10^5", binomial.withoutSlowBig(1e6), 1e6, 4e5, floors{}),
		at("Binomial 10^9, 10^4", binomial, 1e9, 1e4, floors{}),
		at("Fibonacci 10^4", fibonacci, 1e4, 0, floors{}),
		at("Fibonacci 10^7", fibonacci, 1e7, 0, floors{}),
	}}
}
