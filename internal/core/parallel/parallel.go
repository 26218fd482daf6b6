// Package parallel runs work on several goroutines, none of which outlives the call.
package parallel

import (
	"sync"
	"sync/atomic"
)

// Run calls work for each worker below count, and returns when all have. The caller is
// worker 0. If any of them panics, Run panics with the same value.
func Run(count int, work func(worker int)) {
	if count > 0 {
		Beside(count-1, func(helper int) { work(helper + 1) }, func() { work(0) })
	}
}

// Beside runs help on count new goroutines while the caller runs own, and returns when all are
// done. Panics are as in Run. own does not escape, so it may use the caller's stack.
func Beside(count int, help func(helper int), own func()) {
	Helpers.tell(count)
	defer Helpers.tell(-count)
	Offers.tell(count)
	defer Offers.tell(-count)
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

// An Observer is told of each change in a count. Only tests and benchmarks set one.
type Observer func(change int)

var (
	// Helpers counts the helper goroutines, from before they start until after they end.
	Helpers Observer

	// Offers counts the helpers that the forks under way have work for. It leaves out those
	// that wait between a SpinningGroup's forks.
	Offers Observer
)

func (o Observer) tell(change int) {
	if o != nil {
		o(change)
	}
}
