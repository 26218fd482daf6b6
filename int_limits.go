package karat

import (
	"cmp"
	"context"
	"errors"

	"github.com/karat/karat/internal/core/numeral"
)

// Limits makes arithmetic safe to run on untrusted input. It bounds the size of a result and the
// number of goroutines, and lets a context cancel the calculation. The zero value applies only the
// package's own limits. Goroutines may share a Limits.
//
// Each method takes a context, followed by the receiver and the arguments of the [Int] method of
// the same name. It returns an error where that method would panic or fail. After any error, the
// variables that were to get the results are unchanged.
//
// Once the context is done, a call on numbers of up to 2^28 bits returns the context's error within
// 10 ms. By then its goroutines have ended and it has released its temporary memory. A call that
// has already finished its work may deliver the result instead. The 10 ms assume a build with
// assembly (see [Kernels]) and a processor that is free to run the call. On a virtual machine, a
// single page fault can take longer.
type Limits struct {
	// MaxBits is the greatest bit length of an Int result. If it is 0, or above the package's
	// constant MaxBits, that constant applies. It does not limit operands or text.
	//
	// A longer result gives an error that wraps ErrTooLarge, before any long work is done. The
	// exceptions are results whose length is known only afterwards: remainders, modular
	// exponentiations, GCDs and their coefficients, a next prime that may or may not fit, and a
	// value within 0.1% of 2^MaxBits.
	MaxBits uint64

	// MaxThreads is the most goroutines that work on one call, counting the caller's. If it is 0 or
	// less, the limit from SetMaxThreads applies.
	MaxThreads int
}

var (
	errDivisionByZero = errors.New("karat: " + divisionByZero)
	errNegativeSquare = errors.New("karat: " + negativeSquare)
	errNoInverse      = errors.New("karat: negative exponent, and the base has no inverse")
	errNegativeRounds = errors.New("karat: negative n for ProbablyPrime")
)

// Mul sets z = x·y, as [Int.Mul] does. It returns an error if ctx is done or the product is longer
// than l allows.
func (l Limits) Mul(ctx context.Context, z, x, y *Int) (err error) {
	a, b := x.abs.limbs, y.abs.limbs
	if err := ctx.Err(); err != nil {
		return err
	}
	if n := len(a) + len(b); l.isQuick(n, n) || len(a) == 0 || len(b) == 0 {
		z.Mul(x, y)
		return nil
	}
	c := l.start(ctx, "a product")
	defer c.finish(&err)
	c.checkBits(bitLen(a) + bitLen(b) - 1)
	c.checkEstimate(log2(a) + log2(b))
	c.deliver(result{z, &Int{x.negative != y.negative, Nat{productOf(a, b, &c.w)}}})
	return nil
}

// QuoRem sets z = x/y, rounded toward zero, and r = x − z·y, as [Int.QuoRem] does. Either of z and
// r may be nil. It returns an error if y is 0, ctx is done, or a result is longer than l allows.
func (l Limits) QuoRem(ctx context.Context, z, x, y, r *Int) (err error) {
	a, b := x.abs.limbs, y.abs.limbs
	switch err := ctx.Err(); {
	case err != nil:
		return err
	case len(b) == 0:
		return errDivisionByZero
	case l.isQuick(len(a), len(a)):
		z.QuoRem(x, y, r)
		return nil
	case z == r:
		z = nil
	}
	c := l.start(ctx, "a quotient or remainder")
	defer c.finish(&err)
	if z != nil && len(a) >= len(b) {
		c.checkBits(bitLen(a) - min(bitLen(b), bitLen(a)))
		c.checkEstimate(log2(a) - log2(b) - log2(a)*logSlack*2) // less the errors of both logarithms
	}
	q, rest := divMod(a, b, &c.w)
	c.deliver(result{z, &Int{x.negative != y.negative, Nat{q}}}, result{r, &Int{x.negative, Nat{rest}}})
	return nil
}

// Exp sets z = x^y modulo |m|, or x^y if m is nil or 0, as [Int.Exp] does. It returns an error if y
// is negative and x has no inverse modulo m, if ctx is done, or if the result is longer than l
// allows.
func (l Limits) Exp(ctx context.Context, z, x, y, m *Int) (err error) {
	if err := ctx.Err(); err != nil {
		return err
	}
	if m == nil || len(m.abs.limbs) == 0 {
		return l.power(ctx, z, x, y)
	}
	// Each bit of y costs up to two products, and an inverse costs about as much as 16.
	n, products := len(m.abs.limbs), min(y.BitLen(), quickLimbs)*2+16*int(y.signMask()&1)
	if n <= quickLimbs && l.isQuick(len(x.abs.limbs)+n*products, n) {
		if z.Exp(x, y, m) == nil {
			return errNoInverse
		}
		return nil
	}
	c := l.start(ctx, "a modular exponentiation")
	defer c.finish(&err)
	power := c.aside(n)
	if !power.setIfTrivialPower(x, y, m) && power.setLongModularPower(x, y, m, &c.w) == nil {
		return errNoInverse
	}
	c.deliver(result{z, &power})
	return nil
}

// power is Exp with no modulus.
func (l Limits) power(ctx context.Context, z, x, y *Int) (err error) {
	if y.Sign() <= 0 || x.BitLen() <= 1 { // the power is 0, 1 or −1
		z.setPower(x, y)
		return nil
	}
	base, n := x.abs.limbs, y.Uint64()
	if y.BitLen() <= 18 && len(base) <= quickLimbs { // so limbs ≤ 2^18·quickLimbs ≤ 2^30, which any int holds
		if limbs := int(n*bitLen(base)/64 + 1); l.isQuick(limbs, limbs) {
			z.setPower(x, y)
			return nil
		}
	}
	if !y.IsUint64() || powerSurelyPasses(l.bits(), base, n) {
		return tooLargeFor(l.bits(), "a power")
	}
	c := l.start(ctx, "a power")
	defer c.finish(&err)
	odd, twos := oddPower(base, n, &c.w)
	c.deliver(result{z, &Int{x.negative && n%2 == 1, Nat{shiftedUp(odd, twos, &c.w)}}})
	return nil
}

// GCD sets z to the greatest common divisor of a and b, and x and y so that z = a·x + b·y, as
// [Int.GCD] does. Either of x and y may be nil. It returns an error if ctx is done or a result is
// longer than l allows.
func (l Limits) GCD(ctx context.Context, z, x, y, a, b *Int) (err error) {
	n := max(len(a.abs.limbs), len(b.abs.limbs))
	if err := ctx.Err(); err != nil {
		return err
	}
	if l.isQuick(16*n, n) {
		z.GCD(x, y, a, b)
		return nil
	}
	c := l.start(ctx, "a GCD or cofactor")
	defer c.finish(&err)
	var s, t *Int
	if y != nil && y != z {
		cofactor := c.aside(len(a.abs.limbs))
		t = &cofactor
	}
	if x != nil && x != z && x != y {
		cofactor := c.aside(len(b.abs.limbs))
		s = &cofactor
	}
	g := c.aside(n)
	if a.Sign() == 0 || b.Sign() == 0 {
		g.GCD(s, t, a, b)
	} else {
		heldA, heldB := c.held(a), c.held(b)
		g.setGCD(s, t, &heldA, &heldB, &c.w)
	}
	c.deliver(result{z, &g}, result{x, s}, result{y, t})
	return nil
}

// Sqrt sets z = ⌊√x⌋, as [Int.Sqrt] does. It returns an error if x is negative, ctx is done, or the
// root is longer than l allows.
func (l Limits) Sqrt(ctx context.Context, z, x *Int) (err error) {
	n := len(x.abs.limbs)
	switch err := ctx.Err(); {
	case err != nil:
		return err
	case x.negative:
		return errNegativeSquare
	case l.isQuick(n, n):
		z.Sqrt(x)
		return nil
	}
	c := l.start(ctx, "a square root")
	defer c.finish(&err)
	c.checkBits((bitLen(x.abs.limbs) + 1) / 2)
	root := c.aside(n/2 + 1)
	root.abs.setSqrtRem(x.abs.limbs, nil, &c.w)
	c.deliver(result{z, &root})
	return nil
}

// Factorial sets z = n!, as [Int.Factorial] does. It returns an error if ctx is done or the result
// is longer than l allows.
func (l Limits) Factorial(ctx context.Context, z *Int, n uint64) (err error) {
	if err := ctx.Err(); err != nil {
		return err
	}
	if n < 1<<16 && l.isQuick(int(n/2), int(n/4)+1) { // each factor has at most 16 bits
		z.Factorial(n)
		return nil
	}
	c := l.start(ctx, "a factorial")
	defer c.finish(&err)
	c.checkEstimate(log2Range(2, max(n, 1)))
	var factorial Int
	if n < factorialByPrimes {
		factorial.Factorial(n)
	} else {
		factorial.abs.limbs = shiftedUp(oddFactorial(n, &c.w), twosInFactorial(n), &c.w)
	}
	c.deliver(result{z, &factorial})
	return nil
}

// NextPrime sets z to the least prime above x, as [Int.NextPrime] does. It returns an error if ctx
// is done or the prime is longer than l allows.
func (l Limits) NextPrime(ctx context.Context, z, x *Int) (err error) {
	if err := ctx.Err(); err != nil {
		return err
	}
	c := l.start(ctx, "a prime")
	defer c.finish(&err)
	var prime Int
	if !x.negative {
		length := bitLen(x.abs.limbs)
		if length == c.maxBits && allOnesFrom(x.abs.limbs, 0, length) {
			length++
		}
		c.checkBits(length)
		if len(x.abs.limbs) <= maxKeyLimbs {
			defer c.w.CloseAllWiped() // as in closeSearch: the prime may be a key
		}
		prime = c.aside(len(x.abs.limbs) + 1)
	}
	prime.abs.setNextPrime(x, threadsOf(&c.w), &c.signal)
	c.deliver(result{z, &prime})
	return nil
}

// ProbablyPrime tests x for primality, as [Int.ProbablyPrime] does. It returns an error if n is
// negative or ctx is done. l.MaxBits does not apply.
func (l Limits) ProbablyPrime(ctx context.Context, x *Int, n int) (prime bool, err error) {
	switch err := ctx.Err(); {
	case err != nil:
		return false, err
	case n < 0:
		return false, errNegativeRounds
	}
	c := l.start(ctx, "a primality test")
	defer c.finish(&err)
	return !x.negative && probablyPrime(c.held(x).abs.limbs, n, &c.w), nil
}

// Text returns x in the given base, as [Int.Text] does. It returns an error if the base is not from
// 2 to 62, or if ctx is done. l.MaxBits does not apply.
func (l Limits) Text(ctx context.Context, x *Int, base int) (text string, err error) {
	if err := cmp.Or(ctx.Err(), checkBase(base)); err != nil {
		return "", err
	}
	if x == nil || l.isQuick(2*len(x.abs.limbs), 0) {
		return x.Text(base), nil
	}
	c := l.start(ctx, "a text")
	defer c.finish(&err)
	return radixOf(base).textUntilSignal(x.negative, x.abs.limbs, &c.w), nil
}

// SetString sets z to the number in s, as [Int.SetString] does. It returns the errors of
// [ParseInt], or one if ctx is done or the number is longer than l allows. Read untrusted numbers
// with it, so that they are bounded before they become operands.
func (l Limits) SetString(ctx context.Context, z *Int, s string, base int) (err error) {
	if err := cmp.Or(ctx.Err(), checkBase(cmp.Or(base, 10))); err != nil {
		return err
	}
	if limbs := len(s)/10 + 1; l.isQuick(limbs, limbs) { // a limb holds 10 digits of any base
		return parseError(z.parse(s, base), s)
	}
	c := l.start(ctx, "a parsed number")
	defer c.finish(&err)
	n, fault := numeral.Read(s, base, &c.signal)
	if fault.Failed() {
		return parseError(fault, s)
	}
	var number Int
	if r := radixOf(int(n.Radix.Base)); n.Digits != "" {
		c.checkEstimate(r.log2OfDigits(n.Digits))
		number = c.aside(len(n.Digits)/r.ChunkDigits + 1)
		number.abs.setDigits(r, n.Digits, &c.w)
	}
	c.deliver(result{z, number.withSign(n.Negative)})
	return nil
}
