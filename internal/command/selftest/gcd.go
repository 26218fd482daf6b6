package selftest

import (
	"math/big"

	"github.com/karat/karat"
	"github.com/karat/karat/internal/core/short"
)

var (
	gcd = operation{"Int.GCD",
		func(x numbers) numbers { return numbers{new(big.Int).GCD(nil, nil, x[0], x[1])} },
		func(z *karat.Int, x []karat.Int) numbers { return bigs(z.GCD(nil, nil, &x[0], &x[1])) },
	}
	extendedGCD = operation{"Int.GCD with cofactors",
		func(x numbers) numbers {
			s, t := new(big.Int), new(big.Int)
			return numbers{new(big.Int).GCD(s, t, x[0], x[1]), s, t}
		},
		func(z *karat.Int, x []karat.Int) numbers {
			s, t := new(karat.Int), new(karat.Int)
			return bigs(z.GCD(s, t, &x[0], &x[1]), s, t)
		},
	}
	jacobi = operation{"Jacobi",
		func(x numbers) numbers { return numbers{big.NewInt(int64(big.Jacobi(x[0], x[1])))} },
		func(_ *karat.Int, x []karat.Int) numbers {
			return numbers{big.NewInt(int64(karat.Jacobi(&x[0], &x[1])))}
		},
	}
)

func checkGCD(r *runner) {
	for _, n := range r.upTo(1, unrolledLimbs) {
		rounds := 10
		if n <= len(short.GCDNumber{})+1 {
			rounds = 2000
		}
		for range r.rounds(rounds) {
			x, y := r.hard(n), r.hardOdd(n)
			if r.IntN(4) == 0 {
				x = r.hard(1 + r.IntN(n))
			}
			r.check(jacobi, x, y)
			r.check(extendedGCD, x, y)
			r.check(gcd, withCommonFactor(r.hard(n), r.hard(n), r.hardOdd(1+r.IntN((n+1)/2)))...)
		}
	}
}

// withCommonFactor rounds x and y down to multiples of the factor. Most pairs are coprime, and
// would still be so after a wrong step.
func withCommonFactor(x, y, factor *big.Int) numbers {
	return numbers{x.Sub(x, new(big.Int).Mod(x, factor)), y.Sub(y, new(big.Int).Mod(y, factor))}
}

// checkLongGCD takes a GCD of n limbs, with its cofactors and without.
func (r *runner) checkLongGCD(n int) {
	x := withCommonFactor(r.uniform(n), r.uniform(n), r.uniform(1))
	want := extendedGCD.byOracle(x)
	r.checkKnown(extendedGCD, want, x...)
	r.checkKnown(gcd, want[:1], x...)
}
