package storage

import "unsafe"

// OnStack returns the room with no limbs in it, for a local variable that is about to be a receiver.
// Escape analysis takes every receiver's limbs for a leak, and would move the room to the heap. So
// this hides it. The variable must not outlive the room, which must be too short to reach another
// goroutine: the root package's maxStackLimbs.
//
// A pointer check would be a call, in which the stack could move while the address is hidden.
//
//go:nocheckptr
func OnStack[Limb ~uint64 | ~uint](room []Limb) []Limb {
	address := uintptr(unsafe.Pointer(unsafe.SliceData(room)))
	return unsafe.Slice(*(**Limb)(unsafe.Pointer(&address)), len(room))[:0]
}
