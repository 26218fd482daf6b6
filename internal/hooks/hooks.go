// Package hooks holds the functions of karat that a patched math/big calls, and the sizes
// from which it calls them. Under "karat go" math/big imports this package. Under the
// overlay it reaches the same names through a table.
//
// This file has the hooks for long work. But for Square and Extend, each has the arguments and the
// results of math/big's method of its name. The other files hook whole methods.
package hooks

import (
	"math/big"
	"math/bits"

	"github.com/karat/karat"
	"github.com/karat/karat/fast"
	"github.com/karat/karat/internal/hooks/bridge"
)

type Int = big.Int

// MaxWords is the longest result that a hook takes: a word less than karat's MaxBits.
const MaxWords = karat.MaxBits/bits.UintSize - 1

// A Threshold is the size from which math/big calls a hook. The unit is words, with these
// exceptions: characters for SetString and Decimal, factors for MulRange and Binomial, and binary
// places for Digits. The hooks for whole methods mostly pass a size of 1, or 0 if they do not
// apply.
type Threshold int32

// Admits reports whether math/big should call the hook at this size.
func (t Threshold) Admits(size int) bool { return size >= int(t.inForce()) }

func (t Threshold) inForce() Threshold {
	if isWatched {
		return 1
	}
	return t
}

func Mul(z, x, y *Int) *Int {
	watch("Mul")
	return fast.Mul(z, x, y)
}

// Square sets z = x².
func Square(z, x *Int) *Int {
	watch("Square")
	return fast.Mul(z, x, x)
}

func QuoRem(z, x, y, r *Int) (*Int, *Int) {
	watch("QuoRem")
	return fast.QuoRem(z, x, y, r)
}

func Append(x *Int, buf []byte, base int) []byte {
	watch("Append")
	var c bridge.Call
	return c.Operand(x).Append(buf, base)
}

func SetString(z *Int, s string, base int) (*Int, bool) {
	watch("SetString")
	return fast.SetString(z, s, base)
}

func GCD(z, x, y, a, b *Int) *Int {
	watch("GCD")
	return fast.GCD(z, x, y, a, b)
}

func ModInverse(z, g, n *Int) *Int {
	watch("ModInverse")
	return fast.ModInverse(z, g, n)
}

func Jacobi(x, y *Int) int {
	watch("Jacobi")
	return fast.Jacobi(x, y)
}

func Sqrt(z, x *Int) *Int {
	watch("Sqrt")
	return fast.Sqrt(z, x)
}

func Exp(z, x, y, m *Int) *Int {
	watch("Exp")
	return fast.Exp(z, x, y, m)
}

func ModSqrt(z, x, p *Int) *Int {
	watch("ModSqrt")
	return fast.ModSqrt(z, x, p)
}

func ProbablyPrime(x *Int, n int) bool {
	watch("ProbablyPrime")
	return fast.ProbablyPrime(x, n)
}

func MulRange(z *Int, a, b int64) *Int {
	watch("MulRange")
	var c bridge.Call
	c.Result(z).MulRange(a, b)
	c.Finish()
	return z
}

func Binomial(z *Int, n, k int64) *Int {
	watch("Binomial")
	var c bridge.Call
	c.Result(z).Binomial(n, k)
	c.Finish()
	return z
}

// Extend appends digits to z, in a base that fills a word: z becomes z·base^len(digits) plus their
// value. It joins them in pairs, from the right, and squares the base, until one is left. z is the
// first digit, and may be of any length.
func Extend(z *Int, digits []uint, base uint) {
	watch("Extend")
	var (
		c        bridge.Call
		product  karat.Int
		values   = make([]karat.Int, len(digits)+1)
		power, x = new(karat.Int).SetUint64(uint64(base)), c.Result(z)
	)
	for i, digit := range digits {
		values[len(digits)-1-i].SetUint64(uint64(digit))
	}
	values[len(digits)].Set(x)
	for gap := 1; gap < len(values); gap *= 2 {
		if gap > 1 {
			power.Mul(power, power)
		}
		for i := 0; i+gap < len(values); i += 2 * gap {
			values[i].Add(&values[i], product.Mul(&values[i+gap], power))
		}
	}
	x.Set(&values[0])
	c.Finish()
}
