//go:build go1.25

package parallel

import (
	"sync"
	"sync/atomic"
	"testing"
	"testing/synctest"
	"time"

	"github.com/stretchr/testify/assert"

	"github.com/karat/karat/internal/core/workspace"
)

// A sleep in a bubble ends only once every other goroutine has blocked or ended. So each of these
// tests hangs if a spin relies on the clock.

func TestRunStopsSpinningInABubble(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		begun, finished := make(chan struct{}), false
		Beside(1, func(int) {
			close(begun)
			time.Sleep(time.Hour)
			finished = true
		}, func() { <-begun })
		assert.True(t, finished)
	})
}

func TestASpinningGroupsCallerStopsSpinningInABubble(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		group := NewSpinningGroup(2, nil)
		defer group.Close()
		var begun sync.WaitGroup
		begun.Add(2)
		finished := false
		group.Each(2, 2, func(_ int, w *workspace.Stack) {
			begun.Done()
			if begun.Wait(); w != &group.group[0] {
				time.Sleep(time.Hour)
				finished = true
			}
		})
		assert.True(t, finished)
	})
}

func TestASpinningGroupsIdleHelpersEndInABubble(t *testing.T) {
	defer func() { Helpers = nil }()
	var helpers atomic.Int32
	Helpers = func(change int) { helpers.Add(int32(change)) }
	synctest.Test(t, func(t *testing.T) {
		group := NewSpinningGroup(3, nil)
		defer group.Close()
		for range 2 {
			runs := make([]int, 3)
			group.Each(3, 3, func(part int, _ *workspace.Stack) { runs[part]++ })
			assert.Equal(t, []int{1, 1, 1}, runs)
			synctest.Wait()
			assert.Zero(t, helpers.Load())
		}
	})
}
