package parallel

import (
	"sync"
	"sync/atomic"

	"github.com/karat/karat/internal/workspace"
)

// A Team is a Crew for a stream of forks that are too short to repay waking a thread. A helper
// spins for a short time after its last fork, and then ends. The Team holds the whole budget
// until Close, so neither the parts nor the caller may start other goroutines.
type Team struct {
	crew    Crew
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

// NewTeam takes a budget of at least one thread.
func NewTeam(threads int) *Team {
	t := &Team{crew: NewCrew(threads), awake: make([]atomic.Bool, threads)}
	for i := range t.crew {
		t.crew[i].Threads = 1
	}
	return t
}

// Each is Crew.Each on at most so many workers. The caller takes every part that no helper has
// begun, so it never waits for a goroutine to be scheduled.
func (t *Team) Each(workers, parts int, do func(part int, w *workspace.Stack)) {
	workers = min(workers, parts, len(t.crew))
	Offers.tell(max(workers-1, 0))
	defer Offers.tell(-max(workers-1, 0))
	f := &fork{do: do, parts: int32(parts), workers: int32(workers)}
	f.left.Store(f.parts)
	f.done.Add(parts)
	t.latest.Store(f)
	for worker := 1; worker < workers; worker++ {
		if !t.awake[worker].Swap(true) {
			t.helpers.Add(1)
			Helpers.tell(1)
			go t.help(worker)
		}
	}
	f.work(&t.crew[0])
	spinWhilePositive(&f.left)
	f.done.Wait()
	f.failure.raise()
}

func (t *Team) help(worker int) {
	var last *fork
	idle := startSpin()
	for f := t.latest.Load(); f != nil; f = t.latest.Load() {
		if f != last && worker < int(f.workers) {
			f.work(&t.crew[worker])
			last, idle = f, startSpin()
		} else if !idle.goesOn() {
			break
		}
	}
	Helpers.tell(-1)
	t.awake[worker].Store(false)
	t.helpers.Done()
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
func (t *Team) Close() {
	t.latest.Store(nil)
	t.helpers.Wait()
	t.crew.Close()
}
