package selftest

import (
	"math/big"

	"github.com/karat/karat"
	"github.com/karat/karat/internal/command/operands"
)

var exponentiation = operation{"Int.Exp",
	func(x numbers) numbers { return numbers{new(big.Int).Exp(x[0], x[1], x[2])} },
	func(z *karat.Int, x []karat.Int) numbers { return bigs(z.Exp(&x[0], &x[1], &x[2])) },
}

// checkExponentiation takes odd and even moduli, and powers of two. An exponent of two limbs is
// long enough for IFMA's folded products.
func checkExponentiation(r *runner) {
	for _, n := range r.upTo(1, unrolledLimbs) {
		for range r.rounds(1 + 100/n) {
			m := r.hardOdd(n)
			r.check(exponentiation, r.below(m), r.hard(2), m)
		}
		r.check(exponentiation, r.uniform(n), r.uniform(2), r.oddOfBits(64*n))
		r.check(exponentiation, r.hard(n), r.hard(1), new(big.Int).Lsh(r.hardOdd(n), 1+r.UintN(100)))
		r.check(exponentiation, r.hardOdd(n), r.hard(1), operands.PowerOfTwo(uint(64*n-r.IntN(2))))
	}
}

// checkLongExponentiation has an odd modulus of n limbs, and an exponent just long enough for Montgomery's form to pay.
func (r *runner) checkLongExponentiation(n int) {
	m := r.oddOfBits(64 * n)
	r.check(exponentiation, r.uniform(n), big.NewInt(1<<17+r.Int64N(1<<17)), m)
}
