package hooks

import (
	"math/big"
	"unsafe"

	"github.com/karat/karat"
	"github.com/karat/karat/internal/core/numeral"
	"github.com/karat/karat/internal/core/short"
	"github.com/karat/karat/internal/core/storage"
)

// The hooks for short Rats, on 64-bit platforms.
//
// karat's own sums and products trust that a fraction is reduced if it has a fingerprint that says
// so. Here a result must be math/big's for every operand, even one with a forged fingerprint. So
// these work as math/big does: they multiply out, on the stack, and then cancel.

type Rat = big.Rat

// MaxRatWords is the longest term that these hooks take.
const MaxRatWords = short.MaxLimbs

// A fraction has the layout of a Rat. A denominator with no words stands for 1.
type fraction struct{ num, den karat.Int }

func termsOf(x *Rat) *fraction { return (*fraction)(unsafe.Pointer(x)) }

var one = karat.NewInt(1)

func (x *fraction) denominator() *karat.Int {
	if x.den.Sign() == 0 {
		return one
	}
	return &x.den
}

// A temporary is an Int on the stack, with room for the sum of two products of terms.
type temporary struct {
	value karat.Int
	room  [2*MaxRatWords + 1]big.Word
}

func (t *temporary) start() *karat.Int { return t.value.SetBits(storage.OnStack(t.room[:])) }

// RatSum sets z = x + y, or with subtract x − y. It leaves a sum of 0 to math/big, and reports
// whether it has set z.
func RatSum(z, x, y *Rat, subtract bool) bool {
	watch("Rat")
	var left, right temporary
	a, b := termsOf(x), termsOf(y)
	num, other := left.start().Mul(&a.num, b.denominator()), right.start().Mul(&b.num, a.denominator())
	if subtract {
		num.Sub(num, other)
	} else {
		num.Add(num, other)
	}
	if num.Sign() == 0 {
		return false
	}
	termsOf(z).setReduced(num, other.Mul(a.denominator(), b.denominator()))
	return true
}

// RatProduct sets z = x·y, or with divide x/y. Neither is 0.
func RatProduct(z, x, y *Rat, divide bool) {
	watch("Rat")
	var num, den temporary
	a, above, below := termsOf(x), &termsOf(y).num, termsOf(y).denominator()
	if divide {
		above, below = below, above
	}
	num.start().Mul(&a.num, above)
	den.start().Mul(a.denominator(), below)
	if divide { // math/big gives a quotient new storage, which keeps copies of z by assignment intact
		*z = Rat{}
	}
	termsOf(z).setReduced(&num.value, &den.value)
}

// RatCompare returns x.Cmp(y).
func RatCompare(x, y *Rat) int {
	watch("Rat")
	var left, right temporary
	a, b := termsOf(x), termsOf(y)
	return left.start().Mul(&a.num, b.denominator()).Cmp(right.start().Mul(&b.num, a.denominator()))
}

// RatReduce puts z in lowest terms. Its numerator is not 0, and its denominator is positive.
func RatReduce(z *Rat) {
	watch("Rat")
	f := termsOf(z)
	f.setReduced(&f.num, &f.den)
}

func (z *fraction) setReduced(num, den *karat.Int) {
	var common temporary
	divisor := common.start().GCD(nil, nil, num, den)
	if den.Sign() < 0 {
		divisor.Neg(divisor)
	}
	if divisor.Cmp(one) == 0 {
		z.num.Set(num)
		z.den.Set(den)
	} else {
		z.num.Quo(num, divisor)
		z.den.Quo(den, divisor)
	}
}

// ParseRat sets z from s if that is a short decimal (see numeral.ReadShortDecimal), and reports
// whether it did. SetString reads s again, since karat exports no way to set a Rat from what was
// read.
func ParseRat(z *Rat, s string) bool {
	watch("Decimal")
	_, ok := numeral.ReadShortDecimal(s)
	if ok {
		_, ok = (*karat.Rat)(unsafe.Pointer(z)).SetString(s)
	}
	return ok
}
