package karat

// Exp sets z = x^y modulo |m|, in [0, |m|), and returns z. For a negative y that
// is a power of the inverse of x. If there is none, Exp returns nil and leaves z
// unchanged. (For a negative x and a negative odd y, math/big 1.26 loses the sign.)
//
// If m is nil or 0, it sets z = x^y, or 1 if y is not positive.
//
// Its time depends on the operands. For secrets, use [Residue.Exp].
func (z *Int) Exp(x, y, m *Int) *Int {
	if m == nil || len(m.abs.limbs) == 0 {
		return z.setPower(x, y)
	}
	base, e, modulus := x.abs.limbs, y.abs.limbs, m.abs.limbs
	negative := x.negative && bitAt(e, 0) == 1
	switch {
	case isOne(modulus):
		return z.SetUint64(0)
	case len(e) == 0:
		return z.SetUint64(1)
	case !y.negative && (isOne(e) || bitLen(base) <= 1):
		quoRem(nil, &z.abs, base, modulus, upIf(negative))
		return z.withSign(false)
	case !y.negative && !negative && len(modulus) == 1 && modulus[0]%2 == 1:
		return z.SetUint64(powerModuloLimb(base, e, modulus[0]))
	}
	var w workspace
	defer w.close()
	if !y.negative && len(e) == 1 && e[0] == 2 && len(base) <= len(modulus) {
		quoRem(nil, &z.abs, productOf(base, base, &w), modulus, roundDown)
		return z.withSign(false)
	}
	if y.negative {
		if base = inverseModulo(false, base, modulus, &w); base == nil {
			return nil
		}
	}
	power := powerModulo(base, e, modulus, &w)
	if negative && len(power) > 0 {
		power = differenceOf(modulus, power, &w)
	}
	return z.setCopy(false, power)
}

func (z *Int) setPower(x, y *Int) *Int {
	negative := x.negative && y.Bit(0) == 1
	switch {
	case y.Sign() <= 0:
		return z.SetUint64(1)
	case y.IsUint64():
		z.abs.Pow(&x.abs, y.Uint64())
	default:
		z.abs.Pow(&x.abs, allOnes) // as good as y: only 0 and 1 have such a power
	}
	return z.withSign(negative)
}
