package workspace

import (
	"math/bits"
	"runtime"
	"slices"
	"sync"
	"weak"

	"github.com/karat/karat/internal/core/cancel"
)

// Large blocks of scratch are shared between all goroutines, and the collector takes back
// those that lie idle.
//
// A sync.Pool alone would keep a block for each processor, out of the others' reach.
// A goroutine that moves between them would then allocate megabytes again and again.

// Large is the length in limbs above which a block is shared in this way, at the cost of a lock.
const Large = cancel.MinBlock

// A shelf holds the idle blocks of one class, shortest first.
type shelf struct{ blocks [][]uint64 }

// A class has the lengths in (2^(k−1), 2^k]. Only the pool keeper has a strong reference to its
// shelf, which therefore lasts until two collections pass with no block returned to it.
type class struct {
	sync.Mutex
	shelf  weak.Pointer[shelf]
	keeper sync.Pool
}

var classes [bits.UintSize + 1]class

func classOf(n int) int { return bits.Len(uint(n - 1)) }

// GetLarge returns a block of n to 4n limbs, of unknown content, for n > Large. A new one
// has up to an eighth to spare, so that it serves neighbouring lengths too. The signal holds it.
func GetLarge(n int, signal *cancel.Signal) []uint64 {
	k := classOf(n)
	block := classes[k].take(n)
	if block == nil {
		block = classes[k+1].take(n)
	}
	if block == nil {
		classes[k].take(0) // the new block will do the work of a shorter one
		unit := 1 << (k - 4)
		block = MakeScratch((n+unit-1)&^(unit-1), signal)
	}
	signal.Hold(block)
	return block
}

// take removes the shortest block of at least n limbs, if there is one.
func (c *class) take(n int) (block []uint64) {
	c.Lock()
	defer c.Unlock()
	if s := c.shelf.Value(); s != nil {
		if i := s.search(n); i < len(s.blocks) {
			block = s.blocks[i]
			s.blocks = slices.Delete(s.blocks, i, i+1)
		}
	}
	return block
}

// search returns the place of the first block of at least n limbs.
func (s *shelf) search(n int) int {
	i, _ := slices.BinarySearchFunc(s.blocks, n, func(block []uint64, n int) int { return len(block) - n })
	return i
}

// blocksPerThread bounds what a burst of callers can leave on a shelf that stays in
// use. A division holds up to 4 blocks of one class, and a GCD up to 6; more would
// only be allocated again.
const blocksPerThread = 8

// PutLarge takes back a whole block from GetLarge, with the same signal.
func PutLarge(block []uint64, signal *cancel.Signal) {
	signal.Drop(block)
	c := &classes[classOf(len(block))]
	c.Lock()
	defer c.Unlock()
	s := c.shelf.Value()
	if s == nil {
		s = new(shelf)
		c.shelf = weak.Make(s)
	}
	if n := len(s.blocks); n < blocksPerThread || n < blocksPerThread*runtime.GOMAXPROCS(0) {
		s.blocks = slices.Insert(s.blocks, s.search(len(block)), block)
	}
	c.keeper.Get() // so that the references do not pile up
	c.keeper.Put(s)
}
