package karat

// ModSqrt sets z to a square root of x modulo the odd prime p, the same one as
// math/big, and returns z. If there is none, it returns nil and leaves z unchanged.
//
// It panics if p is even. For any other p it ends, with a true root modulo |p| or
// with nil; but if p is not prime, nil does not prove that there is no root.
func (z *Int) ModSqrt(x, p *Int) *Int {
	m := p.abs.limbs
	if bitAt(m, 0) == 0 {
		panic("karat: ModSqrt: the modulus is even")
	}
	var w workspace
	defer w.close()
	_, a := divMod(x.abs.limbs, m, &w)
	if len(a) == 0 {
		return z.SetUint64(0)
	}
	if x.negative {
		a = differenceOf(m, a, &w)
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
	check := w.take(r.words)
	if r.mul(check, root, root, &w); !r.equal(check, square) {
		return nil
	}
	return z.setCopy(false, r.value(root, &w))
}
