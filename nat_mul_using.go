package karat

import (
	"fmt"

	"github.com/karat/karat/internal/core/workspace"
)

// An Algorithm is a way to multiply, for [Nat.MulUsing].
type Algorithm int

const (
	// Schoolbook multiplies every limb by every limb, in time n².
	Schoolbook Algorithm = iota
	// Karatsuba makes three products of half the size, in time n^1.585.
	Karatsuba
	// NTT multiplies by number-theoretic transforms, in time about n·log n.
	NTT
)

// MulUsing is Mul by a chosen algorithm, for comparing them. It uses a at the
// top level whatever the size, and nothing higher below. An unknown a panics.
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
