package karat

import (
	"math/bits"

	"github.com/karat/karat/internal/core/parallel"
	"github.com/karat/karat/internal/core/sieve"
	"github.com/karat/karat/internal/core/workspace"
)

// nat_sequences.go's products and sieves on several threads.

// productForked returns the product of n things in scratch. It cuts them into runs, for which
// ofRun returns the product of those in [from, to), and multiplies these a level at a time. The
// first goes with the last, so that factors which grow along the way still make equal products.
func productForked(n uint64, threads int, ofRun func(from, to uint64, w *workspace.Stack) []uint64, w *workspace.Stack) []uint64 {
	products := make([][]uint64, 1<<bits.Len(uint(partsPerThread*threads-1)))
	group := parallel.NewGroup(threads, w.Signal)
	defer func() { group.Close() }()
	group.Each(len(products), func(i int, w *workspace.Stack) {
		products[i] = ofRun(cut(n, i, len(products)), cut(n, i+1, len(products)), w)
	})
	for count := len(products); count > 2; count /= 2 {
		next := parallel.NewGroup(threads, w.Signal)
		next.Each(count/2, func(i int, w *workspace.Stack) { products[i] = productOf(products[i], products[count-1-i], w) })
		group.Close()
		group = next
	}
	return productOf(products[0], products[1], w)
}

func oddRangeProductForked(a, b uint64, threads int, w *workspace.Stack) []uint64 {
	return productForked(b+1-a, threads, func(from, to uint64, w *workspace.Stack) []uint64 {
		return oddRangeProduct(a+from, a+to-1, w)
	}, w)
}

// oddPartForked is oddFactorial on several threads. It computes P(0) beside the early steps of
// Horner's rule, whose products are too short to share well. All but the last three steps take
// about as long as P(0) does.
func (f factorial) oddPartForked(threads int, w *workspace.Stack) []uint64 {
	const lastSteps = 3
	var odd, last []uint64
	group := parallel.NewGroup(threads, w.Signal)
	defer group.Close()
	group.Each(2, func(part int, w *workspace.Stack) {
		if part == 0 {
			odd = f.horner(one, f.exponentBits(), lastSteps, w)
		} else {
			last = f.primesOfBit(0, w)
		}
	})
	root := f.horner(odd, lastSteps, 1, w)
	return productOf(productOf(root, root, w), last, w)
}

// productForked is product on several threads.
func (f primeFactors) productForked(threads int, w *workspace.Stack) []uint64 {
	return productForked(f.largest+1, threads, func(from, to uint64, w *workspace.Stack) []uint64 {
		// Each prime adds at most one limb to the list, as its power is below B.
		factors := factorListIn(w.Take(f.primes.CountAbout(from, to) + 1))
		f.gather(&factors, from, to, w)
		return factors.product(w)
	}, w)
}

// newSieveForked is sieve.New on several threads.
func newSieveForked(n uint64, threads int, w *workspace.Stack) sieve.Sieve {
	s, small := sieve.Unsifted(n, w)
	parts := partsPerThread * threads
	parallel.Each(threads, parts, w.Signal, func(i int, w *workspace.Stack) {
		s.Sift(int(cut(uint64(len(s)), i, parts)), int(cut(uint64(len(s)), i+1, parts)), small, w)
	})
	return s
}
