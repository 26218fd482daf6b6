package parallel

import (
	"sync"
	"sync/atomic"

	"github.com/karat/karat/internal/core/cancel"
	"github.com/karat/karat/internal/core/workspace"
)

// A SpinningGroup is a Group for a stream of forks that are too short to be worth waking a thread
// for. A helper spins for a short time after its last fork, and then ends. The SpinningGroup holds
// the whole budget until Close, so neither the parts nor the caller may start other goroutines.
type SpinningGroup struct {
	group   Group
	awake   []atomic.Bool // by worker; the caller is worker 0
	latest  atomic.Pointer[fork]
	helpers sync.WaitGroup
}

type fork struct {
	do             func(part int, w *workspace.Stack)
	parts, workers int32
	next, left     atomic.Int32
	done           sync.WaitGroup
	failure        firstPanic
}

// NewSpinningGroup takes the whole of a budget of threads, as NewGroup does.
func NewSpinningGroup(threads int, signal *cancel.Signal) *SpinningGroup {
	g := &SpinningGroup{group: NewGroup(threads, signal), awake: make([]atomic.Bool, threads)}
	for i := range g.group {
		g.group[i].Threads = 1
	}
	return g
}

// Each is Group.Each on at most the given number of workers, and leaves polling to the parts. The
// caller takes every part that no helper has begun, so it never waits for a goroutine to be
// scheduled.
func (g *SpinningGroup) Each(workers, parts int, do func(part int, w *workspace.Stack)) {
	workers = min(workers, parts, len(g.group))
	Offers.tell(max(workers-1, 0))
	defer Offers.tell(-max(workers-1, 0))
	f := &fork{do: do, parts: int32(parts), workers: int32(workers)}
	f.left.Store(f.parts)
	f.done.Add(parts)
	g.latest.Store(f)
	for worker := 1; worker < workers; worker++ {
		if !g.awake[worker].Swap(true) {
			g.helpers.Add(1)
			Helpers.tell(1)
			go g.help(worker)
		}
	}
	f.work(&g.group[0])
	spinWhilePositive(&f.left)
	f.done.Wait()
	f.failure.raise()
}

func (g *SpinningGroup) help(worker int) {
	var last *fork
	idle := startSpin()
	for f := g.latest.Load(); f != nil; f = g.latest.Load() {
		if f != last && worker < int(f.workers) {
			f.work(&g.group[worker])
			last, idle = f, startSpin()
		} else if !idle.goesOn() {
			break
		}
	}
	Helpers.tell(-1)
	g.awake[worker].Store(false)
	g.helpers.Done()
}

func (f *fork) work(w *workspace.Stack) {
	for part := f.next.Add(1) - 1; part < f.parts; part = f.next.Add(1) - 1 {
		f.take(int(part), w)
	}
}

func (f *fork) take(part int, w *workspace.Stack) {
	defer f.left.Add(-1)
	defer f.done.Done()
	defer f.failure.catch()
	f.do(part, w)
}

// Close waits for the helpers to end, and gives back the scratch.
func (g *SpinningGroup) Close() {
	g.latest.Store(nil)
	g.helpers.Wait()
	g.group.Close()
}
