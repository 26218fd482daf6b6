//go:build go1.25

package karat

import (
	"context"
	"math/big"
	"math/rand/v2"
	"runtime"
	"runtime/debug"
	"testing"
	"testing/synctest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/karat/karat/internal/core/family"
	"github.com/karat/karat/internal/tests/limbtest"
	"github.com/karat/karat/internal/tests/rig"
)

// checkAcrossBubbles runs an operation on three threads: in a testing/synctest bubble, outside, and in
// two more bubbles. Each run inherits the pooled jobs, scratch and tables of the one before. A channel
// or WaitGroup among them would belong to another bubble, which is fatal.
func checkAcrossBubbles(t *testing.T, f forking) {
	defer debug.SetGCPercent(debug.SetGCPercent(-1)) // a collection would empty the pools
	want := f.want()
	check := func(t *testing.T) {
		var got *Int
		assert.Greater(t, mostGoroutines(t, 3, func() { got = f.got() }), 1, "%s does not fork", f.name)
		assert.Zero(t, want.Cmp(got.Big()), f.name)
	}
	synctest.Test(t, check)
	check(t)
	synctest.Test(t, check)
	synctest.Test(t, check)
}

func TestForksWorkAcrossBubbles(t *testing.T) {
	forkEarly(t)
	rig.UseFamily(t, family.Best())
	*rig.Tuned() = rig.LowThresholds["low"]
	for _, f := range forkings(2500) {
		checkAcrossBubbles(t, f)
	}
}

func TestThreadedTransformsWorkAcrossBubbles(t *testing.T) {
	if testing.Short() {
		t.Skip("its numbers are long")
	}
	// math/big needs only a shift for a product by 2^k − 1, and y − 1 is the greatest remainder.
	const limbs = 200_000
	one, bigX := big.NewInt(1), limbtest.Big(limbtest.NewSource(64).Uniform(limbs))
	bigY := new(big.Int).Sub(new(big.Int).Lsh(one, 64*limbs), one)
	product := new(big.Int).Sub(new(big.Int).Lsh(bigX, 64*limbs), bigX)
	rest := new(big.Int).Sub(bigY, one)
	x, y, dividend := new(Int).SetBig(bigX), new(Int).SetBig(bigY), new(Int).SetBig(new(big.Int).Add(product, rest))
	checkAcrossBubbles(t, forking{"Mul", func() *Int { return new(Int).Mul(x, y) }, func() *big.Int { return product }})
	checkAcrossBubbles(t, forking{"QuoRem", func() *Int {
		q, r := new(Int).QuoRem(dividend, y, new(Int))
		return q.Lsh(q, 64*limbs).Or(q, r)
	}, func() *big.Int { return new(big.Int).Or(new(big.Int).Lsh(bigX, 64*limbs), rest) }})
}

func TestAPrimeSearchWorksAcrossBubbles(t *testing.T) {
	if runtime.GOARCH == "wasm" {
		t.Skip("GOMAXPROCS is always 1, so a search does not fork")
	}
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(3)) // which bounds the workers
	search := func() *Int {
		p, err := RandSafePrime(context.Background(), rand.NewChaCha8([32]byte{65}), 200)
		if err != nil {
			panic(err) // t belongs outside the bubble
		}
		return p
	}
	checkAcrossBubbles(t, forking{"RandSafePrime", search, func() *big.Int {
		defer SetMaxThreads(SetMaxThreads(1))
		p := search().Big()
		require.True(t, p.ProbablyPrime(0) && new(big.Int).Rsh(p, 1).ProbablyPrime(0))
		return p
	}})
}
