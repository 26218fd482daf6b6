// Pi prints digits of π, by the Chudnovskys' series and binary splitting.
//
//	go run ./examples/pi 1000000
//
// It is written for math/big. Only its import says karat.
package main

import (
	"fmt"
	"os"
	"runtime"
	"runtime/debug"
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
	if os.Getenv("GOMEMLIMIT") == "" { // or else the collector would let the heap double
		debug.SetMemoryLimit(16*digits + 100<<20)
	}
	status := newProgress(os.Stderr)
	decimals := pi(digits, status)
	status.clear()
	if _, err := fmt.Print("3.", decimals, "\n"); err != nil {
		fmt.Fprintln(os.Stderr, "pi:", err)
		os.Exit(1)
	}
}

// pi returns the first digits of π after the point.
//
//	π = 426880·√10005 / Σ (13591409 + 545140134·k)·(−1)^k·(6k)! / ((3k)!·k!³·640320^(3k))
func pi(digits int64, status *progress) string {
	precision := digits + 20  // the extra digits absorb the rounding
	terms := precision/14 + 2 // each adds 14.18 digits

	root := make(chan *big.Int)
	go func() { // 426880·√10005·10^precision
		x := big.NewInt(10)
		x.Exp(x, big.NewInt(2*precision), nil).Mul(x, big.NewInt(10005*426880*426880))
		root <- new(big.Int).Sqrt(x)
	}()

	status.begin("summing the series", workOf(terms-1))
	s := series{terms, status}.sum(1, terms, runtime.GOMAXPROCS(0))
	s.t.Add(s.t, new(big.Int).Mul(s.q, big.NewInt(13591409))) // term 0

	status.begin("dividing", 0)
	x := <-root
	x.Quo(x.Mul(x, s.q), s.t)

	status.begin("converting to decimal", 0)
	return x.String()[1 : 1+digits]
}
