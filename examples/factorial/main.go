// Command factorial prints how long math/big takes to write out the factorial of a million.
// It knows nothing of karat. Compare:
//
//	go run ./examples/factorial
//	karat go run ./examples/factorial
package main

import (
	"fmt"
	"math/big"
	"time"
)

func main() {
	start := time.Now()
	digits := new(big.Int).MulRange(1, 1_000_000).String()
	fmt.Printf("%d digits, starting %s, in %.2f s\n", len(digits), digits[:10], time.Since(start).Seconds())
}
