package karat

// Arithmetic that finds its own room, in scratch.

// productOf returns x·y in scratch, trimmed. The operands may be any slices.
func productOf(x, y []uint64, w *workspace) []uint64 {
	if x, y = trim(x), trim(y); len(x) == 0 || len(y) == 0 {
		return nil
	}
	z := w.take(len(x) + len(y))
	mul(z, x, y, w)
	return trim(z)
}

// addProduct sets z += x·y, where z is longer than the product.
func addProduct(z, x, y []uint64, w *workspace) {
	mark := w.mark()
	add(z, z, productOf(x, y, w))
	w.release(mark)
}

// differenceOf returns x − y in scratch, trimmed, for x ≥ y.
func differenceOf(x, y []uint64, w *workspace) []uint64 {
	z := w.take(len(x))
	sub(z, x, y)
	return trim(z)
}

// shiftedDown returns x >> n in scratch, trimmed, for n below the length of x.
func shiftedDown(x []uint64, n uint64, w *workspace) []uint64 {
	x = x[n/64:]
	z := w.take(len(x))
	shiftRight(z, x, uint(n%64))
	return trim(z)
}

// shiftedUp returns x << n in scratch, trimmed.
func shiftedUp(x []uint64, n uint64, w *workspace) []uint64 {
	whole := int(n / 64)
	z := w.take(whole + len(x) + 1)
	clearLimbs(z[:whole])
	z[len(z)-1] = shiftLeft(z[whole:len(z)-1], x, uint(n%64))
	return trim(z)
}

// lowBits returns x mod 2^n in scratch, in as many limbs as n > 0 bits need.
func lowBits(x []uint64, n uint64, w *workspace) []uint64 {
	z := w.take(limbsFor(n))
	extend(z, x[:min(len(x), len(z))])
	z[len(z)-1] &= allOnes >> (-n % 64)
	return z
}
