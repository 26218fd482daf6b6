package karat

// Karatsuba's method in its subtractive form. With H = B^h, x = x0 + x1·H and
// y = y0 + y1·H,
//
//	x·y = x0·y0·(1 + H) + x1·y1·(H + H²) − (x0 − x1)(y0 − y1)·H.
//
// The differences fit in h limbs, where sums would need one more.

// mulKaratsuba sets z = x·y, for len(x) ≥ len(y) > h = ⌈len(x)/2⌉. It holds 2h
// limbs of scratch, and passes the rest down.
func mulKaratsuba(ceiling method, z, x, y, scratch []uint64) {
	h := (len(x) + 1) / 2
	cross, scratch := scratch[:2*h], scratch[2*h:]
	dx, dy := z[:h], z[h:2*h]
	negative := absDiff(dx, x[:h], x[h:]) != absDiff(dy, y[:h], y[h:])
	mulRecursive(ceiling, cross, dx, dy, scratch)
	mulRecursive(ceiling, z[:2*h], x[:h], y[:h], scratch)
	mulRecursive(ceiling, z[2*h:], x[h:], y[h:], scratch)
	combineKaratsuba(z, cross, negative)
}

// sqrKaratsuba sets z = x², for len(x) ≥ 2, with mulKaratsuba's scratch. All
// three products are squares.
func sqrKaratsuba(ceiling method, z, x, scratch []uint64) {
	h := (len(x) + 1) / 2
	cross, scratch := scratch[:2*h], scratch[2*h:]
	low, high, dx := x[:h], x[h:], z[:h]
	absDiff(dx, low, high)
	mulRecursive(ceiling, cross, dx, dx, scratch)
	mulRecursive(ceiling, z[:2*h], low, low, scratch)
	mulRecursive(ceiling, z[2*h:], high, high, scratch)
	combineKaratsuba(z, cross, false)
}

// combineKaratsuba finishes the product, given z = x0·y0 + x1·y1·H² and the
// magnitude and sign of the product of the differences.
//
// Call z's quarters a, b, c and d; d is short, and may be empty. The middle two
// become a + (b + c) and (b + c) + d, so one sum serves both. The work is modulo
// B^len(z), where the product fits, so carries off the top cancel.
func combineKaratsuba(z, cross []uint64, negative bool) {
	h := len(cross) / 2
	a, b, c, d := z[:h], z[h:2*h], z[2*h:3*h], z[3*h:]
	shared := addVV(c, b, c)
	intoC := shared + addVV(b, c, a)
	intoD := shared + add(c, c, d)
	middle := z[h : 3*h]
	if negative {
		intoD += addVV(middle, middle, cross)
	} else {
		decrement(d, subVV(middle, middle, cross))
	}
	increment(z[2*h:], intoC)
	increment(d, intoD)
}
