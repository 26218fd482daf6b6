package parallel

import (
	"sync/atomic"
	"time"
)

// spinTime is how long a goroutine busy-waits for another before it blocks. Waking it from a block
// can take as long.
const spinTime = 200 * time.Microsecond

// maxSpins ends a spin where the clock cannot: in a testing/synctest bubble, time stands still
// until every goroutine blocks. Elsewhere spinTime ends it first, if a turn takes 7 ns or more.
const maxSpins = 1 << 15

// A spin is a busy wait that is bounded by both spinTime and maxSpins.
type spin struct {
	start time.Time
	turns int
}

func startSpin() spin { return spin{start: time.Now()} }

// goesOn counts a turn, and reports whether there may be another.
func (s *spin) goesOn() bool {
	s.turns++
	return s.turns < maxSpins && time.Since(s.start) < spinTime
}

// spinWhilePositive may give up early, so the caller must then block until the work is done.
func spinWhilePositive(count *atomic.Int32) {
	for s := startSpin(); count.Load() > 0 && s.goesOn(); {
	}
}
