package karat

import "math/bits"

// An Int is a signed integer of any size up to MaxBits, with the methods of
// math/big's Int. The zero value is 0.
//
// Copy an Int with [Int.Set]: an assignment would share its storage. The time of
// its methods depends on their operands, so keep secrets in a [Residue].
type Int struct {
	// These lie as big.Int's do, since some packages reach in through a cast.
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

// CmpAbs is [Int.Cmp] for |x| and |y|.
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
func (z *Int) Add(x, y *Int) *Int { return z.setSum(x, y, y.negative) }

// Sub sets z = x − y and returns z.
func (z *Int) Sub(x, y *Int) *Int { return z.setSum(x, y, !y.negative) }

// setSum adds x and the magnitude of y, with the given sign.
func (z *Int) setSum(x, y *Int, yNegative bool) *Int {
	a, b, negative := x.abs.limbs, y.abs.limbs, x.negative
	switch {
	case len(a) == 1 && len(b) == 1 && negative == yNegative:
		low, carry := bits.Add64(a[0], b[0], 0)
		z.abs.setTwoLimbs(carry, low)
	case len(a) == 1 && len(b) == 1 && a[0] != b[0]:
		negative = negative != (a[0] < b[0])
		z.abs.SetUint64(max(a[0], b[0]) - min(a[0], b[0]))
	case len(b) == 0:
		return z.Set(x)
	case negative == yNegative && len(a) == len(b) && len(a) > 1 && len(a) < cap(z.abs.limbs) && !nearLimit(len(a)+1):
		// This is the commonest sum, and short enough for a call to count.
		n := len(a)
		z.abs.limbs, z.negative = z.abs.limbs[:n], negative
		sum, carry := z.abs.limbs[:n], uint64(0)
		if n <= 4 { // unrolled, since a loop costs a fifth more
			sum[0], carry = bits.Add64(a[0], b[0], 0)
			sum[1], carry = bits.Add64(a[1], b[1], carry)
			if n > 2 {
				sum[2], carry = bits.Add64(a[2], b[2], carry)
			}
			if n > 3 {
				sum[3], carry = bits.Add64(a[3], b[3], carry)
			}
		} else {
			carry = addVV(sum, a, b)
		}
		if carry != 0 {
			z.abs.limbs = append(z.abs.limbs, 1)
		}
		return z
	case negative == yNegative:
		z.abs.setSum(a, b)
	default:
		if compare(a, b) < 0 {
			a, b, negative = b, a, yNegative
		}
		if n := len(a); n != len(b) || n < 3 || n > cap(z.abs.limbs) {
			z.abs.setDifference(a, b)
			break
		}
		subVV(z.abs.limbs[:len(a)], a, b)
		z.abs.limbs = trim(z.abs.limbs[:len(a)])
	}
	return z.withSign(negative)
}

// Mul sets z = x·y and returns z. If x and y are the same variable it squares,
// which is faster.
func (z *Int) Mul(x, y *Int) *Int {
	z.negative = mulNats(&z.abs, &x.abs, &y.abs) && x.negative != y.negative
	return z
}

// Sqrt sets z = ⌊√x⌋ and returns z. It panics if x is negative.
func (z *Int) Sqrt(x *Int) *Int {
	if x.negative {
		panic("square root of negative number")
	}
	z.abs.setSqrt(x.abs.limbs)
	return z.withSign(false)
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

// MulRange sets z to the product of the integers from a to b inclusive, which is
// 1 if a > b, and returns z.
func (z *Int) MulRange(a, b int64) *Int {
	switch {
	case a > b:
		return z.SetUint64(1)
	case a <= 0 && b >= 0:
		return z.SetUint64(0)
	}
	least, most := min(magnitudeOf(a), magnitudeOf(b)), max(magnitudeOf(a), magnitudeOf(b))
	switch {
	case most-least < 2:
		z.abs.setTwoLimbs(bits.Mul64(least, max((most-least)*most, 1)))
	case least <= 2:
		z.abs.setFactorial(most)
	default:
		z.abs.setRangeProduct(least, most)
	}
	return z.withSign(a < 0 && (most-least)%2 == 0)
}

// Factorial sets z = n! and returns z.
func (z *Int) Factorial(n uint64) *Int {
	z.abs.setFactorial(n)
	return z.withSign(false)
}

// Binomial sets z to the number of ways to choose k things from n, and returns z.
// That is 0 unless 0 ≤ k ≤ n.
func (z *Int) Binomial(n, k int64) *Int {
	if k < 0 || k > n {
		return z.SetUint64(0)
	}
	z.abs.setBinomial(uint64(n), uint64(min(k, n-k)))
	return z.withSign(false)
}

// Fibonacci sets z to F(n), where F(0) = 0 and F(1) = 1, and returns z.
func (z *Int) Fibonacci(n uint64) *Int {
	z.abs.setFibonacci(n)
	return z.withSign(false)
}
