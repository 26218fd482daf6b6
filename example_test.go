package karat_test

import (
	"errors"
	"fmt"

	"github.com/karat/karat"
)

func ExampleNat_Mul() {
	p, _ := new(karat.Nat).SetString("37975227936943673922808872755445627854565536638199", 10)
	q, _ := new(karat.Nat).SetString("40094690950920881030683735292761468389214899724061", 10)
	fmt.Println(new(karat.Nat).Mul(p, q)) // RSA-100
	// Output: 1522605027922533360535618378132637429718068114961380688657908494580122963258952897654000350692006139
}

func ExampleNat_MulUsing() {
	x := new(karat.Nat).Pow(karat.NewNat(3), 10000)
	slow := new(karat.Nat).MulUsing(x, x, karat.Schoolbook)
	fast := new(karat.Nat).MulUsing(x, x, karat.Karatsuba)
	fmt.Println(slow.Cmp(fast) == 0, fast.BitLen())
	// Output: true 31700
}

// A result that could not fit is refused before any memory is spent on it.
func Example_tooLarge() {
	defer func() {
		err, _ := recover().(error)
		fmt.Println(errors.Is(err, karat.ErrTooLarge))
	}()
	new(karat.Nat).Pow(karat.NewNat(10), 1<<40)
	// Output: true
}
