package karat

import (
	"cmp"
	"math/big"
	"math/bits"

	"github.com/karat/karat/internal/core/storage"
	"github.com/karat/karat/internal/core/workspace"
)

// A Rat is an exact fraction, with the methods of [math/big.Rat]. Sums, products and quotients are
// reduced to lowest terms. The zero value is 0. A method whose numerator or denominator would be
// longer than [MaxBits] panics with an error that wraps [ErrTooLarge].
//
// Copy a Rat with [Rat.Set]: an assignment would share its storage.
type Rat struct {
	num Int
	den Int // arithmetic ignores its sign; if it has no limbs, it stands for 1
}

// NewRat returns a new Rat with the value a/b. It panics if b is 0.
func NewRat(a, b int64) *Rat { return new(Rat).SetFrac64(a, b) }

// Num returns the numerator of x, which carries x's sign. It is not a copy: changing it changes x,
// and setting x changes it.
func (x *Rat) Num() *Int { return &x.num }

// Denom returns the denominator of x, which is positive. It is not a copy: changing it changes x,
// and setting x changes it. The exception is a Rat that stores no denominator, such as the zero
// value, for which Denom returns a new Int with the value 1.
func (x *Rat) Denom() *Int {
	if len(x.den.abs.limbs) == 0 {
		return NewInt(1)
	}
	return &x.den
}

func (x *Rat) denominator() []uint64 {
	if len(x.den.abs.limbs) == 0 {
		return one
	}
	return x.den.abs.limbs
}

// Sign returns -1, 0 or +1 as x is negative, zero or positive.
func (x *Rat) Sign() int { return x.num.Sign() }

// IsInt reports whether the denominator of x is 1.
func (x *Rat) IsInt() bool { return isOne(x.denominator()) }

// Henrici's sums and products need operands in lowest terms, but a change through Num or Denom, or
// a decoded gob, can leave a fraction unreduced without notice. So a fraction that is known to be
// reduced keeps a fingerprint, a hash of its terms, in the spare limb past its denominator, where
// no comparison sees it. Were two fingerprints to collide, a result would be right but not in
// lowest terms.

func fingerprint(num, den []uint64) uint64 {
	mix := func(x []uint64) uint64 {
		h := uint64(len(x))
		for _, limb := range x {
			high, low := bits.Mul64(h^limb^0xa0761d6478bd642f, 0x9e3779b97f4a7c15)
			h = high ^ low
		}
		return h
	}
	return mix(num) + mix(den) // so an inverse has the same
}

func (x *Rat) knownReduced() bool {
	den := x.den.abs.limbs
	n := len(den)
	return x.IsInt() || n < cap(den) && den[:n+1][n] == fingerprint(x.num.abs.limbs, den)
}

// setParts sets z to copies of num and den. den is not in the storage of z's numerator.
func (z *Rat) setParts(negative bool, num, den []uint64, reduced bool) *Rat {
	if nearLimit(max(len(num), len(den))) {
		checkBits("a fraction", max(bitLen(num), bitLen(den)))
	}
	n := len(den)
	if reduced = reduced && !isOne(den); reduced && n >= cap(z.den.abs.limbs) {
		z.den.abs.limbs = storage.NewWithSpare(n, cap(z.den.abs.limbs))
	}
	z.num.setCopy(negative, num)
	z.den.setCopy(false, den)
	if reduced { // from the copies, since making them may have overwritten num or den
		z.den.abs.limbs[:n+1][n] = fingerprint(z.num.abs.limbs, z.den.abs.limbs)
	}
	return z
}

// cancelFactors returns a/g, b/g and their greatest common divisor g, for b > 0. Each is
// the operand itself if g is 1, and otherwise in scratch.
func cancelFactors(a, b []uint64, w *workspace.Stack) (reducedA, reducedB, g []uint64) {
	switch {
	case len(a) == 0:
		return nil, one, b
	case isOne(a) || isOne(b):
		return a, b, one
	}
	g = gcd(a, b, w)
	return dividedBy(a, g, w), dividedBy(b, g, w), g
}

func dividedBy(x, divisor []uint64, w *workspace.Stack) []uint64 {
	if !isOne(divisor) {
		x, _ = divMod(x, divisor, w)
	}
	return x
}

func (x *Rat) lowestTerms(w *workspace.Stack) (num, den []uint64) {
	if num, den = x.num.abs.limbs, x.denominator(); !x.knownReduced() {
		num, den, _ = cancelFactors(num, den, w)
	}
	return num, den
}

// setFraction sets z to num/den in lowest terms. They may be z's own.
func (z *Rat) setFraction(negative bool, num, den []uint64) *Rat {
	if len(den) == 0 {
		panic(divisionByZero)
	}
	if len(num) == 1 && len(den) == 1 {
		f, _ := reducedLimbs(num[0], den[0])
		return z.setParts(negative, []uint64{f.num}, []uint64{f.den}, true)
	}
	var w workspace.Stack
	if num, den, _ = cancelFactors(num, den, &w); z.num.abs.mayOverwrite(den) {
		den = w.CopyOf(den)
	}
	z.setParts(negative, num, den, true)
	w.Close()
	return z
}

// partProduct returns x·y in scratch, as the numerator or denominator of a result. It panics if
// that is surely too long.
func partProduct(x, y []uint64, w *workspace.Stack) []uint64 {
	if len(x) > 0 && len(y) > 0 && nearLimit(len(x)+len(y)) {
		checkBits("a fraction", bitLen(x)+bitLen(y)-1)
	}
	return productOf(x, y, w)
}

// SetFrac sets z = a/b, in lowest terms, and returns z. It panics if b is 0.
func (z *Rat) SetFrac(a, b *Int) *Rat {
	return z.setFraction(a.negative != b.negative, a.abs.limbs, b.abs.limbs)
}

// SetFrac64 sets z = a/b, in lowest terms, and returns z. It panics if b is 0.
func (z *Rat) SetFrac64(a, b int64) *Rat { return z.SetFrac(NewInt(a), NewInt(b)) }

// SetInt sets z = x and returns z.
func (z *Rat) SetInt(x *Int) *Rat { return z.setParts(x.negative, x.abs.limbs, one, true) }

// SetInt64 sets z = x and returns z.
func (z *Rat) SetInt64(x int64) *Rat { return z.SetInt(NewInt(x)) }

// SetUint64 sets z = x and returns z.
func (z *Rat) SetUint64(x uint64) *Rat { return z.setParts(false, trim([]uint64{x}), one, true) }

// Set sets z = x and returns z.
func (z *Rat) Set(x *Rat) *Rat {
	if z == x && !x.IsInt() {
		return z
	}
	return z.setParts(x.num.negative, x.num.abs.limbs, x.denominator(), x.knownReduced())
}

// SetBig sets z to a copy of math/big's x, and returns z.
func (z *Rat) SetBig(x *big.Rat) *Rat {
	var num, den Int
	return z.setParts(x.Sign() < 0, num.SetBits(x.Num().Bits()).abs.limbs, den.SetBits(x.Denom().Bits()).abs.limbs, false)
}

// Big returns a copy of x as a [math/big.Rat], for packages that take one.
func (x *Rat) Big() *big.Rat {
	z := new(big.Rat).SetInt(x.num.Big())
	z.Denom().SetBits(new(Int).setCopy(false, x.denominator()).Bits()) // with no GCD of math/big's
	return z
}

// Abs sets z = |x| and returns z.
func (z *Rat) Abs(x *Rat) *Rat {
	z.Set(x).num.negative = false
	return z
}

// Neg sets z = −x and returns z.
func (z *Rat) Neg(x *Rat) *Rat {
	z.Set(x).num.withSign(!x.num.negative)
	return z
}

// Inv sets z = 1/x and returns z. It panics if x is 0.
func (z *Rat) Inv(x *Rat) *Rat {
	if x.Sign() == 0 {
		panic(divisionByZero)
	}
	reduced := x.knownReduced()
	if z != x {
		return z.setParts(x.num.negative, x.denominator(), x.num.abs.limbs, reduced)
	}
	z.Set(z)
	z.num.abs, z.den.abs = z.den.abs, z.num.abs
	return z.setParts(z.num.negative, z.num.abs.limbs, z.den.abs.limbs, reduced)
}

// Cmp returns -1, 0 or +1 as x is less than, equal to or greater than y.
func (x *Rat) Cmp(y *Rat) int {
	sign := x.Sign()
	if sign != y.Sign() || sign == 0 {
		return cmp.Compare(sign, y.Sign())
	}
	a, b, c, d := x.num.abs.limbs, x.denominator(), y.num.abs.limbs, y.denominator()
	if left, right := bitLen(a)+bitLen(d), bitLen(c)+bitLen(b); max(left, right)-min(left, right) > 1 {
		return sign * cmp.Compare(left, right)
	}
	if compare(b, d) == 0 {
		return sign * compare(a, c)
	}
	var w workspace.Stack
	order := compare(productOf(a, d, &w), productOf(c, b, &w))
	w.Close()
	return sign * order
}

// Add sets z = x + y and returns z.
func (z *Rat) Add(x, y *Rat) *Rat { return z.setSum(x, y, y.num.negative) }

// Sub sets z = x − y and returns z.
func (z *Rat) Sub(x, y *Rat) *Rat { return z.setSum(x, y, !y.num.negative) }

// setSum is Henrici's sum (Knuth, section 4.5.1). With g = gcd(b, d), only a factor of
// g can cancel from a/b + c/d = (a·d/g + c·b/g)/(b/g·d/g·g).
func (z *Rat) setSum(x, y *Rat, yNegative bool) *Rat {
	if x.IsInt() && y.IsInt() {
		z.num.inlinedChoice(&x.num, &y.num, x.num.negative == yNegative, addMagnitudes, subMagnitudes)
		z.den.SetUint64(1)
		return z
	}
	if x.hasLimbTerms() && y.hasLimbTerms() {
		return z.setLimbSum(x.num.negative, x.limbTerms(), y.limbTerms(), x.num.negative != yNegative)
	}
	var w workspace.Stack
	a, b := x.lowestTerms(&w)
	c, d := y.lowestTerms(&w)
	b, d, g := cancelFactors(b, d, &w)
	left, right, negative := productOf(a, d, &w), productOf(c, b, &w), x.num.negative
	if compare(left, right) < 0 {
		left, right, negative = right, left, yNegative
	}
	sum := w.Take(len(left) + 1)
	if x.num.negative == yNegative {
		sum[len(left)] = add(sum[:len(left)], left, right)
	} else {
		sum[len(left)] = sub(sum[:len(left)], left, right)
	}
	if sum, g, _ = cancelFactors(trim(sum), g, &w); !isOne(g) {
		d = productOf(d, g, &w)
	}
	z.setParts(negative, sum, partProduct(b, d, &w), true)
	w.Close()
	return z
}

// Mul sets z = x·y and returns z.
func (z *Rat) Mul(x, y *Rat) *Rat {
	if x.IsInt() && y.IsInt() {
		z.num.Mul(&x.num, &y.num)
		z.den.SetUint64(1)
		return z
	}
	if x != y && x.hasLimbTerms() && y.hasLimbTerms() {
		return z.setLimbProduct(x.num.negative != y.num.negative, x.limbTerms(), y.limbTerms())
	}
	var w workspace.Stack
	if x == y { // nothing cancels
		a, b := x.num.abs.limbs, x.denominator()
		z.setParts(false, partProduct(a, a, &w), partProduct(b, b, &w), x.knownReduced())
	} else {
		c, d := y.lowestTerms(&w)
		z.setProduct(x, y.num.negative, c, d, &w)
	}
	w.Close()
	return z
}

// Quo sets z = x/y and returns z. It panics if y is 0.
func (z *Rat) Quo(x, y *Rat) *Rat {
	if y.Sign() == 0 {
		panic(divisionByZero)
	}
	if x.hasLimbTerms() && y.hasLimbTerms() {
		divisor := y.limbTerms()
		return z.setLimbProduct(x.num.negative != y.num.negative, x.limbTerms(), limbFraction{divisor.den, divisor.num})
	}
	var w workspace.Stack
	c, d := y.lowestTerms(&w)
	z.setProduct(x, y.num.negative, d, c, &w)
	w.Close()
	return z
}

// setProduct sets z = x·(±c/d) by Henrici's method: each numerator can have a factor in
// common with the other's denominator only.
func (z *Rat) setProduct(x *Rat, negative bool, c, d []uint64, w *workspace.Stack) {
	a, b := x.lowestTerms(w)
	a, d, _ = cancelFactors(a, d, w)
	c, b, _ = cancelFactors(c, b, w)
	z.setParts(x.num.negative != negative, partProduct(a, c, w), partProduct(b, d, w), true)
}
