package karat

import "sync"

// A workspace is a stack of scratch limbs. Its zero value is ready, and costs
// nothing until the first take. The memory comes from a pool, so a steady load
// allocates nothing and the collector takes back what an idle program holds.
type workspace struct {
	arena *arena
	top   position
}

// An arena's blocks grow as they are needed. They never move, since slices that
// were taken point into them.
type arena struct{ blocks [][]uint64 }

type position struct{ block, used int }

var arenas = sync.Pool{New: func() any { return new(arena) }}

const (
	firstBlockLimbs = 1 << 10
	maxSpareLimbs   = 1 << 20 // the most that a block holds beyond a request
)

// take returns n limbs of unknown content, valid until an earlier mark is
// released. They start a whole number of cache lines into their block.
func (w *workspace) take(n int) []uint64 {
	if w.arena == nil {
		w.arena = arenas.Get().(*arena)
	}
	blocks, top := w.arena.blocks, &w.top
	if top.used > 0 && top.used+n > len(blocks[top.block]) {
		*top = position{block: top.block + 1}
	}
	if top.block == len(blocks) || n > len(blocks[top.block]) {
		w.arena.grow(top.block, n)
	}
	start := top.used
	top.used += (n + 7) &^ 7
	return w.arena.blocks[top.block][start : start+n : start+n]
}

// grow makes block i, which is not in use, hold at least n limbs.
func (a *arena) grow(i, n int) {
	if i == len(a.blocks) {
		a.blocks = append(a.blocks, nil)
	}
	before := firstBlockLimbs
	if i > 0 {
		before = len(a.blocks[i-1])
	}
	a.blocks[i] = make([]uint64, n+min(max(n/2, before), maxSpareLimbs))
}

// copyOf returns a scratch copy of x.
func (w *workspace) copyOf(x []uint64) []uint64 {
	z := w.take(len(x))
	copyLimbs(z, x)
	return z
}

func (w *workspace) mark() position { return w.top }

// release gives back everything taken since the mark.
func (w *workspace) release(mark position) { w.top = mark }

// close returns the memory to the pool.
func (w *workspace) close() {
	if w.arena != nil {
		arenas.Put(w.arena)
		*w = workspace{}
	}
}
