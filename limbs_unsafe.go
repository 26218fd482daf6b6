package karat

import (
	"math"
	"unsafe"

	"github.com/karat/karat/internal/core/storage"
	"github.com/karat/karat/internal/core/workspace"
)

// Every use of unsafe in this package is here, but for casts to math/big's types in
// int_convert.go. Outside it, storage.OnStack also hides stack arrays from escape analysis.

// address returns where x starts, for comparisons only. A moving stack keeps
// the order of the slices within it, and never comes to overlap the heap. But it must not
// move between two calls, so this has no stack check even where it is not inlined.
//
//go:nosplit
func address(x []uint64) uintptr {
	return uintptr(unsafe.Pointer(unsafe.SliceData(x)))
}

// overlap reports whether x and y, neither empty, share a limb. Algorithms cut
// their slices at any offset, so capacities cannot tell.
func overlap(x, y []uint64) bool {
	a, b := address(x), address(y)
	return a < b+8*uintptr(len(y)) && b < a+8*uintptr(len(x))
}

// maxStackLimbs is the greatest length of an array on the stack that can be an operand of mul, of a
// sharedFactor or of a fork. A caller's longer slice is on the heap, since SetLimbs lets it escape.
const maxStackLimbs = 64

// shareable returns x in a form that other goroutines may read. Escape analysis
// does not see where it goes, so the operands of a product may stay on the
// stack. Those that could be there are copied.
func shareable(x []uint64, w *workspace.Stack) []uint64 {
	if len(x) <= maxStackLimbs {
		return w.CopyOf(x)
	}
	return onHeap(x)
}

// onHeap returns x itself, hidden from escape analysis, so that other goroutines may read and
// write it. It is too long to be on a stack.
func onHeap(x []uint64) []uint64 {
	if len(x) <= maxStackLimbs {
		panic("karat: limbs that may be on a stack cannot be shared")
	}
	return storage.Hidden(x)
}

// frozenString returns b as a string without a copy. Nothing may write to b
// while the string is in use.
func frozenString(b []byte) string {
	return unsafe.String(unsafe.SliceData(b), len(b))
}

// scratchBytes returns n bytes of scratch.
func scratchBytes(n int, w *workspace.Stack) []byte { return asBytes(w.Take((n + 7) / 8))[:n:n] }

// asBytes returns the memory of some limbs, or as much of it as an int can count.
func asBytes(room []uint64) []byte {
	return unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(room))), min(8*int64(len(room)), math.MaxInt))
}
