// Command unedited knows only math/big. The bench command builds it with "karat go", with
// the overlay and with plain Go, and times them in turn.
//
// It reads lines of a name, a length in limbs and a count. For each it does the work so
// many times, and prints an empty line; for a count of 0 it prints a digest of the result.
package main

import (
	"crypto/sha256"
	"fmt"
	"math/big"
	"math/rand"
)

// prepare returns some work on numbers of n limbs, and its result.
func prepare(name string, n int) (work func(), result func() string) {
	random := rand.New(rand.NewSource(1))
	number := func(limbs int) *big.Int {
		top := new(big.Int).Lsh(big.NewInt(1), uint(64*limbs-1))
		x := new(big.Int).Rand(random, top)
		return x.Add(x, top)
	}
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
	square := new(big.Float).SetInt(x)
	return map[string]func(){
			"Add":           func() { z.Add(x, y) },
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

func main() {
	var (
		current string
		work    func()
		result  func() string
	)
	for {
		var name string
		var n, count int
		if _, err := fmt.Scan(&name, &n, &count); err != nil {
			return
		}
		if row := fmt.Sprint(name, n); row != current {
			work, result = prepare(name, n)
			current = row
		}
		for range count {
			work()
		}
		if count == 0 {
			fmt.Printf("%x", sha256.Sum256([]byte(result())))
		}
		fmt.Println()
	}
}
