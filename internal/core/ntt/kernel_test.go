package ntt

import (
	"math"
	"math/big"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/karat/karat/internal/core/family"
	"github.com/karat/karat/internal/tests/limbtest"
)

// A lazyForm restates an engine's ranges, which its own file derives.
type lazyForm struct {
	forward, inverse func(p int64) span
	word             func(value int64) uint64
	value            func(word uint64) int64
}

type span struct{ least, most int64 }

func lazyFormOf(f family.Family) lazyForm {
	switch f {
	case family.IFMA:
		return lazyForm{
			func(int64) span { return span{0, 1<<52 - 1} },
			func(p int64) span { return span{0, 2*(p+1<<48) - 1} },
			func(v int64) uint64 { return uint64(v) | limbtest.Junk>>52<<52 },
			func(w uint64) int64 { return int64(w % (1 << 52)) },
		}
	case family.ARM64:
		form := lazyFormOf(family.ADX)
		form.forward = func(p int64) span { return span{-17 * p / 10, 17 * p / 10} }
		form.inverse = func(p int64) span { return span{-3 * p / 5, 3 * p / 5} }
		return form
	case family.ADX:
		return lazyForm{
			func(p int64) span { return span{-2 * p, 2 * p} },
			func(p int64) span { return span{-5 * p / 4, 5 * p / 4} },
			func(v int64) uint64 { return math.Float64bits(float64(v)) },
			func(w uint64) int64 { return int64(math.Float64frombits(w)) },
		}
	}
	return lazyForm{
		func(p int64) span { return span{0, 64*p - 1} },
		func(p int64) span { return span{0, 2*p - 1} },
		func(v int64) uint64 { return uint64(v) },
		func(w uint64) int64 { return int64(w) },
	}
}

// A kernelRig feeds one engine residues from the ends of its ranges.
type kernelRig struct {
	lazyForm
	*transform
	source limbtest.Source
}

func (r kernelRig) canonical(word uint64) uint64 {
	p := int64(r.field.p)
	return uint64((r.value(word)%p + p) % p)
}

// extremes returns a group of residues in the engine's form, and in the portable.
func (r kernelRig) extremes(s span) (lazy, canonical []uint64) {
	bias := r.source.IntN(4) // all low, all high, or mixed
	for range group {
		inward := r.source.Int64N(1 << r.source.IntN(49))
		v := s.most - inward
		if bias == 0 || bias > 1 && r.source.IntN(2) == 0 {
			v = s.least + inward
		}
		lazy = append(lazy, r.word(v))
		canonical = append(canonical, r.canonical(r.word(v)))
	}
	return lazy, canonical
}

// require checks that got is within s, and congruent to the portable want.
func (r kernelRig) require(t *testing.T, kernel string, want, got []uint64, s span) {
	for i, word := range got {
		if v := r.value(word); v < s.least || v > s.most || r.canonical(word) != want[i]%r.field.p {
			require.Fail(t, "a wrong residue", "%s: %d at %d; want %d within %v", kernel, v, i, want[i]%r.field.p, s)
		}
	}
}

// extremeTables returns twiddles at the ends and the middle of [0, p), where the
// engines' forms are largest, for the engine and for the portable one.
func (r kernelRig) extremeTables() (ours, reference, plain []uint64) {
	for range 32 {
		p := r.field.p
		w := (r.source.Uint64N(2)*p/2 + p - 2 + r.source.Uint64N(4)) % p
		if w == 0 || r.source.IntN(2) == 0 {
			w = 1 + r.source.Uint64N(p-1)
		}
		if len(plain) == 0 && r.source.IntN(4) == 0 {
			w = 1 // as in a real table, for which kernels may have a shorter way
		}
		own, shoup := r.encode(r.field, w), r.field.factor(w)
		ours = append(ours, []uint64{own.value, own.quotient}[:r.factorWords]...)
		reference, plain = append(reference, shoup.value, shoup.quotient), append(plain, w)
	}
	return ours, reference, plain
}

func TestKernelsAtTheEndsOfTheirRanges(t *testing.T) {
	eachEngine(t, func(t *testing.T, m Multiplier) {
		for round := range limbtest.Rounds(3000) {
			f := &fields[round%3]
			r := kernelRig{lazyFormOf(m.Family), &transform{engine: engineOf(m.Family), field: f}, limbtest.NewSource(uint64(round))}
			forward, inverse := r.lazyForm.forward(int64(f.p)), r.lazyForm.inverse(int64(f.p))
			before := forward
			if r.engine == &portable {
				before.most -= 4 * int64(f.p) // its residues grow with each level
			}
			table, reference, plain := r.extremeTables()
			w, shoup := r.entry(table, 0), f.factor(plain[0])
			index := 1
			if plain[0] == 1 {
				index = 0
			}

			x, wantX := r.extremes(before)
			r.forward4(x, x, 8, 8, table, index, f)
			forward4Portable(wantX, wantX, 8, 8, reference, index, f)
			r.require(t, "forward4", wantX, x, forward)

			x, wantX = r.extremes(inverse)
			r.inverse4(x, x, 8, 8, table, index, f)
			inverse4Portable(wantX, wantX, 8, 8, reference, index, f)
			r.require(t, "inverse4", wantX, x, inverse)

			x, wantX = r.extremes(before)
			r.forward2(x[:32], x[32:], x[:32], x[32:], w, f)
			forward2Portable(wantX[:32], wantX[32:], wantX[:32], wantX[32:], shoup, f)
			r.require(t, "forward2", wantX, x, forward)

			x, wantX = r.extremes(inverse)
			r.inverse2(x[:32], x[32:], w, f)
			inverse2Portable(wantX[:32], wantX[32:], shoup, f)
			r.require(t, "inverse2", wantX, x, inverse)

			x, wantX = r.extremes(forward)
			y, wantY := r.extremes(forward)
			got, want := make([]uint64, group), make([]uint64, group)
			r.addMul(got, x, y, w, f)
			addMulPortable(want, wantX, wantY, shoup, f)
			r.require(t, "addMul", want, got, inverse)
			r.subMul(got, x, y, w, f)
			subMulPortable(want, wantX, wantY, shoup, f)
			r.require(t, "subMul", want, got, inverse)

			r.mulLeaves(x, y, table, f)
			r.require(t, "mulLeaves", r.leafProducts(wantX, wantY, plain), x, inverse)
		}
	})
}

// leafProducts is mulLeaves by its definition, on canonical residues.
func (r kernelRig) leafProducts(x, y, twiddles []uint64) []uint64 {
	f, n, z := r.field, r.leaf, make([]uint64, len(x))
	scale := f.invert(f.pow(2, uint64(r.leafShift)))
	for i := range x {
		leaf := i / n
		for j := range n {
			term := f.mul(f.mul(x[i], y[leaf*n+j]), scale)
			if i%n+j >= n {
				term = f.mul(term, []uint64{twiddles[leaf/2], f.p - twiddles[leaf/2]}[leaf%2])
			}
			z[leaf*n+(i+j)%n] += term
		}
	}
	return z
}

// The widths below 63 bits reach their bound only in products of many gigabytes,
// so this gives combine the greatest coefficients directly. In the second round at
// each width their middle limbs are all ones or nearly, so that carries cross them.
func TestCombineAtTheGreatestCoefficients(t *testing.T) {
	modulus := big.NewInt(1)
	for _, f := range &fields {
		modulus.Mul(modulus, new(big.Int).SetUint64(f.p))
	}
	eachEngine(t, func(t *testing.T, m Multiplier) {
		e, form, source := engineOf(m.Family), lazyFormOf(m.Family), limbtest.NewSource(6)
		c := e.newGarner(e.leaf)
		for round := range limbtest.Rounds(40 * len(widths)) {
			w := &widths[round%len(widths)]
			bound := new(big.Int).SetUint64(w.mask)
			bound.Mul(bound, bound).Mul(bound, new(big.Int).SetUint64(w.maxTerms))
			require.Negative(t, bound.Cmp(modulus))

			var residues [3][]uint64
			sum := new(big.Int)
			for i := range 2 * group {
				coefficient := new(big.Int).Sub(modulus, big.NewInt(1))
				if round/len(widths) == 1 {
					coefficient = limbtest.Big([]uint64{source.Uint64N(4) - 1, ^source.Uint64N(2), source.Uint64N(4)})
				} else if round >= len(widths) && source.IntN(4) > 0 {
					coefficient.Mod(limbtest.Big(source.Hard(1+source.IntN(3))), modulus)
				}
				sum.Add(sum, new(big.Int).Lsh(coefficient, uint(i)*uint(w.bits)))
				for k := range fields {
					f := &fields[k]
					p := int64(f.p)
					r := new(big.Int).Mod(coefficient, big.NewInt(p)).Uint64()
					v := int64(f.mul(r, f.invert(f.pow(2, uint64(e.leafShift)))))
					residues[k] = append(residues[k], form.word(v+(form.inverse(p).most-v)/p*p))
				}
			}
			z := make([]uint64, w.limbs(2*group))
			s := e.combine(z, residues[0], residues[1], residues[2], w, &c)
			limbtest.RequireEqual(t, limbtest.Limbs(sum, len(z)+2), slices.Concat(z, s[:]), "combine", int(w.bits))
		}
	})
}
