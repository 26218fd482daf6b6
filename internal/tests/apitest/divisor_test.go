package apitest

import (
	"math/big"
	"sync"
	"testing"

	"github.com/stretchr/testify/assert"

	. "github.com/karat/karat"
	"github.com/karat/karat/internal/tests/limbtest"
	"github.com/karat/karat/internal/tests/rig"
)

func checkDivisor(t *testing.T, source limbtest.Source, n, rounds int) {
	y := signedLimbs(source, n)
	own := intOf(y)
	d := NewDivisor(own)
	own.Not(own)
	for round := range rounds {
		// Remainders at both ends of their range make the estimates doubtful.
		x := new(big.Int).Mul(y, signedLimbs(source, []int{n, n, source.IntN(n + 1), n + 1, source.IntN(3*n + 2)}[source.IntN(5)]))
		x.Add(x, []*big.Int{big.NewInt(source.Int64N(3) - 1), source.Int(n - 1), source.Int(n)}[source.IntN(3)])
		q, m := new(big.Int).DivMod(x, y, new(big.Int))
		eachReceiver(t, source, []*big.Int{x}, func(z *Int, v []*Int) {
			switch other := usedInt(source, 5); round % 6 {
			case 0:
				d.DivMod(z, other, v[0])
				requireInt(t, q, z, "the quotient", n)
				requireInt(t, m, other, "the remainder", n)
			case 1:
				d.DivMod(other, z, v[0])
				requireInt(t, q, other, "the quotient", n)
				requireInt(t, m, z, "the remainder", n)
			case 2:
				d.DivMod(z, nil, v[0])
				requireInt(t, q, z, "the quotient alone", n)
			case 3:
				d.DivMod(z, z, v[0])
				d.DivMod(nil, nil, z)
				requireInt(t, m, z, "the remainder, in the quotient's variable", n)
			default:
				requireInt(t, m, d.Mod(z, v[0]), "Mod", n)
			}
		})

		a, b := new(big.Int).Mod(signedLimbs(source, n), y), []*big.Int{m, plus(y, -1), source.Int(n), x}[source.IntN(4)]
		want := new(big.Int).Mul(a, b)
		want.Mod(want, y)
		eachReceiver(t, source, []*big.Int{a, b}, func(z *Int, v []*Int) {
			requireInt(t, want, d.MulMod(z, v[round%2], v[1-round%2]), "MulMod", n)
		})
		z := intOf(b)
		requireInt(t, want.Mod(toThe(b, 2), y), d.MulMod(z, z, z), "a square", n)
	}
}

func TestDivisor(t *testing.T) {
	rig.EachTuning(t, func(t *testing.T) {
		source := limbtest.NewSource(92)
		for round := range rig.Rounds(120) {
			checkDivisor(t, source, 1+round%[]int{9, 31}[round%2], 6)
		}
		if tuned := rig.Tuned(); tuned.DivReused < 200 {
			for _, n := range rig.Around(tuned.DivReused, min(tuned.PrecomputedFFT, tuned.PrecomputedNTT, 300)) {
				checkDivisor(t, source, n, rig.Rounds(6))
			}
		}
	})
}

func TestGoroutinesShareADivisor(t *testing.T) {
	source := limbtest.NewSource(93)
	for _, n := range []int{4, 12, 100, 700} {
		x, y := limbtest.Big(source.Uniform(n)), limbtest.Big(source.Uniform(n))
		d, factor, want := NewDivisor(intOf(y)), intOf(x), new(big.Int).Exp(x, big.NewInt(20), y)
		var running sync.WaitGroup
		for range 4 {
			running.Add(1)
			go func() {
				defer running.Done()
				z := NewInt(1)
				for range 20 {
					d.MulMod(z, z, factor)
					new(Int).Quo(new(Int).Lsh(z, uint(64*n)), factor) // this would overwrite what d had left in scratch
				}
				assert.Zero(t, want.Cmp(bigOf(z)), n)
			}()
		}
		running.Wait()
	}
}

func TestADivisorOfZeroPanics(t *testing.T) {
	z, long := NewInt(-3), new(Int).Lsh(NewInt(1), 2000)
	for _, call := range []func(){
		func() { NewDivisor(new(Int)) },
		func() { new(Divisor).Mod(z, long) },
		func() { new(Divisor).DivMod(z, nil, new(Int)) },
		func() { new(Divisor).MulMod(z, z, z) },
		func() { new(Divisor).MulMod(z, long, long) },
	} {
		assert.PanicsWithValue(t, "division by zero", call)
	}
	assert.Equal(t, "-3", z.String())
}
