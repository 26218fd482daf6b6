package karat

import (
	"context"
	"errors"
	"sync"

	"github.com/karat/karat/internal/core/cancel"
	"github.com/karat/karat/internal/core/storage"
	"github.com/karat/karat/internal/core/workspace"
)

// How a method of Limits runs. Short work goes to the plain method. Long work runs the same algorithms,
// on a workspace that has a cancel.Signal, and leaves its results in scratch. The end of the context, or
// a result that is too large, unwinds it by a panic. The receivers are written last, when nothing can fail.

// quickLimbs is the most work, counted in the limbs of a product, that goes to the plain method,
// which cannot be cancelled. That takes up to about a millisecond, and is too short to use threads.
// Tests lower it.
var quickLimbs = 1 << 12

// bits returns the size limit.
func (l Limits) bits() uint64 {
	if l.MaxBits == 0 {
		return maxBits
	}
	return min(l.MaxBits, maxBits)
}

// isQuick reports whether the plain method of Int will do: the work, counted in the limbs of an
// equally costly product, is too short to need cancelling, and a result of resultLimbs limbs is
// within the limit.
func (l Limits) isQuick(work, resultLimbs int) bool {
	return work <= quickLimbs && 64*uint64(resultLimbs) <= l.bits()
}

// A limitedCall is the state of one call of a Limits method that is not quick.
type limitedCall struct {
	w         workspace.Stack
	signal    cancel.Signal
	maxBits   uint64
	operation string // names the result in an error

	scratchIsKept bool // a receiver has taken over scratch, so that must not return to the pool
}

var limitedCalls = sync.Pool{New: func() any { return new(limitedCall) }}

// start begins a cancellable call. The caller must defer finish.
func (l Limits) start(ctx context.Context, operation string) *limitedCall {
	c := limitedCalls.Get().(*limitedCall)
	c.signal.Start(ctx)
	c.w = workspace.Stack{Threads: max(l.MaxThreads, 0), Signal: &c.signal}
	c.maxBits, c.operation, c.scratchIsKept = l.bits(), operation, false
	return c
}

// finish releases the scratch. It recovers a panic with a cancel.Stop or with ErrTooLarge, and
// stores it in err.
func (c *limitedCall) finish(err *error) {
	cause := recover()
	if !c.scratchIsKept {
		c.w.Close()
	}
	// What the signal still holds is a result, unless a panic has left it behind.
	for _, block := range c.signal.Finish() {
		if cause != nil {
			workspace.PutLarge(block, nil)
		}
	}
	c.w = workspace.Stack{}
	limitedCalls.Put(c)
	if stop, ok := cause.(cancel.Stop); ok {
		*err = stop.Err
	} else if failure, ok := cause.(error); ok && errors.Is(failure, ErrTooLarge) {
		*err = failure
	} else if cause != nil {
		panic(cause)
	}
}

func (c *limitedCall) checkBits(n uint64) {
	if n > c.maxBits {
		panic(tooLargeFor(c.maxBits, c.operation))
	}
}

func (c *limitedCall) checkEstimate(logarithm float64) {
	if surelyPasses(c.maxBits, logarithm) {
		panic(tooLargeFor(c.maxBits, c.operation))
	}
}

// aside returns a temporary Int, with the value 0 and room for n limbs in scratch.
func (c *limitedCall) aside(n int) Int { return Int{abs: Nat{c.w.Take(n)[:0]}} }

// held returns x, or for a long x a copy in scratch. A kernel can find the signal, and so be
// cancelled, only through the scratch that it works on (see cancel.Of). A remainder by one limb
// touches no memory but its operand, so that must be in scratch.
func (c *limitedCall) held(x *Int) Int {
	if len(x.abs.limbs) <= workspace.Large {
		return *x
	}
	return Int{x.negative, Nat{c.w.CopyOf(x.abs.limbs)}}
}

// A result is a value in scratch, and its receiver. If either is nil, it is not wanted.
type result struct{ receiver, value *Int }

// deliver copies up to three results to their distinct receivers, or panics and leaves them all
// unchanged.
func (c *limitedCall) deliver(results ...result) {
	var copies [3][]uint64 // for the receivers that have no room
	for i, r := range results {
		if r.receiver != nil && r.value != nil {
			c.checkBits(bitLen(r.value.abs.limbs))
			if len(r.value.abs.limbs) > cap(r.receiver.abs.limbs) {
				copies[i] = c.newCopy(r.value.abs.limbs, cap(r.receiver.abs.limbs))
			}
		}
	}
	for i, r := range results {
		if r.receiver != nil && r.value != nil {
			if copies[i] != nil {
				r.receiver.abs.limbs = copies[i]
			} else {
				c.overwrite(&r.receiver.abs, r.value.abs.limbs)
			}
			r.receiver.withSign(r.value.negative)
		}
	}
}

// newCopy returns x in new storage, for a variable that had the given capacity.
func (c *limitedCall) newCopy(x []uint64, capacity int) (z []uint64) {
	if n := len(x); n <= workspace.Large {
		z = newLimbsToFill(n, capacity)
	} else {
		z = workspace.MakeResult(n+storage.SpareLimbs, &c.signal)[:n]
		clear(z[n:cap(z)])
	}
	copyLimbs(z, x)
	return z
}

// overwrite copies x into z's own storage. That cannot be undone, and takes milliseconds if x is huge.
// So if the context ends on the way, z takes over x's scratch in place of a copy.
func (c *limitedCall) overwrite(z *Nat, x []uint64) {
	z.limbs = z.limbs[:len(x)]
	for from := 0; from < len(x); from += maxKernelLimbs {
		if from > 0 && c.signal.HasEnded() {
			z.limbs, c.scratchIsKept = x[:len(x):len(x)], true
			return
		}
		copy(z.limbs[from:], x[from:min(from+maxKernelLimbs, len(x))])
	}
}
