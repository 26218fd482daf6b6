// Package fft multiplies numbers of middle length exactly, by a complex FFT in doubles.
//
// An operand is cut into signed digits of 14 to 20 bits. A polynomial of 2N real digits modulo
// X^2N + 1 is one of N complex points modulo X^N − i (Crandall and Fagin's right-angle convolution).
// The transform splits that modulus into its N linear factors, so it needs no weights and no bit
// reversal. N is 1, 3, 5 or 7 times a power of two: an odd pass comes first, and the rest have radix 4,
// but for one of radix 2.
//
// bound.go proves that every coefficient rounds to the right integer, for any operands. A [Plan]
// takes the widest digits that the proof allows.
//
// Numbers are little-endian []uint64, B is 2^64, and an operand is not empty. A destination never
// overlaps an operand. The time depends on the values, so none may be secret.
package fft

import (
	"github.com/karat/karat/internal/core/cancel"
	"github.com/karat/karat/internal/core/family"
	"github.com/karat/karat/internal/core/workspace"
)

// Has reports whether a family has kernels for the FFT. No other may call this package.
func Has(f family.Family) bool { return engineOf(f) != nil }

// Mul sets z = x·y, if z is as long as both and no longer than n = p.Limbs(). Otherwise z has n limbs,
// and x·y is congruent to z + rest·B^n modulo B^n + 1. If x and y are one slice, it is transformed once.
func (p Plan) Mul(f family.Family, z, x, y []uint64, scratch *workspace.Stack) (rest int64) {
	p.check(len(z), len(x), len(y))
	t, w, mark := engineOf(f).takeTransform(p.points), p.width(), scratch.Mark()
	task, operands := multiply, 2
	if len(x) == len(y) && &x[0] == &y[0] {
		task, operands = square, 1
	}
	// Take the scratch of both operands and of load and store as one block, so that a new process faults in
	// the fewest pages.
	room := operands * 2 * p.points
	if all := scratch.Take(room + p.Limbs() + 4*margin); !t.hasRun {
		t.hasRun = true
		workspace.FaultIn(all)
		workspace.FaultIn(z)
	}
	scratch.Release(mark)
	points := scratch.Take(room)
	a, b := points[:2*p.points], points[room-2*p.points:]
	if task == multiply {
		t.load(b, y, w, scratch)
	}
	t.load(a, x, w, scratch)
	t.convolve(task, a, b, t.stages, 0)
	rest = t.store(z, a, w, scratch)
	scratch.Release(mark)
	t.release()
	return rest
}

// check panics unless the lengths fit the plan and the error bound proves their product exact.
func (p Plan) check(product, m, n int) {
	if limbs := p.Limbs(); product != min(m+n, limbs) && product != limbs || max(m, n) > limbs || !isExact(errorFactor(p.points), p.bits, m, n) {
		panic("fft: the lengths of a product do not suit its plan")
	}
}

// A Precomputed is an operand in transformed form, which saves a third of the work of each product with it.
// Goroutines may share it.
type Precomputed struct {
	Plan
	transform *transform
	values    []uint64
	limbs     int             // of the operand
	memory    workspace.Stack // its own, so that it may outlive the scratch of its maker
}

// Precompute transforms y, in memory that is registered with the signal, so that a cancellation recycles it.
// Release lets other products reuse that.
func (p Plan) Precompute(f family.Family, y []uint64, signal *cancel.Signal) Precomputed {
	p.check(p.Limbs(), 0, len(y))
	k := Precomputed{Plan: p, transform: engineOf(f).takeTransform(p.points), limbs: len(y)}
	k.memory.Signal = signal
	k.values = k.memory.Take(2 * p.points)
	k.transform.load(k.values, y, p.width(), &k.memory)
	k.transform.convolve(transformOnly, k.values, k.values, k.transform.stages, 0)
	return k
}

// Mul is [Plan.Mul] by the precomputed operand.
func (k *Precomputed) Mul(z, x []uint64, scratch *workspace.Stack) (rest int64) {
	k.check(len(z), len(x), k.limbs)
	t, w, mark := k.transform, k.width(), scratch.Mark()
	a := scratch.Take(2 * k.points)
	t.load(a, x, w, scratch)
	t.convolve(multiplyByPrecomputed, a, k.values, t.stages, 0)
	rest = t.store(z, a, w, scratch)
	scratch.Release(mark)
	return rest
}

// Release gives the memory back for reuse. k must not be used again.
func (k *Precomputed) Release() {
	k.transform.release()
	k.memory.Close()
}
