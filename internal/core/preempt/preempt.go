// Package preempt cuts up long work that Go cannot preempt: assembly, and its own
// copying and clearing. The scheduler and the collector get in between the pieces, and so does
// the signal of an operation that can be cancelled.
package preempt

import (
	"slices"
	"unsafe"

	"github.com/karat/karat/internal/core/cancel"
)

// Len is the most elements in a piece. As many limbs take tens of microseconds from
// main memory.
const Len = 1 << 14

// Each covers the indices of z with calls of do on at most Len elements. If a signal holds z's
// memory, it polls that before each.
func Each[E Element](z []E, do func(from, to int)) { EachOf(len(z), Len, cancel.Of(z), do) }

// EachOf is Each for [0, n), pieces of another size, and a given signal. It is not inlined, so that do
// keeps the prologue in which a goroutine yields.
//
//go:noinline
func EachOf(n, size int, signal *cancel.Signal, do func(from, to int)) {
	for from := 0; from < n; from += size {
		signal.Poll()
		do(from, from+min(size, n-from))
	}
}

// An Element is what a long slice may hold: a character, a word, a limb or two limbs.
type Element = cancel.Element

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
		Each(z, func(from, to int) { copy(z[from:to], x[from:to]) })
	case uintptr(to) > uintptr(from):
		Each(z, func(from, to int) { copy(z[n-to:n-from], x[n-to:n-from]) })
	}
}

// Clear is the built-in clear, in pieces.
func Clear[E Element](z []E) {
	if len(z) <= Len {
		clear(z)
	} else {
		clearLong(z)
	}
}

func clearLong[E Element](z []E) { Each(z, func(from, to int) { clear(z[from:to]) }) }

// Grow is slices.Grow, but clears and copies in pieces.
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
