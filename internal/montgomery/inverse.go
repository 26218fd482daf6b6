package montgomery

import (
	"math/bits"

	"github.com/karat/karat/internal/pieces"
)

// Inversion by divsteps (Bernstein and Yang, "Fast constant-time gcd computation
// and modular inversion"), 62 at a time. Signed numbers are in two's complement,
// with one limb more than the modulus.

// InverseScratchLen returns the scratch that Inverse needs: two numbers of its own,
// and seven for invert.
func (m *Modulus) InverseScratchLen() int { return m.ScratchLen() + 9*(m.Limbs()+1) }

// Inverse sets z = 1/x and returns 1. If there is none, it sets z = 0 and returns 0.
func (m *Modulus) Inverse(z, x, scratch []uint64) (exists uint64) {
	n, modulus := m.Limbs(), m.limbs
	value, inverse, scratch := scratch[:n], scratch[n:2*n], scratch[2*n:]
	m.Value(value, x, scratch)
	if modulus[0]%2 == 1 {
		exists = invert(inverse, value, modulus, m.length, scratch)
	} else {
		// Only an odd x has an inverse, so it can be the modulus. With u = 1/m modulo
		// x, the inverse is (1 + m·(x − u))/x, which is at most m + 1.
		odd := value[0] & 1
		value[0] |= 1
		exists = odd & invert(inverse, modulus, value, m.length, scratch)
		sub(inverse, value, inverse)
		product(m.engine.family, scratch[:2*n], modulus, inverse)
		for i := range inverse {
			inverse[i] = ^scratch[i] // −(1 + m·(x − u))
		}
		DivideNegated(inverse, value)
	}
	for i := range inverse {
		inverse[i] &= -exists
	}
	m.SetLimbs(z, inverse, scratch)
	return exists
}

// invert sets z in [0, m] to 1/x modulo an odd m, and returns 1 if it exists. Both
// have at most so many bits. It takes 7 signed numbers of scratch.
//
// It keeps d·x = f and e·x = g modulo m, with |d|, |e|, |f|, |g| < B^n. After the
// steps of the paper's Theorem 11.2, g is 0 and |f| is the gcd.
func invert(z, x, m []uint64, length uint64, scratch []uint64) (exists uint64) {
	n := len(m)
	var f, g, d, e, modulus, first, second []uint64
	for _, number := range []*[]uint64{&f, &g, &d, &e, &modulus, &first, &second} {
		*number, scratch = scratch[:n+1], scratch[n+1:]
	}
	extend(modulus, m)
	extend(f, m)
	extend(g, x)
	pieces.Clear(d)
	extend(e, []uint64{1})
	inverse, delta := NegatedInverse(m[0]), uint64(1)

	// combineModulo sets z = (u·d + v·e)/2^62 modulo m. From |d|, |e| ≤ m and a
	// multiple of m below 2^62·m, it gets [−m, 2m), and then [−m, m).
	combineModulo := func(z []uint64, u, v uint64) {
		combine(z, u, d, v, e)
		addMulGeneric(z, modulus, z[0]*inverse%(1<<batchSteps))
		divideByBatch(z)
		negative := signMask(z[n])
		sub(z, z, modulus)
		addMasked(z, modulus, negative)
	}
	for steps := uint64(0); steps < (49*length+80)/17; steps += batchSteps {
		var u, v, q, r uint64
		delta, u, v, q, r = divsteps(delta, f[0], g[0])
		combine(first, u, f, v, g)
		combine(second, q, f, r, g)
		divideByBatch(first)
		divideByBatch(second)
		f, g, first, second = first, second, f, g
		combineModulo(first, u, v)
		combineModulo(second, q, r)
		d, e, first, second = first, second, d, e
	}
	negative := signMask(f[n])
	negateMasked(f, negative)
	negateMasked(d, negative)
	addMasked(d, modulus, signMask(d[n]))
	pieces.Copy(z, d)
	return Equal(f, []uint64{1})
}

const batchSteps = 62

func signMask(x uint64) uint64 { return uint64(int64(x) >> 63) }

// divsteps takes a batch of steps on the low limbs. Afterwards the whole numbers
// are (u·f + v·g)/2^62 and (q·f + r·g)/2^62, where |u| + |v| and |q| + |r| are at
// most 2^62.
func divsteps(delta, f, g uint64) (newDelta, u, v, q, r uint64) {
	u, r = 1, 1
	for range batchSteps {
		// An odd g gains f, or if δ > 0 loses it, and then f becomes the old g.
		odd := -(g & 1)
		swap := signMask(-delta) & odd
		g += (f^swap)&odd - swap
		q += (u^swap)&odd - swap
		r += (v^swap)&odd - swap
		f, u, v = f+g&swap, (u+q&swap)<<1, (v+r&swap)<<1
		g, delta = g>>1, (delta^swap)-swap+1
	}
	return delta, u, v, q, r
}

// combine sets z = u·x + v·y, all signed. It uses u·x = |u|·^x + |u| for a negative
// u. Each step is at most 2^62·(B − 1) plus a carry, so it fits two limbs.
func combine(z []uint64, u uint64, x []uint64, v uint64, y []uint64) {
	uSign, vSign := signMask(u), signMask(v)
	u, v = (u^uSign)-uSign, (v^vSign)-vSign
	carry := u&uSign + v&vSign
	x, y = x[:len(z)], y[:len(z)]
	for i := range z {
		high, low := bits.Mul64(u, x[i]^uSign)
		carry, z[i] = mulAdd2(v, y[i]^vSign, low, carry)
		carry += high
	}
}

// divideByBatch divides a signed multiple of 2^62 by that.
func divideByBatch(z []uint64) {
	top := len(z) - 1
	for i := range top {
		z[i] = z[i]>>batchSteps | z[i+1]<<(64-batchSteps)
	}
	z[top] = uint64(int64(z[top]) >> batchSteps)
}
