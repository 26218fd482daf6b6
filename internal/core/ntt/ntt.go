// Package ntt multiplies long numbers exactly, by number-theoretic transforms
// modulo three primes.
//
// An operand is cut into coefficients of up to 64 bits. For each prime, the
// polynomial is reduced modulo the factors of X^size − 1, down to leaves of
// degree 8 or 4, which are multiplied directly. The inverse transform and the
// Chinese remainder theorem then give the product's coefficients. Only as many
// leaves are computed as the product needs (van der Hoeven, "The truncated
// Fourier transform and applications"), so time grows smoothly with length.
//
// Numbers are little-endian []uint64, and may have leading zeros. A destination
// never overlaps an operand.
package ntt

import (
	"github.com/karat/karat/internal/core/cancel"
	"github.com/karat/karat/internal/core/family"
)

// A Multiplier holds the kernels, the threads and the cancellation signal of a product. No result depends on
// them.
type Multiplier struct {
	Family  family.Family
	Threads int // the most goroutines for one product; 0 means GOMAXPROCS
	Signal  *cancel.Signal
}

// Mul sets z = x·y, for len(z) = len(x) + len(y) and len(x) ≥ len(y) ≥ 1. If x
// and y are one slice, it is transformed once.
func (m Multiplier) Mul(z, x, y []uint64) {
	width := widthFor(len(y))
	long, short := width.coefficients(len(x)), width.coefficients(len(y))
	if size := segmentSize(long, short); size != 0 {
		precomputed := m.precompute(y, width, size)
		defer precomputed.Release()
		precomputed.mulInSegments(z, x)
		return
	}
	j := m.newJob(width, long+short-1)
	defer j.release()
	j.setOperands(x, y)
	j.runWhole(z)
}

// WrapLen returns the least L ≥ n for which MulWrapped can multiply modulo B^L − 1. For n ≥ 64, L < 2n.
func WrapLen(n int) int {
	width, size := wrapPlan(n)
	return width.limbs(size)
}

// ShortWrapLen returns a length from WrapLen that is a little below m + n, if a product of m ≥ n limbs is
// slightly too long for a power-of-two transform, and otherwise 0. There the truncated transform is at its
// worst, and it is quicker to take a cyclic product and compute the few missing limbs separately. It is 0 for
// m > 2n too. So the length is at least m, and the missing limbs, at most (m + n)/6, are fewer than n.
func ShortWrapLen(m, n int) int {
	whole := widthFor(n)
	width, size := wrapPlan(m + n - (m+n)/6)
	if m > 2*n || whole.coefficients(m)+whole.coefficients(n)-1 <= size || width.limbs(size) >= m+n {
		return 0
	}
	return width.limbs(size)
}

// MulWrapped sets z to a number that is congruent to x·y modulo B^len(z) − 1,
// where B = 2^64, and is 0 if x·y is. len(z) comes from WrapLen, and no operand
// is longer.
func (m Multiplier) MulWrapped(z, x, y []uint64) {
	j := m.newJob(wrapPlan(len(z)))
	defer j.release()
	j.setOperands(x, y)
	j.runWrapped(z)
}

// A Precomputed is an operand in transformed form, which saves a third of the work of
// each product with it. Goroutines may share it.
type Precomputed struct {
	job        *job
	multiplier Multiplier
}

// On returns a copy of k whose products use this many threads and this cancellation signal.
func (k Precomputed) On(threads int, signal *cancel.Signal) Precomputed {
	return Precomputed{k.job, Multiplier{k.multiplier.Family, threads, signal}}
}

// Precompute transforms y for products with operands of up to longest limbs.
func (m Multiplier) Precompute(y []uint64, longest int) Precomputed {
	width := widthFor(min(len(y), longest))
	return m.precompute(y, width, width.coefficients(longest)+width.coefficients(len(y))-1)
}

// PrecomputeWrapped transforms y for wrap-around products of n limbs, from WrapLen.
func (m Multiplier) PrecomputeWrapped(y []uint64, n int) Precomputed {
	width, size := wrapPlan(n)
	return m.precompute(y, width, size)
}

func (m Multiplier) precompute(y []uint64, width *width, coefficients int) Precomputed {
	j := m.newJob(width, coefficients)
	j.x.set(y, width, 0)
	j.transformOnly()
	return Precomputed{j, m}
}

// Mul is Multiplier.Mul with the operand from Precompute. x is not empty.
func (k Precomputed) Mul(z, x []uint64) {
	// A shorter transform is a prefix of a longer one.
	width := k.job.width
	if uint64(min(width.coefficients(len(x)), k.job.x.coefficients)) > width.maxTerms {
		panic(longerThanPlanned)
	}
	j := k.newJob(x, 0, width.coefficients(len(x))+k.job.x.coefficients-1)
	defer j.release()
	j.runWhole(z)
}

// MulWrapped is Multiplier.MulWrapped with an operand from PrecomputeWrapped.
func (k Precomputed) MulWrapped(z, x []uint64) {
	j := k.newJob(x, 0, k.job.size)
	defer j.release()
	j.runWrapped(z)
}

// Release gives the memory back for reuse. k must not be used again.
func (k Precomputed) Release() { k.job.release() }

const longerThanPlanned = "ntt: the operand is longer than the transform was precomputed for"

// newJob prepares a product with the coefficients of x from first on.
func (k Precomputed) newJob(x []uint64, first, coefficients int) *job {
	j := k.multiplier.newJob(k.job.width, coefficients)
	if j.length > k.job.length {
		panic(longerThanPlanned)
	}
	j.x.set(x, j.width, first)
	j.precomputed = k.job
	return j
}
