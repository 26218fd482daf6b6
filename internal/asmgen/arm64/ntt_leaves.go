package main

import "github.com/karat/karat/internal/asmgen/neon"

// nttLeaves multiplies leaves modulo X^4 ∓ w, with one of a pair in each lane.
func nttLeaves() {
	k := newFloatKernel("mulLeavesNEON(x, y, table []uint64, f *field)", 80)
	f := k.fieldAt(k.word(argument("f", 72)))
	bases, count := k.slices("x, y, table")
	x, y, table := bases[0], bases[1], bases[2]
	signs, bias := f.factor(k.Lows(k.Broadcast(floatBits(1)), k.Broadcast(floatBits(-1)))), k.Load(vectorAt(k.addends, leafAddend))

	terms := func(pointer operand, pair int) (t [4]neon.Vector) {
		for i := range 2 {
			even, odd := k.Load(vectorAt(pointer, 4*pair+i)), k.Load(vectorAt(pointer, 4*pair+2+i))
			t[2*i], t[2*i+1] = k.Lows(even, odd), k.Highs(even, odd)
		}
		return t
	}
	const pairs = 4
	top := here("step")
	k.Step(func() {
		for pair := range pairs {
			twiddle := k.LoadLow(at(table, 8*pair)).Lane(0)
			w := floatFactor{k.Times(signs.value, twiddle), k.Times(signs.quotient, twiddle)}

			// X^4 = w, so term n takes y[n − i] for i ≤ n, and w·y[n − i + 4] above.
			var b [8]neon.Vector
			unwrapped := terms(y, pair)
			copy(b[4:], unwrapped[:])
			for i := 3; i > 0; i-- {
				b[i] = f.Mul(b[4+i], w)
			}
			a := terms(x, pair)
			term := func(n int) neon.Vector { return f.leafSum(a, [4]neon.Vector{b[n+4], b[n+3], b[n+2], b[n+1]}, bias) }
			for i := 1; i >= 0; i-- {
				second, first := term(2*i+1), term(2*i)
				k.Store(k.Lows(first, second), vectorAt(x, 4*pair+i))
				k.Store(k.Highs(first, second), vectorAt(x, 4*pair+2+i))
			}
		}
	})
	op("ADD", immediate(8*pairs), table)
	op("ADD", immediate(64*pairs), x)
	op("ADD", immediate(64*pairs), y)
	op("SUBS", immediate(8*pairs), count)
	op("BGT", top)
	k.leave()
}

// leafSum returns the reduced sum of the a[i]·b[i], for factors within ±1.7p.
//
// A product is below 3p² < 2^98. Added to a bias of 1.5·2^103, each partial sum rounds to
// a multiple of 2^51, so their differences are exact, and FMA gives what each has dropped of
// its product, which is at most 2^50. In reducing the rounded sum, the quotient is below
// 12p < 2^52, and errs by at most 1.5. So the total is at most 4·2^50 + 1.5p < 2^53.
func (f floatField) leafSum(a, b [4]neon.Vector, bias neon.Vector) neon.Vector {
	var negated [4]neon.Vector // the rounded partial sums
	biased := f.addend(leafAddend)
	for i := range a {
		negated[i] = f.Sub(bias, f.AddProduct(biased, a[i], b[i]))
	}
	dropped := func(i int) neon.Vector { return f.AddProduct(f.Sub(negated[i], negated[i-1]), a[i], b[i]) }
	rest := f.Add(dropped(1), dropped(2))
	rest = f.Add(rest, f.Add(f.AddProduct(negated[0], a[0], b[0]), dropped(3)))
	return f.Reduce(f.Sub(rest, f.Reduce(negated[3])))
}
