package storage

import "unsafe"

// OnStack returns room[:0], hidden from escape analysis, as the limbs of a local variable that is
// about to be a receiver. Escape analysis assumes that every receiver's limbs leak, and would
// otherwise move the room to the heap. The variable must not outlive the room, which must be too
// short to reach another goroutine: at most the root package's maxStackLimbs.
//
// There must be no call while the address is hidden, since the stack could move in it. A pointer
// check would be one. So is unsafe.Slice's test for overflow, on arm, mips and s390x, and it comes
// before the load of an argument. So the address is a pointer again by then.
//
//go:nocheckptr
func OnStack[Limb ~uint64 | ~uint](room []Limb) []Limb {
	address := uintptr(unsafe.Pointer(unsafe.SliceData(room)))
	start := *(**Limb)(unsafe.Pointer(&address))
	return unsafe.Slice(start, len(room))[:0]
}
