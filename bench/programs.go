package main

import (
	"math/big"

	"github.com/karat/karat"
)

func programsTable() table {
	piRow := func(label string, digits int, f floors) row {
		return row{label: label, floors: f, contenders: func() []contender {
			return []contender{piContender[karat.Int](digits), gmpPi(digits), piContender[big.Int](digits)}
		}}
	}
	return table{name: "Programs", peers: []string{gmpName, bigName}, rows: []row{
		piRow("pi, 10^4 digits", 1e4, floors{1, 1}),
		piRow("pi, 10^6 digits", 1e6, floors{}),
		{label: "print 2^136279841 − 1", contenders: func() []contender {
			one := big.NewInt(1)
			return printing(new(big.Int).Sub(new(big.Int).Lsh(one, 136279841), one), false)
		}},
	}}
}

// piContender is examples/pi for either library.
func piContender[T karat.Int | big.Int, I integer[T]](digits int) contender {
	var spare T
	scale := func(x I, factor int64) *T { return x.Mul(x, I(&spare).SetInt64(factor)) }
	number := func(x int64) I { return I(new(T)).SetInt64(x) }
	var series func(a, b int64) (p, q, t I)
	series = func(a, b int64) (p, q, t I) {
		if b-a == 1 {
			p, q = scale(number(-(6*a-5)*(2*a-1)), 6*a-1), scale(scale(number(a*a), a), 10939058860032000)
			t = number(13591409 + 545140134*a)
			return p, q, t.Mul(t, p)
		}
		p, q, t = series(a, (a+b)/2)
		p2, q2, t2 := series((a+b)/2, b)
		t.Add(t.Mul(t, q2), t2.Mul(t2, p))
		return p.Mul(p, p2), q.Mul(q, q2), t
	}
	var text string
	return repeating(func() {
		p, q, t := series(1, int64(digits)/14+2)
		root := number(10)
		root.Sqrt(scale(root.Exp(root, number(2*int64(digits)), nil), 10005))
		t.Add(t, p.Mul(q, number(13591409)))
		text = I(q.Quo(q.Mul(scale(q, 426880), root), t)).String()
	}, func() *big.Int { return textResult(text) })
}
