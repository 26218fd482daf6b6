package selftest

import (
	"math/big"
	"runtime"

	"github.com/karat/karat"
	"github.com/karat/karat/internal/core/family"
	"github.com/karat/karat/internal/core/fft"
	"github.com/karat/karat/internal/core/fmamul"
	"github.com/karat/karat/internal/core/short"
	"github.com/karat/karat/internal/core/tuning"
)

var (
	product = binary("Int.Mul", (*big.Int).Mul, (*karat.Int).Mul)
	square  = operation{"Int.Mul, squaring,",
		func(x numbers) numbers { return numbers{new(big.Int).Mul(x[0], x[0])} },
		func(z *karat.Int, x []karat.Int) numbers { return bigs(z.Mul(&x[0], &x[0])) },
	}

	bySchoolbook = productUsing("Nat.MulUsing(Schoolbook)", karat.Schoolbook)
	byKaratsuba  = productUsing("Nat.MulUsing(Karatsuba)", karat.Karatsuba)
	byNTT        = productUsing("Nat.MulUsing(NTT)", karat.NTT)

	schoolbookSquare = operation{"Nat.MulUsing(Schoolbook), squaring,", square.byOracle, func(z *karat.Int, x []karat.Int) numbers {
		root := x[0].Magnitude()
		return bigs(z.SetNat(new(karat.Nat).MulUsing(root, root, karat.Schoolbook)))
	}}

	// A Float's product is rounded to the limbs of an operand, so a short one needs only its high half.
	roundedProduct = operation{"Float.Mul",
		func(x numbers) numbers {
			rounded := new(big.Float).SetPrec(64 * uint(limbsOf(x[0])))
			z, _ := rounded.SetMode(big.ToZero).SetInt(new(big.Int).Mul(x[0], x[1])).Int(nil)
			return numbers{z, big.NewInt(int64(rounded.Acc()))}
		},
		func(z *karat.Int, x []karat.Int) numbers {
			float := func() *karat.Float { return new(karat.Float).SetPrec(64 * uint(limbsFor(x[0].BitLen()))) }
			rounded := float().SetMode(big.ToZero).Mul(float().SetInt(&x[0]), float().SetInt(&x[1]))
			rounded.Int(z)
			return numbers{z.Big(), big.NewInt(int64(rounded.Acc()))}
		},
	}
)

func productUsing(name string, a karat.Algorithm) operation {
	return operation{name, product.byOracle, func(z *karat.Int, x []karat.Int) numbers {
		return bigs(z.SetNat(new(karat.Nat).MulUsing(x[0].Magnitude(), x[1].Magnitude(), a)))
	}}
}

// The limits of the base-case kernels, as the root package's arith*.go set them.
const (
	straightLimbs    = 16  // each length up to here has code of its own
	unrolledLimbs    = 40  // by here, every loop has taken a second turn, from each of its entries
	equalLimbs       = 128 // arm64 has a kernel for equal lengths up to here
	basecaseMaxShort = 208
	basecaseMaxLong  = 312
)

func checkShortProducts(r *runner) {
	for _, m := range r.upTo(1, unrolledLimbs) {
		rounds := 30
		if m <= straightLimbs {
			rounds = 450
		}
		for _, n := range r.upTo(1, m) {
			for range r.rounds(rounds) {
				r.check(product, r.factors(m, n)...)
			}
		}
		for range r.rounds(10 * rounds) {
			r.check(product, r.factors(m, m)...)
			r.check(square, r.root(m))
		}
		for range r.rounds(rounds) {
			r.check(product, r.signed(r.hard(r.IntN(m+1))), r.signed(r.hard(m))) // the shorter first, and at times 0
			r.check(schoolbookSquare, r.root(m))
		}
	}
	for _, n := range r.upTo(1, short.MaxLimbs+1) {
		for range r.rounds(1500) {
			x := r.factors(n, n)
			if x[0].SetBit(x[0], 64*n-1, 1); r.IntN(2) == 0 {
				x[1] = r.cofactor(x[0], n)
			}
			r.check(roundedProduct, x...)
		}
	}
	for _, n := range r.upTo(unrolledLimbs+1, fmamul.MaxShort+2) {
		for range r.rounds(5) {
			r.check(product, r.factors(n, n)...)
			r.check(product, r.factors(n, 1+r.IntN(n))...)
			r.check(square, r.root(n))
			r.check(schoolbookSquare, r.root(n))
			r.check(bySchoolbook, r.factors(n, n-r.IntN(6))...)
		}
	}
	for _, m := range r.around(2, equalLimbs, basecaseMaxShort, basecaseMaxLong, 2*basecaseMaxLong) {
		for _, n := range append(r.at(1, 2, 3, 9, 17, 35), r.around(1, min(m-1, basecaseMaxShort))...) {
			r.check(product, r.factors(m, n)...)
			r.check(bySchoolbook, r.factors(m, n)...)
			r.check(byKaratsuba, r.factors(m, n)...)
		}
	}
}

// factors returns numbers of m and n limbs. Either both are hard, or one is and so is half of their product.
func (r *runner) factors(m, n int) numbers {
	x, y := r.hard(m), r.hard(n)
	switch r.IntN(6) {
	case 0:
		x = r.cofactor(y, m)
	case 1:
		y = r.cofactor(x, n)
	}
	return numbers{x, y}
}

// cofactor returns a y of n limbs for which the high limbs of x·y are hard. Long runs in a product
// are where its last carries travel furthest.
func (r *runner) cofactor(x *big.Int, n int) *big.Int {
	y := r.hard(n + limbsOf(x))
	y.Quo(y, x)
	y.Rsh(y, uint(max(y.BitLen()-64*n, 0)))
	return r.nudged(y, n)
}

// root returns a number of n limbs that is hard, or whose square is hard in its high half.
func (r *runner) root(n int) *big.Int {
	if r.IntN(4) > 0 {
		return r.hard(n)
	}
	x := r.hard(2 * n)
	return r.nudged(x.Sqrt(x), n)
}

// nudged adds 0 or 1 to x. If that does not have n limbs, it returns a hard number that does.
func (r *runner) nudged(x *big.Int, n int) *big.Int {
	if limbsOf(x.Add(x, truth(r.IntN(2) == 0))) != n {
		return r.hard(n)
	}
	return x
}

func checkLongProducts(r *runner) {
	// The NTT is truncated to the length of the product, so its passes differ from one length to the next.
	for n := 1; n <= min(r.longest, 3000); n += 1 + n/12 {
		r.checkLongProduct(byNTT, n, n)
		r.checkLongProduct(byNTT, n+r.IntN(5*n), n)
	}
	for _, f := range r.families {
		if fft.Has(f) {
			r.checkFFTPlans(f)
		}
	}
	for _, n := range r.at(40, 150, 600, 2500, 9000) { // unbalanced, and so cut into segments
		r.checkLongProduct(product, 3*n+1, n)
		r.checkLongProduct(product, 2000+11*n, n)
	}

	// The NTT's coefficients have 64 bits for as long as its three primes can hold their sums, and fewer
	// from there on. With arm64's primes the width falls at 33,931 limbs, and again at each fourfold length.
	// With the others, it first falls in a product that wraps around 2^21 coefficients.
	lengths := r.at(1<<20 + 1)
	if runtime.GOARCH == "arm64" {
		lengths = append(r.at(33_930, 33_931, 140_000), lengths...)
	}
	for _, n := range lengths {
		x := r.scrambled(n)
		if n < 1<<20 {
			x = newExpansion(1, 1, n)
		}
		// The amd64 family has no kernels for the NTT, and would repeat the generic one's work.
		r.in(func() { r.checkKnown(square, numbers{x.times(x.value)}, x.value) }, family.Generic, family.ARM64, family.ADX, family.IFMA)
	}
}

// checkFFTPlans tries each length of transform and width of digit that a family uses. It takes
// the longest operands of each, whose rounding errors come nearest to the bound.
func (r *runner) checkFFTPlans(f family.Family) {
	for _, n := range r.upTo(tuning.Of[f].MulFFT, tuning.Of[f].MulNTT-1) {
		if fft.WrappingPlan(n, n) != fft.WrappingPlan(n+1, n+1) {
			r.inFamily(f, n < 5000, func() {
				r.checkLongProduct(product, n, n)
				r.checkLongSquare(n)
			})
		}
	}
}

// checkLongProduct multiplies m by n limbs, with operands that look random and with extreme ones.
func (r *runner) checkLongProduct(op operation, m, n int) {
	x, y := r.uniform(m), r.scrambled(n)
	r.checkKnown(op, numbers{y.times(x)}, x, y.value)
	x, y = r.extreme(m).value, r.extreme(n)
	if r.IntN(4) == 0 {
		x = r.hard(m)
	}
	r.checkKnown(op, numbers{y.times(x)}, x, y.value)
}

// checkLongSquare is checkLongProduct for a square.
func (r *runner) checkLongSquare(n int) {
	for _, x := range []expansion{r.scrambled(n), r.extreme(n)} {
		r.checkKnown(square, numbers{x.times(x.value)}, x.value)
	}
}
