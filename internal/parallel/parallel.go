// Package parallel runs work on several goroutines, none of which outlives the call.
package parallel

import (
	"sync"
	"sync/atomic"
	"time"
)

// Run calls work for each worker below count, and returns when all have. The caller is
// worker 0. If any of them panics, Run panics with the same value.
func Run(count int, work func(worker int)) {
	if count > 0 {
		Beside(count-1, func(helper int) { work(helper + 1) }, func() { work(0) })
	}
}

// Beside is Run with other work for the caller. That does not escape, so it may use the
// caller's stack.
func Beside(count int, help func(helper int), own func()) {
	if Observe != nil {
		Observe(count)
		defer Observe(-count)
	}
	var (
		helpers sync.WaitGroup
		failure atomic.Pointer[panicValue]
		working atomic.Int32
	)
	for helper := range count {
		helpers.Add(1)
		go func() {
			defer helpers.Done()
			working.Add(1)
			defer working.Add(-1)
			defer func() {
				if value := recover(); value != nil {
					failure.CompareAndSwap(nil, &panicValue{value})
				}
			}()
			help(helper)
		}()
	}
	func() {
		defer helpers.Wait() // also on a panic, since they use the caller's memory
		own()
		for start := time.Now(); working.Load() > 0 && time.Since(start) < spinTime; {
		}
	}()
	if failed := failure.Load(); failed != nil {
		panic(failed.value)
	}
}

// spinTime is how long the caller stays awake for helpers that are at work. To be woken can take
// as long.
const spinTime = 200 * time.Microsecond

type panicValue struct{ value any }

// Observe, which only tests set, is told of each change in the number of helpers: before they
// start, and after they end.
var Observe func(change int)
