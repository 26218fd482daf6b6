package workspace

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
	short, long, huge := GetLarge(5*Large, nil), GetLarge(7*Large, nil), GetLarge(40*Large, nil)
	for _, block := range [][]uint64{long, huge, short} {
		PutLarge(block, nil)
	}
	assert.Same(t, &long[0], &GetLarge(6*Large, nil)[0])
	assert.Same(t, &short[0], &GetLarge(3*Large, nil)[0])
	assert.Len(t, GetLarge(9*Large-1, nil), 9*Large, "the huge block is too long for it")
}

func TestALongerBlockReplacesAShorter(t *testing.T) {
	emptyShelves(t)
	for n := 17 * Large; n <= 32*Large; n += Large {
		PutLarge(GetLarge(n, nil), nil)
	}
	assert.Len(t, classes[classOf(32*Large)].shelf.Value().blocks, 1)
}

func TestIdleBlocksAreCollected(t *testing.T) {
	block := GetLarge(2*Large, nil)
	watched := weak.Make(&block[0])
	PutLarge(block, nil)
	for range 3 {
		PutLarge(GetLarge(100*Large, nil), nil) // another class stays in use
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
			block := GetLarge(Large+1, nil)
			block[0] = caller
			holding.Done()
			holding.Wait()
			assert.Equal(t, caller, block[0])
			PutLarge(block, nil)
		}()
	}
	done.Wait()
	assert.Len(t, classes[classOf(Large+1)].shelf.Value().blocks, most)
}
