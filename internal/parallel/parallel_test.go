package parallel

import (
	"sync/atomic"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/karat/karat/internal/workspace"
)

func TestSharesAddUpToTheBudget(t *testing.T) {
	for threads := 1; threads <= 70; threads++ {
		for workers := 1; workers <= threads; workers++ {
			sum := 0
			for worker := range workers {
				sum += Share(threads, workers, worker)
			}
			assert.Equal(t, threads, sum)
			assert.Positive(t, Share(threads, workers, workers-1))
		}
	}
}

func TestEachPartRunsOnce(t *testing.T) {
	for _, threads := range []int{1, 2, 3, 64} {
		for _, count := range []int{0, 1, 2, 100} {
			runs := make([]int, count)
			Each(threads, count, func(part int, _ *workspace.Stack) { runs[part]++ })
			for _, n := range runs {
				assert.Equal(t, 1, n)
			}
		}
	}
}

func TestAPanicWaitsForTheOthersAndReachesTheCaller(t *testing.T) {
	for failing := range 3 {
		var finished atomic.Int32
		assert.PanicsWithValue(t, "broken", func() {
			Run(3, func(worker int) {
				if worker == failing {
					panic("broken")
				}
				finished.Add(1)
			})
		})
		assert.EqualValues(t, 2, finished.Load())
	}
}
