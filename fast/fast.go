// Package fast runs the expensive methods of [math/big.Int] on karat's faster arithmetic. It is for
// a library that has *big.Int in its API, and can change neither that API nor how its users build:
//
//	fast.Exp(z, x, e, m) // in place of z.Exp(x, e, m)
//
// Each function takes the method's receiver first, then the method's arguments, and returns the
// method's results. Any of the numbers may be the same variable. The functions behave as the
// methods of [karat.Int] do; [Moving from math/big] lists the few cases in which math/big differs.
// In particular, a result longer than [karat.MaxBits] causes a panic with an error that wraps
// [karat.ErrTooLarge].
//
// On 64-bit platforms no number is copied, and a result reuses z's storage if it fits there. On
// 32-bit platforms each call copies its numbers. Nothing here is constant-time, and no part of
// karat has had an outside audit.
//
// [Moving from math/big]: https://github.com/karat/karat/blob/main/docs/moving-from-math-big.md
package fast

import (
	"math/big"

	"github.com/karat/karat"
	"github.com/karat/karat/internal/hooks/bridge"
)

// Mul sets z = x·y and returns z.
func Mul(z, x, y *big.Int) *big.Int {
	var c bridge.Call
	c.Result(z).Mul(c.Operand(x), c.Operand(y))
	c.Finish()
	return z
}

// Quo sets z = x/y, rounded toward zero as by Go's / operator, and returns z. It panics if y is 0.
func Quo(z, x, y *big.Int) *big.Int {
	var c bridge.Call
	c.Result(z).Quo(c.Operand(x), c.Operand(y))
	c.Finish()
	return z
}

// Rem sets z to the remainder of [Quo], and returns z. As with Go's % operator, it is 0 or has the
// sign of x. Rem panics if y is 0.
func Rem(z, x, y *big.Int) *big.Int {
	var c bridge.Call
	c.Result(z).Rem(c.Operand(x), c.Operand(y))
	c.Finish()
	return z
}

// QuoRem sets z = x/y, rounded toward zero, and r = x − z·y, and returns z and r. It panics if y is
// 0.
func QuoRem(z, x, y, r *big.Int) (*big.Int, *big.Int) {
	var c bridge.Call
	c.Result(z).QuoRem(c.Operand(x), c.Operand(y), c.Result(r))
	c.Finish()
	return z, r
}

// Div sets z to the Euclidean quotient of x by y, the one that leaves a remainder in [0, |y|), and
// returns z. It panics if y is 0.
func Div(z, x, y *big.Int) *big.Int {
	var c bridge.Call
	c.Result(z).Div(c.Operand(x), c.Operand(y))
	c.Finish()
	return z
}

// Mod sets z to x modulo y, in [0, |y|), and returns z. It panics if y is 0.
func Mod(z, x, y *big.Int) *big.Int {
	var c bridge.Call
	c.Result(z).Mod(c.Operand(x), c.Operand(y))
	c.Finish()
	return z
}

// DivMod sets z and m so that x = z·y + m with m in [0, |y|), and returns z and m. It panics if y
// is 0.
func DivMod(z, x, y, m *big.Int) (*big.Int, *big.Int) {
	var c bridge.Call
	c.Result(z).DivMod(c.Operand(x), c.Operand(y), c.Result(m))
	c.Finish()
	return z, m
}

// Exp does modular exponentiation: it sets z = x^y modulo |m|, and returns z. If y is negative and
// x has no inverse modulo m, it returns nil and leaves z unchanged. If m is nil or 0, it sets
// z = x^y, or 1 if y ≤ 0. It is not constant-time; see [karat.Residue.Exp].
func Exp(z, x, y, m *big.Int) *big.Int {
	var c bridge.Call
	if c.Result(z).Exp(c.Operand(x), c.Operand(y), c.Operand(m)) == nil {
		return nil
	}
	c.Finish()
	return z
}

// GCD sets z to the greatest common divisor of a and b, which is never negative, and returns z. It
// also sets x and y so that z = a·x + b·y. Pass nil for either one that is not wanted.
func GCD(z, x, y, a, b *big.Int) *big.Int {
	var c bridge.Call
	c.Result(z).GCD(c.Result(x), c.Result(y), c.Operand(a), c.Operand(b))
	c.Finish()
	return z
}

// ModInverse sets z to the number in [0, |n|) for which z·g ≡ 1 modulo n, and returns z. If there
// is none, it returns nil and leaves z unchanged. It panics if n is 0 and g is negative.
func ModInverse(z, g, n *big.Int) *big.Int {
	var c bridge.Call
	if c.Result(z).ModInverse(c.Operand(g), c.Operand(n)) == nil {
		return nil
	}
	c.Finish()
	return z
}

// ModSqrt sets z to a square root of x modulo the odd prime p, and returns z. If there is none, it
// returns nil and leaves z unchanged. It panics if p is even.
func ModSqrt(z, x, p *big.Int) *big.Int {
	var c bridge.Call
	if c.Result(z).ModSqrt(c.Operand(x), c.Operand(p)) == nil {
		return nil
	}
	c.Finish()
	return z
}

// Jacobi returns the Jacobi symbol (x/y), which is +1, -1 or 0. It panics if y is even.
func Jacobi(x, y *big.Int) int {
	var c bridge.Call
	return karat.Jacobi(c.Operand(x), c.Operand(y))
}

// Sqrt sets z = ⌊√x⌋ and returns z. It panics if x is negative.
func Sqrt(z, x *big.Int) *big.Int {
	var c bridge.Call
	c.Result(z).Sqrt(c.Operand(x))
	c.Finish()
	return z
}

// ProbablyPrime reports whether x passes the Baillie–PSW test and n rounds of the Miller–Rabin
// test, as every prime does. [karat.Int.ProbablyPrime] bounds the chance that a composite passes.
// It panics if n is negative.
func ProbablyPrime(x *big.Int, n int) bool {
	var c bridge.Call
	return c.Operand(x).ProbablyPrime(n)
}

// Text returns x in the given base, with no prefix, or "<nil>" for a nil x. It panics if the base
// is not from 2 to 62.
func Text(x *big.Int, base int) string {
	var c bridge.Call
	return c.Operand(x).Text(base)
}

// SetString sets z to the integer in s, which has the syntax of [karat.Int.SetString], and returns
// z and true. If s is not exactly one integer, it returns nil and false and leaves z unchanged. The
// base must be from 2 to 62, or 0 to take it from a prefix such as 0x; any other base panics.
func SetString(z *big.Int, s string, base int) (*big.Int, bool) {
	var c bridge.Call
	if _, ok := c.Result(z).SetString(s, base); !ok {
		return nil, false
	}
	c.Finish()
	return z, true
}
