package main

import (
	"fmt"
	"math"
	"math/big"
	"strings"

	"github.com/karat/karat"
)

// realRows has a row for each size with a floor, and for some between them.
func realRows(name string, at1, at4, at150, at15000 float64, contenders func(n int) []contender) (rows []row) {
	columns := map[int]floors{1: {at1, at1}, 4: {at4, at4}, 150: {at150, at150}, 15000: {at15000, at15000}}
	for _, n := range []int{1, 4, 12, 32, 150, 1000, 15000} {
		rows = append(rows, row{fmt.Sprint(name, " ", n), floorsAt(columns, n), func() []contender { return contenders(n) }})
	}
	return rows
}

func ratResult(numerator, denominator *big.Int) *big.Int {
	return textResult(numerator.Text(16) + "/" + denominator.Text(16))
}

// ratContenders adds or multiplies fractions whose terms have n limbs.
func ratContenders(op byte, n int) []contender {
	random := func(seed int) *karat.Rat {
		return new(karat.Rat).SetFrac(intOf(randomLimbs(n, seed)), intOf(randomLimbs(n, seed+1)))
	}
	a, b, ours, theirs := random(1), random(3), new(karat.Rat), new(big.Rat)
	x, y := a.Big(), b.Big()
	ourWork, theirWork := func() { ours.Add(a, b) }, func() { theirs.Add(x, y) }
	if op == '*' {
		ourWork, theirWork = func() { ours.Mul(a, b) }, func() { theirs.Mul(x, y) }
	}
	return []contender{
		repeating(ourWork, func() *big.Int { return ratResult(ours.Num().Big(), ours.Denom().Big()) }),
		repeating(theirWork, func() *big.Int { return ratResult(theirs.Num(), theirs.Denom()) }),
		mpqContender(op, x, y),
	}
}

func ratTable() table {
	t := table{name: "Rat", peers: []string{bigName, gmpName}}
	t.rows = append(t.rows, realRows("Add", 1.2, 1.5, 2, 10, func(n int) []contender { return ratContenders('+', n) })...)
	t.rows = append(t.rows, realRows("Mul", 1.2, 1.5, 2, 10, func(n int) []contender { return ratContenders('*', n) })...)
	return t
}

// randomFloat returns a number between 1 and 2, with a precision of n limbs.
func randomFloat(n, seed int) *big.Float {
	x := new(big.Float).SetInt(randomLimbs(n, seed))
	return x.SetMantExp(x, 1-64*n)
}

func floatContenders(op byte, n int) []contender {
	x, y, theirs := randomFloat(n, 1), randomFloat(n, 2), new(big.Float)
	a, b, ours := new(karat.Float).SetBig(x), new(karat.Float).SetBig(y), new(karat.Float)
	ourWork, theirWork, compared := func() { ours.Mul(a, b) }, func() { theirs.Mul(x, y) }, x.Prec()
	switch op {
	case '/':
		ourWork, theirWork = func() { ours.Quo(a, b) }, func() { theirs.Quo(x, y) }
	case 'r':
		ourWork, theirWork = func() { ours.Sqrt(a) }, func() { theirs.Sqrt(x) }
		compared -= 16 // math/big's root is not always correctly rounded
	}
	result := func(z *big.Float) *big.Int { return textResult(new(big.Float).SetPrec(compared).Set(z).Text('p', 0)) }
	return []contender{
		repeating(ourWork, func() *big.Int { return result(ours.Big()) }),
		repeating(theirWork, func() *big.Int { return result(theirs) }),
		mpfrContender(op, x, y, result),
	}
}

// floatPrinting writes as many decimal digits as n limbs hold.
func floatPrinting(n int) []contender {
	x, places := randomFloat(n, 1), int(float64(64*n)*math.Log10(2))
	a := new(karat.Float).SetBig(x)
	var ours, theirs string
	digits := func(s string) *big.Int { return textResult(strings.Replace(s, ".", "", 1)) }
	return []contender{
		repeating(func() { ours = a.Text('f', places) }, func() *big.Int { return digits(ours) }),
		repeating(func() { theirs = x.Text('f', places) }, func() *big.Int { return digits(theirs) }),
		mpfrDigits(x, 1+places),
	}
}

func floatTable() table {
	t := table{name: "Float", peers: []string{bigName, "MPFR"}}
	for _, work := range []struct {
		name string
		op   byte
	}{{"Mul", '*'}, {"Quo", '/'}, {"Sqrt", 'r'}} {
		t.rows = append(t.rows, realRows(work.name, 0.95, 0.95, 1.3, 8, func(n int) []contender { return floatContenders(work.op, n) })...)
	}
	t.rows = append(t.rows, realRows("Text", 0.95, 0.95, 2, 20, floatPrinting)...)
	return t
}
