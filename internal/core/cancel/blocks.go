package cancel

import (
	"cmp"
	"slices"
	"sync"
	"sync/atomic"
	"unsafe"
)

// A Signal holds the large blocks of memory that its operation has taken. That has two uses. A
// kernel, which is given nothing but slices, finds the Signal by the address that it works on. And an
// operation that has been stopped finds the blocks that it had not yet given back.

// MinBlock is the length in limbs above which a block is held. One pass over a shorter one needs no poll.
const MinBlock = 1 << 15

// An Element is what a long slice may hold: a character, a word, a limb or two limbs.
type Element interface {
	~byte | ~uint | ~uint64 | ~[2]uint64
}

type heldBlock struct {
	limbs  []uint64
	signal *Signal
}

// held has the blocks of all Signals, in order of address. Being on the heap, they never move.
var held struct {
	sync.RWMutex
	blocks []heldBlock
	inUse  atomic.Bool // spares the lock in a program that cancels nothing
}

// address returns where x starts, for comparisons only.
func address[E Element](x []E) uintptr { return uintptr(unsafe.Pointer(unsafe.SliceData(x))) }

// firstAbove returns the place of the first block that starts above an address.
func firstAbove(at uintptr) int {
	i, _ := slices.BinarySearchFunc(held.blocks, at+1, func(b heldBlock, at uintptr) int { return cmp.Compare(address(b.limbs), at) })
	return i
}

// Hold records a block that only this operation uses, until Drop or Finish.
func (s *Signal) Hold(block []uint64) {
	if s == nil || len(block) <= MinBlock {
		return
	}
	held.Lock()
	defer held.Unlock()
	held.blocks = slices.Insert(held.blocks, firstAbove(address(block)), heldBlock{block, s})
	s.hasHeld = true
	held.inUse.Store(true)
}

// Drop undoes Hold. It does nothing if s does not hold the block.
func (s *Signal) Drop(block []uint64) {
	if s == nil {
		return
	}
	held.Lock()
	defer held.Unlock()
	if i := firstAbove(address(block)) - 1; i >= 0 && held.blocks[i].signal == s && address(held.blocks[i].limbs) == address(block) {
		held.blocks = slices.Delete(held.blocks, i, i+1)
		held.inUse.Store(len(held.blocks) > 0)
	}
}

// Finish drops the context, and returns the blocks that s still held. Every goroutine of the
// operation must have ended.
func (s *Signal) Finish() (left [][]uint64) {
	if s.ctx = nil; !s.hasHeld {
		return nil
	}
	held.Lock()
	defer held.Unlock()
	held.blocks = slices.DeleteFunc(held.blocks, func(b heldBlock) bool {
		if b.signal == s {
			left = append(left, b.limbs)
		}
		return b.signal == s
	})
	held.inUse.Store(len(held.blocks) > 0)
	s.hasHeld = false
	return left
}

// Of returns the Signal that holds the block in which x starts, or nil.
func Of[E Element](x []E) *Signal {
	if !HoldsAny() {
		return nil
	}
	return holderOf(unsafe.Pointer(unsafe.SliceData(x)))
}

// holderOf takes the address under the lock. Before that, a stack could move, and its old place become a held block.
func holderOf(start unsafe.Pointer) *Signal {
	held.RLock()
	defer held.RUnlock()
	at := uintptr(start)
	if i := firstAbove(at) - 1; i >= 0 && (at-address(held.blocks[i].limbs))/8 < uintptr(len(held.blocks[i].limbs)) {
		return held.blocks[i].signal
	}
	return nil
}

// HoldsAny reports whether any Signal holds a block.
func HoldsAny() bool { return held.inUse.Load() }
