//go:build purego || !amd64

package karat

// mulNats sets z = x·y, and reports whether the product is above 0. With that answer Int.Mul needs
// only one more store, for the sign, and so inlines. A short product costs little more than its
// set-up, so one of equal lengths for which z has room goes straight to the kernel.
func mulNats(z, x, y *Nat) (positive bool) {
	a, b, n := x.limbs, y.limbs, len(x.limbs)
	if n == len(b) && n >= 2 && n <= straightLimbs && hasStraightCode() && 2*n <= cap(z.limbs) {
		if product := z.limbs[:2*n]; !overlap(product, a) && !overlap(product, b) {
			z.limbs = z.limbs[:2*n]
			mulEqualShort(product, a, b)
			if top := len(z.limbs) - 1; z.limbs[top] == 0 {
				z.limbs = z.limbs[:top]
			}
			return true
		}
	}
	return mulAnyNats(z, x, y)
}
