package storage

import "unsafe"

// OnStack returns room[:0], hidden from escape analysis, as the limbs of a local variable that is
// about to be a receiver. Escape analysis assumes that every receiver's limbs leak, and would
// otherwise move the room to the heap. The variable must not outlive the room, which must be too
// short to reach another goroutine: at most the root package's maxStackLimbs.
//
// A pointer check would be a call, in which the stack could move while the address is hidden.
//
//go:nocheckptr
func OnStack[Limb ~uint64 | ~uint](room []Limb) []Limb {
	address := uintptr(unsafe.Pointer(unsafe.SliceData(room)))
	return unsafe.Slice(*(**Limb)(unsafe.Pointer(&address)), len(room))[:0]
}
