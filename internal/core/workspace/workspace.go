// Package workspace provides scratch memory: a stack of limbs (this file), large blocks that
// goroutines share (recycle.go), and fresh pages in bulk (pages.go).
package workspace

import (
	"math/bits"
	"slices"
	"sync"

	"github.com/karat/karat/internal/core/cancel"
	"github.com/karat/karat/internal/core/preempt"
)

// A Stack holds scratch limbs. Its zero value is ready, and costs
// nothing until the first take. The memory comes from a pool, so a steady load
// allocates nothing and the collector takes back what an idle program holds.
type Stack struct {
	arena *arena
	top   Mark

	// Threads is the holder's share of its operation's goroutines, or 0 if it has them all.
	Threads int

	// Signal ends the holder's operation, or is nil. It must not change while anything is taken.
	Signal   *cancel.Signal
	unpolled int // the limbs that have been worked on since the last poll
}

// Poll records that the given number of limbs are being worked on, and checks for cancellation
// after each cancel.Quantum of them. If the signal has ended, it panics with a cancel.Stop.
func (w *Stack) Poll(limbs int) {
	if w.Signal != nil {
		w.count(limbs)
	}
}

func (w *Stack) count(limbs int) {
	if w.unpolled += limbs; w.unpolled >= cancel.Quantum {
		w.unpolled = 0
		w.Signal.Poll()
	}
}

// An arena's blocks grow as they are needed. They never move, since slices that
// were taken point into them.
type arena struct {
	blocks   [][]uint64
	hasLarge bool
}

// A Mark is a place in a Stack.
type Mark struct{ block, used int }

var arenas = sync.Pool{New: func() any { return new(arena) }}

const firstBlockLimbs = 1 << 10

// Take returns n limbs of unknown content, valid until an earlier mark is released. They start a
// whole number of cache lines into their block. It calls Poll(n), so it can panic.
func (w *Stack) Take(n int) []uint64 {
	w.Poll(n)
	if w.arena == nil {
		w.arena = arenas.Get().(*arena)
	}
	blocks, top := w.arena.blocks, &w.top
	if top.used > 0 && top.used+n > len(blocks[top.block]) {
		*top = Mark{block: top.block + 1}
	}
	if top.block == len(blocks) || n > len(blocks[top.block]) {
		w.arena.grow(top.block, n, w.Signal)
	}
	start := top.used
	top.used += (n + 7) &^ 7
	return w.arena.blocks[top.block][start : start+n : start+n]
}

// grow puts a block of at least n limbs at place i. Those from i on are not in
// use, and move up.
func (a *arena) grow(i, n int, signal *cancel.Signal) {
	n = max(n, firstBlockLimbs<<min(i, 5))
	spare := slices.IndexFunc(a.blocks[i:], func(b []uint64) bool { return len(b) >= n })
	if spare < 0 {
		spare = len(a.blocks) - i
		a.blocks = append(a.blocks, newBlock(n, signal))
		a.hasLarge = a.hasLarge || n > Large
	}
	a.blocks[i], a.blocks[i+spare] = a.blocks[i+spare], a.blocks[i]
}

// newBlock rounds a small size up to a power of two.
func newBlock(n int, signal *cancel.Signal) []uint64 {
	if n > Large {
		return GetLarge(n, signal)
	}
	return make([]uint64, 1<<bits.Len(uint(n-1)))
}

// CopyOf returns a scratch copy of x.
func (w *Stack) CopyOf(x []uint64) []uint64 {
	z := w.Take(len(x))
	preempt.Copy(z, x)
	return z
}

// Mark returns the top of the stack.
func (w *Stack) Mark() Mark { return w.top }

// Release gives back everything taken since the mark.
func (w *Stack) Release(mark Mark) { w.top = mark }

// Close returns the memory to the pools.
func (w *Stack) Close() {
	if w.arena != nil {
		w.arena.close(w.Signal)
		w.arena, w.top = nil, Mark{}
	}
}

// CloseWiped is Close for scratch that has held a secret, and has no signal. It clears all that
// is taken and not released.
func (w *Stack) CloseWiped() {
	if w.arena != nil {
		for _, block := range w.arena.blocks[:w.top.block] {
			preempt.Clear(block)
		}
		last := w.arena.blocks[w.top.block]
		preempt.Clear(last[:min(w.top.used, len(last))])
		w.Close()
	}
}

// CloseAllWiped is CloseWiped for work that has released some of its scratch, or has a signal. It
// clears every block, so it suits long work only.
func (w *Stack) CloseAllWiped() {
	if w.arena != nil {
		for _, block := range w.arena.blocks {
			w.Signal.Drop(block) // or a poll could cut the clearing short
			preempt.Clear(block)
		}
		w.Close()
	}
}

// close returns a to its pool. The large blocks go back separately, or a stream of small operations
// would keep them alive.
func (a *arena) close(signal *cancel.Signal) {
	if a.hasLarge {
		a.blocks, a.hasLarge = slices.DeleteFunc(a.blocks, func(b []uint64) bool {
			large := len(b) > Large
			if large {
				PutLarge(b, signal)
			}
			return large
		}), false
	}
	arenas.Put(a)
}
