package montgomery

import (
	"math/bits"

	"github.com/karat/karat/internal/core/preempt"
)

// Radix64 a row at a time. This is the twin of the scalar kernels, and serves the generic
// family and the longest moduli.

// productByRows sets z = x·y, and squares if they are one slice. z overlaps neither.
func productByRows(z, x, y []uint64) {
	n := len(x)
	preempt.Clear(z)
	if n != len(y) || &x[0] != &y[0] || n < 4 {
		for j, limb := range y {
			z[n+j] = addMulGeneric(z[j:n+j], x, limb)
		}
		return
	}
	for i, limb := range x[:n-1] {
		z[n+i] = addMulGeneric(z[2*i+1:n+i], x[i+1:], limb)
	}
	var shifted, carry uint64
	for i, limb := range x {
		high, low := bits.Mul64(limb, limb)
		z0, z1 := z[2*i], z[2*i+1]
		z[2*i], carry = bits.Add64(low, z0<<1|shifted, carry)
		z[2*i+1], carry = bits.Add64(high, z1<<1|z0>>63, carry)
		shifted = z1 >> 63
	}
}

// reduceByRows sets z = t/R modulo m, for t < m·R, which it overwrites. The sum
// t + q·m is below 2m·R, so one subtraction is enough.
func (e *Engine) reduceByRows(z, t []uint64) {
	n := len(e.m)
	var carry uint64
	for i := range n {
		high := addMulGeneric(t[i:i+n], e.m, t[i]*e.inverse)
		t[n+i], carry = bits.Add64(t[n+i], high, carry)
	}
	Select(z[:n], t[n:], z, sub(z[:n], t[n:], e.m)&^carry)
}
