// Command karat does arithmetic on integers of any size.
package main

import (
	"fmt"
	"io"
	"os"

	"github.com/karat/karat"
)

func main() { os.Exit(run(os.Args[1:], os.Stdout, os.Stderr)) }

// run returns the exit status: 1 for a failure, and 2 for wrong usage.
func run(args []string, stdout, stderr io.Writer) int {
	fail := func(status int, message string) int {
		_, _ = fmt.Fprintln(stderr, "karat:", message) // nowhere is left to report a failure
		return status
	}
	if len(args) != 3 || args[0] != "mul" {
		return fail(2, "usage: karat mul A B")
	}
	var operands [2]karat.Nat
	for i, text := range args[1:] {
		if _, ok := operands[i].SetString(text, 10); !ok {
			return fail(1, fmt.Sprintf("%.40q is not a natural number in decimal", text))
		}
	}
	if _, err := fmt.Fprintln(stdout, new(karat.Nat).Mul(&operands[0], &operands[1])); err != nil {
		return fail(1, err.Error())
	}
	return 0
}
