package recycle

import (
	"runtime"
	"runtime/debug"
	"sync"
	"testing"
	"weak"

	"github.com/stretchr/testify/assert"
)

// emptyShelves also stops the collector until the test ends.
func emptyShelves(t *testing.T) {
	old := debug.SetGCPercent(-1)
	t.Cleanup(func() { debug.SetGCPercent(old) })
	for range 3 {
		runtime.GC()
	}
}

func TestTheShortestBlockThatFitsIsLent(t *testing.T) {
	emptyShelves(t)
	short, long, huge := Get(5*Large), Get(7*Large), Get(40*Large)
	for _, block := range [][]uint64{long, huge, short} {
		Put(block)
	}
	assert.Same(t, &long[0], &Get(6 * Large)[0])
	assert.Same(t, &short[0], &Get(3 * Large)[0])
	assert.Len(t, Get(9*Large-1), 9*Large, "the huge block is too long for it")
}

func TestALongerBlockReplacesAShorter(t *testing.T) {
	emptyShelves(t)
	for n := 17 * Large; n <= 32*Large; n += Large {
		Put(Get(n))
	}
	assert.Len(t, classes[classOf(32*Large)].shelf.Value().blocks, 1)
}

func TestIdleBlocksAreCollected(t *testing.T) {
	block := Get(2 * Large)
	watched := weak.Make(&block[0])
	Put(block)
	for range 3 {
		Put(Get(100 * Large)) // another class stays in use
		runtime.GC()
	}
	assert.Nil(t, watched.Value())
}

func TestABurstLeavesABoundedShelf(t *testing.T) {
	emptyShelves(t)
	most := blocksPerThread * runtime.GOMAXPROCS(0)
	var holding, done sync.WaitGroup
	holding.Add(most + 5)
	for caller := range uint64(most + 5) {
		done.Add(1)
		go func() {
			defer done.Done()
			block := Get(Large + 1)
			block[0] = caller
			holding.Done()
			holding.Wait()
			assert.Equal(t, caller, block[0])
			Put(block)
		}()
	}
	done.Wait()
	assert.Len(t, classes[classOf(Large+1)].shelf.Value().blocks, most)
}
