package parallel

import (
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"

	"github.com/karat/karat/internal/core/workspace"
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
			Each(threads, count, nil, func(part int, _ *workspace.Stack) { runs[part]++ })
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

func TestASpinningGroupRunsEachPartOnceWithinItsBudget(t *testing.T) {
	defer func() { Helpers = nil }()
	for _, threads := range []int32{1, 2, 3, 6} {
		var helpers atomic.Int32
		Helpers = func(change int) { assert.Less(t, helpers.Add(int32(change)), threads) }
		group := NewSpinningGroup(int(threads), nil)
		for round := range 300 {
			runs := make([]int, round%8)
			group.Each(1+round%7, len(runs), func(part int, w *workspace.Stack) { runs[part] += w.Threads })
			for _, n := range runs {
				assert.Equal(t, 1, n)
			}
			if round%50 == 0 {
				time.Sleep(2 * spinTime) // the helpers end, and the next fork starts others
			}
		}
		group.Close()
		assert.Zero(t, helpers.Load())
	}
}

func TestASpinningGroupOffersNoWorkBetweenItsForks(t *testing.T) {
	defer func() { Offers = nil }()
	var offers atomic.Int32
	Offers = func(change int) { offers.Add(int32(change)) }
	group := NewSpinningGroup(3, nil)
	defer group.Close()
	group.Each(3, 5, func(int, *workspace.Stack) { assert.EqualValues(t, 2, offers.Load()) })
	assert.Zero(t, offers.Load())
}

func TestASpinningGroupsPartsRunSideBySideAndPassOnAPanic(t *testing.T) {
	for failing := range 3 {
		var begun sync.WaitGroup
		var finished atomic.Int32
		begun.Add(3)
		group := NewSpinningGroup(3, nil)
		assert.PanicsWithValue(t, "broken", func() {
			group.Each(3, 3, func(part int, _ *workspace.Stack) {
				begun.Done()
				if begun.Wait(); part == failing {
					panic("broken")
				}
				finished.Add(1)
			})
		})
		assert.EqualValues(t, 2, finished.Load())
		group.Close()
	}
}
