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

// piContender is examples/pi for either library, on one thread.
func piContender[T karat.Int | big.Int, I integer[T]](digits int) contender {
	precision := int64(digits + 20)
	end := precision/14 + 2
	number := func(x int64) I { return I(new(T)).SetInt64(x) }
	x, y := number(0), number(0)
	var series func(a, b int64) (p, q, t I)
	series = func(a, b int64) (p, q, t I) {
		if b-a <= 32 {
			p, q, t = number(1), number(1), number(0)
			for k := a; k < b; k++ {
				p.Mul(p, x.Mul(x.SetInt64(5-6*k), y.SetInt64((2*k-1)*(6*k-1))))
				x.Mul(x.Mul(x.SetInt64(k*k), y.SetInt64(k)), y.SetInt64(10939058860032000))
				q.Mul(q, x)
				t.Add(t.Mul(t, x), y.Mul(p, y.SetInt64(13591409+545140134*k)))
			}
			return p, q, t
		}
		p, q, t = series(a, a+(b-a)/2)
		p2, q2, t2 := series(a+(b-a)/2, b)
		t.Add(t.Mul(t, q2), t2.Mul(t2, p))
		if q.Mul(q, q2); b < end {
			return p.Mul(p, p2), q, t
		}
		spare := uint(max(int64(q.BitLen())-48*(b-a)-64, 0))
		return nil, number(0).Rsh(q, spare), number(0).Rsh(t, spare)
	}
	var text string
	return repeating(func() {
		_, q, t := series(1, end)
		t.Add(t, number(0).Mul(q, number(13591409)))
		root := number(10)
		root.Sqrt(root.Mul(root.Exp(root, number(2*precision), nil), number(10005*426880*426880)))
		text = I(root.Quo(root.Mul(root, q), t)).String()[:1+digits]
	}, func() *big.Int { return textResult(text) })
}
