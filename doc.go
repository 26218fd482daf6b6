// Package karat is arbitrary-precision arithmetic on integers, fractions and floating-point
// numbers, with the API of [math/big]. It gets its speed from assembly for amd64 and arm64 and from
// subquadratic algorithms, and needs no cgo. Other platforms run portable Go.
//
// No part of karat has had an outside audit. The page [Why trust it] says what is proved, what is
// tested and what is neither. The command "karat selftest" checks karat's assembly on your own CPU,
// in about ten seconds.
//
// # Three ways in
//
// To speed up an application without editing it, install the karat command and put its name before
// the go command. The program's math/big then does its arithmetic in karat, in dependencies too,
// and gives the same results as before. This needs Go 1.26 or later; see the page on [karat go].
//
//	karat go build ./...
//
// In a library whose API has *big.Int, pass the few expensive calls to
// [github.com/karat/karat/fast]:
//
//	fast.Exp(z, x, e, m) // in place of z.Exp(x, e, m)
//
// In new code, or where the numbers stay inside your own packages, swap the import. [Int], [Rat]
// and [Float] then take the place of math/big's types, and their methods Big and SetBig convert to
// and from those. The page [Moving from math/big] lists the differences.
//
//	import big "github.com/karat/karat"
//
// The last two ways need Go 1.24 or later.
//
// # A first example
//
//	x := new(karat.Int).Exp(karat.NewInt(2), karat.NewInt(127), nil)
//	x.Sub(x, karat.NewInt(1))
//	fmt.Println(x, x.ProbablyPrime(20))
//	// 170141183460469231731687303715884105727 true
//
// A method of the form z.Op(x, y) stores its result in the receiver z, whose memory it reuses, and
// returns z. The zero value of an Int, Nat, Rat or Float is the number 0. Pass numbers by pointer,
// and copy them with Set, or with Copy for a Float: after an assignment, two variables would share
// memory.
//
// # Beyond math/big
//
//   - Int has many of GMP's integer functions, such as [Int.AddMul] and [Int.PerfectPower].
//   - [Nat] is a non-negative integer that gives access to its limbs. A limb is one 64-bit
//     digit of a number, on every platform.
//   - [Divisor] speeds up repeated division by one number, and
//     [github.com/karat/karat/batch] works modulo many numbers at once.
//   - [Limits] is for untrusted input. It bounds the size of a result, and lets a context
//     cancel a calculation.
//   - [Modulus], [Residue], [ExpBatch], [FixedBase] and [CRT] do modular arithmetic on secrets,
//     in constant time. Nothing else in karat is constant-time.
//   - [RandPrime] and [RandSafePrime] generate primes for keys.
//
// # Guarantees
//
//   - A result may be the same variable as any operand. Operands are never
//     written to, so goroutines may share them.
//   - An operation whose result would be longer than [MaxBits] panics with an error that wraps
//     [ErrTooLarge], so that it does not run out of memory. Parsers and decoders report a
//     failure and do not panic.
//   - After an error, or a panic that an operand causes, the receiver is unchanged. The
//     exception is a panic with [ErrNaN], which leaves it as math/big does.
//   - If an Int or Nat receiver has room for the result, Add, Sub, Mul and QuoRem
//     allocate nothing in steady state on one thread. Operations on huge numbers use more
//     threads; see [SetMaxThreads].
//   - No call of karat's assembly runs long enough to stall the garbage collector.
//   - Every Float result is correctly rounded, even where math/big's is not.
//   - No result depends on the thread's floating-point rounding mode.
//   - The text, JSON, gob and byte encodings are compatible with math/big's.
//
// [Why trust it]: https://github.com/karat/karat/blob/main/docs/trust.md
// [karat go]: https://github.com/karat/karat/blob/main/docs/karat-go.md
// [Moving from math/big]: https://github.com/karat/karat/blob/main/docs/moving-from-math-big.md
package karat
