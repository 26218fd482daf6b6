package ntt

import (
	"testing"

	"github.com/karat/karat/internal/tests/limbtest"
)

// A product borrows the aligned part of its result as scratch, and how long that is depends on the address.
func TestNoProductDependsOnTheAddressOfItsResult(t *testing.T) {
	eachEngine(t, func(t *testing.T, m Multiplier) {
		source := limbtest.NewSource(30)
		for _, n := range []int{1, 3, 32, 33, 130} {
			x, y := source.Uniform(n), source.Uniform(n)
			want, room := limbtest.Product(x, y), make([]uint64, 2*n+lineWords)
			for offset := range lineWords {
				z := room[offset:][: 2*n : 2*n]
				m.Mul(z, x, y)
				limbtest.RequireEqual(t, want, z, "Mul", n, offset)
			}
		}
	})
}
