package karat

import "github.com/karat/karat/internal/core/workspace"

// An Int is a signed integer of up to [MaxBits] bits, with the methods of [math/big.Int] and some
// of GMP's functions. The zero value is 0. A method whose result would be longer panics with an
// error that wraps [ErrTooLarge].
//
// Copy an Int with [Int.Set]: an assignment would share its storage. Its methods are not
// constant-time, so keep secrets in a [Residue].
type Int struct {
	// The layout is that of big.Int, since some packages read its fields through a cast.
	negative bool // never for zero
	abs      Nat
}

// NewInt returns a new Int with the value x.
func NewInt(x int64) *Int {
	// This inlines, so a short-lived value stays on the caller's stack.
	var limbs []uint64
	if x != 0 {
		limbs = []uint64{magnitudeOf(x)}
	}
	return &Int{x < 0, Nat{limbs}}
}

func magnitudeOf(x int64) uint64 {
	if x < 0 {
		return -uint64(x)
	}
	return uint64(x)
}

// withSign gives a sign to the magnitude that z has just been set to. Its callers
// read the signs of their operands first, since z may be one of them.
func (z *Int) withSign(negative bool) *Int {
	z.negative = negative && len(z.abs.limbs) > 0
	return z
}

// setCopy sets z to a sign and a copy of a trimmed magnitude.
func (z *Int) setCopy(negative bool, x []uint64) *Int {
	z.abs.setCopy(x)
	return z.withSign(negative)
}

// Set sets z = x and returns z.
func (z *Int) Set(x *Int) *Int {
	if z != x {
		z.negative = x.negative
		z.abs.setCopy(x.abs.limbs)
	}
	return z
}

// SetInt64 sets z = x and returns z.
func (z *Int) SetInt64(x int64) *Int {
	z.abs.SetUint64(magnitudeOf(x))
	z.negative = x < 0
	return z
}

// SetUint64 sets z = x and returns z.
func (z *Int) SetUint64(x uint64) *Int {
	z.abs.SetUint64(x)
	z.negative = false
	return z
}

// SetNat sets z = x and returns z.
func (z *Int) SetNat(x *Nat) *Int { return z.setCopy(false, x.limbs) }

// Magnitude returns |x| in a new Nat.
func (x *Int) Magnitude() *Nat { return new(Nat).Set(&x.abs) }

// Sign returns -1, 0 or +1 as x is negative, zero or positive.
func (x *Int) Sign() int {
	switch {
	case len(x.abs.limbs) == 0:
		return 0
	case x.negative:
		return -1
	}
	return 1
}

// Cmp returns -1, 0 or +1 as x is less than, equal to or greater than y.
func (x *Int) Cmp(y *Int) int {
	if x == y {
		return 0
	}
	order, a, b := 1, x.abs.limbs, y.abs.limbs
	switch n := len(a); {
	case x.negative != y.negative:
	case n > 8 && n == len(b) && a[n-1] == b[n-1]:
		order = compareLong(a, b)
	default:
		order = compare(a, b)
	}
	if x.negative {
		return -order
	}
	return order
}

// CmpAbs returns -1, 0 or +1 as |x| is less than, equal to or greater than |y|.
func (x *Int) CmpAbs(y *Int) int { return inlinedCompare(x.abs.limbs, y.abs.limbs, compareLong) }

// Abs sets z = |x| and returns z.
func (z *Int) Abs(x *Int) *Int {
	z.negative = false
	z.abs.setCopy(x.abs.limbs)
	return z
}

// Neg sets z = −x and returns z.
func (z *Int) Neg(x *Int) *Int {
	z.negative = !x.negative && len(x.abs.limbs) > 0
	if z != x {
		z.abs.setCopy(x.abs.limbs)
	}
	return z
}

// Add sets z = x + y and returns z.
func (z *Int) Add(x, y *Int) *Int {
	return z.inlinedChoice(x, y, x.negative == y.negative, addMagnitudes, subMagnitudes)
}

// Sub sets z = x − y and returns z.
func (z *Int) Sub(x, y *Int) *Int {
	return z.inlinedChoice(x, y, x.negative != y.negative, addMagnitudes, subMagnitudes)
}

// inlinedChoice calls add or sub. They are parameters because the compiler counts the call of a
// parameter as cheap, which lets Add and Sub inline.
func (z *Int) inlinedChoice(x, y *Int, adds bool, add, sub func(z, x, y *Int)) *Int {
	if adds {
		add(z, x, y)
	} else {
		sub(z, x, y)
	}
	return z
}

// addMagnitudes sets z to |x| + |y|, with the sign of x.
func addMagnitudes(z, x, y *Int) {
	addNats(&z.abs, &x.abs, &y.abs)
	z.negative = x.negative
}

// subMagnitudes sets z to |x| − |y|, times the sign of x.
func subMagnitudes(z, x, y *Int) {
	if x.negative {
		x, y = y, x
	}
	z.negative = subNats(&z.abs, &x.abs, &y.abs)
}

// Mul sets z = x·y and returns z. Squaring is faster, and is used if x and y are the same variable.
// It panics with [ErrTooLarge] if the product would be longer than [MaxBits].
func (z *Int) Mul(x, y *Int) *Int {
	z.negative = mulNats(&z.abs, &x.abs, &y.abs) && x.negative != y.negative
	return z
}

// Sqrt sets z = ⌊√x⌋ and returns z. It panics if x is negative.
func (z *Int) Sqrt(x *Int) *Int {
	if x.negative {
		panic(negativeSquare)
	}
	z.abs.setSqrt(x.abs.limbs)
	return z.withSign(false)
}

// negativeSquare is the panic of a square root of a negative number: a string, as in math/big.
const negativeSquare = "square root of negative number"

// SqrtRem sets z = ⌊√x⌋ and r = x − z², and returns z and r. r may be nil if the remainder is not
// wanted. If z and r are the same variable, it gets the remainder. SqrtRem panics if x is negative.
func (z *Int) SqrtRem(x, r *Int) (*Int, *Int) {
	if x.negative {
		panic(negativeSquare)
	}
	var w workspace.Stack
	if len(x.abs.limbs) > 0 {
		z.abs.setSqrtRem(x.abs.limbs, r.magnitude(), &w)
	} else if z.abs.setZero(); r != nil {
		r.abs.setZero()
	}
	w.Close()
	if z.negative = false; r != nil {
		r.negative = false
	}
	return z, r
}

// Root sets z to the n-th root of x, rounded toward zero, and returns z. It
// panics if n is 0, or if n is even and x is negative.
func (z *Int) Root(x *Int, n uint) *Int {
	switch {
	case n == 0:
		panic("karat: zeroth root")
	case x.negative && n%2 == 0:
		panic("karat: even root of negative number")
	}
	z.abs.setRoot(x.abs.limbs, uint64(n))
	return z.withSign(x.negative)
}

// MulRange sets z = a·(a + 1)·…·b, or 1 if a > b, and returns z. It panics with [ErrTooLarge] if
// the product would be longer than [MaxBits].
func (z *Int) MulRange(a, b int64) *Int {
	switch {
	case a > b:
		return z.SetUint64(1)
	case a <= 0 && b >= 0:
		return z.SetUint64(0)
	}
	least, most := min(magnitudeOf(a), magnitudeOf(b)), max(magnitudeOf(a), magnitudeOf(b))
	if least <= 2 {
		z.abs.setFactorial(most)
	} else {
		z.abs.setRangeProduct(least, most)
	}
	return z.withSign(a < 0 && (most-least)%2 == 0)
}

// Factorial sets z = n! and returns z. It panics with [ErrTooLarge] if that would be longer than
// [MaxBits].
func (z *Int) Factorial(n uint64) *Int {
	z.abs.setFactorial(n)
	return z.withSign(false)
}

// Binomial sets z to the number of ways to choose k things from n, and returns z. That is 0 unless
// 0 ≤ k ≤ n. It panics with [ErrTooLarge] if the result would be longer than [MaxBits].
func (z *Int) Binomial(n, k int64) *Int {
	if k < 0 || k > n {
		return z.SetUint64(0)
	}
	z.abs.setBinomial(uint64(n), uint64(min(k, n-k)))
	return z.withSign(false)
}

// Fibonacci sets z to the Fibonacci number F(n), where F(0) = 0 and F(1) = 1, and returns z. It
// panics with [ErrTooLarge] if that would be longer than [MaxBits].
func (z *Int) Fibonacci(n uint64) *Int {
	z.abs.setFibonacci(n)
	return z.withSign(false)
}

// Lucas sets z to the Lucas number L(n), and returns z. L(0) = 2, L(1) = 1, and each later one is
// the sum of the two before it. It panics with [ErrTooLarge] if the result would be longer than
// [MaxBits].
func (z *Int) Lucas(n uint64) *Int {
	z.abs.setLucas(n)
	return z.withSign(false)
}

// Primorial sets z to the product of all primes p ≤ n, or to 1 if n < 2, and returns z. It panics
// with [ErrTooLarge] if the product would be longer than [MaxBits].
func (z *Int) Primorial(n uint64) *Int {
	z.abs.setPrimorial(n)
	return z.withSign(false)
}
