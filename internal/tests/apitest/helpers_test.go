package apitest

import (
	"math/big"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	. "github.com/karat/karat"
	"github.com/karat/karat/internal/tests/limbtest"
)

var algorithms = []Algorithm{Schoolbook, Karatsuba, NTT}

// natOf returns a Nat with its own copy of x.
func natOf(x []uint64) *Nat { return new(Nat).SetLimbs(slices.Clone(x)) }

func natOfBig(x *big.Int) *Nat { return new(Nat).SetLimbs(limbtest.Trimmed(x)) }

// usedNat returns a receiver that holds junk, with junk in its spare capacity.
func usedNat(source limbtest.Source, capacity int) *Nat {
	junk := slices.Repeat([]uint64{limbtest.Junk}, capacity)
	return new(Nat).SetLimbs(junk[:source.IntN(capacity+1)])
}

// requireNat checks the value of got, and that it is canonical.
func requireNat(t testing.TB, want *big.Int, got *Nat, what string, lengths ...int) {
	t.Helper()
	limbtest.RequireEqual(t, limbtest.Trimmed(want), got.Limbs(), what, lengths...)
}

// intOf converts by way of bytes, so that it does not rest on SetBig.
func intOf(x *big.Int) *Int { return withSign(new(Int).SetNat(natOfBig(x)), x.Sign() < 0) }

func intOfLimbs(x []uint64) *Int { return new(Int).SetNat(new(Nat).SetLimbs(x)) }

func withSign(z *Int, negative bool) *Int {
	if z.Abs(z); negative {
		z.Neg(z)
	}
	return z
}

func bigOf(x *Int) *big.Int {
	z := limbtest.Big(x.Magnitude().Limbs())
	if x.Sign() < 0 {
		z.Neg(z)
	}
	return z
}

// usedInt is usedNat with either sign.
func usedInt(source limbtest.Source, capacity int) *Int {
	z := intOfLimbs(slices.Repeat([]uint64{limbtest.Junk}, capacity))
	return withSign(z.SetNat(usedNat(source, capacity)), source.IntN(2) == 0)
}

// requireInt checks the value of got, and that it is canonical. Cmp would see a −0.
func requireInt(t testing.TB, want *big.Int, got *Int, what string, lengths ...int) {
	t.Helper()
	requireNat(t, want, got.Magnitude(), what, lengths...)
	if got.Cmp(new(Int)) != want.Sign() {
		require.Fail(t, "the wrong sign", "%s %v", what, lengths)
	}
}
