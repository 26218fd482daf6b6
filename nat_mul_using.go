package karat

import (
	"fmt"

	"github.com/karat/karat/internal/core/workspace"
)

// An Algorithm is a method of multiplication, for [Nat.MulUsing]. The times below are for operands
// of n limbs (64-bit digits).
type Algorithm int

const (
	// Schoolbook multiplies every limb by every limb, in time n².
	Schoolbook Algorithm = iota
	// Karatsuba makes three products of half the size, in time n^1.585.
	Karatsuba
	// NTT multiplies by number-theoretic transforms, in time about n·log n.
	NTT
)

// MulUsing sets z = x·y by the algorithm a, and returns z. It is for comparing the algorithms;
// [Nat.Mul] chooses the fastest by itself. The top level of the product uses a even for short
// operands, and no smaller product within it uses a later Algorithm than a. MulUsing panics if a is
// not one of the three.
func (z *Nat) MulUsing(x, y *Nat, a Algorithm) *Nat {
	if a < Schoolbook || a > NTT {
		panic(fmt.Sprintf("karat: MulUsing: unknown Algorithm %d", a))
	}
	long, short := longerFirst(x.limbs, y.limbs)
	if len(short) == 0 {
		return z.setZero()
	}
	var w workspace.Stack
	product, long, short := z.prepareProduct(long, short, &w)
	switch step := byKaratsuba; a {
	case NTT:
		mulNTT(product, long, short, &w)
	case Schoolbook:
		step = bySchoolbook
		fallthrough
	default:
		mulStep(step, step, product, long, short, w.Take(mulScratchLen(len(long), len(short))))
	}
	w.Close()
	z.finishProduct(product)
	return z
}
