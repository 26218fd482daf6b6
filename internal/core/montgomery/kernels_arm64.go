//go:build !purego

package montgomery

import "github.com/karat/karat/internal/core/family"

// One call of a scalar kernel takes up to this many limbs, in about 100 µs on the slowest
// multipliers.
const maxKernelLimbs = 208

func (e *Engine) isStraight() bool {
	return len(e.m) <= straightLimbs && e.family == family.ARM64 && e.radix == Radix64 && e.reciprocal == nil
}

func (e *Engine) mulStraight(z, x, y []uint64) {
	mulStraightARM64(&z[0], &x[0], &y[0], &e.m[0], len(e.m), e.inverse)
}

func (e *Engine) runStraight(z, table []uint64, steps []Step) {
	runStraightARM64(&z[0], &table[0], &e.m[0], len(e.m), e.inverse, &steps[0], len(steps))
}

// DivideByR is the second half of Mul in Radix64, for a product t that the caller
// has taken. It overwrites t.
func (e *Engine) DivideByR(z, t []uint64) {
	if e.family == family.Generic || len(e.m) > maxKernelLimbs {
		e.reduceByRows(z, t)
	} else {
		reduceARM64(&z[0], &t[0], e.m, e.inverse)
	}
}

func (e *Engine) mul52(z, x, y, scratch []uint64) { e.mul52Generic(z, x, y, scratch) }

// product is productByRows, for len(x) ≥ len(y).
func product(f family.Family, z, x, y []uint64) {
	switch {
	case f == family.Generic || len(x) > maxKernelLimbs:
		productByRows(z, x, y)
	case len(x) == len(y) && &x[0] == &y[0]:
		sqrBasecaseARM64(z, x)
	default:
		mulBasecaseARM64(z, x, y)
	}
}

// lookup is lookupGeneric, for entries of a multiple of four words.
func lookup(f family.Family, z, table []uint64, index uint64) {
	if f == family.Generic || len(z) > 8*maxVectors {
		lookupGeneric(z, table, index)
	} else {
		lookupNEON(z, table, index)
	}
}

//go:noescape
func mulStraightARM64(z, x, y, m *uint64, n int, inverse uint64)

//go:noescape
func runStraightARM64(z, table, m *uint64, n int, inverse uint64, steps *Step, count int)

//go:noescape
func mulBasecaseARM64(z, x, y []uint64)

//go:noescape
func sqrBasecaseARM64(z, x []uint64)

//go:noescape
func reduceARM64(z, t *uint64, m []uint64, inverse uint64)

//go:noescape
func lookupNEON(z, table []uint64, index uint64)
