package main

import (
	"fmt"
	"math"
	"math/big"
	"strings"

	"github.com/karat/karat"
)

// realRows has a row for each size with a floor, and for some between them.
func realRows(name string, floorAt map[int]float64, contenders func(n int) []contender) (rows []row) {
	columns := map[int]floors{}
	for n, floor := range floorAt {
		columns[n] = floors{floor, floor}
	}
	for _, n := range []int{1, 2, 4, 8, 12, 32, 150, 1000, 15000} {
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
	floorAt := map[int]float64{1: 1.2, 4: 1.5, 150: 2, 15000: 10}
	t.rows = append(t.rows, realRows("Add", floorAt, func(n int) []contender { return ratContenders('+', n) })...)
	t.rows = append(t.rows, realRows("Mul", floorAt, func(n int) []contender { return ratContenders('*', n) })...)
	return t
}

// randomFloat returns a number between 1 and 2, with a precision of n limbs.
func randomFloat(n, seed int) *big.Float {
	x := new(big.Float).SetInt(randomLimbs(n, seed))
	return x.SetMantExp(x, 1-64*n)
}

func floatContenders(op byte, n int) []contender {
	x, y, theirs := randomFloat(n, 1), randomFloat(n, 2), new(big.Float)
	y.SetMantExp(y, -4) // so that a sum has to align its terms
	a, b, ours := new(karat.Float).SetBig(x), new(karat.Float).SetBig(y), new(karat.Float)
	ourWork, theirWork, compared := func() { ours.Mul(a, b) }, func() { theirs.Mul(x, y) }, x.Prec()
	switch op {
	case '+':
		ourWork, theirWork = func() { ours.Add(a, b) }, func() { theirs.Add(x, y) }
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
	}{{"Add", '+'}, {"Mul", '*'}, {"Quo", '/'}, {"Sqrt", 'r'}} {
		floorAt := map[int]float64{1: 0.95, 2: 2, 4: 2, 8: 2, 150: 1.3, 15000: 8}
		if work.op == '+' {
			floorAt = map[int]float64{2: 2, 4: 2, 8: 2}
		}
		t.rows = append(t.rows, realRows(work.name, floorAt, func(n int) []contender { return floatContenders(work.op, n) })...)
	}
	t.rows = append(t.rows, realRows("Text", map[int]float64{1: 0.95, 4: 0.95, 150: 2, 15000: 20}, floatPrinting)...)
	return t
}
