// Package parallel runs work on several goroutines, none of which outlives the call.
package parallel

import (
	"sync"
	"sync/atomic"
)

// Run calls work for each worker below count, and returns when all have. The caller is
// worker 0. If any of them panics, Run panics with the same value.
func Run(count int, work func(worker int)) {
	var (
		helpers sync.WaitGroup
		failure atomic.Pointer[panicValue]
	)
	for worker := 1; worker < count; worker++ {
		helpers.Add(1)
		go func() {
			defer helpers.Done()
			defer func() {
				if value := recover(); value != nil {
					failure.CompareAndSwap(nil, &panicValue{value})
				}
			}()
			work(worker)
		}()
	}
	func() {
		defer helpers.Wait() // also on a panic, since they use the caller's memory
		work(0)
	}()
	if failed := failure.Load(); failed != nil {
		panic(failed.value)
	}
}

type panicValue struct{ value any }
