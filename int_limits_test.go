package karat

import (
	"context"
	"errors"
	"fmt"
	"runtime"
	"runtime/debug"
	"slices"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/karat/karat/internal/core/cancel"
	"github.com/karat/karat/internal/core/family"
	"github.com/karat/karat/internal/core/workspace"
	"github.com/karat/karat/internal/tests/limbtest"
	"github.com/karat/karat/internal/tests/rig"
)

// A countdown is a context that ends after so many polls.
type countdown struct {
	context.Context
	polls, allowed atomic.Int64
}

var errCountedDown = errors.New("the countdown has ended")

func endingAfter(polls int64) *countdown {
	c := &countdown{Context: context.Background()}
	c.allowed.Store(polls)
	return c
}

func (c *countdown) Err() error {
	if c.polls.Add(1) > c.allowed.Load() {
		return errCountedDown
	}
	return nil
}

// pollAlways sends all work down the long path, and polls at every point that can.
func pollAlways(t *testing.T) {
	quick, quantum := quickLimbs, cancel.Quantum
	t.Cleanup(func() { quickLimbs, cancel.Quantum = quick, quantum })
	quickLimbs, cancel.Quantum = 0, 1
}

// A limitedWork is one call of Limits, and the plain one. Each has three receivers, of which it may use some.
type limitedWork struct {
	name    string
	limited func(l Limits, ctx context.Context, z *[3]Int) error
	plain   func(z *[3]Int)
}

func mulWork(x, y *Int) limitedWork {
	return limitedWork{"Mul", func(l Limits, ctx context.Context, z *[3]Int) error { return l.Mul(ctx, &z[0], x, y) },
		func(z *[3]Int) { z[0].Mul(x, y) }}
}

func quoRemWork(x, y *Int) limitedWork {
	return limitedWork{"QuoRem", func(l Limits, ctx context.Context, z *[3]Int) error { return l.QuoRem(ctx, &z[0], x, y, &z[1]) },
		func(z *[3]Int) { z[0].QuoRem(x, y, &z[1]) }}
}

func expWork(x, y, m *Int) limitedWork {
	return limitedWork{"Exp", func(l Limits, ctx context.Context, z *[3]Int) error { return l.Exp(ctx, &z[0], x, y, m) },
		func(z *[3]Int) { z[0].Exp(x, y, m) }}
}

func gcdWork(a, b *Int) limitedWork {
	return limitedWork{"GCD", func(l Limits, ctx context.Context, z *[3]Int) error { return l.GCD(ctx, &z[0], &z[1], &z[2], a, b) },
		func(z *[3]Int) { z[0].GCD(&z[1], &z[2], a, b) }}
}

func sqrtWork(x *Int) limitedWork {
	return limitedWork{"Sqrt", func(l Limits, ctx context.Context, z *[3]Int) error { return l.Sqrt(ctx, &z[0], x) },
		func(z *[3]Int) { z[0].Sqrt(x) }}
}

func factorialWork(n uint64) limitedWork {
	return limitedWork{"Factorial", func(l Limits, ctx context.Context, z *[3]Int) error { return l.Factorial(ctx, &z[0], n) },
		func(z *[3]Int) { z[0].Factorial(n) }}
}

func nextPrimeWork(x *Int) limitedWork {
	return limitedWork{"NextPrime", func(l Limits, ctx context.Context, z *[3]Int) error { return l.NextPrime(ctx, &z[0], x) },
		func(z *[3]Int) { z[0].NextPrime(x) }}
}

func primalityWork(x *Int) limitedWork {
	record := func(z *Int, prime bool) { z.SetBytes(fmt.Append(nil, prime)) }
	return limitedWork{"ProbablyPrime", func(l Limits, ctx context.Context, z *[3]Int) error {
		prime, err := l.ProbablyPrime(ctx, x, 8)
		if err == nil || prime {
			record(&z[0], prime)
		}
		return err
	}, func(z *[3]Int) { record(&z[0], x.ProbablyPrime(8)) }}
}

func textWork(x *Int, base int) limitedWork {
	return limitedWork{"Text", func(l Limits, ctx context.Context, z *[3]Int) error {
		text, err := l.Text(ctx, x, base)
		if text != "" {
			z[0].SetBytes([]byte(text))
		}
		return err
	}, func(z *[3]Int) { z[0].SetBytes([]byte(x.Text(base))) }}
}

func parseWork(s string, base int) limitedWork {
	return limitedWork{"SetString", func(l Limits, ctx context.Context, z *[3]Int) error { return l.SetString(ctx, &z[0], s, base) },
		func(z *[3]Int) { z[0].SetString(s, base) }}
}

// usedReceivers hold junk, to the ends of so many limbs of storage.
func usedReceivers(capacity int) *[3]Int {
	z := new([3]Int)
	for i := range z {
		z[i] = Int{i != 1, Nat{slices.Repeat([]uint64{limbtest.Junk}, capacity)[:capacity/2+1]}}
	}
	return z
}

func requireReceivers(t *testing.T, want, got *[3]Int, what string) {
	for i := range got {
		limbtest.RequireEqual(t, want[i].abs.limbs, got[i].abs.limbs, what, i)
		require.Equal(t, want[i].negative, got[i].negative, what)
	}
}

// cancelEverywhere stops some work at each of its polls, or at about most of them, evenly spread.
func cancelEverywhere(t *testing.T, work limitedWork, threads, capacity int, most int64) {
	want, before, l := usedReceivers(capacity), usedReceivers(capacity), Limits{MaxThreads: threads}
	work.plain(want)
	run := func(ctx *countdown) (stopped bool) {
		var err error
		z := usedReceivers(capacity)
		require.LessOrEqual(t, mostGoroutines(t, 64, func() { err = work.limited(l, ctx, z) }), threads, work.name)
		require.False(t, cancel.HoldsAny(), work.name)
		if err == nil {
			requireReceivers(t, want, z, work.name)
			return false
		}
		require.Same(t, errCountedDown, err, work.name)
		requireReceivers(t, before, z, work.name)
		for i := range z {
			limbtest.RequireEqual(t, before[i].abs.limbs[:capacity], z[i].abs.limbs[:capacity], "the storage of "+work.name)
		}
		return true
	}
	whole := endingAfter(1 << 62)
	require.False(t, run(whole), work.name)
	polls, stops := whole.polls.Load(), 0
	for allowed := int64(0); allowed < polls; allowed += 1 + polls/most {
		if ctx := endingAfter(allowed); run(ctx) {
			stops++
		} else if used := ctx.polls.Load(); used < polls/2 {
			polls, allowed = used, 0 // a thread polls while it waits for another's tables, and that swelled the count
		}
	}
	require.Greater(t, stops, 1, work.name)
	require.False(t, run(endingAfter(1<<62)), "%s, on the pools that the stops have left", work.name)
}

func workOfEachKind(n int) []limitedWork {
	source := limbtest.NewSource(uint64(n))
	number := func(limbs int, negative bool) *Int { return &Int{negative, Nat{source.Uniform(limbs)}} }
	x, y, long := number(n, true), number(n, false), number(3*n, false)
	odd, even := new(Int).SetBit(number(min(n, 24), false), 0, 1), new(Int).Lsh(number(2, false), 70)
	prime := new(Int).Sub(new(Int).Lsh(NewInt(1), 127), NewInt(1))
	return []limitedWork{
		mulWork(x, y), mulWork(long, long), mulWork(long, number(n/4, true)),
		quoRemWork(long, x), quoRemWork(x, number(3, false)),
		expWork(x, NewInt(0xbeef), odd), expWork(x, NewInt(0xbeef), even), expWork(x, NewInt(-77), prime), expWork(y, NewInt(5), x),
		expWork(NewInt(-6), NewInt(int64(50*n+1)), nil),
		gcdWork(x, y), sqrtWork(long), factorialWork(uint64(20 * n)),
		nextPrimeWork(number(2, false)), primalityWork(prime),
		textWork(x, 10), parseWork(x.String(), 10),
	}
}

func TestLimitsStopAtEveryPoll(t *testing.T) {
	pollAlways(t)
	for _, name := range []string{"lowest", "low", "fft"} {
		t.Run(name, func(t *testing.T) {
			rig.UseFamily(t, family.Best())
			*rig.Tuned() = rig.LowThresholds[name]
			most := int64(10_000) // the time is quadratic in the polls, and none of this work has so many
			if testing.Short() {
				most = 5
			}
			for i, work := range workOfEachKind(45) {
				cancelEverywhere(t, work, 1, []int{1, 500}[i%2], most)
			}
		})
	}
}

func TestLimitsStopInEveryFamily(t *testing.T) {
	pollAlways(t)
	rig.EachFamily(t, func(t *testing.T) {
		for _, work := range workOfEachKind(150) {
			cancelEverywhere(t, work, 1, 2, int64(2+limbtest.Rounds(6)))
		}
	})
}

func TestLimitsStopTheirForks(t *testing.T) {
	pollAlways(t)
	forkEarly(t)
	rig.UseFamily(t, family.Best())
	*rig.Tuned() = rig.LowThresholds["low"]
	for _, work := range workOfEachKind(600) {
		cancelEverywhere(t, work, 3, 2, int64(2+limbtest.Rounds(20)))
	}
}

// These are long enough for the kernels to find the signal by their blocks, and for transforms to fork.
func TestLimitsStopLongPasses(t *testing.T) {
	const n = 3 * workspace.Large
	source := limbtest.NewSource(70)
	x, small := &Int{abs: Nat{source.Uniform(n)}}, &Int{abs: Nat{source.Uniform(3)}}
	all := []limitedWork{
		mulWork(x, NewInt(-3)), mulWork(x, small), quoRemWork(x, NewInt(7)), gcdWork(x, NewInt(0)), gcdWork(x, NewInt(35)),
		expWork(NewInt(2), NewInt(64*n), nil), primalityWork(new(Int).Mul(new(Int).SetBit(x, 0, 1), NewInt(101))),
		textWork(x, 32), parseWork(x.Text(8), 8), parseWork("0x"+strings.Repeat("0", 4*n)+strings.Repeat("_f3", n), 0),
	}
	if !testing.Short() {
		all = append(all, mulWork(x, x), mulWork(x, &Int{abs: Nat{source.Uniform(700)}}), quoRemWork(new(Int).Lsh(x, 50*n), x),
			textWork(x, 10), parseWork(x.String(), 10), factorialWork(4*n))
	}
	for i, work := range all {
		cancelEverywhere(t, work, 1+i%2, []int{1, 1, 2*n + 2}[i%3], int64(3+limbtest.Rounds(8)))
	}
}

// Short rows and strips must not add up to a long stretch with no poll, at any size of transform.
func TestPollsKeepPaceWithATransform(t *testing.T) {
	if testing.Short() {
		t.Skip("its numbers are long")
	}
	for _, n := range []int{1 << 16, 1 << 18} {
		x, ctx := limbtest.NewSource(76).Uniform(n), endingAfter(1<<62)
		w := workspace.Stack{Threads: 1, Signal: new(cancel.Signal)}
		w.Signal.Start(ctx)
		z := make([]uint64, 2*n)
		for range 2 { // the first builds tables
			ctx.polls.Store(0)
			mulNTT(z, x, x, &w)
		}
		w.Close()
		w.Signal.Finish()
		assert.GreaterOrEqual(t, ctx.polls.Load(), int64(3*32), "fewer than the rows of %d limbs", n)
	}
}

func TestPollsKeepPaceWithTheSieveOfCandidates(t *testing.T) {
	const size = 1 << 20
	ctx, w := endingAfter(1<<62), workspace.Stack{Signal: new(cancel.Signal)}
	w.Signal.Start(ctx)
	s := primeSearch{start: []uint64{1<<63 + 7}, step: safePrimeStep, struck: make([]uint64, size/64), size: size}
	s.strike(3, &w)
	w.Close()
	w.Signal.Finish()
	assert.Greater(t, ctx.polls.Load(), int64(size/2/cancel.Quantum), "3 marks two thirds of the candidates")
	for i := range uint64(size) {
		if p := s.start[0] + safePrimeStep*i; (bitAt(s.struck, i) == 1) != (p%3 == 0 || (p-1)/2%3 == 0) {
			require.Fail(t, "a wrong mark", "candidate %d", i)
		}
	}
}

func TestSearchesOfHugeNumbersPoll(t *testing.T) {
	const run = maxKernelLimbs
	ctx, w := endingAfter(1<<62), workspace.Stack{Signal: new(cancel.Signal)}
	w.Signal.Start(ctx)
	defer w.Signal.Finish()
	for _, n := range []int{run - 1, run, run + 1, 2 * run, 3*run + 2} {
		for _, at := range []int{0, 1, n - 2*run - 1, n - 2*run, n - run - 1, n - run, n - 1} {
			if at < 0 {
				continue
			}
			x, runs := make([]uint64, n), int64((n-1-at)/run)
			require.Empty(t, pollAndTrim(x, &w))
			x[at] = 1
			ctx.polls.Store(0)
			require.Equal(t, at+1, len(pollAndTrim(x, &w)))
			require.GreaterOrEqual(t, ctx.polls.Load(), runs)

			ones, less := limbtest.Ones(n), limbtest.Ones(n)
			less[at]--
			ctx.polls.Store(0)
			require.Equal(t, 1, compare(pollPastEqualTops(ones, less, &w)))
			require.Equal(t, runs, ctx.polls.Load())
			require.Equal(t, 0, compare(pollPastEqualTops(ones, ones, &w)))
			require.Equal(t, -1, compare(pollPastEqualTops(ones[1:], less, &w)))
			require.Equal(t, 0, quotientLen(pollPastEqualTops(less, ones, &w)))
			require.Equal(t, 1, quotientLen(pollPastEqualTops(ones, less, &w)))
		}
	}
}

// A round number has long runs of zero pieces, which need no arithmetic but must be read.
func TestRadixConversionPollsAmongZeros(t *testing.T) {
	const quanta, chunks = 8, 16
	ctx, w := endingAfter(1<<62), workspace.Stack{Signal: new(cancel.Signal)}
	w.Signal.Start(ctx)
	defer w.Signal.Finish()
	defer w.Close()
	r, z := radixOf(10), make([]uint64, 2*quanta*cancel.Quantum)
	p := chunkPower{chunks: chunks, limbs: powLimbs([]uint64{r.ChunkBase}, chunks, &w)}
	for name, pass := range map[string]func(){
		"split":            func() { p.split(z, nil, &w) },
		"join":             func() { p.join(z, nil, &w) },
		"leavesToChunks":   func() { r.leavesToChunks(z, chunks, &w) },
		"leavesFromChunks": func() { r.leavesFromChunks(z, chunks, &w) },
	} {
		ctx.polls.Store(0)
		pass()
		assert.GreaterOrEqual(t, ctx.polls.Load(), int64(quanta-1), name)
	}
}

func TestALongCarryPolls(t *testing.T) {
	const piece = maxKernelLimbs
	ctx, w := endingAfter(1<<62), workspace.Stack{Signal: new(cancel.Signal)}
	w.Signal.Start(ctx)
	defer w.Signal.Finish()
	defer w.Close()
	const n = 3*piece + 1
	z := w.Take(n)
	for _, run := range []int{1, piece, piece + 1, piece + 2, 2*piece + 1, n - 1, n} {
		x, want := limbtest.Ones(n), limbtest.Ones(n)
		if clear(want[:run]); run < n {
			x[run], want[run] = 6, 7
		}
		require.Equal(t, run == n, add(z, x, one) == 1)
		require.True(t, slices.Equal(want, z), "a carry through %d limbs", run)
		ctx.polls.Store(0)
		require.Equal(t, run == n, sub(z, z, one) == 1)
		require.True(t, slices.Equal(x, z), "a borrow through %d limbs", run)
		require.Equal(t, int64(min(run-1, n-2)/piece), ctx.polls.Load())
	}
}

// A tripwire is a context that ends once a limb has been written.
type tripwire struct {
	context.Context
	limb *uint64
}

func (c tripwire) Err() error {
	if *c.limb != limbtest.Junk {
		return context.Canceled
	}
	return nil
}

func TestLimitsDeliverAResultThatIsPartlyWritten(t *testing.T) {
	const n = 3 * maxKernelLimbs
	x := &Int{abs: Nat{limbtest.NewSource(71).Uniform(n)}}
	work, want, z := mulWork(x, NewInt(5)), usedReceivers(n+1), usedReceivers(n+1)
	work.plain(want)
	own := z[0].abs.limbs[:n]
	require.NoError(t, work.limited(Limits{}, tripwire{t.Context(), &own[0]}, z))
	assert.Equal(t, uint64(limbtest.Junk), own[n-1], "the copy went on")
	for range 3 { // this would write over it, if it were still scratch
		require.NoError(t, Limits{}.Mul(context.Background(), new(Int), x, NewInt(7)))
	}
	requireReceivers(t, want, z, "the product")
	assert.False(t, cancel.HoldsAny())
}

func TestStoppedCallsGiveTheirScratchBack(t *testing.T) {
	if limbtest.Race || testing.Short() {
		t.Skip("its numbers are long, and the race detector empties pools at random")
	}
	defer debug.SetGCPercent(debug.SetGCPercent(-1)) // a collection would empty the pools
	for _, f := range family.Available() {
		if f == family.Best() || f == family.ADX { // which has the FFT too
			rig.UseFamily(t, f)
			requireScratchIsGivenBack(t)
		}
	}
}

func requireScratchIsGivenBack(t *testing.T) {
	const n = 1 << 17
	source, z := limbtest.NewSource(72), usedReceivers(2*n)
	x, y := &Int{abs: Nat{source.Uniform(2 * n)}}, &Int{abs: Nat{source.Uniform(n)}}
	for _, work := range []limitedWork{mulWork(y, y), quoRemWork(x, y), parseWork(y.String(), 10)} {
		polls := int64(1 << 62)
		for range 4 { // the least count, since building tables and waiting for them add polls
			whole := endingAfter(1 << 62)
			require.NoError(t, work.limited(Limits{MaxThreads: 2}, whole, z))
			polls = min(polls, whole.polls.Load())
		}
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		const stops = 20
		for i := range int64(stops) {
			require.Error(t, work.limited(Limits{MaxThreads: 2}, endingAfter(polls*(10+i)/40), z))
		}
		runtime.ReadMemStats(&after)
		// One stop that lost its transforms would lose 6·n limbs or more.
		assert.Less(t, after.TotalAlloc-before.TotalAlloc, uint64(stops*8*n), work.name)
	}
}

// A copy of x outside scratch could not be stopped, and would be garbage after a stop.
func TestASearchFromAHugeNumberWorksInScratch(t *testing.T) {
	if limbtest.Race {
		t.Skip("the race detector empties pools at random")
	}
	const n = 2 * workspace.Large
	x := &Int{abs: Nat{limbtest.NewSource(77).Uniform(n)}}
	defer debug.SetGCPercent(debug.SetGCPercent(-1)) // a collection would empty the pools
	var before, after runtime.MemStats
	for _, polls := range []int64{50, 3} { // the first call fills the pools
		runtime.ReadMemStats(&before)
		require.Same(t, errCountedDown, Limits{MaxThreads: 1}.NextPrime(endingAfter(polls), new(Int), x))
		runtime.ReadMemStats(&after)
	}
	assert.Less(t, after.TotalAlloc-before.TotalAlloc, uint64(8*n))
}

func TestLimitsAgreeWithThePlainMethods(t *testing.T) {
	source := limbtest.NewSource(73)
	number := func(longest int) *Int { return new(Int).SetBig(source.Int(longest)) }
	check := func(t *testing.T) {
		for range limbtest.Rounds(150) {
			x, y, small := number(30), number(30), number(2)
			all := []limitedWork{
				mulWork(x, y), mulWork(x, x), gcdWork(x, y), gcdWork(small, x), sqrtWork(new(Int).Abs(x)),
				factorialWork(source.Uint64N(1 << source.IntN(11))), nextPrimeWork(small), primalityWork(small),
				expWork(small, NewInt(source.Int64N(40)-3), nil), expWork(x, new(Int).Abs(small), new(Int).SetBit(y, 0, uint(source.IntN(2)))),
				textWork(x, 2+source.IntN(61)), parseWork(x.Text(32), 32+source.IntN(31)), parseWork(fmt.Sprintf("%#x", x), 0),
			}
			if y.Sign() == 0 || y.BitLen() == 1 {
				all = slices.Delete(all, 9, 10) // it would have no modulus
			} else if all = append(all, quoRemWork(x, y)); new(Int).ModInverse(x, y) != nil {
				all = append(all, expWork(x, NewInt(-1-source.Int64N(4)), y))
			}
			for _, work := range all {
				capacity := 1 + source.IntN(70)
				want, got := usedReceivers(capacity), usedReceivers(capacity)
				work.plain(want)
				require.NoError(t, work.limited(Limits{}, t.Context(), got), work.name)
				requireReceivers(t, want, got, work.name)
				requireExactLimit(t, work, want)
			}
		}
	}
	t.Run("quick", check)
	pollAlways(t)
	t.Run("long", check)
}

// requireExactLimit checks that some work is refused just if a result passes the limit.
func requireExactLimit(t *testing.T, work limitedWork, want *[3]Int) {
	if work.name == "Text" || work.name == "ProbablyPrime" {
		require.NoError(t, work.limited(Limits{MaxBits: 1}, t.Context(), want))
		return
	}
	var results [3]Int
	work.plain(&results)
	longest := uint64(max(results[0].BitLen(), results[1].BitLen(), results[2].BitLen(), 1))
	require.NoError(t, work.limited(Limits{MaxBits: longest}, t.Context(), new([3]Int)), work.name)
	if z := usedReceivers(9); longest > 1 {
		require.ErrorIs(t, work.limited(Limits{MaxBits: longest - 1}, t.Context(), z), ErrTooLarge, work.name)
		requireReceivers(t, usedReceivers(9), z, work.name)
	}
}

func TestLimitsRefuseBeforeAnyLongWork(t *testing.T) {
	const n = 1 << 14
	source := limbtest.NewSource(74)
	x, y := &Int{abs: Nat{source.Uniform(3 * n)}}, &Int{abs: Nat{source.Uniform(n)}}
	huge := new(Int).Lsh(NewInt(1), 64)
	for _, work := range []limitedWork{
		mulWork(y, y), quoRemWork(x, y), expWork(y, NewInt(2), nil), expWork(NewInt(2), NewInt(64*n), nil), expWork(NewInt(-3), huge, nil),
		sqrtWork(x), factorialWork(8 * n), factorialWork(allOnes), nextPrimeWork(x), parseWork(strings.Repeat("z", 11*n), 62),
		nextPrimeWork(&Int{abs: Nat{limbtest.Ones(n)}}),
	} {
		ctx := endingAfter(1 << 62)
		require.ErrorIs(t, work.limited(Limits{MaxBits: 64 * n}, ctx, new([3]Int)), ErrTooLarge, work.name)
		assert.Less(t, ctx.polls.Load(), int64(4), work.name) // the first, and those of reading the text
	}
}

func TestLimitsTakeEveryAliasing(t *testing.T) {
	pollAlways(t)
	source := limbtest.NewSource(75)
	var l Limits
	for round := range limbtest.Rounds(3000) {
		var want, got [3]Int
		for i := range want {
			got[i].Set(want[i].SetBig(source.Int(6)))
		}
		at := [5]int{source.IntN(3), source.IntN(3), source.IntN(3), source.IntN(4), source.IntN(4)}
		pick := func(z *[3]Int) (v [5]*Int) {
			for i, j := range at {
				if j < len(z) {
					v[i] = &z[j]
				}
			}
			return v
		}
		var err error
		switch p, v := pick(&want), pick(&got); {
		case round%4 == 0:
			p[0].Mul(p[1], p[2])
			err = l.Mul(t.Context(), v[0], v[1], v[2])
		case round%4 == 1:
			p[0].GCD(p[3], p[4], p[1], p[2])
			err = l.GCD(t.Context(), v[0], v[3], v[4], v[1], v[2])
		case p[2].Sign() == 0:
		case round%4 == 2:
			p[3].QuoRem(p[1], p[2], p[4])
			err = l.QuoRem(t.Context(), v[3], v[1], v[2], v[4])
		case p[3] != nil:
			power := p[3].Exp(p[0], p[1], p[2])
			if err = l.Exp(t.Context(), v[3], v[0], v[1], v[2]); power == nil {
				require.Error(t, err)
				err = nil
			}
		}
		require.NoError(t, err)
		requireReceivers(t, &want, &got, fmt.Sprint(round%4, at))
	}
}
