package apitest

import (
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"regexp"
	"runtime/debug"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	. "github.com/karat/karat"
	"github.com/karat/karat/internal/tests/limbtest"
)

func TestLimitsReturnErrorsWhereIntPanics(t *testing.T) {
	ctx, z, r := t.Context(), NewInt(-5), NewInt(6)
	second := func(_ any, err error) error { return err }
	for _, x := range []*Int{NewInt(4), new(Int).Lsh(NewInt(1), 1<<19)} {
		var l Limits
		text := x.String()
		for want, err := range map[string]error{
			"division by zero":            l.QuoRem(ctx, z, x, new(Int), r),
			"square root of negative":     l.Sqrt(ctx, z, new(Int).Neg(x)),
			"the base has no inverse":     l.Exp(ctx, z, NewInt(6), NewInt(-1), x),
			"and the base has no inverse": l.Exp(ctx, z, new(Int), NewInt(-1), x),
			"negative n":                  second(l.ProbablyPrime(ctx, x, -1)),
			"invalid number base 0":       second(l.Text(ctx, x, 0)),
			"invalid number base 63":      second(l.Text(ctx, x, 63)),
			"invalid number base 1":       l.SetString(ctx, z, text, 1),
			`"x" at offset`:               l.SetString(ctx, z, text+"x", 10),
			"is not between digits":       l.SetString(ctx, z, text+"_", 0),
			"a digit is missing":          l.SetString(ctx, z, "", 10),
			"a factorial would pass":      Limits{MaxBits: 1 << 63}.Factorial(ctx, z, 1<<40),
		} {
			assert.ErrorContains(t, err, want)
		}
	}
	assert.Equal(t, "-5 6", z.String()+" "+r.String())
	text, err := Limits{}.Text(ctx, nil, 10)
	assert.NoError(t, err)
	assert.Equal(t, "<nil>", text)
}

func TestLimitsEndWithADeadline(t *testing.T) {
	// Either would take hours. The timer has to run although no processor is idle.
	x := intOfLimbs(limbtest.NewSource(1).Uniform(1 << 14))
	var running sync.WaitGroup
	for _, work := range []func(ctx context.Context) error{
		func(ctx context.Context) error { return Limits{}.NextPrime(ctx, new(Int), x) },
		func(ctx context.Context) error { return Limits{}.Exp(ctx, new(Int), NewInt(3), x, x) },
	} {
		running.Add(1)
		go func() {
			defer running.Done()
			ctx, release := context.WithTimeout(t.Context(), 20*time.Millisecond)
			defer release()
			assert.ErrorIs(t, work(ctx), context.DeadlineExceeded)
			assert.ErrorIs(t, Limits{}.Mul(ctx, new(Int), NewInt(2), NewInt(3)), context.DeadlineExceeded)
		}()
	}
	running.Wait()
}

func TestLimitsAllocateNothingInSteadyState(t *testing.T) {
	if limbtest.Race {
		t.Skip("the race detector empties pools at random")
	}
	source, l, z, r, ctx := limbtest.NewSource(2), Limits{MaxThreads: 1}, new(Int), new(Int), t.Context()
	for _, n := range []int{4, 3000} {
		x, y := intOfLimbs(source.Uniform(2*n)), intOfLimbs(source.Uniform(n))
		assert.Zero(t, limbtest.SteadyAllocations(8, func() {
			_ = l.Mul(ctx, z, x, y)
			_ = l.QuoRem(ctx, z, x, y, r)
		}))
	}
}

// A stopwatch is a context that finds the longest wait between two polls, and ends after some time.
type stopwatch struct {
	context.Context
	last, end time.Time
	longest   time.Duration
	where     string // the calls that led to the poll after it
}

func (s *stopwatch) Err() error {
	if wait := time.Since(s.last); wait > s.longest {
		s.longest, s.where = wait, strings.Join(regexp.MustCompile(`\w+\.go:\d+`).FindAllString(string(debug.Stack()), 12)[2:], " ")
	}
	if s.last = time.Now(); s.last.After(s.end) {
		return context.DeadlineExceeded
	}
	return nil
}

// longCalls returns the calls that are hardest to stop, by name.
func longCalls(l Limits) map[string]func(ctx context.Context) error {
	const n = 1 << 22
	source, z, r, s := limbtest.NewSource(3), new(Int), new(Int), new(Int)
	number := func(limbs int) *Int {
		x := source.Uniform(limbs)
		x[0] |= 1
		return intOfLimbs(x)
	}
	x, y, half, ones, power := number(n), number(n), number(n/2), intOfLimbs(limbtest.Ones(n)), new(Int).Lsh(NewInt(1), 64*n-1)
	quarter, middling, short, limb, prime := number(n/4), number(30_000), number(90), number(1), new(Int).NextPrime(number(64))
	rough := new(Int).Add(new(Int).Mul(x, new(Int).Primorial(200)), NewInt(1))
	decimal, binary := strings.Repeat("7", 19*n), "0b"+strings.Repeat("1_0", 16*n)
	second := func(_ any, err error) error { return err }
	return map[string]func(ctx context.Context) error{
		"Mul":                 func(ctx context.Context) error { return l.Mul(ctx, z, x, y) },
		"Mul, 2^20":           func(ctx context.Context) error { return l.Mul(ctx, z, quarter, quarter) },
		"GCD, equal":          func(ctx context.Context) error { return l.GCD(ctx, z, r, s, power, power) },
		"Mul, new":            func(ctx context.Context) error { return l.Mul(ctx, new(Int), ones, half) },
		"Mul, middling":       func(ctx context.Context) error { return l.Mul(ctx, z, x, middling) },
		"Mul, short":          func(ctx context.Context) error { return l.Mul(ctx, z, x, short) },
		"Mul, sparse":         func(ctx context.Context) error { return l.Mul(ctx, z, power, power) },
		"QuoRem":              func(ctx context.Context) error { return l.QuoRem(ctx, z, x, half, r) },
		"QuoRem, ones":        func(ctx context.Context) error { return l.QuoRem(ctx, z, ones, power, r) },
		"QuoRem, short":       func(ctx context.Context) error { return l.QuoRem(ctx, z, x, short, r) },
		"QuoRem, a limb":      func(ctx context.Context) error { return l.QuoRem(ctx, z, x, limb, r) },
		"Exp":                 func(ctx context.Context) error { return l.Exp(ctx, z, x, x, y) },
		"Exp, power of two":   func(ctx context.Context) error { return l.Exp(ctx, z, x, x, power) },
		"Exp, inverse":        func(ctx context.Context) error { return l.Exp(ctx, z, limb, NewInt(-1), ones) },
		"Exp, short modulus":  func(ctx context.Context) error { return l.Exp(ctx, z, x, x, short) },
		"Exp, a limb":         func(ctx context.Context) error { return l.Exp(ctx, z, x, x, limb) },
		"Exp, no modulus":     func(ctx context.Context) error { return l.Exp(ctx, z, NewInt(6), NewInt(24*n), nil) },
		"GCD":                 func(ctx context.Context) error { return l.GCD(ctx, z, r, s, x, y) },
		"GCD, neighbours":     func(ctx context.Context) error { return l.GCD(ctx, z, r, s, ones, power) },
		"GCD, a limb":         func(ctx context.Context) error { return l.GCD(ctx, z, nil, nil, x, limb) },
		"GCD, short":          func(ctx context.Context) error { return l.GCD(ctx, z, r, s, x, short) },
		"Sqrt":                func(ctx context.Context) error { return l.Sqrt(ctx, z, x) },
		"Sqrt, ones":          func(ctx context.Context) error { return l.Sqrt(ctx, z, ones) },
		"Factorial":           func(ctx context.Context) error { return l.Factorial(ctx, z, 3*n) },
		"Factorial, 10^9":     func(ctx context.Context) error { return l.Factorial(ctx, z, 1e9) },
		"NextPrime":           func(ctx context.Context) error { return l.NextPrime(ctx, z, x) },
		"NextPrime, ones":     func(ctx context.Context) error { return l.NextPrime(ctx, z, ones) },
		"NextPrime, short":    func(ctx context.Context) error { return l.NextPrime(ctx, z, prime) },
		"ProbablyPrime":       func(ctx context.Context) error { return second(l.ProbablyPrime(ctx, rough, 20)) },
		"ProbablyPrime, true": func(ctx context.Context) error { return second(l.ProbablyPrime(ctx, prime, 100)) },
		"Text":                func(ctx context.Context) error { return second(l.Text(ctx, x, 10)) },
		"Text, base 3":        func(ctx context.Context) error { return second(l.Text(ctx, middling, 3)) },
		"Text, binary":        func(ctx context.Context) error { return second(l.Text(ctx, x, 2)) },
		"SetString":           func(ctx context.Context) error { return l.SetString(ctx, z, decimal, 10) },
		"SetString, binary":   func(ctx context.Context) error { return l.SetString(ctx, z, binary, 0) },
	}
}

// The wait for the next poll, or for the return, bounds the time that a call takes to stop.
func TestLongCallsOfLimitsStopWithin10ms(t *testing.T) {
	if !*longFlag {
		t.Skip("it asserts a time, so it runs with -long")
	}
	for name, work := range longCalls(Limits{MaxThreads: 1}) {
		// The machine may pause the process, but seldom in each of three runs.
		var watch *stopwatch
		for try := 0; try == 0 || try < 3 && watch.longest >= 10*time.Millisecond; try++ {
			watch = &stopwatch{Context: t.Context(), last: time.Now(), end: time.Now().Add(8 * time.Second)}
			err := work(watch)
			_ = watch.Err()
			require.True(t, err == nil || errors.Is(err, context.DeadlineExceeded) || name == "Exp, inverse", err)
		}
		t.Log(name, watch.longest, watch.where)
		assert.Less(t, watch.longest, 10*time.Millisecond, name)
	}
}

// With threads, the polls of one hide the waits of another. So this times real deadlines.
func TestLongCallsOnThreadsStopWithin10ms(t *testing.T) {
	if !*longFlag {
		t.Skip("it asserts a time, so it runs with -long")
	}
	calls := longCalls(Limits{})
	for _, bits := range []int{4096, 1 << 16} {
		calls[fmt.Sprint("RandSafePrime, ", bits)] = func(ctx context.Context) error {
			_, err := RandSafePrime(ctx, rand.Reader, bits)
			return err
		}
	}
	lateness := func(work func(ctx context.Context) error, timeout time.Duration) time.Duration {
		deadline := time.Now().Add(timeout)
		ctx, release := context.WithDeadline(t.Context(), deadline)
		defer release()
		_ = work(ctx) // a result must not be late either
		return time.Since(deadline)
	}
	for name, work := range calls {
		var longest time.Duration
		for timeout := time.Millisecond; timeout < time.Second; timeout = timeout * 8 / 5 {
			late := lateness(work, timeout)
			for try := 1; try < 3 && late >= 10*time.Millisecond; try++ {
				t.Log(name, "is tried again: it was late by", late, "after", timeout)
				late = lateness(work, timeout)
			}
			longest = max(longest, late)
		}
		t.Log(name, longest)
		assert.Less(t, longest, 10*time.Millisecond, name)
	}
}
