package karat

import "unsafe"

// Every use of unsafe in this package is here.

// address returns where x starts, for comparisons only. A moving stack keeps
// the order of the slices within it, and never comes to overlap the heap.
func address(x []uint64) uintptr {
	return uintptr(unsafe.Pointer(unsafe.SliceData(x)))
}

// overlap reports whether x and y, neither empty, share a limb. SetLimbs lets
// values share storage at any offset, so capacities cannot tell.
func overlap(x, y []uint64) bool {
	a, b := address(x), address(y)
	return a < b+8*uintptr(len(y)) && b < a+8*uintptr(len(x))
}

// frozenString returns b as a string without a copy. Nothing may write to b
// afterwards.
func frozenString(b []byte) string {
	return unsafe.String(unsafe.SliceData(b), len(b))
}
