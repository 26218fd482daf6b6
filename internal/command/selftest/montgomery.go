package selftest

import (
	"math/big"

	"github.com/karat/karat/internal/command/operands"
	"github.com/karat/karat/internal/core/family"
	"github.com/karat/karat/internal/core/fmamul"
	"github.com/karat/karat/internal/core/montgomery"
)

// Montgomery's product x·y/R modulo m is checked on the engines themselves. The public API first
// multiplies each operand by R, which would scramble its hard limbs before they reached a kernel.

// The most limbs that one call of a scalar kernel takes, on arm64 and on amd64.
const armModulusLimbs, amdModulusLimbs = 208, 320

// longestVectorBits is past the longest modulus of every vector kernel.
const longestVectorBits = 27_000

func checkMontgomery(r *runner) {
	for _, n := range append(r.upTo(1, unrolledLimbs), r.around(1, armModulusLimbs, amdModulusLimbs)...) {
		moduli := 1
		if n <= straightLimbs {
			moduli = 300
		} else if n <= unrolledLimbs {
			moduli = 30
		}
		for range r.rounds(moduli) {
			m := r.hardOdd(n)
			if r.IntN(2) == 0 { // only a modulus near R lets sums pass R
				m.SetBit(m, 64*n-1, 1)
			}
			r.checkEngine("Montgomery's product", montgomery.Radix64, m, 4)
		}
	}
	for _, f := range r.families {
		r.checkVectorEngine(f)
	}
}

// checkVectorEngine tries the shortest and the longest modulus of each shape, if the family has such an engine.
func (r *runner) checkVectorEngine(f family.Family) {
	radixFor := func(bits int) montgomery.Radix {
		return montgomery.RadixFor(f, uint64(bits)).ForPowers(f, uint64(bits))
	}
	for _, bits := range r.edgesOf(longestVectorBits, func(bits int) int { return shapeOf(radixFor(bits), bits) }) {
		for range r.rounds(1 + 4000/bits) {
			switch radix := radixFor(bits); radix {
			case montgomery.Radix52:
				r.inFamily(f, true, func() { r.checkEngine("Montgomery's product in radix 2^52", radix, r.oddOfBits(bits), 1) })
			case montgomery.RadixFused: // which the generic family lacks
				r.inFamily(f, false, func() { r.checkEngine("Montgomery's product in doubles", radix, r.oddOfBits(bits), 1) })
			}
		}
	}
}

// shapeOf returns a number that changes with the words of a vector engine's element and with the bits in each.
// It is 0 for the engine on limbs.
func shapeOf(radix montgomery.Radix, bits int) int {
	if radix == montgomery.Radix64 {
		return 0
	}
	return radix.Words(uint64(bits))<<8 + digitBits(radix, bits)
}

func digitBits(radix montgomery.Radix, bits int) int {
	if radix == montgomery.RadixFused {
		_, width := fmamul.Shape(uint64(bits))
		return int(width)
	}
	return int(radix)
}

// edgesOf returns the lengths in bits, up to the last, on both sides of each change in a function.
func (e Effort) edgesOf(last int, shape func(bits int) int) (edges []int) {
	for bits := 2; bits < last && limbsFor(bits+1) <= e.longest; bits++ {
		if shape(bits) != shape(bits+1) {
			edges = append(edges, bits, bits+1)
		}
	}
	return edges
}

// checkEngine takes some products, squares and steps of an exponentiation, modulo an odd m.
func (r *runner) checkEngine(name string, radix montgomery.Radix, m *big.Int, rounds int) {
	n, words := limbsOf(m), radix.Words(uint64(m.BitLen()))
	shift := words * digitBits(radix, m.BitLen()) // R = 2^shift
	inverseOfR := new(big.Int).ModInverse(operands.PowerOfTwo(uint(shift)), m)
	mul := func(x, y *big.Int) *big.Int { return mulMod(mulMod(x, y, m), inverseOfR, m) }
	engineOf := perFamily(func(f family.Family) *montgomery.Engine {
		e := montgomery.NewEngine(f, radix, operands.Limbs(m, n), make([]uint64, 4*words))
		e.Fold(make([]uint64, e.FoldingLen(uint64(m.BitLen()))))
		return &e
	})
	for range rounds {
		x, y := r.below(m), r.below(m)
		if n <= unrolledLimbs && r.IntN(2) == 0 {
			// Solve for a hard result, which brings the last subtraction of m to its edges.
			if inverse := new(big.Int).ModInverse(x, m); inverse != nil {
				y = mulMod(y.Lsh(y, uint(shift)), inverse, m)
			}
		}
		xSquared := mul(x, x)
		afterStep := mul(xSquared, y)
		want := numbers{mul(x, y), xSquared, xSquared, mul(mul(afterStep, afterStep), x)}
		limbsX, limbsY := operands.Limbs(x, n), operands.Limbs(y, n)
		r.compare(name, numbers{m}, want, func(f family.Family) (results numbers) {
			e := engineOf(f)
			table, z, scratch := make([]uint64, 2*words), make([]uint64, words), make([]uint64, e.ScratchLen())
			a, b, limbs := table[:words], table[words:], make([]uint64, n)
			e.Load(a, limbsX)
			e.Load(b, limbsY)
			keep := func() { // and start again from x
				e.Store(limbs, z)
				results = append(results, operands.Big(limbs))
				copy(z, a)
			}
			e.Mul(z, a, b, scratch)
			keep()
			e.Mul(z, z, z, scratch)
			keep()
			e.Run(z, table, []montgomery.Step{{Squarings: 1, Entry: montgomery.NoEntry}}, scratch)
			keep()
			e.Run(z, table, []montgomery.Step{{Squarings: 1, Entry: int32(words)}, {Squarings: 1, Entry: 0}}, scratch)
			keep()
			return results
		})
	}
}

func mulMod(x, y, m *big.Int) *big.Int {
	z := new(big.Int).Mul(x, y)
	return z.Mod(z, m)
}

// perFamily returns a function that prepares a value when a family first asks for it. That is
// within a check, so a panic counts against the family.
func perFamily[T any](prepare func(f family.Family) *T) func(f family.Family) *T {
	var prepared [family.IFMA + 1]*T
	return func(f family.Family) *T {
		if prepared[f] == nil {
			prepared[f] = prepare(f)
		}
		return prepared[f]
	}
}
