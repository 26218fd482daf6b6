package karat

import (
	"math/big"
	"slices"
	"sync"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/karat/karat/internal/tests/limbtest"
	"github.com/karat/karat/internal/tests/rig"
)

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
	limbtest.RequireEqual(t, limbtest.Trimmed(want), got.limbs, what, lengths...)
}

// A natOperation pairs a method with its meaning. want returns nil for operands
// that the method refuses.
type natOperation struct {
	name string
	got  func(z, x, y *Nat) *Nat
	want func(z, x, y *big.Int) *big.Int
}

func unlessZeroDivisor(f func(z, x, y *big.Int) *big.Int) func(z, x, y *big.Int) *big.Int {
	return func(z, x, y *big.Int) *big.Int {
		if y.Sign() == 0 {
			return nil
		}
		return f(z, x, y)
	}
}

var natOperations = []natOperation{
	{"Set", func(z, x, _ *Nat) *Nat { return z.Set(x) }, func(z, x, _ *big.Int) *big.Int { return z.Set(x) }},
	{"Add", (*Nat).Add, (*big.Int).Add},
	{"Sub", (*Nat).Sub, func(z, x, y *big.Int) *big.Int {
		if x.Cmp(y) < 0 {
			return nil
		}
		return z.Sub(x, y)
	}},
	{"Mul", (*Nat).Mul, (*big.Int).Mul},
	{"MulUsing", func(z, x, y *Nat) *Nat {
		return z.MulUsing(x, y, algorithms[x.BitLen()%len(algorithms)])
	}, (*big.Int).Mul},
	{"quotient", func(z, x, y *Nat) *Nat {
		q, _ := z.QuoRem(x, y, new(Nat))
		return q
	}, unlessZeroDivisor((*big.Int).Quo)},
	{"remainder", func(z, x, y *Nat) *Nat {
		_, r := new(Nat).QuoRem(x, y, z)
		return r
	}, unlessZeroDivisor((*big.Int).Rem)},
	{"Lsh", func(z, x, y *Nat) *Nat { return z.Lsh(x, uint(y.BitLen())) },
		func(z, x, y *big.Int) *big.Int { return z.Lsh(x, uint(y.BitLen())) }},
	{"Rsh", func(z, x, y *Nat) *Nat { return z.Rsh(x, uint(y.BitLen())) },
		func(z, x, y *big.Int) *big.Int { return z.Rsh(x, uint(y.BitLen())) }},
}

// Contracts 1, 2 and 4: any aliasing, used receivers, canonical results,
// operands left alone, and a receiver that survives a refusal.
func TestNatOperationsUnderAliasing(t *testing.T) {
	rig.EachTuning(t, func(t *testing.T) {
		source := limbtest.NewSource(10)
		for round := range rig.Rounds(300) {
			longest := []int{3, 7, 40, 130}[round%4]
			values := [][]uint64{source.Hard(source.IntN(longest)), source.Hard(source.IntN(longest))}
			for _, op := range natOperations {
				// Each pattern names the variables that are z, x and y.
				for _, pattern := range [][3]int{{2, 0, 1}, {0, 0, 1}, {1, 0, 1}, {2, 0, 0}, {0, 0, 0}} {
					spare := source.IntN(2) * 2 * longest
					vars := []*Nat{
						usedNat(source, spare).Set(natOf(values[0])),
						usedNat(source, spare).Set(natOf(values[1])),
						usedNat(source, source.IntN(3*longest)),
					}
					checkNatOperation(t, op, vars[pattern[0]], vars[pattern[1]], vars[pattern[2]])
					for i, value := range values {
						if i != pattern[0] {
							limbtest.RequireEqual(t, value, vars[i].limbs, "an operand of "+op.name)
						}
					}
				}
			}
		}
	})
}

func checkNatOperation(t *testing.T, op natOperation, z, x, y *Nat) {
	m, n := len(x.limbs), len(y.limbs)
	want := op.want(new(big.Int), limbtest.Big(x.limbs), limbtest.Big(y.limbs))
	if want == nil {
		want = limbtest.Big(z.limbs)
		require.Panics(t, func() { op.got(z, x, y) }, op.name)
	} else if op.got(z, x, y) != z {
		require.Fail(t, "the receiver is not returned", op.name)
	}
	requireNat(t, want, z, op.name, m, n)
}

// With -race, even a passing write to an operand is reported.
func TestGoroutinesShareOperands(t *testing.T) {
	source := limbtest.NewSource(11)
	x, y := natOf(source.Uniform(900)), natOf(source.Uniform(400))
	var group sync.WaitGroup
	for _, op := range slices.Repeat(natOperations, 3) {
		want := limbtest.Trimmed(op.want(new(big.Int), limbtest.Big(x.limbs), limbtest.Big(y.limbs)))
		group.Add(1)
		go func() {
			defer group.Done()
			assert.True(t, slices.Equal(want, op.got(new(Nat), x, y).limbs), op.name)
		}()
	}
	group.Wait()
}

func TestNatPanicValues(t *testing.T) {
	limbtest.RequirePanicsWith(t, ErrNegative, func() { new(Nat).Sub(NewNat(1), NewNat(2)) })
	q, r := NewNat(5), NewNat(6)
	assert.PanicsWithValue(t, "division by zero", func() { q.QuoRem(NewNat(1), new(Nat), r) })
	assert.Equal(t, "5 6", q.String()+" "+r.String())
}

// Contract 5.
func TestReusedReceiversDoNotAllocate(t *testing.T) {
	if limbtest.Race {
		t.Skip("the race detector empties pools")
	}
	source := limbtest.NewSource(12)
	for _, n := range []int{1, 2, 4, 9, 50, 300, 2000} {
		x, y := natOf(source.Uniform(2*n)), natOf(source.Uniform(n))
		z, r := usedNat(source, 4*n+1), usedNat(source, n)
		for name, f := range map[string]func(){
			"Add":            func() { z.Add(x, y) },
			"Sub":            func() { z.Sub(x, y) },
			"Mul":            func() { z.Mul(x, y) },
			"Mul in place":   func() { z.Set(x).Mul(z, y) },
			"square":         func() { z.Set(x).Mul(z, z) },
			"QuoRem":         func() { z.QuoRem(x, y, r) },
			"a literal":      func() { z.Mul(z.Add(x, NewNat(7)), NewNat(10)) },
			"QuoRem aliased": func() { z.Set(x).QuoRem(z, r.Set(y), r) },
		} {
			assert.Zero(t, limbtest.SteadyAllocations(10, f), "%s at %d limbs", name, n)
		}
	}
}

// Transforms of one size may need memory on both sides of workspace.Large.
func TestLongDivisionsDoNotAllocate(t *testing.T) {
	if limbtest.Race || testing.Short() {
		t.Skip("the race detector empties pools, and emulators are slow")
	}
	source := limbtest.NewSource(13)
	for n := 3000; n < 40000; n += n / 4 {
		x, y, z, r := natOf(source.Uniform(2*n)), natOf(source.Uniform(n)), usedNat(source, 3*n), usedNat(source, n)
		assert.Zero(t, limbtest.SteadyAllocations(3, func() { z.Mul(x, y).QuoRem(x, y, r) }), "%d limbs", n)
	}
}

func TestSetLimbsSharesAndTrims(t *testing.T) {
	limbs := []uint64{5, 7, 0, 0}
	z := new(Nat).SetLimbs(limbs)
	require.Equal(t, []uint64{5, 7}, z.Limbs())
	assert.Same(t, &limbs[0], &z.Limbs()[0])
	assert.Equal(t, 67, z.BitLen())
	assert.Empty(t, z.SetUint64(0).Limbs())
}

func TestNatBytesAndCmp(t *testing.T) {
	source := limbtest.NewSource(13)
	for round := range 300 {
		x, y := limbtest.Big(source.Hard(round%5)), limbtest.Big(source.Hard(round%3))
		x.Rsh(x, uint(round%64))
		n := natOfBig(x)
		assert.Equal(t, x.Cmp(y), n.Cmp(natOfBig(y)))
		assert.Equal(t, x.Bytes(), n.Bytes())

		padded := slices.Repeat([]byte{0xaa}, len(x.Bytes())+round%11)
		assert.Equal(t, x.FillBytes(slices.Clone(padded)), n.FillBytes(padded))
		requireNat(t, x, usedNat(source, 6).SetBytes(padded), "SetBytes")
	}
	short := []byte{1}
	assert.Panics(t, func() { NewNat(256).FillBytes(short) })
	assert.Equal(t, []byte{1}, short)
}
