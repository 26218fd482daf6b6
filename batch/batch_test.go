package batch

import (
	"fmt"
	"math/big"
	"slices"
	"sync"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/karat/karat"
	"github.com/karat/karat/internal/core/parallel"
	"github.com/karat/karat/internal/tests/limbtest"
	"github.com/karat/karat/internal/tests/rig"
)

func intsOf(values ...*big.Int) []*karat.Int {
	all := make([]*karat.Int, len(values))
	for i, x := range values {
		all[i] = new(karat.Int).SetBig(x)
	}
	return all
}

func small(values ...int64) (all []*karat.Int) {
	for _, x := range values {
		all = append(all, karat.NewInt(x))
	}
	return all
}

// spoil writes over the storage of some numbers, which nothing else may share.
func spoil(values ...*karat.Int) {
	for _, x := range values {
		x.Rsh(x, 1).Not(x)
	}
}

// checkTree compares with one division, or one GCD, for each modulus.
func checkTree(t *testing.T, source limbtest.Source, moduli []*big.Int) {
	product, ours := big.NewInt(1), intsOf(moduli...)
	for _, m := range moduli {
		product.Mul(product, m)
	}
	factors, err := SharedFactors(ours)
	require.NoError(t, err)
	require.Len(t, factors, len(moduli))
	coprime := true
	for i, m := range moduli {
		want := new(big.Int).GCD(nil, nil, m, new(big.Int).Quo(product, m))
		require.Zero(t, want.Cmp(factors[i].Big()), "factor %d of %d", i, len(moduli))
		spoil(factors[i])
		require.Zero(t, m.Cmp(ours[i].Big()))
		coprime = coprime && want.BitLen() == 1
	}

	tree, err := NewTree(ours)
	require.NoError(t, err)
	spoil(ours...)
	for _, x := range []*big.Int{source.Int(3), source.Int(2 * len(product.Bits())), new(big.Int).Sub(product, big.NewInt(1))} {
		got := tree.Product()
		require.Zero(t, product.Cmp(got.Big()))
		spoil(got)
		rests, residues := tree.Remainders(intsOf(x)[0]), make([]*big.Int, len(moduli))
		require.Len(t, rests, len(moduli))
		for i, m := range moduli {
			want := new(big.Int).Mod(x, m)
			require.Zero(t, want.Cmp(rests[i].Big()), "remainder %d of %d", i, len(moduli))
			spoil(rests[i])
			residues[i] = want.Add(want, new(big.Int).Mul(m, source.Int(1)))
		}
		if got, err = tree.Combine(intsOf(residues...)); coprime {
			require.NoError(t, err)
			require.Zero(t, x.Mod(x, product).Cmp(got.Big()))
			spoil(got)
		} else {
			require.ErrorContains(t, err, "shares a factor")
			require.Nil(t, got)
		}
	}
}

// hardModuli have up to so many limbs. If they are to be coprime, each loses what it shares with those before.
func hardModuli(source limbtest.Source, count, longest int, coprime bool) []*big.Int {
	moduli, product, common := make([]*big.Int, count), big.NewInt(1), new(big.Int)
	for i := range moduli {
		m := limbtest.Big(source.Hard(1 + source.IntN(longest)))
		for coprime && common.GCD(nil, nil, m, product).BitLen() > 1 {
			m.Quo(m, common)
		}
		moduli[i], product = m, product.Mul(product, m)
	}
	return moduli
}

func TestTreesOfEveryShape(t *testing.T) {
	source := limbtest.NewSource(1)
	for count := range 6 + limbtest.Rounds(30) {
		checkTree(t, source, hardModuli(source, count, 4, true))
		checkTree(t, source, hardModuli(source, count, 1+count%3*10, false))
	}
	one, seven := big.NewInt(1), big.NewInt(7)
	for _, moduli := range [][]*big.Int{{one}, {one, one, one}, {one, seven, one}, {seven, seven}} {
		checkTree(t, source, moduli)
	}
}

func TestThreadsKeepTheResultsAndTheBudget(t *testing.T) {
	defer func(bits uint64) { forkBits, parallel.Helpers = bits, nil }(forkBits)
	defer karat.SetMaxThreads(karat.SetMaxThreads(0))
	forkBits = 64
	source := limbtest.NewSource(2)
	moduli := hardModuli(source, 10+limbtest.Rounds(90), 8, true)
	for _, threads := range []int{1, 2, 5} {
		var lock sync.Mutex
		now, most := 1, 1
		parallel.Helpers = func(change int) {
			lock.Lock()
			defer lock.Unlock()
			now += change
			most = max(most, now)
		}
		karat.SetMaxThreads(threads)
		checkTree(t, source, moduli)
		assert.Equal(t, []int{1, threads}, []int{now, most})
	}
}

func TestGoroutinesShareATree(t *testing.T) {
	tree, err := NewTree(small(3, 5, 7, 11, 13))
	require.NoError(t, err)
	var running sync.WaitGroup
	for x := range int64(4) {
		running.Add(1)
		go func() {
			defer running.Done()
			back, err := tree.Combine(tree.Remainders(karat.NewInt(1000 * x)))
			assert.NoError(t, err)
			assert.Equal(t, 1000*x, back.Int64())
		}()
	}
	running.Wait()
}

func TestBadInputIsAnError(t *testing.T) {
	for _, moduli := range [][]*karat.Int{small(3, 0), small(3, -5), {karat.NewInt(3), nil}} {
		_, err := NewTree(moduli)
		assert.EqualError(t, err, "batch: the modulus at index 1 is not a positive number")
		_, same := SharedFactors(moduli)
		assert.Equal(t, err, same)
	}
	tree, err := NewTree(small(7, 9, 11, 15))
	require.NoError(t, err)
	for want, residues := range map[string][]*karat.Int{
		"batch: 3 residues for 4 moduli":                             small(1, 2, 3),
		"batch: the residue at index 3 is nil":                       append(small(1, 2, 3), nil),
		"batch: the modulus at index 1 shares a factor with another": small(1, 1, 1, 1),
	} {
		_, err := tree.Combine(residues)
		assert.EqualError(t, err, want)
	}
	x, err := new(Tree).Combine(new(Tree).Remainders(karat.NewInt(5)))
	assert.Equal(t, "1 0 <nil>", fmt.Sprint(new(Tree).Product(), x, err))
}

func TestAProductPastTheLimitIsAnError(t *testing.T) {
	huge := new(karat.Int).Lsh(karat.NewInt(1), 1<<24)
	_, err := NewTree(slices.Repeat([]*karat.Int{huge}, karat.MaxBits>>24+1)) // it would take 8 GiB to copy them
	assert.ErrorIs(t, err, karat.ErrTooLarge)

	rig.LowerLimit(t, 4096)
	_, err = SharedFactors(slices.Repeat([]*karat.Int{huge.Rsh(huge, 1<<24-1500)}, 3))
	assert.ErrorIs(t, err, karat.ErrTooLarge)
}
