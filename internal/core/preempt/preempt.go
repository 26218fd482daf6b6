// Package preempt cuts up long work that Go cannot preempt: assembly, and its own
// copying and clearing. The scheduler and the collector get in between the pieces.
package preempt

import (
	"slices"
	"unsafe"
)

// Len is the most elements in a piece. As many limbs take tens of microseconds from
// main memory.
const Len = 1 << 14

// Each covers [0, n) with calls of do on at most Len elements.
func Each(n int, do func(from, to int)) { EachOf(n, Len, do) }

// EachOf is Each for pieces of another size. It is not inlined, so that do keeps the
// prologue in which a goroutine yields.
//
//go:noinline
func EachOf(n, size int, do func(from, to int)) {
	for from := 0; from < n; from += size {
		do(from, from+min(size, n-from))
	}
}

// An Element is a digit, a limb or two limbs.
type Element interface {
	~byte | ~uint | ~uint64 | ~[2]uint64
}

// Copy sets z = x[:len(z)]. The two may overlap.
func Copy[E Element](z, x []E) {
	if len(z) <= Len {
		copy(z, x)
	} else {
		copyLong(z, x)
	}
}

func copyLong[E Element](z, x []E) {
	// The addresses are only compared. A moving stack keeps their order.
	switch n, to, from := len(z), unsafe.Pointer(&z[0]), unsafe.Pointer(&x[0]); {
	case uintptr(to) < uintptr(from):
		Each(n, func(from, to int) { copy(z[from:to], x[from:to]) })
	case uintptr(to) > uintptr(from):
		Each(n, func(from, to int) { copy(z[n-to:n-from], x[n-to:n-from]) })
	}
}

// Clear is the built-in clear.
func Clear[E Element](z []E) {
	if len(z) <= Len {
		clear(z)
	} else {
		clearLong(z)
	}
}

func clearLong[E Element](z []E) { Each(len(z), func(from, to int) { clear(z[from:to]) }) }

// Grow is slices.Grow.
func Grow[E Element](x []E, n int) []E {
	if n <= cap(x)-len(x) {
		return x
	}
	return reallocate(x, n)
}

// reallocate leaves a long slice to make, which clears in pieces, as append does not.
func reallocate[E Element](x []E, n int) []E {
	if len(x)+n <= Len {
		return slices.Grow(x, n)
	}
	longer := make([]E, len(x), max(len(x)+n, cap(x)+cap(x)/4))
	Copy(longer, x)
	return longer
}
