// Pi prints digits of π, by the Chudnovskys' series and binary splitting.
//
//	go run ./examples/pi 1000000
//
// It is written for math/big. Only its import says karat.
package main

import (
	"fmt"
	"os"
	"strconv"

	big "github.com/karat/karat"
)

func main() {
	digits, err := int64(100), error(nil)
	if len(os.Args) > 1 {
		digits, err = strconv.ParseInt(os.Args[1], 10, 64)
	}
	if err != nil || digits < 1 || digits > 1e9 || len(os.Args) > 2 {
		fmt.Fprintln(os.Stderr, "usage: pi [digits after the point, from 1 to 1000000000]")
		os.Exit(2)
	}
	fmt.Println(pi(digits))
}

// pi returns π, cut off after so many digits.
func pi(digits int64) string {
	const guard = 20 // digits that absorb the rounding
	scale := big.NewInt(10)
	scale.Exp(scale, big.NewInt(2*(digits+guard)), nil)
	root := new(big.Int).Sqrt(scale.Mul(scale, big.NewInt(10005)))

	// π = 426880·√10005·q/(13591409·q + t). Each term adds 14 digits.
	_, q, t := sumTerms(1, (digits+guard)/14+2)
	t.Add(t, new(big.Int).Mul(q, big.NewInt(13591409)))
	q.Mul(q, big.NewInt(426880)).Mul(q, root)
	return "3." + q.Quo(q, t).String()[1:1+digits]
}

// sumTerms returns the sum of the terms in [a, b) as t/q, and the product of their
// ratios as p/q.
func sumTerms(a, b int64) (p, q, t *big.Int) {
	if a+1 == b {
		p, q, t = big.NewInt(5-6*a), big.NewInt(a*a), big.NewInt(13591409+545140134*a)
		p.Mul(p, big.NewInt((2*a-1)*(6*a-1)))
		q.Mul(q, big.NewInt(a)).Mul(q, big.NewInt(640320*640320*640320/24))
		return p, q, t.Mul(t, p)
	}
	middle := a + (b-a)/2
	p, q, t = sumTerms(a, middle)
	rightP, rightQ, rightT := sumTerms(middle, b)
	t.Mul(t, rightQ).Add(t, rightT.Mul(rightT, p))
	return p.Mul(p, rightP), q.Mul(q, rightQ), t
}
