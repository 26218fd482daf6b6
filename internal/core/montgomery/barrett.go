package montgomery

import (
	"github.com/karat/karat/internal/core/family"
	"github.com/karat/karat/internal/core/preempt"
)

// Barrett's reduction, for even moduli. Splitting off the power of two, to use Montgomery's method
// on the odd part, would leak that power.

// newBarrettEngine returns the engine for an even m of length bits. It finds the reciprocal one bit
// at a time, in constant time.
func newBarrettEngine(f family.Family, m []uint64, length uint64) Engine {
	n := len(m)
	e := Engine{family: f, radix: Radix64, width: 64, m: m, reciprocal: make([]uint64, n+1)}
	// The dividend is all ones, and its top length − 1 bits are below m.
	remainder := make([]uint64, n)
	for i := range length - 1 {
		remainder[i/64] |= 1 << (i % 64)
	}
	for i := 128*uint64(n) - length + 1; i > 0; i-- {
		high := add(remainder, remainder, remainder)
		remainder[0] |= 1
		_, bit := subIfNotLess(remainder, high, m)
		e.reciprocal[(i-1)/64] |= bit << ((i - 1) % 64)
	}
	wipe(remainder)
	return e
}

func barrettScratchLen(n int) int { return 6*n + 3 }

// barrett sets z to t = scratch[:2n], modulo m. The quotient's estimate is short by
// less than 1 for the dropped limbs of t, 1 for the reciprocal and 1 for rounding.
// So what remains is below 3m.
func (e *Engine) barrett(z, scratch []uint64) {
	n := len(e.m)
	t, estimate, multiple := scratch[:2*n], scratch[2*n:][:2*n+2], scratch[4*n+2:][:2*n+1]
	product(e.family, estimate, t[n-1:], e.reciprocal)
	product(e.family, multiple, estimate[n+1:], e.m)
	sub(t[:n+1], t, multiple)
	high, _ := subIfNotLess(t[:n], t[n], e.m)
	subIfNotLess(t[:n], high, e.m)
	preempt.Copy(z[:n], t)
}
