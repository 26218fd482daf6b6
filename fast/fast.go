// Package fast does the heavy methods of math/big's Int in karat. It is for a library
// whose API holds *big.Int, and which can change neither that nor its users' builds:
//
//	fast.Exp(z, x, e, m) // for z.Exp(x, e, m)
//
// Each function takes the method's receiver first, and has its other arguments and its
// results. Any of them may be the same variable. The behaviour is that of [karat.Int],
// which differs from math/big's only as docs/moving-from-math-big.md lists.
//
// On 64-bit platforms nothing is copied, and a receiver that is big enough is reused. On
// 32-bit ones each call copies its numbers. None of this is constant-time.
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

// Quo sets z = x/y, rounded toward zero, and returns z. Like every division, it panics
// if y is 0.
func Quo(z, x, y *big.Int) *big.Int {
	var c bridge.Call
	c.Result(z).Quo(c.Operand(x), c.Operand(y))
	c.Finish()
	return z
}

// Rem sets z to the remainder of [Quo], which has the sign of x, and returns z.
func Rem(z, x, y *big.Int) *big.Int {
	var c bridge.Call
	c.Result(z).Rem(c.Operand(x), c.Operand(y))
	c.Finish()
	return z
}

// QuoRem sets z as [Quo] does and r as [Rem] does, and returns z and r.
func QuoRem(z, x, y, r *big.Int) (*big.Int, *big.Int) {
	var c bridge.Call
	c.Result(z).QuoRem(c.Operand(x), c.Operand(y), c.Result(r))
	c.Finish()
	return z, r
}

// Div sets z to the Euclidean quotient x/y, and returns z.
func Div(z, x, y *big.Int) *big.Int {
	var c bridge.Call
	c.Result(z).Div(c.Operand(x), c.Operand(y))
	c.Finish()
	return z
}

// Mod sets z to the remainder of [Div], which is never negative, and returns z.
func Mod(z, x, y *big.Int) *big.Int {
	var c bridge.Call
	c.Result(z).Mod(c.Operand(x), c.Operand(y))
	c.Finish()
	return z
}

// DivMod sets z as [Div] does and m as [Mod] does, and returns z and m.
func DivMod(z, x, y, m *big.Int) (*big.Int, *big.Int) {
	var c bridge.Call
	c.Result(z).DivMod(c.Operand(x), c.Operand(y), c.Result(m))
	c.Finish()
	return z, m
}

// Exp sets z = x^y modulo |m|, or x^y if m is nil or 0, and returns z. For a negative y
// and an x with no inverse, it returns nil and leaves z unchanged.
func Exp(z, x, y, m *big.Int) *big.Int {
	var c bridge.Call
	if c.Result(z).Exp(c.Operand(x), c.Operand(y), c.Operand(m)) == nil {
		return nil
	}
	c.Finish()
	return z
}

// GCD sets z to the greatest common divisor of a and b, and returns z. It sets x and y,
// unless they are nil, so that z = a·x + b·y.
func GCD(z, x, y, a, b *big.Int) *big.Int {
	var c bridge.Call
	c.Result(z).GCD(c.Result(x), c.Result(y), c.Operand(a), c.Operand(b))
	c.Finish()
	return z
}

// ModInverse sets z to the inverse of g modulo |n|, and returns z. If there is none, it
// returns nil and leaves z unchanged.
func ModInverse(z, g, n *big.Int) *big.Int {
	var c bridge.Call
	if c.Result(z).ModInverse(c.Operand(g), c.Operand(n)) == nil {
		return nil
	}
	c.Finish()
	return z
}

// ModSqrt sets z to a square root of x modulo the odd prime p, and returns z. If there is
// none, it returns nil and leaves z unchanged.
func ModSqrt(z, x, p *big.Int) *big.Int {
	var c bridge.Call
	if c.Result(z).ModSqrt(c.Operand(x), c.Operand(p)) == nil {
		return nil
	}
	c.Finish()
	return z
}

// Jacobi returns the Jacobi symbol (x/y). It panics if y is even.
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

// ProbablyPrime reports whether x passes the Baillie–PSW test and n rounds of the
// Miller–Rabin test. It panics if n is negative.
func ProbablyPrime(x *big.Int, n int) bool {
	var c bridge.Call
	return c.Operand(x).ProbablyPrime(n)
}

// Text returns x in a base from 2 to 62, or "<nil>" for a nil x.
func Text(x *big.Int, base int) string {
	var c bridge.Call
	return c.Operand(x).Text(base)
}

// SetString sets z to the number in s, in a base from 2 to 62 or by its prefix for base 0,
// and returns z and true. If s is no number, it returns nil and false and leaves z unchanged.
func SetString(z *big.Int, s string, base int) (*big.Int, bool) {
	var c bridge.Call
	if _, ok := c.Result(z).SetString(s, base); !ok {
		return nil, false
	}
	c.Finish()
	return z, true
}
