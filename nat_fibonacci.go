package karat

import (
	"math"
	"math/bits"

	"github.com/karat/karat/internal/core/parallel"
	"github.com/karat/karat/internal/core/workspace"
)

// largestLimbFibonacci is the last n for which F(n) < B.
const largestLimbFibonacci = 93

func (z *Nat) setFibonacci(n uint64) {
	if n <= largestLimbFibonacci {
		_, f := fibonacciLimbs(n)
		z.SetUint64(f)
		return
	}
	// F(n) is the integer nearest to φ^n/√5.
	logarithm := float64(n)*math.Log2(math.Phi) - math.Log2(5)/2
	checkEstimate("a Fibonacci number", logarithm)

	var w workspace.Stack
	before, f := fibonacciPair(n/2, int(logarithm/128)+4, &w)
	x, y := w.Take(len(f)), w.Take(len(f))
	var product []uint64
	if n%2 == 0 {
		// F(2k) = F(k)·(F(k) + 2F(k−1))
		addVV(x, f, before)
		addVV(x, x, before)
		product = productOf(x, f, &w)
	} else {
		// F(2k+1) = (2F(k) + F(k−1))·(2F(k) − F(k−1)) + 2(−1)^k
		addVV(f, f, f)
		addVV(x, f, before)
		subVV(y, f, before)
		product = w.Take(2 * len(f))
		mul(product, x, y, &w)
		addTwoOfSign(product, n/2)
	}
	z.setShifted("a Fibonacci number", trim(product), 0)
	w.Close()
}

// largestLimbLucas is the last n for which L(n) < B.
const largestLimbLucas = 92

// lucasLimb returns L(n) = 2F(n−1) + F(n), for n ≤ largestLimbLucas.
func lucasLimb(n uint64) uint64 {
	before, f := fibonacciLimbs(n)
	return 2*before + f
}

// setLucas sets z = L(n). It starts from the odd part of n and then doubles the index, since each
// doubling costs only one squaring.
func (z *Nat) setLucas(n uint64) {
	if n <= largestLimbLucas {
		z.SetUint64(lucasLimb(n))
		return
	}
	// L(n) is the integer nearest to φ^n.
	checkEstimate("a Lucas number", float64(n)*math.Log2(math.Phi))

	var w workspace.Stack
	twos := bits.TrailingZeros64(n)
	k := n >> twos
	lucas := oddLucas(k, &w)
	for ; k < n; k *= 2 {
		// L(2k) = L(k)² − 2(−1)^k
		square := w.Take(2 * len(lucas))
		mul(square, lucas, lucas, &w)
		addTwoOfSign(square, k+1)
		lucas = trim(square)
	}
	z.setShifted("a Lucas number", lucas, 0)
	w.Close()
}

// oddLucas returns L(n) in scratch, for an odd n = 2k + 1. That is 5·F(k−1)·(2F(k) + F(k−1)) − 4(−1)^k.
func oddLucas(n uint64, w *workspace.Stack) []uint64 {
	if n <= largestLimbLucas {
		return w.CopyOf([]uint64{lucasLimb(n)})
	}
	before, f := fibonacciPair(n/2, int(float64(n)*math.Log2(math.Phi)/128)+4, w)
	addVV(f, f, f)
	addVV(f, f, before)
	mulAddVWW(before, before, 5, 0)
	before, f = trim(before), trim(f)
	product := w.Take(len(before) + len(f))
	mul(product, before, f, w)
	addTwoOfSign(product, n/2+1)
	addTwoOfSign(product, n/2+1)
	return trim(product)
}

// fibonacciLimbs returns F(n−1) and F(n).
func fibonacciLimbs(n uint64) (before, f uint64) {
	for before = 1; n > 0; n-- {
		before, f = f, before+f
	}
	return before, f
}

// fibonacciPair returns F(n−1) and F(n) in size limbs each, which must be at least two more than
// they need. It doubles n with two squares:
//
//	F(2k−1) = F(k)² + F(k−1)²
//	F(2k+1) = 4F(k)² − F(k−1)² + 2(−1)^k
func fibonacciPair(n uint64, size int, w *workspace.Stack) (before, f []uint64) {
	before, f = w.Take(size), w.Take(size)
	clearLimbs(before)
	clearLimbs(f)
	shift := max(bits.Len64(n)-6, 0)
	before[0], f[0] = fibonacciLimbs(n >> shift)
	for used := 1; shift > 0; shift-- {
		mark := w.Mark()
		low, high := squaresOf(before[:used], f[:used], w)
		used = len(high) + 1
		below, above := before[:used], f[:used]
		below[used-1] = add(below[:used-1], high, low)
		above[used-1] = shiftLeft(above[:used-1], high, 2)
		sub(above, above, low)
		addTwoOfSign(above, n>>shift)
		if n>>(shift-1)%2 == 0 { // F(2k) replaces one of its neighbours
			subVV(above, above, below)
		} else {
			subVV(below, above, below)
		}
		w.Release(mark)
	}
	return before, f
}

// squaresOf returns x² and y² in scratch, trimmed, for numbers of one length that are not zero.
func squaresOf(x, y []uint64, w *workspace.Stack) (xx, yy []uint64) {
	// forkLimbs is set for printing, and squaring is far less work.
	if threads := threadsFor(len(x)/2, w); threads > 1 {
		return squaresForked(pair{trim(x), trim(y)}, threads, w)
	}
	return productOf(x, x, w), productOf(y, y, w)
}

func squaresForked(roots pair, threads int, w *workspace.Stack) (xx, yy []uint64) {
	squares := pair{w.Take(2 * len(roots[0])), w.Take(2 * len(roots[1]))}
	parallel.Each(threads, 2, w.Signal, func(i int, w *workspace.Stack) { mul(squares[i], roots[i], roots[i], w) })
	return trim(squares[0]), trim(squares[1])
}

// addTwoOfSign sets z += 2(−1)^k.
func addTwoOfSign(z []uint64, k uint64) {
	if k%2 == 0 {
		increment(z, 2)
	} else {
		decrement(z, 2)
	}
}
