package karat

import (
	"fmt"
	"math/big"
	"runtime"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/karat/karat/internal/core/family"
	"github.com/karat/karat/internal/core/fft"
	"github.com/karat/karat/internal/core/parallel"
	"github.com/karat/karat/internal/core/workspace"
	"github.com/karat/karat/internal/tests/limbtest"
	"github.com/karat/karat/internal/tests/rig"
)

func forkEarly(t *testing.T) {
	old := forkLimbs
	t.Cleanup(func() { forkLimbs = old })
	forkLimbs = maxStackLimbs
}

// mostGoroutines runs work under a limit, and returns the most that worked at once.
func mostGoroutines(t *testing.T, limit int, work func()) int {
	defer SetMaxThreads(SetMaxThreads(limit))
	var lock sync.Mutex
	now, most := 1, 1
	defer func() { parallel.Helpers = nil }()
	parallel.Helpers = func(change int) {
		lock.Lock()
		defer lock.Unlock()
		now += change
		most = max(most, now)
	}
	work()
	require.Equal(t, 1, now, "helpers outlive the call")
	return most
}

// A forking is an operation that forks, on numbers of about n limbs. want is math/big's answer.
type forking struct {
	name string
	got  func() *Int
	want func() *big.Int
}

func forkings(n int) []forking {
	source := limbtest.NewSource(60)
	bigX, bigY := limbtest.Big(source.Uniform(n)), limbtest.Big(source.Uniform(n))
	bigLong := limbtest.Big(source.Hard(3 * n))
	x, y, long, k := new(Int).SetBig(bigX), new(Int).SetBig(bigY), new(Int).SetBig(bigLong), int64(n)
	all := []forking{
		{"Factorial", func() *Int { return new(Int).MulRange(1, 70*k) }, func() *big.Int { return new(big.Int).MulRange(1, 70*k) }},
		{"MulRange", func() *Int { return new(Int).MulRange(5*k, 12*k) }, func() *big.Int { return new(big.Int).MulRange(5*k, 12*k) }},
		{"MulRange of wide factors", func() *Int { return new(Int).MulRange(1<<63-1-k, 1<<63-1) },
			func() *big.Int { return new(big.Int).MulRange(1<<63-1-k, 1<<63-1) }},
		{"Binomial by primes", func() *Int { return new(Int).Binomial(40*k, 17*k) }, func() *big.Int { return bigBinomial(40*k, 17*k) }},
		{"Binomial by division", func() *Int { return new(Int).Binomial(1<<50, 2*k) }, func() *big.Int { return bigBinomial(1<<50, 2*k) }},
		{"Fibonacci", func() *Int { return new(Int).Fibonacci(uint64(200 * k)) }, func() *big.Int { return bigFibonacci(200 * k) }},
		{"Lucas", func() *Int { return new(Int).Lucas(uint64(200*k + 1)) },
			func() *big.Int { return new(big.Int).Add(bigFibonacci(200*k), bigFibonacci(200*k+2)) }},
		{"Quo", func() *Int { return new(Int).Quo(long, y) }, func() *big.Int { return new(big.Int).Quo(bigLong, bigY) }},
		{"GCD", func() *Int { return new(Int).GCD(nil, nil, x, y) }, func() *big.Int { return new(big.Int).GCD(nil, nil, bigX, bigY) }},
		{"cofactor", func() *Int { s := new(Int); new(Int).GCD(s, nil, x, y); return s },
			func() *big.Int { s := new(big.Int); new(big.Int).GCD(s, nil, bigX, bigY); return s }},
	}
	all = append(all, forking{"Append", func() *Int { return new(Int).SetBytes(new(Int).Neg(x).Append([]byte("x = "), 10)) },
		func() *big.Int { return new(big.Int).SetBytes([]byte("x = -" + bigX.String())) }})
	power := new(big.Int).Exp(big.NewInt(12), big.NewInt(17*k), nil)
	for i, value := range []*big.Int{bigX, bigLong, power, new(big.Int).Sub(power, big.NewInt(1)), new(big.Int).Add(power, big.NewInt(1))} {
		base, ours := []int{10, 7, 12, 12, 12}[i], new(Int).SetBig(value)
		text := sync.OnceValue(func() string { return value.Text(base) })
		all = append(all,
			forking{fmt.Sprint("Text ", i), func() *Int { return new(Int).SetBytes([]byte(ours.Text(base))) },
				func() *big.Int { return new(big.Int).SetBytes([]byte(text())) }},
			forking{fmt.Sprint("SetString ", i), func() *Int { z, _ := new(Int).SetString(text(), base); return z },
				func() *big.Int { return value }})
	}
	return all
}

func bigBinomial(n, k int64) *big.Int {
	z := new(big.Int).MulRange(n-k+1, n)
	return z.Quo(z, new(big.Int).MulRange(1, k))
}

func bigFibonacci(n int64) *big.Int {
	f, next := big.NewInt(0), big.NewInt(1)
	for i := 62; i >= 0; i-- {
		even := new(big.Int).Lsh(next, 1)
		even.Sub(even, f).Mul(even, f)
		f, next = even, next.Add(next.Mul(next, next), f.Mul(f, f))
		if n>>i&1 == 1 {
			f, next = next, f.Add(f, next)
		}
	}
	return f
}

func TestForksKeepTheResultAndTheBudget(t *testing.T) {
	forkEarly(t)
	lengths, before := []int{701, 2500}, runtime.NumGoroutine()
	if testing.Short() {
		lengths = lengths[:1]
	}
	for _, n := range lengths {
		for _, f := range forkings(n) {
			want := f.want()
			for _, low := range []bool{false, true} {
				rig.UseFamily(t, family.Best())
				if low {
					*rig.Tuned() = rig.LowThresholds["low"]
				}
				for _, limit := range []int{1, 2, 3, 64} {
					var got *Int
					most := mostGoroutines(t, limit, func() { got = f.got() })
					require.Zero(t, want.Cmp(got.Big()), "%s, %d limbs, %d threads", f.name, n, limit)
					require.LessOrEqual(t, most, limit, f.name)
					if low && n > 1000 {
						require.GreaterOrEqual(t, most, min(limit, 2), "%s does not fork", f.name)
					}
				}
			}
		}
	}
	// A goroutine that has signalled its end may still be on its way out.
	for tries := 0; runtime.NumGoroutine() > before && tries < 1000; tries++ {
		time.Sleep(10 * time.Millisecond)
	}
	assert.LessOrEqual(t, runtime.NumGoroutine(), before)
}

// Here the products inside the forks are long enough to start goroutines of their own.
func TestTransformsInsideForksKeepTheBudget(t *testing.T) {
	if testing.Short() {
		t.Skip("its numbers are long")
	}
	x := new(Nat).SetLimbs(limbtest.NewSource(61).Uniform(700_000))
	for _, limit := range []int{2, 5, 64} {
		most := mostGoroutines(t, limit, func() {
			back, _ := new(Nat).SetString(x.String(), 10)
			require.Zero(t, back.Cmp(x))
		})
		assert.Equal(t, limit, most)
	}
}

// The best family may leave these lengths to another algorithm, so this calls the FFT itself, in each.
func TestForkedSegmentsOverwriteAUsedResult(t *testing.T) {
	rig.EachFamily(t, func(t *testing.T) {
		if !fft.Has(kernels) {
			t.Skip("this family has no FFT")
		}
		forkEarly(t)
		source := limbtest.NewSource(64)
		for _, operand := range []func(int) []uint64{limbtest.Ones, source.Hard} {
			for _, limit := range []int{2, 3, 7} {
				x, y := operand(5000+source.IntN(1000)), operand(100+source.IntN(50))
				z, checkFence := limbtest.Fenced(t, len(x)+len(y))
				most := mostGoroutines(t, limit, func() {
					var w workspace.Stack
					defer w.Close()
					mulFFT(z, x, y, &w)
				})
				require.Greater(t, most, 1, "it does not fork")
				limbtest.RequireEqual(t, limbtest.Product(x, y), z, "mulFFT", len(x), len(y), limit)
				checkFence()
			}
		}
	})
}

// A reciprocal that is too large by one gives a wrong quotient only for rare operands, so this tests the bound itself.
func TestAForkedReciprocalIsJustTooSmall(t *testing.T) {
	forkEarly(t)
	const n, block = 2000, 1000
	source := limbtest.NewSource(65)
	for round := range 6 {
		v := source.Hard(n)
		v[n-1] |= 1 << 63
		if round == 0 { // the reciprocal of its top limbs is then the furthest above its own
			copy(v, limbtest.Ones(n-block))
			clear(v[n-block:])
			v[n-1] = 1 << 63
		}
		for _, limit := range []int{1, 2} {
			var x *big.Int
			most := mostGoroutines(t, limit, func() {
				var w workspace.Stack
				defer w.Close()
				d := newBarrett(v, block, 2, &w)
				defer d.release()
				x = limbtest.Big(d.reciprocal.limbs)
			})
			require.Equal(t, limit, most)
			// T − 6 < x < T, for T = B^(n+block)/v.
			divisor := limbtest.Big(v)
			defect := new(big.Int).Sub(limbtest.PowerOfTwo(64*(n+block)), x.Mul(x, divisor))
			require.Positive(t, defect.Sign(), "round %d, %d threads", round, limit)
			require.Negative(t, defect.Cmp(divisor.Mul(divisor, big.NewInt(6))), "round %d, %d threads", round, limit)
		}
	}
}

func TestUnbalancedProductsUseTheBudgetAtEveryWidth(t *testing.T) {
	if testing.Short() {
		t.Skip("its numbers are long")
	}
	source := limbtest.NewSource(63)
	x := natOf(source.Uniform(600_000))
	for _, n := range []int{2000, 8000, 16000, 30000, 50000} {
		y := natOf(source.Uniform(n))
		var want, got Nat
		assert.Equal(t, 1, mostGoroutines(t, 1, func() { want.Mul(x, y) }))
		for _, limit := range []int{2, 3, 64} {
			most := mostGoroutines(t, limit, func() { got.Mul(x, y) })
			assert.True(t, 2 <= most && most <= limit, "%d goroutines of %d, at %d limbs", most, limit, n)
			require.Zero(t, want.Cmp(&got))
		}
	}
}

func TestOneThreadAllocatesNothingWhereMoreWouldFork(t *testing.T) {
	if limbtest.Race {
		t.Skip("the race detector empties pools at random")
	}
	forkEarly(t)
	defer SetMaxThreads(SetMaxThreads(1))
	source := limbtest.NewSource(62)
	x, y := &Int{abs: Nat{limbs: source.Uniform(3000)}}, &Int{abs: Nat{limbs: source.Uniform(1500)}}
	z, r, text, digits := new(Int), new(Int), x.Append(nil, 10), strings.Repeat("7", 20000)
	for name, work := range map[string]func(){
		"Append":    func() { x.Append(text[:0], 10) },
		"SetString": func() { z.SetString(digits, 10) },
		"QuoRem":    func() { z.QuoRem(x, y, r) },
		"GCD":       func() { z.GCD(nil, nil, x, y) },
		"MulRange":  func() { z.MulRange(5000, 20000) },
		"Factorial": func() { z.MulRange(1, 40000) },
		"Binomial":  func() { z.Binomial(100000, 40000) },
		"Fibonacci": func() { z.Fibonacci(300000) },
	} {
		assert.Zero(t, limbtest.SteadyAllocations(5, work), name)
	}
}

func TestAPanicInAForkReachesTheCaller(t *testing.T) {
	r := reduction{numbers: pair{{5, 5, 1}, {5, 5, 1}}}
	assert.PanicsWithValue(t, wrongResult, func() {
		r.applyForked(2, [2]pair{{{1}, {allOnes}}, {{0}, {1}}}, 2, new(workspace.Stack))
	})
}
