package cancel

import (
	"context"
	"runtime"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
)

func TestAPollPanicsOnceTheContextHasEnded(t *testing.T) {
	ctx, end := context.WithCancel(t.Context())
	var none *Signal
	var s Signal
	s.Start(ctx)
	s.Poll()
	end()
	none.Poll()
	s.PollBefore(Quantum - 1)
	assert.True(t, s.HasEnded() && !none.HasEnded())
	assert.PanicsWithValue(t, Stop{context.Canceled}, func() { s.PollBefore(Quantum) })
}

// With one processor, a timer could otherwise run only after a preemption, and millions of polls.
func TestAPollLetsTheDeadlineRun(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	deadline := time.Now().Add(time.Millisecond)
	ctx, release := context.WithDeadline(t.Context(), deadline)
	defer release()
	var s Signal
	s.Start(ctx)
	for time.Until(deadline) > 0 {
	}
	polls := 0
	for !s.HasEnded() {
		polls++
	}
	assert.Less(t, polls, 1000)
}

func TestBlocksAreFoundByAnyOfTheirLimbs(t *testing.T) {
	const n = MinBlock + 1
	memory := make([]uint64, 4*n)
	block := func(i int) []uint64 { return memory[i*n:][:n] }
	var a, b Signal
	b.Hold(block(2))
	a.Hold(block(1))
	a.Hold(block(3)[:MinBlock])
	b.Drop(block(1))
	for i, want := range []*Signal{nil, &a, &b, nil} {
		assert.Same(t, want, Of(block(i)), i)
		assert.Same(t, want, Of(block(i)[n-1:]), i)
	}
	b.Drop(block(2))
	assert.Nil(t, Of(block(2)))
	assert.Empty(t, b.Finish())
	assert.True(t, HoldsAny())
	if left := a.Finish(); assert.Len(t, left, 1) {
		assert.Same(t, &block(1)[0], &left[0][0])
	}
	assert.False(t, HoldsAny())
}
