package ntt

import (
	"runtime"
	"sync"
	"sync/atomic"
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

// inParallel calls do for each part below count, and returns when all are done.
// The caller is worker 0. With one worker it allocates nothing.
func (j *job) inParallel(count int, do func(j *job, worker, part int)) {
	if j.workers == 1 {
		for part := range count {
			do(j, 0, part)
		}
		return
	}
	var (
		next    atomic.Int64
		helpers sync.WaitGroup
	)
	work := func(worker int) {
		for part := int(next.Add(1)) - 1; part < count; part = int(next.Add(1)) - 1 {
			do(j, worker, part)
		}
	}
	for worker := 1; worker < min(j.workers, count); worker++ {
		helpers.Add(1)
		go func() {
			defer helpers.Done()
			work(worker)
		}()
	}
	work(0)
	helpers.Wait()
}
