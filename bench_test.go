package karat

import (
	"fmt"
	"math/big"
	"testing"

	"github.com/karat/karat/internal/limbtest"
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
