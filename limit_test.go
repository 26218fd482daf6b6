package karat

import (
	"math"
	"math/big"
	"runtime"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/karat/karat/internal/limbtest"
)

// checkAtLimit checks that f computes want if that fits, and otherwise refuses
// and leaves its receiver alone.
func checkAtLimit(t *testing.T, want *big.Int, f func(z *Nat)) {
	t.Helper()
	z := new(Nat).SetLimbs(append(make([]uint64, 0, 64), 1, 2, 3))
	if uint64(want.BitLen()) <= maxBits {
		f(z)
		requireNat(t, want, z, "a result at the limit")
		return
	}
	requireRefusal(t, ErrTooLarge, func() { f(z) })
	require.Equal(t, []uint64{1, 2, 3}, z.limbs)
}

// Contracts 3 and 4, to the bit. One limit is a whole number of limbs, as on
// 64-bit platforms, and the other a bit less, as on 32-bit ones.
func TestResultsAtTheLimit(t *testing.T) {
	for _, limit := range []uint{640, 639} {
		lowerLimit(t, uint64(limit))
		source, edge := limbtest.NewSource(14), powerOfTwo(limit)
		for range 200 {
			x := limbtest.Big(source.Hard(1 + source.IntN(10)))
			x.Rsh(x, 3).Add(x, big.NewInt(3))
			for _, nudge := range []*big.Int{big.NewInt(-1), big.NewInt(0), big.NewInt(1)} {
				a, y := natOfBig(x), new(big.Int)
				y.Sub(edge, x).Add(y, nudge)
				checkAtLimit(t, new(big.Int).Add(x, y), func(z *Nat) { z.Add(a, natOfBig(y)) })
				y.Quo(edge, x).Add(y, nudge)
				checkAtLimit(t, new(big.Int).Mul(x, y), func(z *Nat) { z.Mul(a, natOfBig(y)) })
				shift := uint(int64(limit) - int64(x.BitLen()) + nudge.Int64())
				checkAtLimit(t, new(big.Int).Lsh(x, shift), func(z *Nat) { z.Lsh(a, shift) })
				n := max(int64(float64(limit)/log2(a.limbs))+nudge.Int64(), 0)
				checkAtLimit(t, new(big.Int).Exp(x, big.NewInt(n), nil), func(z *Nat) { z.Pow(a, uint64(n)) })
			}
		}
		for _, x := range []*big.Int{edge, new(big.Int).Sub(edge, big.NewInt(1)), powerOfTwo(2 * limit)} {
			checkAtLimit(t, x, func(z *Nat) { z.SetBytes(slices.Concat(make([]byte, 99), x.Bytes())) })
			checkAtLimit(t, x, func(z *Nat) { z.SetLimbs(limbtest.Limbs(x, 30)) })
			for _, form := range []string{x.String(), "0x000" + x.Text(16), "0o" + x.Text(8)} {
				checkAtLimit(t, x, func(z *Nat) {
					if err := z.UnmarshalText([]byte(form)); err != nil {
						panic(err)
					}
				})
			}
		}
	}
}

// allocatedBy returns the bytes that f allocates.
func allocatedBy(f func()) uint64 {
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	f()
	runtime.ReadMemStats(&after)
	return after.TotalAlloc - before.TotalAlloc
}

func TestHugeResultsAreRefusedBeforeAllocating(t *testing.T) {
	z := NewNat(7)
	for name, f := range map[string]func(){
		"Lsh to the limit": func() { z.Lsh(NewNat(1), MaxBits) },
		"Lsh that wraps":   func() { z.Lsh(NewNat(5), math.MaxUint) },
		"Pow of two":       func() { z.Pow(NewNat(2), MaxBits) },
		"Pow of three":     func() { z.Pow(NewNat(3), MaxBits/158*100) },
		"Pow that wraps":   func() { z.Pow(NewNat(1<<32), 1<<59) },
	} {
		assert.Less(t, allocatedBy(func() { requireRefusal(t, ErrTooLarge, f) }), uint64(1<<16), name)
		assert.Equal(t, "7", z.String(), name)
	}
	assert.Equal(t, "0", z.Lsh(new(Nat), math.MaxUint).String())
	assert.Equal(t, "0", z.Rsh(NewNat(9), math.MaxUint).String())
}
