package karat

import "github.com/karat/karat/internal/core/workspace"

// Exp sets z to x^y, or to x^y modulo |m|, and returns z.
//
// If m is nil or 0, there is no modulus. A y ≤ 0 then gives 1, and Exp panics with [ErrTooLarge] if
// x^y would be longer than [MaxBits].
//
// Otherwise Exp does modular exponentiation, and the result is in [0, |m|). A negative y raises the
// inverse of x to the power |y|. If x has no inverse modulo m, Exp returns nil and leaves z
// unchanged. (For a negative x and a negative odd y, math/big 1.26 loses the sign of x, and karat
// does not.)
//
// Exp is not constant-time. For secrets, use [Residue.Exp].
func (z *Int) Exp(x, y, m *Int) *Int {
	if m == nil || len(m.abs.limbs) == 0 {
		return z.setPower(x, y)
	}
	if z.setIfTrivialPower(x, y, m) {
		return z
	}
	fresh := z.abs.limbs == nil && z != x && z != y
	result := z.setModularPower(x, y, m)
	if fresh && result != nil && z.Sign() == 0 && y.BitLen() > 1 {
		z.abs.limbs = nil
		z.emptyIf(powerMakesRoom(x, y, m))
	}
	return result
}

// setIfTrivialPower sets z = x^y modulo m if that needs no arithmetic, and reports whether it did.
// Those cases are |m| = 1, y = 0, x = ±1, and x = 0 with y > 0.
func (z *Int) setIfTrivialPower(x, y, m *Int) bool {
	switch base, e := x.abs.limbs, y.abs.limbs; {
	case isOne(m.abs.limbs) || len(base) == 0 && y.Sign() > 0:
		z.SetUint64(0)
	case len(e) > 0 && !isOne(base):
		return false
	case len(e) == 0 || !x.negative || e[0]%2 == 0:
		z.SetUint64(1)
	default:
		z.abs.setDifference(m.abs.limbs, []uint64{1})
		z.negative = false
	}
	return true
}

// setModularPower is Exp for |m| > 1 and y not zero.
func (z *Int) setModularPower(x, y, m *Int) *Int {
	base, e, modulus := x.abs.limbs, y.abs.limbs, m.abs.limbs
	switch {
	case !y.negative && isOne(e):
		return z.Mod(x, m)
	case !y.negative && len(modulus) == 1 && (modulus[0]%2 == 1 || len(e) == 1):
		power := powerModuloLimb(base, e, modulus[0])
		if x.negative && e[0]%2 == 1 && power != 0 {
			power = modulus[0] - power
		}
		return z.SetUint64(power)
	}
	var w workspace.Stack
	defer w.Close()
	if !y.negative && len(e) == 1 && e[0] == 2 && len(base) <= len(modulus) {
		quoRem(nil, &z.abs, &Nat{productOf(base, base, &w)}, &m.abs)
		return z.withSign(false)
	}
	return z.setLongModularPower(x, y, m, &w)
}

// setLongModularPower is setModularPower without its short cases.
func (z *Int) setLongModularPower(x, y, m *Int, w *workspace.Stack) *Int {
	base, e, modulus := x.abs.limbs, y.abs.limbs, m.abs.limbs
	if y.negative {
		if base = inverseModulo(false, base, modulus, w); base == nil {
			return nil
		}
	}
	power := powerModulo(base, e, modulus, w)
	if x.negative && e[0]%2 == 1 && len(power) > 0 {
		power = differenceOf(modulus, power, w)
	}
	return z.setCopy(false, power)
}

func (z *Int) setPower(x, y *Int) *Int {
	negative := x.negative && y.Bit(0) == 1
	switch {
	case y.Sign() <= 0:
		return z.SetUint64(1)
	case isOne(y.abs.limbs):
		return z.Set(x)
	case x.BitLen() <= 1:
		z.abs.SetUint64(limbAt(x.abs.limbs, 0))
	case y.IsUint64():
		z.abs.Pow(&x.abs, y.Uint64())
	default:
		z.abs.Pow(&x.abs, allOnes) // too large, as x^y is
	}
	return z.withSign(negative)
}

// ModSqrt sets z to a square root of x modulo the odd prime p, and returns z. Of the two roots it
// chooses the one that math/big does. If x has no root, it returns nil and leaves z unchanged. It
// panics if p is even.
//
// It does not check that p is prime, but terminates for any odd p, with a true root modulo |p| or
// with nil. For a composite p, nil does not prove that there is no root.
func (z *Int) ModSqrt(x, p *Int) *Int {
	m := p.abs.limbs
	if bitAt(m, 0) == 0 {
		panic("karat: ModSqrt: the modulus is even")
	}
	var w workspace.Stack
	defer w.Close()
	_, a := divMod(x.abs.limbs, m, &w)
	if len(a) == 0 {
		return z.SetUint64(0)
	}
	if x.negative {
		a = differenceOf(m, a, &w)
	}
	if isOne(a) && m[0]%8 != 5 { // Atkin's formula may give −1
		return z.SetUint64(1)
	}
	if jacobi(a, m, &w) != 1 {
		return nil
	}

	r := newRing(m, bitLen(m), &w)
	defer r.close()
	square := r.element(a, &w)
	var root []uint64
	switch m[0] % 8 {
	case 3, 7:
		root = r.powerOfShifted(square, 2, &w) // x^((p−3)/4)
		r.mul(root, root, square, &w)
	case 5:
		root = r.atkin(square, &w)
	default:
		if root = r.tonelliShanks(square, &w); root == nil {
			return nil
		}
	}
	check := w.Take(r.words)
	if r.mul(check, root, root, &w); !r.equal(check, square) {
		return nil
	}
	return z.setCopy(false, r.value(root, &w))
}
