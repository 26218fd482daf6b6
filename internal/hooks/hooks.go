// Package hooks fills the table through which an overlaid math/big calls karat. In any
// other build nothing reads that table.
package hooks

import (
	_ "embed"
	"math/big"
	"math/bits"
	_ "unsafe" // for linkname

	"github.com/karat/karat"
	"github.com/karat/karat/fast"
	"github.com/karat/karat/internal/bridge"
	"github.com/karat/karat/internal/family"
)

// The names that table.go shares with math/big.
type (
	Int  = big.Int
	Word = big.Word
)

// TableSource is the text of table.go.
//
//go:embed table.go
var TableSource string

// The overlaid math/big declares the same variable, and the linker makes them one.
//
//go:linkname table
var table karatTable

// This compiles only if table.go, which cannot import karat, has karat's limit.
var _ [karatMaxWords - (karat.MaxBits/bits.UintSize - 1)]struct{} = [0]struct{}{}

// A size is where a hook begins to pay, in words unless it says otherwise: with karat's
// assembly, and with its Go, which math/big's own assembly beats for longer.
type size struct{ assembly, generic int32 }

func (h *karatHook[Func]) set(name string, from size, do Func) {
	least := from.assembly
	if family.Best() == family.Generic {
		least = from.generic * (64 / bits.UintSize) * (64 / bits.UintSize) * (64 / bits.UintSize)
	}
	h.do, least = watched(name, do, least)
	h.from.Store(least) // last, since a goroutine may be in math/big already
}

// Install sets the hooks. Call it from an init function, which runs after those of karat's
// packages: each hook's atomic store then publishes all that they have set up.
func Install() {
	t := &table
	t.Mul.set("Mul", size{3, 1200}, fast.Mul)
	t.Square.set("Square", size{3, 1200}, fast.Mul)
	t.QuoRem.set("QuoRem", size{2, 2500}, fast.QuoRem)
	t.Append.set("Append", size{2, 4000}, appendText)
	t.SetString.set("SetString", size{20, 40}, fast.SetString) // in characters
	t.Extend.set("Extend", size{200, 3000}, extend)
	t.GCD.set("GCD", size{2, 500}, fast.GCD)
	t.ModInverse.set("ModInverse", size{2, 500}, fast.ModInverse)
	t.Jacobi.set("Jacobi", size{1, 2}, fast.Jacobi)
	t.Sqrt.set("Sqrt", size{1, 2}, fast.Sqrt)
	t.Exp.set("Exp", size{1, 1500}, fast.Exp)
	t.ModSqrt.set("ModSqrt", size{1, 1500}, fast.ModSqrt)
	t.ProbablyPrime.set("ProbablyPrime", size{1, 1500}, fast.ProbablyPrime)
	t.MulRange.set("MulRange", size{4, 16}, mulRange) // in factors
	t.Binomial.set("Binomial", size{4, 16}, binomial) // the same
}

func appendText(x *Int, buf []byte, base int) []byte {
	var c bridge.Call
	return c.Operand(x).Append(buf, base)
}

func mulRange(z *Int, a, b int64) *Int {
	var c bridge.Call
	c.Result(z).MulRange(a, b)
	c.Finish()
	return z
}

func binomial(z *Int, n, k int64) *Int {
	var c bridge.Call
	c.Result(z).Binomial(n, k)
	c.Finish()
	return z
}

// extend joins the digits in pairs, from the right, and squares the base, until one is
// left. z is the first digit, and may be of any length.
func extend(z *Int, digits []Word, base Word) {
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
