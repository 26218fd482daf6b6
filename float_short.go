package karat

import (
	"math/bits"

	"github.com/karat/karat/internal/core/numeral"
	"github.com/karat/karat/internal/core/short"
)

// The short cases of Floats, in straight-line code.

// setShortSum is setFiniteSum with a fast path for the usual terms: both have just the limbs that
// prec needs, and their top limbs overlap and do not cancel. The sum then has the same length, and
// is computed in z's own limbs.
func (z *Float) setShortSum(x, y *Float, yNegative bool, prec uint32) {
	n, negative, opposite := len(x.mant.limbs), x.negative, x.negative != yNegative
	if n != len(y.mant.limbs) || n > short.MaxLimbs || n != limbsFor(uint64(prec)) || z.mode > ToPositiveInf {
		z.setFiniteSum(x, y, yNegative, prec)
		return
	}
	a, b, top, gap := x.mant.limbs, y.mant.limbs, int64(x.exp), int64(x.exp)-int64(y.exp)
	if gap < 0 || gap == 0 && opposite && a[n-1] < b[n-1] {
		a, b, top, gap, negative = b, a, top-gap, -gap, yNegative
	}
	// The lower limbs borrow at most 1, so a difference of 2 leaves a top limb.
	if gap >= 64 || opposite && a[n-1]-b[n-1]>>(gap&63) < 2 {
		z.setFiniteSum(x, y, yNegative, prec)
		return
	}
	var (
		aligned [short.MaxLimbs]uint64
		rest    uint64 // the limb below the result's
	)
	if gap > 0 {
		rest, b = short.ShiftRight(aligned[:], b, uint(gap)), aligned[:n]
	}
	limbs := z.mant.resize(n)
	if opposite {
		short.Sub(limbs, a, b)
		decrement(limbs, min(rest, 1))
		if rest = -rest; limbs[n-1] < 1<<63 {
			shift := uint(bits.LeadingZeros64(limbs[n-1])) & 63
			short.ShiftLeft(limbs, limbs, shift)
			limbs[0] |= rest >> (-shift & 63)
			rest, top = rest<<shift, top-int64(shift)
		}
	} else if short.Add(limbs, a, b) != 0 {
		// rest has at most 63 bits, at its top, so it loses none.
		rest, top = short.ShiftRight(limbs, limbs, 1)|rest>>1, top+1
		limbs[n-1] |= 1 << 63
	}
	z.round(negative, rest, top, prec)
}

// setShortProduct is setProduct for finite Floats, with a fast path for short ones that have just
// the limbs that prec needs.
func (z *Float) setShortProduct(negative bool, x, y *Float, prec uint32) {
	a, b := x.mant.limbs, y.mant.limbs
	n, top := len(a), int64(x.exp)+int64(y.exp)
	if n != len(b) || n > short.MaxLimbs || n != limbsFor(uint64(prec)) || z.mode > ToPositiveInf {
		z.setProduct(negative, x.magnitude(), y.magnitude(), prec)
		return
	}
	// Both are in [1/2, 1), so their product needs a shift of 1 bit or none.
	var shift, rest uint64
	switch n {
	case 1:
		high, low := bits.Mul64(a[0], b[0])
		shift = ^high >> 63
		z.mant.resize(1)[0], rest = high<<shift|low>>63&shift, low<<shift
	case 2:
		p3, p2, p1, p0 := mulTwoLimbs(a[1], a[0], b[1], b[0])
		shift = ^p3 >> 63
		limbs := z.mant.resize(2)
		limbs[1], limbs[0], rest = p3<<shift|p2>>63&shift, p2<<shift|p1>>63&shift, p1<<shift|min(p0, 1)
	default:
		var room [2 * short.MaxLimbs]uint64
		m, limbs := room[:2*n], z.mant.resize(n)
		// The top half will do, unless its lowest limb is near a multiple of B/4. Then its error might
		// reach the bit that decides the rounding, or hide whether any is set below that.
		if !short.MulHigh(kernels, m[n-1:], a, b) || (m[n-1]+short.HighError)<<2 <= short.HighError<<2 {
			mulByKernel(m, a, b)
		}
		shift = ^m[2*n-1] >> 63
		short.ShiftLeft(limbs, m[n:], uint(shift))
		limbs[0] |= m[n-1] >> 63 & shift
		if rest = m[n-1] << shift; rest<<1 == 0 && len(trim(m[:n-1])) > 0 {
			rest |= 1
		}
	}
	z.round(negative, rest, top-int64(shift), prec)
}

// setShortQuotient is the fast path of setQuotient, for short operands, and reports whether it has
// set z. It computes only the limbs that prec needs, and rounds by the remainder.
func (z *Float) setShortQuotient(negative bool, x, y dyadic, prec uint32) (done bool) {
	n, k := limbsFor(uint64(prec)), len(y.m)
	if n > maxQuotientLimbs || k > short.MaxLimbs || len(x.m) >= n+k || z.mode > ToPositiveInf {
		return false
	}
	var (
		room      [maxQuotientLimbs + short.MaxLimbs]uint64
		remainder [short.MaxLimbs]uint64
	)
	u, r, top, low := room[:n+k], remainder[:k], x.top()-y.top(), n+k-len(x.m)
	for i, limb := range x.m {
		u[low+i] = limb
	}
	if compare(u[n:], y.m) >= 0 { // halve it, for a quotient in [1/2, 1)
		for i := low - 1; i < n+k-1; i++ {
			u[i] = u[i]>>1 | u[i+1]<<63
		}
		u[n+k-1] >>= 1
		top++
	}
	q := u[:n]
	if k == 1 {
		r[0] = divLimbAfter(q, q, y.m[0], u[n])
	} else {
		short.Divide(kernels, q, r, u, y.m, n)
	}

	rest := uint64(0)
	if len(trim(r)) > 0 {
		rest = [...]uint64{1, 1 << 63, allOnes}[1+compareTwice(r, y.m)]
	}
	moveFresh(z.mant.resize(n), q)
	z.round(negative, rest, top, prec)
	return true
}

// maxQuotientLimbs leaves room for the 64 bits that programs often add to a precision of 512.
const maxQuotientLimbs = short.MaxLimbs + 2

// setShortDecimal sets z to the rounded d. 10^n is 5^n·2^n, and 5^n fits in a limb.
func (z *Float) setShortDecimal(d numeral.ShortDecimal) {
	normalised := func(limb *[1]uint64, exponent int) dyadic {
		shift := bits.LeadingZeros64(limb[0])
		limb[0] <<= shift
		return dyadic{limb[:], int64(exponent - shift)}
	}
	digits, fives := [1]uint64{d.Digits}, [1]uint64{powLimb(5, magnitudeOf(int64(d.Exponent)))}
	switch x, y, prec := normalised(&digits, d.Exponent), normalised(&fives, 0), z.precOr(64); {
	case d.Exponent < 0:
		z.setQuotient(d.Negative, x, y, prec)
	case d.Exponent > 0:
		z.setProduct(d.Negative, x, y, prec)
	default:
		z.setRounded(d.Negative, x, prec)
	}
}
