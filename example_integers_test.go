package karat_test

import (
	"context"
	"errors"
	"fmt"
	"log"
	"time"

	"github.com/karat/karat"
)

func ExampleInt_AddMul() {
	a, b, c, d := karat.NewInt(3), karat.NewInt(8), karat.NewInt(4), karat.NewInt(6)
	determinant := new(karat.Int).AddMul(a, d).SubMul(b, c)
	fmt.Println(determinant)
	// Output: -14
}

func ExampleInt_QuoExact() {
	x, y := new(karat.Int).Factorial(25), new(karat.Int).Primorial(23)
	if x.DivisibleBy(y) {
		fmt.Println(x.QuoExact(x, y))
	}
	// Output: 69528040243200000
}

func ExampleInt_Remove() {
	x := new(karat.Int).Factorial(1000)
	rest, zeros := new(karat.Int).Remove(x, karat.NewInt(10))
	fmt.Println(x.Log(10)+1, "digits, of which the last", zeros, "are zeros")
	fmt.Println(rest.Log(10)+1, "are left")
	// Output:
	// 2568 digits, of which the last 249 are zeros
	// 2319 are left
}

func ExampleInt_SqrtRem() {
	x := new(karat.Int).Lucas(20)
	fmt.Println(x, x.IsSquare())
	fmt.Println(new(karat.Int).SqrtRem(x, new(karat.Int)))
	// Output:
	// 15127 false
	// 122 243
}

func ExampleInt_PerfectPower() {
	fmt.Println(new(karat.Int).PerfectPower(karat.NewInt(2985984)))
	fmt.Println(new(karat.Int).PerfectPower(karat.NewInt(-64)))
	// Output:
	// 12 6
	// -4 3
}

func ExampleInt_OnesCount() {
	a, b := karat.NewInt(0b1011101), karat.NewInt(0b1001001)
	fmt.Println("the Hamming distance is", new(karat.Int).Xor(a, b).OnesCount())
	// Output: the Hamming distance is 2
}

func ExampleKronecker() {
	fmt.Println(karat.Kronecker(karat.NewInt(5), karat.NewInt(8)), karat.Kronecker(karat.NewInt(6), karat.NewInt(8)))
	// Output: -1 0
}

// The Lucas–Lehmer test shows that 2^521 − 1 is prime.
func ExampleDivisor() {
	p := new(karat.Int).Lsh(karat.NewInt(1), 521)
	field := karat.NewDivisor(p.Sub(p, karat.NewInt(1)))
	s := karat.NewInt(4)
	for range 521 - 2 {
		field.MulMod(s, s, s)
		field.Mod(s, s.Sub(s, karat.NewInt(2)))
	}
	fmt.Println(s)

	var q, m karat.Int
	karat.NewDivisor(karat.NewInt(7)).DivMod(&q, &m, karat.NewInt(-10))
	fmt.Println(&q, &m)
	// Output:
	// 0
	// -2 4
}

// A server evaluates base^exponent for untrusted input.
func ExampleLimits() {
	limits := karat.Limits{MaxBits: 1 << 20, MaxThreads: 1}
	evaluate := func(ctx context.Context, base, exponent string) (string, error) {
		var x, y karat.Int
		if err := limits.SetString(ctx, &x, base, 10); err != nil {
			return "", err
		}
		if err := limits.SetString(ctx, &y, exponent, 10); err != nil {
			return "", err
		}
		if err := limits.Exp(ctx, &x, &x, &y, nil); err != nil {
			return "", err
		}
		return limits.Text(ctx, &x, 10)
	}
	fmt.Println(evaluate(context.Background(), "2", "100"))
	_, err := evaluate(context.Background(), "9", "999999999")
	fmt.Println(err)
	// Output:
	// 1267650600228229401496703205376 <nil>
	// karat: result too large: a power would pass 1048576 bits
}

func ExampleLimits_NextPrime() {
	ctx, release := context.WithTimeout(context.Background(), 10*time.Millisecond)
	defer release()
	x := new(karat.Int).Lsh(karat.NewInt(1), 500_000) // this search would take weeks
	err := karat.Limits{}.NextPrime(ctx, x, x)
	fmt.Println(errors.Is(err, context.DeadlineExceeded), x.OnesCount())
	// Output: true 1
}

func ExampleLimits_QuoRem() {
	var (
		limits  karat.Limits
		x, y, r karat.Int
	)
	ctx := context.Background()
	err := errors.Join(
		limits.Factorial(ctx, &x, 20),
		limits.Sqrt(ctx, &y, &x),
		limits.QuoRem(ctx, &y, &x, &y, &r),
		limits.Mul(ctx, &y, &y, &r),
		limits.GCD(ctx, &x, nil, nil, &x, &y),
	)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(limits.ProbablyPrime(ctx, &x, 20))
	fmt.Println(limits.QuoRem(ctx, &x, &x, new(karat.Int), &r))
	// Output:
	// false <nil>
	// karat: division by zero
}
