package storage

import (
	"runtime"
	"slices"
	"sync"
	"testing"

	"github.com/stretchr/testify/assert"
)

// Each goroutine fills all the capacity of its results, which would show in any that overlap.
func TestResultsAreClearAndApart(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(4))
	var running sync.WaitGroup
	for worker := range uint64(8) {
		running.Add(1)
		go func() {
			defer running.Done()
			var results [][]uint64
			for i := range 5000 {
				n := 1 + i%35%(1+i%7*6)
				limbs := New(n, i%2)
				if len(limbs) != n || cap(limbs) > n+SpareLimbs || slices.Max(limbs[:cap(limbs)]) != 0 {
					t.Errorf("New(%d, %d) = %v, with room for %d", n, i%2, limbs, cap(limbs))
				}
				results = append(results, limbs[:cap(limbs)])
				for j := range results[i] {
					results[i][j] = worker<<32 | uint64(i+1)
				}
				if i%100 == 0 {
					runtime.Gosched()
				}
			}
			for i, limbs := range results {
				if mark := worker<<32 | uint64(i+1); slices.Min(limbs) != mark || slices.Max(limbs) != mark {
					t.Errorf("result %d of goroutine %d was overwritten", i, worker)
				}
			}
		}()
	}
	running.Wait()
}

func TestALiveResultKeepsOnlyItsOwnBlock(t *testing.T) {
	liveBytes := func() int {
		var stats runtime.MemStats
		runtime.GC()
		runtime.ReadMemStats(&stats)
		return int(stats.HeapAlloc)
	}
	kept := make([][]uint64, 5000)
	before := liveBytes()
	for i := range 20 * len(kept) {
		kept[i/20] = New(2, 0)
	}
	assert.LessOrEqual(t, (liveBytes()-before)/len(kept), 8*blockLimbs+2)
	runtime.KeepAlive(kept)
}
