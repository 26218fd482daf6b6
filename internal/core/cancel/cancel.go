// Package cancel ends long work when a context ends. The work polls a Signal, and a poll panics with
// a Stop, which the public method recovers. So no algorithm has an error to check or to pass on.
package cancel

import (
	"context"
	"runtime"
	"time"
)

// A Signal is one operation's view of its context. Its goroutines share it. A nil Signal never ends.
type Signal struct {
	ctx         context.Context
	deadline    time.Time
	hasDeadline bool
	hasHeld     bool // written under the lock in blocks.go
}

// A Stop is the panic of a poll.
type Stop struct{ Err error }

// Quantum is about the most limbs that are worked on between two polls. That takes from several
// microseconds to a millisecond, and a poll some 50 ns. Tests lower it.
var Quantum = 1 << 12

// Start makes s follow ctx, until Finish.
func (s *Signal) Start(ctx context.Context) {
	s.ctx = ctx
	s.deadline, s.hasDeadline = ctx.Deadline()
}

// Poll panics with a Stop if the context has ended.
func (s *Signal) Poll() {
	if s != nil {
		s.poll()
	}
}

// PollBefore polls if the work that is about to start, in limbs, is a Quantum or more.
func (s *Signal) PollBefore(limbs int) {
	if s != nil && limbs >= Quantum {
		s.poll()
	}
}

func (s *Signal) poll() {
	if err := s.err(); err != nil {
		panic(Stop{err})
	}
}

// HasEnded reports whether the context has ended. Unlike Poll it does not panic, so it suits work
// that must not be left half done.
func (s *Signal) HasEnded() bool { return s != nil && s.err() != nil }

// err returns the context's error. It first yields if the context's timer is due. A busy processor
// would otherwise run that only when its goroutine is preempted, up to 20 ms later, and wasm
// preempts nothing.
func (s *Signal) err() error {
	if runtime.GOARCH == "wasm" || s.hasDeadline && time.Until(s.deadline) <= 0 {
		runtime.Gosched()
	}
	return s.ctx.Err()
}
