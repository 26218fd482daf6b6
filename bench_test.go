package karat

import (
	"fmt"
	"math/big"
	"testing"

	"github.com/karat/karat/internal/tests/limbtest"
)

// Names have the form Mul/limbs=64/lib=karat, so that
//
//	go test -bench . -count 6 | benchstat -col /lib -
//
// sets the two libraries side by side.

var benchLimbs = []int{1, 2, 4, 8, 16, 32, 64, 128, 256, 1024, 4096, 65536}

// benchBoth times an operation on x ≥ y, of n limbs each, with a reused receiver.
func benchBoth(b *testing.B, ours func(z, x, y *Nat) *Nat, theirs func(z, x, y *big.Int) *big.Int) {
	for _, n := range benchLimbs {
		source := limbtest.NewSource(uint64(n))
		x, y := source.Uniform(n), source.Uniform(n)
		if compare(x, y) < 0 {
			x, y = y, x
		}
		b.Run(fmt.Sprintf("limbs=%d/lib=big", n), func(b *testing.B) {
			z, x, y := new(big.Int), limbtest.Big(x), limbtest.Big(y)
			for b.Loop() {
				theirs(z, x, y)
			}
		})
		b.Run(fmt.Sprintf("limbs=%d/lib=karat", n), func(b *testing.B) {
			z, x, y := new(Nat), natOf(x), natOf(y)
			for b.Loop() {
				ours(z, x, y)
			}
		})
	}
}

func BenchmarkAdd(b *testing.B) { benchBoth(b, (*Nat).Add, (*big.Int).Add) }
func BenchmarkSub(b *testing.B) { benchBoth(b, (*Nat).Sub, (*big.Int).Sub) }
func BenchmarkMul(b *testing.B) { benchBoth(b, (*Nat).Mul, (*big.Int).Mul) }

func BenchmarkSquare(b *testing.B) {
	benchBoth(b,
		func(z, x, _ *Nat) *Nat { return z.Mul(x, x) },
		func(z, x, _ *big.Int) *big.Int { return z.Mul(x, x) })
}

// benchInts times an operation on three odd numbers of each length, with a reused receiver.
func benchInts(b *testing.B, lengths []int, ours func(z, x, y, m *Int), theirs func(z, x, y, m *big.Int)) {
	for _, n := range lengths {
		source := limbtest.NewSource(uint64(n))
		x, y, m := source.Uniform(n), source.Uniform(n), source.Uniform(n)
		x[0], y[0], m[0] = x[0]|1, y[0]|1, m[0]|1
		b.Run(fmt.Sprintf("limbs=%d/lib=big", n), func(b *testing.B) {
			z, x, y, m := new(big.Int), limbtest.Big(x), limbtest.Big(y), limbtest.Big(m)
			for b.Loop() {
				theirs(z, x, y, m)
			}
		})
		b.Run(fmt.Sprintf("limbs=%d/lib=karat", n), func(b *testing.B) {
			z, x, y, m := new(Int), &Int{abs: *natOf(x)}, &Int{abs: *natOf(y)}, &Int{abs: *natOf(m)}
			for b.Loop() {
				ours(z, x, y, m)
			}
		})
	}
}

func BenchmarkMulMod(b *testing.B) {
	var (
		ours   Int
		theirs big.Int
	)
	benchInts(b, []int{4, 32, 400, 4096},
		func(z, x, y, m *Int) { z.Mod(ours.Mul(x, y), m) },
		func(z, x, y, m *big.Int) { z.Mod(theirs.Mul(x, y), m) })
}

func BenchmarkGCD(b *testing.B) {
	benchInts(b, []int{4, 32, 400},
		func(z, x, y, _ *Int) { z.GCD(nil, nil, x, y) },
		func(z, x, y, _ *big.Int) { z.GCD(nil, nil, x, y) })
}

func BenchmarkExp(b *testing.B) {
	benchInts(b, []int{4, 6, 8, 16, 32, 64},
		func(z, x, y, m *Int) { z.Exp(x, y, m) },
		func(z, x, y, m *big.Int) { z.Exp(x, y, m) })
}
