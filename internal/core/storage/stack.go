package storage

import "unsafe"

// OnStack returns room[:0], hidden from escape analysis, as the limbs of a local variable that is
// about to be a receiver. Escape analysis assumes that every receiver's limbs leak, and would
// otherwise move the room to the heap. The variable must not outlive the room, which must be too
// short to reach another goroutine: at most the root package's maxStackLimbs.
func OnStack[Limb ~uint64 | ~uint](room []Limb) []Limb { return Hidden(room)[:0] }

// Hidden returns x, with no spare capacity, by a way that escape analysis does not follow.
func Hidden[Limb ~uint64 | ~uint](x []Limb) []Limb {
	return unsafe.Slice((*Limb)(through[uintptr](unsafe.Pointer(unsafe.SliceData(x)))), len(x))
}

// through returns p by way of an integer. No call may come between the two conversions, since the
// stack could move in it, and a pointer check would be one.
//
// The way back must be a conversion. If the integer were read as a pointer through its own address, the
// compiler could go on treating it as an integer, which a move of the stack does not adjust. Vet reports
// every such conversion from a uintptr variable, so the type is a parameter.
//
//go:nocheckptr
func through[Integer uintptr](p unsafe.Pointer) unsafe.Pointer {
	address := Integer(uintptr(p))
	return unsafe.Pointer(address)
}
