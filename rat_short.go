package karat

import (
	"math/bits"

	"github.com/karat/karat/internal/core/numeral"
	"github.com/karat/karat/internal/core/short"
)

// The short cases of Rats: Henrici's sums and products, as in rat.go, for terms of one limb.

// A limbFraction is a magnitude above 0, in lowest terms.
type limbFraction struct{ num, den uint64 }

// reducedLimbs returns num/den in lowest terms, and the common factor that it removed.
func reducedLimbs(num, den uint64) (_ limbFraction, g uint64) {
	if g = gcdLimb(num, den); g == 1 {
		return limbFraction{num, den}, g
	}
	return limbFraction{num / g, den / g}, g
}

func (x *Rat) hasLimbTerms() bool { return len(x.num.abs.limbs) == 1 && len(x.den.abs.limbs) <= 1 }

// limbTerms returns |x| in lowest terms, for an x that hasLimbTerms.
func (x *Rat) limbTerms() limbFraction {
	f := limbFraction{x.num.abs.limbs[0], x.denominator()[0]}
	if !x.knownReduced() {
		f, _ = reducedLimbs(f.num, f.den)
	}
	return f
}

// setLimbSum sets z = x + y, or with subtract x − y, and negates that if negative is set.
func (z *Rat) setLimbSum(negative bool, x, y limbFraction, subtract bool) *Rat {
	var num [3]uint64
	dens, g := reducedLimbs(x.den, y.den)
	left1, left0 := bits.Mul64(x.num, dens.den)
	right1, right0 := bits.Mul64(y.num, dens.num)
	if subtract && (left1 < right1 || left1 == right1 && left0 < right0) {
		left1, left0, right1, right0, negative = right1, right0, left1, left0, !negative
	}
	if carry := uint64(0); subtract {
		num[0], carry = bits.Sub64(left0, right0, 0)
		num[1], _ = bits.Sub64(left1, right1, carry)
	} else {
		num[0], carry = bits.Add64(left0, right0, 0)
		num[1], num[2] = bits.Add64(left1, right1, carry)
	}
	sum := trim(num[:])
	if len(sum) == 0 {
		return z.SetUint64(0)
	}
	if g > 1 {
		if g = gcdByLimb(sum, g); g > 1 {
			divLimb(sum, sum, g)
			sum, y.den = trim(sum), y.den/g
		}
	}
	den1, den0 := bits.Mul64(dens.num, y.den)
	return z.setParts(negative, sum, trim([]uint64{den0, den1}), true)
}

func (z *Rat) setLimbProduct(negative bool, x, y limbFraction) *Rat {
	left, _ := reducedLimbs(x.num, y.den)
	right, _ := reducedLimbs(y.num, x.den)
	num1, num0 := bits.Mul64(left.num, right.num)
	den1, den0 := bits.Mul64(left.den, right.den)
	return z.setParts(negative, trim([]uint64{num0, num1}), trim([]uint64{den0, den1}), true)
}

// setShortDecimal sets z = d, if the power of ten fits in a limb. It reports whether it did.
func (z *Rat) setShortDecimal(d numeral.ShortDecimal) (done bool) {
	power := short.PowerOfTen(max(d.Exponent, -d.Exponent))
	switch {
	case len(power) > 1:
		return false
	case d.Exponent >= 0:
		high, low := bits.Mul64(d.Digits, power[0])
		z.setParts(d.Negative, trim([]uint64{low, high}), one, true)
	default:
		f, _ := reducedLimbs(d.Digits, power[0])
		z.setParts(d.Negative, []uint64{f.num}, []uint64{f.den}, true)
	}
	return true
}
