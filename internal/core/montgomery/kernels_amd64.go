//go:build !purego

package montgomery

import (
	"github.com/karat/karat/internal/core/family"
	"github.com/karat/karat/internal/core/fmamul"
)

// One call of a scalar kernel takes up to this many limbs, in some tens of
// microseconds.
const maxKernelLimbs = 320

// wideLimbs is the longest modulus with straight-line code.
const wideLimbs = 16

func (e *Engine) isStraight() bool {
	return len(e.m) <= wideLimbs && e.family >= family.ADX && e.radix == Radix64 && e.reciprocal == nil
}

func (e *Engine) mulStraight(z, x, y []uint64) {
	if n := len(e.m); n <= shortLimbs {
		mulShortADX(&z[0], &x[0], &y[0], e, n)
	} else {
		mulStraightADX(&z[0], &x[0], &y[0], &e.m[0], n, e.inverse)
	}
}

func (e *Engine) runStraight(z, table []uint64, steps []Step) {
	if n := len(e.m); n <= shortLimbs {
		runShortADX(&z[0], &table[0], e, n, &steps[0], len(steps))
	} else {
		runStraightADX(&z[0], &table[0], &e.m[0], n, e.inverse, &steps[0], len(steps))
	}
}

// DivideByR is the second half of Mul in Radix64, for a product t that the caller
// has taken. It overwrites t.
func (e *Engine) DivideByR(z, t []uint64) {
	switch {
	case e.family == family.Generic || len(e.m) > maxKernelLimbs:
		e.reduceByRows(z, t)
	case e.family == family.AMD64:
		reduceMULQ(&z[0], &t[0], e.m, e.inverse)
	default:
		reduceADX(&z[0], &t[0], e.m, e.inverse)
	}
}

func (e *Engine) mul52(z, x, y, scratch []uint64) {
	switch {
	case e.family != family.IFMA:
		e.mul52Generic(z, x, y, scratch)
	case &x[0] == &y[0]:
		squareIFMA(&z[0], &x[0], &e.m[0], &e.wideInverse[0], len(e.m))
	default:
		mulIFMA(&z[0], &x[0], &y[0], &e.m[0], &e.wideInverse[0], len(e.m))
	}
}

// canPair reports whether stepTwo can run exponentiations on these two engines, and is faster than
// running them apart. Where folding applies it is as quick, except for the shortest elements.
func canPair(a, b *Engine) bool {
	return a.family == family.IFMA && a.radix == Radix52 && b.radix == Radix52 && len(a.m) == len(b.m) &&
		(a.folding == nil || len(a.m) == leastFoldedWords)
}

// stepTwo takes a step on two powers, whose entries are chosen, with both products in each
// call. The work of one fills the other's wait for its quotient.
func stepTwo(p, q *climb, squarings uint) {
	a, b, x, y := &p.engine, &q.engine, &p.partial[0], &q.partial[0]
	for range squarings {
		squareTwoIFMA(x, x, &a.m[0], &a.wideInverse[0], y, y, &b.m[0], &b.wideInverse[0], len(a.m))
	}
	mulTwoIFMA(x, x, &p.entry[0], &a.m[0], &a.wideInverse[0], y, y, &q.entry[0], &b.m[0], &b.wideInverse[0], len(a.m))
}

// product is productByRows, for len(x) ≥ len(y).
func product(f family.Family, z, x, y []uint64) {
	switch square := len(x) == len(y) && &x[0] == &y[0]; {
	case f == family.Generic || len(x) > maxKernelLimbs:
		productByRows(z, x, y)
	case f == family.AMD64 && square:
		sqrBasecaseMULQ(z, x)
	case f == family.AMD64:
		mulBasecaseMULQ(z, x, y)
	case square:
		sqrBasecaseADX(z, x)
	case f == family.ADX && len(y) >= fusedLimbs && len(x) <= fmamul.MaxShort && family.SpeedInDoubles() > family.SlowFloats:
		fmamul.Mul(z, x, y) // whose digits are whole numbers, and whose carries take no branch
	default:
		mulBasecaseADX(z, x, y)
	}
}

// fusedLimbs is the length from which a lone product is clearly quicker in doubles.
const fusedLimbs = 25

// lookup is lookupGeneric, for entries of a multiple of four words.
func lookup(f family.Family, z, table []uint64, index uint64) {
	switch {
	case f < family.ADX || len(z) > 8*maxVectors:
		lookupGeneric(z, table, index)
	case f == family.IFMA && len(z)%8 == 0:
		lookupAVX512(z, table, index)
	default:
		lookupAVX2(z, table, index)
	}
}

//go:noescape
func mulShortADX(z, x, y *uint64, e *Engine, n int)

//go:noescape
func runShortADX(z, table *uint64, e *Engine, n int, steps *Step, count int)

//go:noescape
func mulStraightADX(z, x, y, m *uint64, n int, inverse uint64)

//go:noescape
func runStraightADX(z, table, m *uint64, n int, inverse uint64, steps *Step, count int)

// Only assembly calls these, with the operands in registers.

func mulWide()    //nolint:unused
func squareWide() //nolint:unused
func reduceWide() //nolint:unused

//go:noescape
func mulBasecaseADX(z, x, y []uint64)

//go:noescape
func sqrBasecaseADX(z, x []uint64)

//go:noescape
func reduceADX(z, t *uint64, m []uint64, inverse uint64)

//go:noescape
func mulBasecaseMULQ(z, x, y []uint64)

//go:noescape
func sqrBasecaseMULQ(z, x []uint64)

//go:noescape
func reduceMULQ(z, t *uint64, m []uint64, inverse uint64)

//go:noescape
func mulIFMA(z, x, y, m, inverse *uint64, words int)

//go:noescape
func squareIFMA(z, x, m, inverse *uint64, words int)

// stepFoldedIFMA squares z once or more, and then multiplies it by y unless that is nil.
//
//go:noescape
func stepFoldedIFMA(z, y, table *uint64, words, squarings int)

//go:noescape
func mulTwoIFMA(z0, x0, y0, m0, inverse0, z1, x1, y1, m1, inverse1 *uint64, words int)

//go:noescape
func squareTwoIFMA(z0, x0, m0, inverse0, z1, x1, m1, inverse1 *uint64, words int)

//go:noescape
func lookupAVX2(z, table []uint64, index uint64)

//go:noescape
func lookupAVX512(z, table []uint64, index uint64)
