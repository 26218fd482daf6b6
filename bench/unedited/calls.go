package main

import (
	"fmt"
	"math/big"
	"math/rand"
)

// randomBits returns a number of exactly n bits.
func randomBits(random *rand.Rand, n int) *big.Int {
	top := new(big.Int).Lsh(big.NewInt(1), uint(n-1))
	x := new(big.Int).Rand(random, top)
	return x.Add(x, top)
}

// singleCall returns one call on numbers of n limbs, and its result.
func singleCall(name string, n int) (work func(), result func() string) {
	random := rand.New(rand.NewSource(1))
	number := func(limbs int) *big.Int { return randomBits(random, 64*limbs) }
	x, y, long, z := number(n), number(n), number(2*n), new(big.Int)
	y.SetBit(y, 0, 1)
	var (
		text     string
		fraction big.Rat
		root     big.Float
	)
	switch name {
	case "SetString":
		text = x.String()
	case "ProbablyPrime":
		for !y.ProbablyPrime(0) {
			y.Add(y, big.NewInt(2))
		}
	}
	square, other := new(big.Float).SetInt(x), new(big.Float).SetInt(y)
	return map[string]func(){
			"Add":           func() { z.Add(x, y) },
			"Sub":           func() { z.Sub(x, y) },
			"Lsh":           func() { z.Lsh(x, 13) },
			"Rsh":           func() { z.Rsh(x, 13) },
			"Mod of less":   func() { z.Mod(x, long) },
			"Float.Add":     func() { root.Add(square, other) },
			"Float.Mul":     func() { root.Mul(square, other) },
			"Mul":           func() { z.Mul(x, y) },
			"Square":        func() { z.Mul(x, x) },
			"Quo":           func() { z.Quo(long, y) },
			"String":        func() { text = x.String() },
			"SetString":     func() { z.SetString(text, 10) },
			"Sqrt":          func() { z.Sqrt(x) },
			"GCD":           func() { z.GCD(nil, nil, x, y) },
			"Rat.SetFrac":   func() { fraction.SetFrac(x, y) },
			"Float.Sqrt":    func() { root.Sqrt(square) },
			"Exp":           func() { z.Exp(x, x, y) },
			"ProbablyPrime": func() { text = fmt.Sprint(y.ProbablyPrime(20)) },
		}[name], func() string {
			return z.Text(16) + text + fraction.Num().Text(16) + root.Text('p', 0)
		}
}
