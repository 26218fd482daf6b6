package ntt

import (
	"runtime"
	"sync/atomic"

	"github.com/karat/karat/internal/core/parallel"
	"github.com/karat/karat/internal/core/workspace"
)

// workersFor returns how many goroutines this many residues can keep busy.
func (m Multiplier) workersFor(residues int) int {
	useful := residues / cache.parallel
	switch {
	case useful <= 1:
		return 1
	case m.Threads == 0:
		return min(useful, runtime.GOMAXPROCS(0))
	}
	return min(useful, m.Threads)
}

// inParallel calls do for each part below count, and returns when all are done. The caller is worker 0. With
// one worker it allocates nothing. Unless the transform is short, it checks for cancellation before each part,
// whose own passes may all be too short to check.
func (j *job) inParallel(count int, do func(j *job, worker, part int)) {
	if j.workers == 1 {
		for part := range count {
			j.multiplier.Signal.PollBefore(j.length / 8)
			do(j, 0, part)
		}
		return
	}
	var next atomic.Int64
	// Neighbouring parts lie side by side in memory, where one core would prefetch what
	// another is writing. So a worker takes a run of them, shorter as fewer are left.
	work := func(worker int) {
		for from := int(next.Load()); from < count; from = int(next.Load()) {
			to := from + max((count-from)/(2*j.workers), 1)
			if !next.CompareAndSwap(int64(from), int64(to)) {
				continue
			}
			for part := from; part < to; part++ {
				j.multiplier.Signal.PollBefore(j.length / 8)
				do(j, worker, part)
			}
		}
	}
	if workers := min(j.workers, count); j.helpers == nil {
		parallel.Run(workers, work)
	} else {
		j.helpers.Each(workers, workers, func(worker int, _ *workspace.Stack) { work(worker) })
	}
}

// dismissHelpers ends the helpers that have stayed awake from one phase to the next.
func (j *job) dismissHelpers() {
	j.helpers.Close()
	j.helpers = nil
}
