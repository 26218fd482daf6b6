// Command unedited knows only math/big, and libraries that use it. The bench command builds
// it with "karat go", with the overlay and with plain Go, and times them in turn.
//
// It reads lines of a name, a length in limbs and a count. For each it does the work so
// many times, and prints an empty line; for a count of 0 it prints a digest of the result.
// A length of 0 asks for a program in place of a single call.
package main

import (
	"crypto/sha256"
	"fmt"
	"log"
)

// A program prepares its input. It returns its work, and a text that depends on all that the
// work computes.
type program func() (work func(), result func() string)

var programs = map[string]program{
	"decimal invoices": invoices, "decimal interest": interest, "apd": decimalContext, "go-cty JSON": ctyJSON,
	"go-cty arithmetic": ctyArithmetic, "bn256 pairing": pairing, "starlark": script, "constant": constants,

	"ledger": ledger, "prices": prices, "curve": curve, "fractions": fractions, "floats": floats, "base 58": base58,
	"Euclid 4": euclid(4), "Euclid 16": euclid(16), "field, new": fieldProducts(true), "field, used": fieldProducts(false),

	"√2": rootOfTwo,
}

func check(err error) {
	if err != nil {
		log.Fatal("unedited: ", err)
	}
}

func must[T any](value T, err error) T {
	check(err)
	return value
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
		if _, err := fmt.Scanf("%q %d %d\n", &name, &n, &count); err != nil {
			return
		}
		if row := fmt.Sprint(name, n); row != current {
			if current = row; n == 0 {
				work, result = programs[name]()
				work() // so that there is a result
			} else {
				work, result = singleCall(name, n)
			}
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
