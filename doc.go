// Package karat is arbitrary-precision integer arithmetic with math/big's
// interface, on tuned assembly and with no cgo.
//
// [Int] takes the place of big.Int:
//
//	import big "github.com/karat/karat"
//
// Programs that must keep *big.Int can use package fast, or "karat overlay".
//
// [Nat] is a natural number, with access to its limbs. [Modulus] and [Residue] do
// modular arithmetic on secrets, in constant time. There is no Rat or Float;
// [Int.Big] and [Int.SetBig] bridge to math/big's.
//
// Methods have the shape z.Op(x, y): they store the result in z, reusing its
// storage, and return z. The zero value of an Int or a Nat is 0. Pass values by
// pointer, and copy them with Set.
//
// # Contracts
//
//   - A result may be the same variable as any operand. Operands are never
//     written to, so goroutines may share them.
//   - A result longer than [MaxBits] is refused at once, by a panic with an
//     error that wraps [ErrTooLarge]. Parsers and decoders return a failure.
//   - After any refusal the receiver is unchanged.
//   - With a receiver that is big enough, Add, Sub, Mul and QuoRem allocate
//     nothing in steady state on one thread. Huge products use more threads; see
//     [SetMaxThreads].
//   - No assembly call runs long enough to stall the garbage collector.
//   - No result depends on the floating-point rounding mode.
//   - Text, JSON, gob and byte encodings are math/big's.
package karat
