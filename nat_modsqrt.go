package karat

import "github.com/karat/karat/internal/core/workspace"

// Square roots modulo a prime that is 1 modulo 4.

// atkin is Atkin's formula for p = 5 modulo 8. With v = (2x)^((p−5)/8), i = 2x·v² is
// a square root of −1, and x·v·(i − 1) one of x.
func (r *ring) atkin(x []uint64, w *workspace.Stack) []uint64 {
	i := r.limb(2, w)
	r.mul(i, i, x, w)
	v := r.powerOfShifted(i, 3, w)
	r.mul(i, i, v, w)
	r.mul(i, i, v, w)
	r.sub(i, i, r.limb(1, w))
	r.mul(v, v, x, w)
	r.mul(v, v, i, w)
	return v
}

// tonelliShanks is for p = 1 + q·2^s with q odd. It keeps root² = x·defect, and
// lowers the order of the defect with powers of c^q, where c is the least number
// that is no square. It returns nil if it finds that p is not prime.
func (r *ring) tonelliShanks(x []uint64, w *workspace.Stack) []uint64 {
	c, ok := leastNonSquare(r.m, w)
	if !ok {
		return nil
	}
	s := trailingZeros(differenceOf(r.m, []uint64{1}, w))
	one, t, generator := r.limb(1, w), w.Take(r.words), r.powerOfShifted(r.limb(c, w), s, w)
	defect, root := r.powerOfShifted(x, s+1, w), w.Take(r.words)
	r.mul(root, defect, x, w)
	r.mul(defect, defect, root, w)
	for {
		order := uint64(0) // its logarithm
		for copyLimbs(t, defect); !r.equal(t, one); r.square(t, w) {
			if order++; order == s {
				return nil
			}
		}
		if order == 0 {
			return root
		}
		for range s - order - 1 {
			r.square(generator, w)
		}
		r.mul(root, root, generator, w)
		r.square(generator, w)
		r.mul(defect, defect, generator, w)
		s = order
	}
}

// leastNonSquare returns the least c with (c/m) = −1, for an odd m > 1. It fails
// if it finds a factor of m first, or if m is a square and so has no such c.
func leastNonSquare(m []uint64, w *workspace.Stack) (c uint64, ok bool) {
	for c = 2; ; c++ {
		if symbol := jacobi([]uint64{c}, m, w); symbol != 1 || c == suspectSquareAt && exactSqrt(m, w) != nil {
			return c, symbol == -1
		}
	}
}
