package parallel

import (
	"sync/atomic"

	"github.com/karat/karat/internal/core/cancel"
	"github.com/karat/karat/internal/core/workspace"
)

// Limit returns how many goroutines one operation may use. The root package sets it, so that
// packages built on that one, such as batch, can obey SetMaxThreads.
var Limit func() int

// A Group divides a budget of threads among workers, each with scratch of its own. The caller
// does nothing else while they run, so a budget that is divided again and again is never exceeded.
type Group []workspace.Stack

// NewGroup takes the whole of a budget of at least one thread, and passes on its operation's signal.
func NewGroup(threads int, signal *cancel.Signal) Group {
	g := make(Group, threads)
	for i := range g {
		g[i].Signal = signal
	}
	return g
}

// Each calls do for each part below count, and returns when all are done. The parts start in order,
// so the longest should come first. If there are fewer parts than threads, each part's Stack gets
// several threads for nested work. What a part leaves on its Stack lasts until Close. The signal is
// polled before each part.
func (g Group) Each(count int, do func(part int, w *workspace.Stack)) {
	workers := min(len(g), count)
	var next atomic.Int64
	Run(workers, func(worker int) {
		w := &g[worker]
		w.Threads = Share(len(g), workers, worker)
		for part := int(next.Add(1)) - 1; part < count; part = int(next.Add(1)) - 1 {
			w.Signal.Poll()
			do(part, w)
		}
	})
}

// Close gives back the scratch.
func (g Group) Close() {
	for i := range g {
		g[i].Close()
	}
}

// Each is Group.Each for parts that leave nothing in scratch.
func Each(threads, count int, signal *cancel.Signal, do func(part int, w *workspace.Stack)) {
	group := NewGroup(threads, signal)
	defer group.Close()
	group.Each(count, do)
}

// Share returns one worker's part of a budget. The parts add up to the whole.
func Share(threads, workers, worker int) int { return (threads + workers - 1 - worker) / workers }
