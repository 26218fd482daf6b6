package karat

import (
	"math/bits"
	"slices"

	"github.com/karat/karat/internal/core/family"
	"github.com/karat/karat/internal/core/montgomery"
	"github.com/karat/karat/internal/core/tuning"
	"github.com/karat/karat/internal/core/workspace"
)

// A ring is arithmetic modulo m > 1, in variable time. Its elements are slices of
// one length, in scratch. A destination may be an operand.
type ring struct {
	m     []uint64
	words int
	kind  ringKind

	// For byMontgomery. The engine's own products are quadratic, so with fastProducts the ring
	// multiplies by mul, and the engine only reduces.
	engine       montgomery.Engine
	fastProducts bool

	scratch []uint64      // the engine's, or a short product on its way to truncation
	divisor sharedDivisor // for byDivision
}

type ringKind int

const (
	byMontgomery ringKind = iota // m is odd
	byDivision
	byTruncation // m is a power of two
)

// montgomeryProducts is the fewest products for which converting to Montgomery's form and back is
// worthwhile.
const montgomeryProducts = 4

// montgomeryPays reports whether Montgomery's method is faster than division, for about that many
// products modulo an odd number of n limbs. Its reduction is quadratic, so for a huge modulus
// division wins, by fast multiplication.
func montgomeryPays(n int, products uint64) bool {
	return products >= montgomeryProducts && n < tuned.RingDivision
}

// newRing returns the ring modulo a trimmed m > 1. The expected number of products chooses the
// method.
func newRing(m []uint64, products uint64, w *workspace.Stack) ring {
	r := ring{m: w.CopyOf(m), words: len(m), kind: byDivision}
	switch length := bitLen(m); {
	case trailingZeros(m) == length-1:
		r.kind, r.words = byTruncation, limbsFor(length-1)
		if low := m[:r.words]; hasEqualKernel(low, low) {
			r.scratch = w.Take(2 * r.words)
		}
	case m[0]%2 == 1 && montgomeryPays(len(m), products):
		radix := montgomeryRadix(length).ForPowers(kernels, length)
		r.kind, r.words = byMontgomery, radix.Words(length)
		r.engine = montgomery.NewEngine(kernels, radix, r.m, w.Take(4*r.words))
		if products >= montgomery.FoldingProducts {
			r.engine.Fold(w.Take(r.engine.FoldingLen(length)))
		}
		r.scratch = w.Take(r.engine.ScratchLen())
		r.fastProducts = radix == montgomery.Radix64 && len(m) >= tuned.MulKaratsuba
	case len(m) > 1:
		r.divisor = newSharedDivisor(r.m, len(m), int(min(products, 1<<20)), w)
	}
	return r
}

// close gives back what the ring holds outside its workspace.
func (r *ring) close() { r.divisor.release() }

// element returns x modulo m as an element, in scratch. x may have any length.
func (r *ring) element(x []uint64, w *workspace.Stack) []uint64 {
	z, mark := w.Take(r.words), w.Mark()
	switch r.kind {
	case byMontgomery:
		if len(r.m) == 1 && r.engine.Shift() == 64 {
			_, z[0] = bits.Div64(modLimb(x, r.m[0]), 0, r.m[0])
			break
		}
		_, x = divMod(shiftedUp(x, r.engine.Shift(), w), r.m, w)
		r.engine.Load(z, x)
	case byDivision:
		_, x = divMod(x, r.m, w)
		extend(z, x)
	case byTruncation:
		r.truncate(z, x)
	}
	w.Release(mark)
	return z
}

// limb returns the element of a small number.
func (r *ring) limb(x uint64, w *workspace.Stack) []uint64 { return r.element([]uint64{x}, w) }

// truncate sets z = x mod m, for a power of two.
func (r *ring) truncate(z, x []uint64) {
	extend(z, x[:min(len(x), len(z))])
	z[len(z)-1] &= r.m[len(z)-1] - 1
}

// value returns the trimmed number in [0, m) that an element stands for, in scratch.
func (r *ring) value(x []uint64, w *workspace.Stack) []uint64 {
	if r.kind != byMontgomery {
		return w.CopyOf(trim(x))
	}
	z, plain := w.Take(len(r.m)), w.Take(r.words)
	r.engine.Load(plain, []uint64{1})
	r.engine.Mul(plain, x, plain, r.scratch)
	r.engine.Store(z, plain)
	return trim(z)
}

func (r *ring) mul(z, x, y []uint64, w *workspace.Stack) {
	w.Poll(r.words)
	switch {
	case r.fastProducts:
		mul(r.scratch, x, y, w)
		r.engine.DivideByR(z, r.scratch)
	case r.kind == byMontgomery:
		r.engine.Mul(z, x, y, r.scratch)
	case len(z) == 1 && r.kind == byTruncation:
		z[0] = x[0] * y[0] & (r.m[0] - 1)
	case len(z) == 1:
		high, low := bits.Mul64(x[0], y[0])
		_, z[0] = bits.Div64(high, low, r.m[0])
	case r.kind == byTruncation && r.scratch != nil:
		mulEqualShort(r.scratch, x, y)
		copy(z, r.scratch)
		z[len(z)-1] &= r.m[len(z)-1] - 1
	default:
		mark := w.Mark()
		if product := productOf(x, y, w); r.kind == byTruncation {
			r.truncate(z, product)
		} else {
			r.divisor.divide(w.Take(len(z)), z, product, w)
		}
		w.Release(mark)
	}
}

// run applies up to montgomery.MaxSteps steps of an exponentiation to z.
func (r *ring) run(z, table []uint64, steps []montgomery.Step, w *workspace.Stack) {
	if r.kind == byMontgomery && !r.fastProducts {
		w.Poll(r.words * len(steps) * int(steps[0].Squarings))
		r.engine.Run(z, table, steps, r.scratch)
		return
	}
	for _, step := range steps {
		for range step.Squarings {
			r.mul(z, z, z, w)
		}
		if step.Entry != montgomery.NoEntry {
			r.mul(z, z, table[step.Entry:][:r.words], w)
		}
	}
}

// square sets z = z².
func (r *ring) square(z []uint64, w *workspace.Stack) {
	r.run(z, z, []montgomery.Step{{Squarings: 1, Entry: montgomery.NoEntry}}, w)
}

// sub sets z = x − y, for an odd m. y must be fully reduced: fresh from element, or an earlier
// operand of equal, which reduces both of its own.
func (r *ring) sub(z, x, y []uint64) {
	if r.kind == byMontgomery {
		r.engine.Sub(z, x, y)
	} else if subVV(z, x, y) != 0 {
		addVV(z, z, r.m)
	}
}

func (r *ring) equal(x, y []uint64) bool {
	if r.kind == byMontgomery {
		r.engine.Reduce(x)
		r.engine.Reduce(y)
	}
	return slices.Equal(x, y) // from the low end, where small values differ
}

// montgomeryRadix is montgomery.RadixFor, unless a test wants IFMA's radix on any CPU.
func montgomeryRadix(bits uint64) montgomery.Radix {
	if tuning.Live.Radix52 {
		return montgomery.RadixFor(family.IFMA, bits)
	}
	return montgomery.RadixFor(kernels, bits)
}
