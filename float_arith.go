package karat

import (
	"math/big"

	"github.com/karat/karat/internal/core/workspace"
)

// Sums, products, quotients and square roots of Floats. Each finds its result exactly, or with
// a sticky bit, and leaves the rounding to float_round.go.

// A floatScratch is the temporary memory of one operation. It is on the stack, unless the numbers
// are long.
type floatScratch struct {
	workspace.Stack
	small [24]uint64
}

// all returns n limbs of unknown content. They last until the next call.
func (s *floatScratch) all(n int) []uint64 {
	if n <= len(s.small) {
		return s.small[:n]
	}
	return s.Take(n)
}

// checkedLength returns n, or panics if a mantissa of n limbs is past the size limit even when it
// is cut to prec bits. Only on 32-bit platforms is that limit below MaxPrec.
func checkedLength(operation string, n int, prec uint32) int {
	if nearLimit(n) {
		checkBits(operation, uint64(prec))
	}
	return n
}

// panicNaN sets z to +0, and panics with an ErrNaN. Only math/big can make one, so it repeats the
// operation there, on operands that are zeros or infinities.
func (z *Float) panicNaN(operation func(z, x, y *big.Float) *big.Float, x, y *Float, prec uint32) {
	a, b := x.Big(), y.Big()
	z.setExact(false, zeroForm, prec)
	operation(new(big.Float), a, b)
}

// Add sets z to x + y, rounded to z's precision, and returns z. Terms that cancel exactly give +0,
// or −0 in mode [ToNegativeInf], as in IEEE 754. It panics with [ErrNaN] for +Inf plus −Inf.
func (z *Float) Add(x, y *Float) *Float { return z.setSum(x, y, y.negative) }

// Sub sets z to x − y, rounded to z's precision, and returns z. Terms that cancel exactly give +0,
// or −0 in mode [ToNegativeInf], as in IEEE 754. It panics with [ErrNaN] for an infinity minus
// itself.
func (z *Float) Sub(x, y *Float) *Float { return z.setSum(x, y, !y.negative) }

// setSum sets z to x plus |y| with the given sign.
func (z *Float) setSum(x, y *Float, yNegative bool) *Float {
	prec, opposite := z.precOr(max(x.prec, y.prec)), x.negative != yNegative
	switch {
	case x.form == finiteForm && y.form == finiteForm:
		z.setShortSum(x, y, yNegative, prec)
	case x.form < y.form:
		z.setSigned(yNegative, y, prec)
	case x.form > y.form || !opposite:
		z.setSigned(x.negative, x, prec)
	case x.form == zeroForm:
		z.setExact(z.mode == ToNegativeInf, zeroForm, prec)
	case yNegative == y.negative:
		z.panicNaN((*big.Float).Add, x, y, prec)
	default:
		z.panicNaN((*big.Float).Sub, x, y, prec)
	}
	return z
}

func (z *Float) setFiniteSum(x, y *Float, yNegative bool, prec uint32) {
	a, b, negative, opposite := x.magnitude(), y.magnitude(), x.negative, x.negative != yNegative
	if x.exp < y.exp {
		a, b, negative = b, a, yNegative
	}

	// a is a multiple of 2^floor. So is every number of prec + 1 bits above a/2. Hence for all b in
	// (0, 2^floor), a ± b is strictly between the same two such numbers, and one bit can stand
	// for b. So the cost does not grow with the distance between the terms.
	if floor := min(a.exponent, a.top()-int64(prec)-2); b.top() <= floor {
		if fits := 64*uint64(len(a.m)) <= uint64(prec); fits && prec > longPrec && roundsBack(z.mode, negative, opposite) {
			z.setRounded(negative, a, prec).acc = -awayFromZero(negative != opposite)
			return
		}
		b = dyadic{topBit, floor - 64}
	}
	if a.exponent < b.exponent {
		a, b, negative = b, a, negative != opposite
	}

	// Move a up to b's lowest place. One more limb holds the bits shifted out, and one a carry.
	var s floatScratch
	gap := uint64(a.exponent - b.exponent)
	whole := int(gap / 64)
	end := whole + len(a.m)
	m, long, other := s.all(checkedLength("a sum", max(end+1, len(b.m))+1, prec)), a.m, b.m
	if gap > 0 {
		if long = m[:end+1]; whole > 0 {
			clearLimbs(long[:whole])
		}
		long[end] = shiftLeft(long[whole:end], a.m, uint(gap%64))
	}
	if len(long) < len(other) {
		long, other, negative = other, long, negative != opposite
	}
	if n := len(long); opposite {
		m, negative = m[:n], negative != absDiff(m[:n], long, other)
	} else {
		m = m[:n+1]
		m[n] = add(m[:n], long, other)
	}
	if m = trim(m); len(m) > 0 {
		z.setRounded(negative, dyadic{m, b.exponent}, prec)
	} else {
		z.setExact(z.mode == ToNegativeInf, zeroForm, prec).mant.setZero()
	}
	s.Close()
}

// roundsBack reports whether an exactly representable number rounds back to itself, after its
// magnitude has shrunk or grown by less than a quarter of a unit in the last place.
func roundsBack(mode RoundingMode, negative, shrunk bool) bool {
	if shrunk {
		return roundsAway(mode, negative, allOnes, true)
	}
	return !roundsAway(mode, negative, 1, false)
}

var topBit = []uint64{1 << 63}

// Mul sets z to x·y, rounded to z's precision, and returns z. It panics with [ErrNaN] for ±0 times
// ±Inf.
func (z *Float) Mul(x, y *Float) *Float {
	prec, negative := z.precOr(max(x.prec, y.prec)), x.negative != y.negative
	switch {
	case x.form == finiteForm && y.form == finiteForm:
		z.setShortProduct(negative, x, y, prec)
	case x.form == finiteForm:
		z.setExact(negative, y.form, prec)
	case y.form == finiteForm || x.form == y.form:
		z.setExact(negative, x.form, prec)
	default:
		z.panicNaN((*big.Float).Mul, x, y, prec)
	}
	return z
}

// setProduct sets z to ±x·y, rounded to prec bits, for normalised operands.
func (z *Float) setProduct(negative bool, x, y dyadic, prec uint32) {
	a, b := longerFirst(x.m, y.m)
	var s floatScratch
	n := checkedLength("a product", len(a)+len(b), prec)
	m := s.small[:min(n, len(s.small))]
	if n <= len(s.small) {
		mulSchoolbook(m, a, b, nil)
	} else { // mul may hand its result to other goroutines, so that is never on the stack
		m = productOf(a, b, &s.Stack)
	}
	z.setRounded(negative, dyadic{m, x.exponent + y.exponent}, prec)
	s.Close()
}

// Quo sets z to x/y, rounded to z's precision, and returns z. It panics with [ErrNaN] for 0/0 and
// Inf/Inf, of any signs. Any other division by zero gives ±Inf.
func (z *Float) Quo(x, y *Float) *Float {
	prec, negative := z.precOr(max(x.prec, y.prec)), x.negative != y.negative
	switch {
	case x.form == finiteForm && y.form == finiteForm:
		z.setQuotient(negative, x.magnitude(), y.magnitude(), prec)
	case x.form < y.form:
		z.setExact(negative, zeroForm, prec)
	case x.form > y.form:
		z.setExact(negative, infiniteForm, prec)
	default:
		z.panicNaN((*big.Float).Quo, x, y, prec)
	}
	return z
}

// setQuotient sets z to ±x/y, rounded to prec bits, for normalised operands. If x/y is dyadic, the
// odd part of y divides x, and so does y without its zero limbs once x has one more limb.
func (z *Float) setQuotient(negative bool, x, y dyadic, prec uint32) {
	if z.setShortQuotient(negative, x, y, prec) {
		return
	}
	var s floatScratch
	x, y = x.withoutLowZeros(), y.withoutLowZeros()
	if top := x.top() - y.top(); top > MaxExp || top+2 < MinExp { // the exponent is top to top + 2
		z.setRounded(negative, dyadic{one, top - 1}, prec) // ±Inf or ±0
		return
	}
	q, exact := dyadic{}, false
	if early := len(x.m) + 1 - len(y.m); mayEndEarly(early, prec) {
		q, exact = dyadicQuotient(x, y, early, &s)
	}
	if !exact {
		q, _ = dyadicQuotient(x, y, checkedLength("a quotient", limbsToRound(prec), prec), &s)
	}
	z.setRounded(negative, q, prec)
	s.Close()
}

// mayEndEarly reports whether to try for an exact result of only early limbs, before computing all
// prec bits. If the try fails, it has added at most a quarter to the work.
func mayEndEarly(early int, prec uint32) bool {
	return prec > longPrec && early > 0 && early <= limbsToRound(prec)/4
}

// dyadicQuotient returns x/y to 64n bits or one more, the last of them sticky, for normalised operands.
func dyadicQuotient(x, y dyadic, n int, s *floatScratch) (_ dyadic, exact bool) {
	// The top len(y.m) limbs of u are within a factor of two of y.m.
	k := len(y.m)
	m := s.all(n + 1 + min(k-1, 1)*(n+k))
	q, u := m[:n+1], m[len(m)-n-k:]
	exact = alignTop(u, x.m)
	if k == 1 {
		exact = divLimb(q, u, y.m[0]) == 0 && exact
	} else {
		if q[n] = 0; compare(u[n:], y.m) >= 0 {
			q[n] = 1
			subVV(u[n:], u[n:], y.m)
		}
		divide(q[:n], u, y.m, &s.Stack)
		exact = exact && len(trim(u[:k])) == 0
	}
	if !exact {
		q[0] |= 1
	}
	return dyadic{trim(q), x.top() - y.top() - 64*int64(n)}, exact
}

// alignTop fills z with the top limbs of x, and zeros below them. It reports whether all
// the limbs that it left out are zero.
func alignTop(z, x []uint64) (exact bool) {
	n := min(len(z), len(x))
	clearLimbs(z[:len(z)-n])
	copyLimbs(z[len(z)-n:], x[len(x)-n:])
	return len(trim(x[:len(x)-n])) == 0
}

// Sqrt sets z to √x, rounded to z's precision, and returns z. Unlike other operations, and as in
// math/big, it first gives z the rounding mode of x, unless x is ±0 or +Inf. It panics with
// [ErrNaN] if x is below zero; the root of −0 is −0.
func (z *Float) Sqrt(x *Float) *Float {
	prec := z.precOr(x.prec)
	switch {
	case x.Sign() < 0:
		z.prec = prec
		new(big.Float).Sqrt(big.NewFloat(-1)) // panics: only math/big can make an ErrNaN
	case x.form != finiteForm:
		return z.setExact(x.negative, x.form, prec)
	}
	var s floatScratch
	a := x.magnitude().withoutLowZeros()
	root, exact := dyadic{}, false
	if early := len(a.m)/2 + 1; mayEndEarly(early, prec) {
		root, exact = dyadicRoot(a, early, &s)
	}
	if !exact {
		root, _ = dyadicRoot(a, checkedLength("a square root", limbsToRound(prec), prec), &s)
	}
	z.mode = x.mode
	z.setRounded(false, root, prec)
	s.Close()
	return z
}

// dyadicRoot returns √x to 64n bits, the last of them sticky, for a normalised x. Bits of x
// past the first 128n cannot change the integer part of the scaled root.
func dyadicRoot(x dyadic, n int, s *floatScratch) (_ dyadic, exact bool) {
	m, top := s.all(3*n), x.top()
	root, u := m[:n], m[n:]
	if exact = alignTop(u, x.m); top%2 != 0 {
		exact, top = exact && u[0]%2 == 0, top+1
		shiftRight(u, u, 1)
	}
	if exact = sqrtRem(root, u, true, &s.Stack) == 0 && exact && len(trim(u[:n])) == 0; !exact {
		root[0] |= 1
	}
	return dyadic{root, top/2 - 64*int64(n)}, exact
}
