// Package storage allocates the limbs of results.
//
// A short result costs less to compute than to allocate, and Go's allocator takes about as long
// for 16 bytes as for 64. So results of two to four limbs are carved from shared blocks. One live
// number keeps its whole block. math/big gives such a number 48 bytes or more, beside the 32
// of its Int, so with blocks of 64 bytes a heap is at worst (32 + 64)/(32 + 48) = 1.2 times as large.
package storage

import _ "unsafe" // for linkname

// SpareLimbs is the room to grow that a result gets if it is long, or has outgrown its variable.
const SpareLimbs = 4

const blockLimbs = 8

// New returns n ≥ 1 limbs of zeros, for a variable whose old capacity was too small. A new
// variable, with capacity 0, gets little or nothing to spare, since most hold only one value.
func New(n, capacity int) []uint64 {
	switch {
	case n == 1:
		return make([]uint64, 1) // Go packs these two to a block
	case n <= blockLimbs/2:
		if capacity > 0 {
			return carve(blockLimbs / 2)[:n]
		}
		return carve(n)
	case capacity > 0 || n > blockLimbs:
		return make([]uint64, n, n+SpareLimbs)
	case n <= 6: // 48 and 64 bytes are size classes, and new is quicker than make
		return new([6]uint64)[:n]
	}
	return new([8]uint64)[:n]
}

// NewWithSpare is New for a number of n limbs that keeps one more beside them.
func NewWithSpare(n, capacity int) []uint64 {
	if n == 1 { // math/big may take 8 bytes for this, so a shared block would be too much
		return make([]uint64, 2)
	}
	return New(n+1, capacity)
}

// carve returns n ≤ 4 limbs of zeros from the processor's block.
func carve(n int) []uint64 {
	if hasRaceDetector {
		return make([]uint64, n)
	}
	if id := uint(procPin()); id < uint(len(carvers)) {
		if c := &carvers[id]; c.left >= n {
			c.left -= n
			limbs := c.block[c.left:][:n:n]
			procUnpin()
			return limbs
		}
	}
	procUnpin()
	return startBlock(n)
}

// A carver holds one processor's block. Only a goroutine that is pinned there may use it.
type carver struct {
	block *[blockLimbs]uint64
	left  int       // block[:left] has not been given out
	_     [112]byte // keeps each to its own cache line
}

// carvers is indexed by processor. Any beyond the last take a whole block for each result.
var carvers [256]carver

// startBlock carves n limbs from a new block. A pinned goroutine would hold up the collector,
// so it allocates first.
func startBlock(n int) []uint64 {
	block := new([blockLimbs]uint64)
	if id := uint(procPin()); id < uint(len(carvers)) {
		carvers[id].block, carvers[id].left = block, blockLimbs-n
	}
	procUnpin()
	return block[blockLimbs-n:]
}

// procPin keeps the goroutine on its processor, with no preemption, until procUnpin. It returns
// the processor's number. The runtime promises to keep both for other modules (go.dev/issue/67401).
//
//go:linkname procPin runtime.procPin
func procPin() int

//go:linkname procUnpin runtime.procUnpin
func procUnpin()
