package main

import (
	"fmt"
	"math/big"

	"github.com/karat/karat"
)

// A loopOn is an operation's ours with the loop inside, as GMP's is.
type loopOn func(count int, z, r, x, y *karat.Int)

func (ours loopOn) beside(gmp gmpLoop, x, y, r *big.Int) []contender {
	z, a, b, c := new(karat.Int), intOf(x), intOf(y), intOf(r)
	return []contender{{func(n int) { ours(n, z, c, a, b) }, z.Big}, gmpContender(gmp, x, y, r)}
}

func setBool(z *karat.Int, answer bool) {
	if z.SetInt64(0); answer {
		z.SetInt64(1)
	}
}

var (
	addingProducts loopOn = func(count int, z, r, x, y *karat.Int) {
		for range count - 1 {
			z.AddMul(x, y)
		}
		z.Set(r).AddMul(x, y)
	}
	dividingExactly loopOn = func(count int, z, _, x, y *karat.Int) {
		for range count {
			z.QuoExact(x, y)
		}
	}
	testingDivisors loopOn = func(count int, z, _, x, y *karat.Int) {
		var answer bool
		for range count {
			answer = x.DivisibleBy(y)
		}
		setBool(z, answer)
	}
	takingRoots loopOn = func(count int, z, r, x, _ *karat.Int) {
		for range count {
			r.SqrtRem(x, z)
		}
	}
	testingSquares loopOn = func(count int, z, _, x, _ *karat.Int) {
		var answer bool
		for range count {
			answer = x.IsSquare()
		}
		setBool(z, answer)
	}
	testingPowers loopOn = func(count int, z, r, x, _ *karat.Int) {
		var k uint
		for range count {
			_, k = r.PerfectPower(x)
		}
		setBool(z, k > 1)
	}
	removingFactors loopOn = func(count int, z, _, x, y *karat.Int) {
		for range count {
			z.Remove(x, y)
		}
	}
	takingSymbols loopOn = func(count int, z, _, x, y *karat.Int) {
		var symbol int
		for range count {
			symbol = karat.Kronecker(x, y)
		}
		z.SetInt64(int64(symbol))
	}
)

func product(factors ...*big.Int) *big.Int {
	z := karat.NewInt(1)
	for _, f := range factors {
		z.Mul(z, intOf(f))
	}
	return z.Big()
}

func powerOf(x *big.Int, k int) *big.Int { return new(big.Int).Exp(x, big.NewInt(int64(k)), nil) }

// roughBits returns a number of about n bits with no factor below 2^16.
func roughBits(n, seed int) *big.Int {
	x, primes, one := intOf(randomBits(n, seed)), new(karat.Int).Primorial(1<<16), karat.NewInt(1)
	for new(karat.Int).GCD(nil, nil, x, primes).Cmp(one) != 0 {
		x.Add(x, one)
	}
	return x.Big()
}

func modularProducts(n int) []contender {
	m := randomBits(64*n-2, 3)
	d := karat.NewDivisor(intOf(m))
	return loopOn(func(count int, z, _, x, y *karat.Int) {
		for range count {
			d.MulMod(z, x, y)
		}
	}).beside(gmpMulMod, new(big.Int).Mod(randomLimbs(n, 1), m), new(big.Int).Mod(randomLimbs(n, 2), m), m)
}

// integersTable has the functions that GMP has and math/big lacks. A divisor or a root has n limbs.
func integersTable() table {
	t, none := table{name: "Integers", peers: []string{gmpName}}, new(big.Int)
	addRows := func(name string, at4, at32, at1000 float64, contenders func(n int) []contender) {
		columns := map[int]floors{4: {at4, at4}, 32: {at32, at32}, 1000: {at1000, at1000}}
		for _, n := range []int{1, 2, 4, 8, 12, 20, 32, 64, 150, 1000} {
			t.rows = append(t.rows, row{fmt.Sprint(name, " ", n), floorsAt(columns, n), func() []contender { return contenders(n) }})
		}
	}
	addRows("MulMod", 2.2, 1.5, 3, modularProducts)
	for _, work := range []struct {
		name     string
		ours     loopOn
		gmp      gmpLoop
		operands func(x, y *big.Int, n int) (_, _ *big.Int)
	}{
		{"AddMul", addingProducts, gmpAddMul, func(x, y *big.Int, _ int) (_, _ *big.Int) { return x, y }},
		{"QuoExact", dividingExactly, gmpQuoExact, func(x, y *big.Int, _ int) (_, _ *big.Int) { return product(x, y), y }},
		{"DivisibleBy", testingDivisors, gmpDivisible, func(x, y *big.Int, _ int) (_, _ *big.Int) { return product(x, y), y }},
		{"SqrtRem", takingRoots, gmpSqrtRem, func(_, _ *big.Int, n int) (_, _ *big.Int) { return randomLimbs(2*n, 1), none }},
		{"IsSquare, yes", testingSquares, gmpIsSquare, func(x, _ *big.Int, _ int) (_, _ *big.Int) { return product(x, x), none }},
		{"IsSquare, no", testingSquares, gmpIsSquare, func(x, y *big.Int, _ int) (_, _ *big.Int) {
			return new(big.Int).Add(product(x, x), new(big.Int).Lsh(y, 8)), none // its low bits do not tell
		}},
		{"Remove f^3", removingFactors, gmpRemove, func(x, y *big.Int, _ int) (_, _ *big.Int) { return product(x, y, y, y), y }},
		{"Remove 3^(20n)", removingFactors, gmpRemove, func(_, _ *big.Int, n int) (_, _ *big.Int) {
			return product(randomBits(32*n, 1), powerOf(big.NewInt(3), 20*n)), big.NewInt(3)
		}},
		{"Kronecker", takingSymbols, gmpKronecker, func(x, y *big.Int, _ int) (_, _ *big.Int) { return x.SetBit(x, 0, 1), y }},
	} {
		addRows(work.name, 0.9, 1, 1.2, func(n int) []contender {
			x, y := work.operands(randomLimbs(n, 1), randomLimbs(n, 2), n)
			return work.ours.beside(work.gmp, x, y, randomLimbs(2*n, 3))
		})
	}
	for _, n := range []int{4, 32, 1000} {
		for _, shape := range []struct {
			name  string
			value func() *big.Int
		}{
			{"a cube", func() *big.Int { return powerOf(randomBits(64*n/3, 1), 3) }},
			{"a rough cube", func() *big.Int { return powerOf(roughBits(64*n/3, 1), 3) }},
			{"a non-power", func() *big.Int { x := randomLimbs(n, 1); return x.SetBit(x, 0, 1) }},
			{"a rough non-power", func() *big.Int { return roughBits(64*n, 1) }},
		} {
			t.rows = append(t.rows, row{fmt.Sprintf("PerfectPower, %s %d", shape.name, n), floorsAt(map[int]floors{1000: {1, 1}}, n),
				func() []contender { return testingPowers.beside(gmpIsPower, shape.value(), none, none) }})
		}
	}
	sequence := func(label string, ours func(z *karat.Int, n uint64) *karat.Int, gmp gmpLoop, n int64, floor float64) row {
		return row{label, floors{floor, floor}, func() []contender {
			return operation{ours: func(z, _, n, _ *karat.Int) { ours(z, n.Uint64()) }, gmp: gmp}.contenders(big.NewInt(n), none, none)[:2]
		}}
	}
	t.rows = append(t.rows,
		sequence("Primorial 1000", (*karat.Int).Primorial, gmpPrimorial, 1000, 0),
		sequence("Primorial 10^7", (*karat.Int).Primorial, gmpPrimorial, 1e7, 2),
		sequence("Lucas 1001", (*karat.Int).Lucas, gmpLucas, 1001, 0),
		sequence("Lucas 10^7", (*karat.Int).Lucas, gmpLucas, 1e7, 2),
		row{"SharedFactors 10,000", floors{2.5, 2.5}, func() []contender { return sharedFactors(10_000, false) }},
		row{"SharedFactors 10,000, GMP by squares", floors{}, func() []contender { return sharedFactors(10_000, true) }},
	)
	return t
}
