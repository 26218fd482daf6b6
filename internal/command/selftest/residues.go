package selftest

import (
	"math/big"
	"slices"

	"github.com/karat/karat"
	"github.com/karat/karat/internal/core/family"
	"github.com/karat/karat/internal/core/montgomery"
)

// The constant-time API, which has kernels of its own for inverses, table lookups and batches.

// lookupLimbs is the longest entry of a table that a kernel reads.
const lookupLimbs = 512

func checkResidues(r *runner) {
	for _, n := range r.upTo(1, unrolledLimbs) {
		for range r.rounds(1 + 200/n) {
			r.checkInverses(r.hardOdd(n))
		}
		r.checkPowers(r.hardOdd(n), []int{1, 4, 13, 65}[r.IntN(4)]) // the bytes at which the window widens
		// An even modulus takes Barrett's reduction.
		even := r.oddOfBits(64 * n)
		even.SetBit(even, 0, 0)
		r.checkInverses(even)
		r.checkPowers(even, 1)
	}
	for _, n := range r.at(64, 100) { // whose inverses take several calls of the kernel
		r.checkInverses(r.hardOdd(n))
	}
	for _, n := range r.at(lookupLimbs, lookupLimbs+1) {
		r.checkBatch(64*n, 1, 1)
	}
	for _, f := range r.families {
		r.checkLanes(f)
	}
}

// residuesOf returns a function that reduces numbers modulo m, in the family that is switched on.
func residuesOf(m *big.Int) func(x *big.Int) *karat.Residue {
	modulus, err := karat.NewModulus(new(karat.Nat).SetBytes(m.Bytes()))
	if err != nil {
		panic(err)
	}
	return func(x *big.Int) *karat.Residue { return modulus.NewResidue().SetBytes(x.Bytes()) }
}

func valuesOf(residues ...*karat.Residue) (values numbers) {
	for _, z := range residues {
		values = append(values, new(big.Int).SetBytes(z.Bytes()))
	}
	return values
}

// checkInverses inverts a few numbers modulo m. One that has no inverse gives 0.
func (r *runner) checkInverses(m *big.Int) {
	x := numbers{r.below(m), r.below(m), r.uniform(limbsOf(m))}
	var want numbers
	for _, value := range x {
		inverse := new(big.Int)
		if inverse.ModInverse(value, m) == nil {
			inverse.SetInt64(0)
		}
		want = append(want, inverse)
	}
	r.compare("Residue.Inverse", numbers{m}, want, func(family.Family) (results numbers) {
		residueOf := residuesOf(m)
		for _, value := range x {
			z := residueOf(value)
			z.Inverse(z)
			results = append(results, valuesOf(z)...)
		}
		return results
	})
}

func (r *runner) exponent(bytes int) []byte {
	e := make([]byte, bytes)
	for i := range e {
		e[i] = byte(r.Uint64())
	}
	return e
}

func power(x *big.Int, e []byte, m *big.Int) *big.Int {
	return new(big.Int).Exp(x, new(big.Int).SetBytes(e), m)
}

// checkPowers takes each kind of single exponentiation modulo m.
func (r *runner) checkPowers(m *big.Int, exponentBytes int) {
	x, y, e, short := r.uniform(limbsOf(m)), r.below(m), r.exponent(exponentBytes), r.exponent(1)
	want := numbers{power(x, e, m), power(y, short, m), mulMod(power(x, short, m), power(y, short, m), m)}
	r.compare("Residue.Exp, FixedBase.Exp and MultiExp", numbers{m}, want, func(family.Family) numbers {
		residueOf := residuesOf(m)
		a, b := residueOf(x), residueOf(y)
		return valuesOf(
			new(karat.Residue).Exp(a, e),
			karat.NewFixedBase(b, len(short)).Exp(new(karat.Residue), short),
			new(karat.Residue).MultiExp([]*karat.Residue{a, b}, [][]byte{short, short}),
		)
	})
}

// checkLanes tries the batches that a family takes in the lanes of vectors, with the shortest and the
// longest moduli of each shape. Batches of two have kernels of their own.
func (r *runner) checkLanes(f family.Family) {
	const exponentBytes = 8 // the least for lanes
	lanes := montgomery.LaneCount(f)
	if lanes == 0 {
		return
	}
	for _, count := range []int{lanes, 2} {
		shape := func(bits int) int {
			switch length := uint64(bits); {
			case montgomery.LanesPay(f, length, count):
				return int(montgomery.LaneShift(f, length))
			case count == 2 && bits <= 4200: // IFMA pairs moduli of equal words
				return -shapeOf(montgomery.RadixFor(f, length), bits)
			}
			return 0
		}
		edges := slices.DeleteFunc(r.edgesOf(longestVectorBits, shape), func(bits int) bool { return shape(bits) == 0 })
		for _, bits := range edges {
			for range r.rounds(1 + 4000/bits) {
				r.inFamily(f, bits <= 2100, func() { r.checkBatch(bits, count, exponentBytes) })
			}
		}
	}
}

// checkBatch takes so many exponentiations at once, each modulo its own odd number of so many bits.
func (r *runner) checkBatch(bits, count, exponentBytes int) {
	var (
		moduli, bases, want numbers
		exponents           [][]byte
	)
	for i := range count {
		m := r.oddOfBits(bits)
		moduli, bases, exponents = append(moduli, m), append(bases, r.below(m)), append(exponents, r.exponent(exponentBytes))
		if i%2 == 0 {
			bases[i] = r.uniform(limbsOf(m))
		}
		want = append(want, power(bases[i], exponents[i], m))
	}
	r.compare("ExpBatch", moduli[:1], want, func(family.Family) numbers {
		x := make([]*karat.Residue, count)
		for i := range x {
			x[i] = residuesOf(moduli[i])(bases[i])
		}
		karat.ExpBatch(x, x, exponents)
		return valuesOf(x...)
	})
}
