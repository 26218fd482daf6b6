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
	observe(count)
	defer observe(-count)
	var (
		helpers sync.WaitGroup
		failure firstPanic
		working atomic.Int32
	)
	for helper := range count {
		helpers.Add(1)
		go func() {
			defer helpers.Done()
			working.Add(1)
			defer working.Add(-1)
			defer failure.catch()
			help(helper)
		}()
	}
	func() {
		defer helpers.Wait() // also on a panic, since they use the caller's memory
		own()
		spinWhilePositive(&working)
	}()
	failure.raise()
}

// spinTime is how long one goroutine stays awake for another. To be woken can take as long.
const spinTime = 200 * time.Microsecond

func spinWhilePositive(count *atomic.Int32) {
	for start := time.Now(); count.Load() > 0 && time.Since(start) < spinTime; {
	}
}

// A firstPanic carries a panic from a helper to the caller.
type firstPanic struct{ caught atomic.Pointer[panicValue] }

type panicValue struct{ value any }

// catch must be deferred.
func (p *firstPanic) catch() {
	if value := recover(); value != nil {
		p.caught.CompareAndSwap(nil, &panicValue{value})
	}
}

func (p *firstPanic) raise() {
	if failed := p.caught.Load(); failed != nil {
		panic(failed.value)
	}
}

// Observe, which only tests set, is told of each change in the number of helpers: before they
// start, and after they end.
var Observe func(change int)

func observe(change int) {
	if Observe != nil {
		Observe(change)
	}
}
