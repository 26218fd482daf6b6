package ntt

import (
	"sync"
	"weak"
)

// An engine is one set of kernels. Residues are reduced lazily: they are only congruent to their values modulo
// p. An engine has one range for the forward transform and one for the inverse, and each kernel keeps its
// results within them.
//
// Block j of any level is a polynomial modulo X^n − w[j]², where w is the table
// of twiddles, and w[0] = 1. A butterfly splits it into blocks 2j and 2j + 1, modulo
// X^(n/2) − w[j] and X^(n/2) + w[j].
//
// Lengths are positive multiples of the engine's vector. dst may be the same as a source.
type engine struct {
	leaf        int  // the degree at which the transform stops
	factorWords int  // the words of a factor that a table holds
	leafShift   uint // the leaf kernels divide each product by 2^leafShift

	// encode returns the engine's form of a canonical residue.
	encode func(f *field, w uint64) factor

	// split sets dst, in whole groups, to the residues of the coefficients in
	// src. For a width below 64 it may read one limb past them.
	split func(dst, src []uint64, w *width, f *field)

	// forward2 sets low, high = x + w·y, x − w·y.
	forward2 func(low, high, x, y []uint64, w factor, f *field)

	// inverse2 sets x, y = x + y, w·(x − y).
	inverse2 func(x, y []uint64, w factor, f *field)

	// addMul and subMul set dst = x ± w·y, for operands in either range, with a result that is in both.
	addMul, subMul func(dst, x, y []uint64, w factor, f *field)

	// forward4 takes the blocks that start within dst, of 4·quarter residues and
	// numbered from index, down two levels. It does span residues of each quarter.
	// inverse4 undoes that with the inverse table, but for a factor of 4.
	forward4, inverse4 radix4

	// mulLeaves sets x = x·y, for whole groups of leaves. The table starts at the
	// twiddle that split the first two. y may be x.
	mulLeaves func(x, y, table []uint64, f *field)

	// combine rebuilds whole groups of coefficients from their residues, which it
	// may overwrite, and adds them up into z.
	combine func(z, r0, r1, r2 []uint64, w *width, c *garner) spill

	// Jobs and tables are cached for each size of transform, indexed by its logarithm, so that steady small
	// products do not hold on to the memory of a large one.
	jobs     [rootBits + 1]sync.Pool
	tables   [rootBits + 1]weak.Pointer[tables]
	building sync.Mutex // guards tables
}

type radix4 func(dst, src []uint64, quarter, span int, table []uint64, index int, f *field)
