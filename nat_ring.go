package karat

import "math/bits"

// A ring is arithmetic modulo m > 1, in variable time. Its elements are slices of
// one length, in scratch. A destination may be an operand.
type ring struct {
	m       []uint64
	words   int
	divisor sharedDivisor
}

// newRing prepares a trimmed m for about so many products.
func newRing(m []uint64, products uint64, w *workspace) ring {
	r := ring{m: w.copyOf(m), words: len(m)}
	if len(m) > 1 {
		r.divisor = newSharedDivisor(r.m, len(m), int(min(products, 1<<20)), w)
	}
	return r
}

// close gives back what the ring holds outside its workspace.
func (r *ring) close() { r.divisor.release() }

// element returns the element of any natural number.
func (r *ring) element(x []uint64, w *workspace) []uint64 {
	z, mark := w.take(r.words), w.mark()
	_, x = divMod(x, r.m, w)
	extend(z, x)
	w.release(mark)
	return z
}

// value returns the trimmed number in [0, m) that an element stands for.
func (r *ring) value(x []uint64, w *workspace) []uint64 { return w.copyOf(trim(x)) }

func (r *ring) mul(z, x, y []uint64, w *workspace) {
	if len(z) == 1 {
		high, low := bits.Mul64(x[0], y[0])
		_, z[0] = bits.Div64(high, low, r.m[0])
		return
	}
	mark := w.mark()
	r.divisor.divide(w.take(len(z)), z, productOf(x, y, w), w)
	w.release(mark)
}

// square sets z = x^(2^times), for times > 0.
func (r *ring) square(z, x []uint64, times uint64, w *workspace) {
	for ; times > 0; times, x = times-1, z {
		r.mul(z, x, x, w)
	}
}

func (r *ring) sub(z, x, y []uint64) {
	if subVV(z, x, y) != 0 {
		addVV(z, z, r.m)
	}
}

func (r *ring) equal(x, y []uint64) bool { return compare(x, y) == 0 }
