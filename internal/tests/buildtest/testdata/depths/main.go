// Command depths calls the hooks that have temporaries on the stack, at every depth. At some, the
// stack moves in the midst of one.
package main

import (
	"fmt"
	"math/big"
)

func at(depth int, work func() string) string {
	if depth == 0 {
		return work()
	}
	return at(depth-1, work)
}

func main() {
	x, y, real := big.NewRat(1<<62+1, 6), big.NewRat(-9, 1<<61+3), big.NewFloat(12.34)
	right := 0
	for _, work := range []func() string{
		func() string { return new(big.Rat).Add(x, y).String() },
		func() string { return new(big.Rat).Quo(x, y).String() },
		func() string { return real.Text('f', 30) },
	} {
		want := work()
		for depth := range 600 {
			got := make(chan string)
			go func() { got <- at(depth, work) }()
			if <-got == want {
				right++
			}
		}
	}
	fmt.Println(right)
}
