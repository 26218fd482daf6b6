package selftest

import (
	"math/big"

	"github.com/karat/karat"
	"github.com/karat/karat/internal/core/preempt"
	"github.com/karat/karat/internal/core/short"
)

var (
	division = operation{"Int.QuoRem",
		func(x numbers) numbers {
			q, rest := new(big.Int).QuoRem(x[0], x[1], new(big.Int))
			return numbers{q, rest}
		},
		func(z *karat.Int, x []karat.Int) numbers { return bigs(z.QuoRem(&x[0], &x[1], new(karat.Int))) },
	}
	quotient      = binary("Int.Quo", (*big.Int).Quo, (*karat.Int).Quo)
	remainder     = binary("Int.Rem", (*big.Int).Rem, (*karat.Int).Rem)
	exactQuotient = binary("Int.QuoExact", (*big.Int).Quo, (*karat.Int).QuoExact)

	// These are for operands that are not negative.
	preparedDivision = operation{"Divisor.DivMod", division.byOracle, func(z *karat.Int, x []karat.Int) numbers {
		rest := new(karat.Int)
		karat.NewDivisor(&x[1]).DivMod(z, rest, &x[0])
		return bigs(z, rest)
	}}
	preparedRemainder = operation{"Divisor.Mod", remainder.byOracle, func(z *karat.Int, x []karat.Int) numbers {
		return bigs(karat.NewDivisor(&x[1]).Mod(z, &x[0]))
	}}

	divisibility = operation{"Int.DivisibleBy",
		func(x numbers) numbers { return numbers{truth(new(big.Int).Rem(x[0], x[1]).Sign() == 0)} },
		func(_ *karat.Int, x []karat.Int) numbers { return numbers{truth(x[0].DivisibleBy(&x[1]))} },
	}
	squareRoot = operation{"Int.Sqrt",
		func(x numbers) numbers { return numbers{new(big.Int).Sqrt(x[0])} },
		func(z *karat.Int, x []karat.Int) numbers { return bigs(z.Sqrt(&x[0])) },
	}
	squareness = operation{"Int.IsSquare",
		func(x numbers) numbers {
			root := new(big.Int).Sqrt(x[0])
			return numbers{truth(root.Mul(root, root).Cmp(x[0]) == 0)}
		},
		func(_ *karat.Int, x []karat.Int) numbers { return numbers{truth(x[0].IsSquare())} },
	}
)

// The most limbs that one call of a kernel takes: of a quotient by a long divisor and by a short one,
// and of the sum by which IsSquare finds residues.
const schoolbookRows, shortRows, residueSumLimbs = 256, 4096, 12 << 10

func checkDivision(r *runner) {
	for _, n := range r.upTo(1, unrolledLimbs) {
		rounds := 300
		if n <= short.MaxLimbs {
			rounds = 4000
		}
		for range r.rounds(rounds) {
			r.checkDivisions(1+r.IntN(n+2), n)
		}
	}
	for _, n := range r.upTo(unrolledLimbs+1, basecaseMaxLong+2) {
		r.checkDivisions(n-r.IntN(3), n)
		r.checkDivisions(1+r.IntN(2*n), n)
	}
	for _, rows := range r.around(2, schoolbookRows) {
		r.checkDivisions(rows, short.MaxLimbs+1+r.IntN(8))
	}
	for _, rows := range r.around(2, shortRows) {
		r.checkDivisions(rows, 2+r.IntN(short.MaxLimbs-1))
	}
	for _, rows := range r.around(1, preempt.Len) {
		r.checkDivisions(rows, 1)
	}
	for _, n := range r.around(2, basecaseMaxShort) {
		r.checkDivisions(1+r.IntN(20), n)
	}

	for _, n := range r.upTo(1, 60) {
		for range r.rounds(10) {
			x := square.byOracle(numbers{r.root(n)})[0]
			r.checkKnown(squareness, numbers{one}, x)
			r.check(squareness, new(big.Int).Add(x, big.NewInt(8)))
			r.check(squareRoot, x.Sub(x, truth(r.IntN(2) == 0)))
		}
	}
	for _, n := range r.at(500, residueSumLimbs/2, residueSumLimbs/2+7) {
		root := r.scrambled(n)
		r.checkKnown(squareness, numbers{one}, root.times(root.value))
	}
}

// checkDivisions divides by n limbs in every way, for a quotient of about so many limbs. The dividend is hard, or
// the quotient and the remainder are. A remainder near 0 or near the divisor leaves the estimates in doubt.
func (r *runner) checkDivisions(rows, n int) {
	y := r.hard(n)
	multiple := new(big.Int).Mul(r.hard(rows), y)
	x := new(big.Int).Add(multiple, r.below(y))
	if r.IntN(4) == 0 {
		x = r.hard(rows + n - r.IntN(2))
	}
	want := division.byOracle(numbers{x, y})
	r.checkKnown(division, want, x, y)
	r.checkKnown(preparedDivision, want, x, y)
	r.check(exactQuotient, multiple, y)
	switch r.IntN(4) {
	case 0:
		r.checkKnown(quotient, want[:1], x, y)
	case 1:
		r.checkKnown(remainder, want[1:], x, y)
		r.checkKnown(preparedRemainder, want[1:], x, y)
	case 2:
		r.check(divisibility, x, y)
	default:
		r.check(divisibility, multiple, y)
	}
}

// longDivision returns a dividend and a divisor of n limbs, and then their quotient of so many limbs and
// their remainder. It takes math/big linear time.
func (r *runner) longDivision(rows, n int) (x, want numbers) {
	q, y := r.uniform(rows), r.scrambled(n)
	rest, multiple := r.below(y.value), y.times(q)
	return numbers{multiple.Add(multiple, rest), y.value}, numbers{q, rest}
}
