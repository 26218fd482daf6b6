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

func ExampleInt() {
	// Cole factored 2^67 − 1 in 1903.
	m := new(karat.Int).Lsh(karat.NewInt(1), 67)
	m.Sub(m, karat.NewInt(1))
	q, r := new(karat.Int).QuoRem(m, karat.NewInt(193707721), new(karat.Int))
	fmt.Println(m.ProbablyPrime(20), q, r, q.ProbablyPrime(20))
	// Output: false 761838257287 0 true
}

func ExampleInt_Divide() {
	for _, mode := range []karat.RoundingMode{karat.Trunc, karat.Floor, karat.Round, karat.Ceil} {
		fmt.Println(new(karat.Int).Divide(karat.NewInt(-7), karat.NewInt(2), new(karat.Int), mode))
	}
	// Output:
	// -3 -1
	// -4 1
	// -4 1
	// -3 -1
}

func ExampleParseInt() {
	_, err := karat.ParseInt("12x4", 10)
	fmt.Println(err)
	// Output: karat: cannot parse "12x4": "x" at offset 2 is not a digit in base 10
}
