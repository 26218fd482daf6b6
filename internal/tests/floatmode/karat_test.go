package floatmode

import (
	"crypto/sha256"
	"fmt"
	"math"
	"runtime"
	"slices"
	"sync"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/karat/karat"
	"github.com/karat/karat/internal/tests/limbtest"
	"github.com/karat/karat/internal/tests/rig"
)

// These tests leave threads in odd states, so they have a process to themselves.

// spread puts the idle threads in a state, for karat's own goroutines to meet.
func spread(s State) {
	const threads = 16
	var locked, done sync.WaitGroup
	locked.Add(threads)
	done.Add(threads)
	for range threads {
		go func() {
			defer done.Done()
			runtime.LockOSThread()
			defer runtime.UnlockOSThread()
			Set(s)
			locked.Done()
			locked.Wait()
		}()
	}
	done.Wait()
}

// results runs every kind of work that uses floats, in a kernel or in an estimate.
func results() (all []string) {
	source := limbtest.NewSource(1)
	note := func(x *karat.Int) { all = append(all, fmt.Sprintf("%x", sha256.Sum256(x.Bytes()))) }
	number := func(n int) *karat.Int { return new(karat.Int).SetBig(limbtest.Big(source.Uniform(n))) }
	z, one := new(karat.Int), karat.NewInt(1)
	for _, n := range []int{1, 5, 9, 12, 16, 24, 40, 64, 128, 200, 700, limbtest.Rounds(5000)} {
		x, y := number(2*n), number(n)
		note(z.Mul(x, y))
		note(z.Mul(y, y))
		note(z.Quo(x, y))
		note(z.Sqrt(x))
		if n <= 200 {
			cube := new(karat.Int).Exp(y, karat.NewInt(3), nil)
			root, k := z.PerfectPower(cube)
			tens := new(karat.Int).Exp(karat.NewInt(10), karat.NewInt(int64(19*n)), nil)
			all = append(all, fmt.Sprint(root, k, cube.Log(7), tens.Log(10), tens.Sub(tens, one).Log(10)))
		}
		note(z.GCD(nil, nil, z.Mul(x, y), new(karat.Int).Mul(y, number(n))))
		note(z.Exp(x, karat.NewInt(65537<<20), y.SetBit(y, 0, 1)))
		if m, err := karat.NewModulus(new(karat.Nat).SetBytes(y.Bytes())); err == nil && n <= 200 {
			r := m.NewResidue().SetBytes(x.Bytes())
			note(z.SetBytes(r.Exp(r, []byte{0xa7, 0x35}).Bytes()))
		}
		if n <= 12 {
			note(z.NextPrime(y))
		}
		z.SetString(x.String(), 10)
		note(z)
	}
	for range limbtest.Rounds(3000) {
		n := uint(2 + source.IntN(2)*source.IntN(6))
		root := karat.NewInt(1 + source.Int64N(1<<[]int{20, 32, 40}[source.IntN(3)]))
		power := new(karat.Int).Exp(root, karat.NewInt(int64(n)), nil)
		note(z.Root(power, n))
		note(z.Root(power.Sub(power, one), n))
		f, accuracy := power.Float64()
		all = append(all, fmt.Sprint(math.Float64bits(f), accuracy))
	}
	for round := range uint(limbtest.Rounds(3000)) { // a root of one limb is found in floating point
		root := z.SetBig(limbtest.Big(source.Hard(1)))
		square := new(karat.Int).Mul(root.Add(root.Rsh(root, round%2*(round%33)), one), root)
		note(z.Sqrt(square))
		note(z.Sqrt(square.Sub(square, one)))
	}
	for _, n := range []int{8, 16, 32} {
		m, err := karat.NewModulus(new(karat.Nat).SetBytes(z.SetBit(number(n), 0, 1).Bytes()))
		if err != nil {
			panic(err)
		}
		x, e := make([]*karat.Residue, 4), make([][]byte, 4)
		for i := range x {
			x[i], e[i] = m.NewResidue().SetBytes(number(n).Bytes()), number(2).FillBytes(make([]byte, 16))
		}
		karat.ExpBatch(x, x, e)
		for _, power := range x {
			note(z.SetBytes(power.Bytes()))
		}
	}
	note(z.Factorial(3000))
	note(z.Binomial(9000, 4000))
	note(z.Fibonacci(50000))
	note(z.MulRange(1<<40, 1<<40+500))
	if !testing.Short() {
		note(z.Mul(number(140000), number(140000))) // on several threads
	}
	return all
}

func TestNoResultDependsOnTheFloatingPointState(t *testing.T) {
	if Unusual == nil {
		t.Skip("the state cannot be set here")
	}
	defer karat.SetMaxThreads(karat.SetMaxThreads(4))
	usual, want := Get(), results()
	rig.EachFamily(t, func(t *testing.T) {
		runtime.LockOSThread()
		defer runtime.UnlockOSThread()
		defer Set(usual)
		for name, state := range Unusual {
			spread(state)
			Set(state)
			require.True(t, slices.Equal(want, results()), name)
			require.Equal(t, state, Get(), "the caller's state is changed")
		}
	})
}
