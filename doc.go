// Package karat is arbitrary-precision arithmetic with math/big's
// interface, on tuned assembly and with no cgo.
//
// [Int], [Rat] and [Float] take the place of math/big's types:
//
//	import big "github.com/karat/karat"
//
// Programs that must keep *big.Int can be built with "karat go", or use package fast.
//
// [Nat] is a natural number, with access to its limbs. [Modulus] and [Residue] do
// modular arithmetic on secrets, in constant time, and so do [ExpBatch], [FixedBase]
// and [CRT]. [RandPrime] and [RandSafePrime] find primes for keys. The methods Big and
// SetBig of Int, Rat and Float copy to and from math/big's types.
//
// Int also has GMP's integer functions, such as [Int.AddMul] and [Int.PerfectPower]. A [Divisor]
// divides by one number many times, and package batch by many at once. [Limits] bounds
// work on numbers from strangers, and lets a context stop it.
//
// Methods have the shape z.Op(x, y): they store the result in z, reusing its
// storage, and return z. The zero value of an Int, Nat, Rat or Float is 0. Pass
// values by pointer, and copy them with Set, or a Float with Copy.
//
// # Contracts
//
//   - A result may be the same variable as any operand. Operands are never
//     written to, so goroutines may share them.
//   - A result longer than [MaxBits] is refused at once, by a panic with an
//     error that wraps [ErrTooLarge]. Parsers and decoders return a failure.
//   - After any refusal the receiver is unchanged. A panic with [ErrNaN] leaves
//     it as math/big does.
//   - With an Int or Nat receiver that is big enough, Add, Sub, Mul and QuoRem
//     allocate nothing in steady state on one thread. Long operations use more
//     threads; see [SetMaxThreads].
//   - No call of karat's assembly runs long enough to stall the garbage collector.
//   - A Float is correctly rounded, also where math/big's is not.
//   - No result depends on the thread's floating-point rounding mode.
//   - Text, JSON, gob and byte encodings are math/big's.
package karat
