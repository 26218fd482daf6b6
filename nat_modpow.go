package karat

import "math/bits"

// Modular powers in variable time, by sliding windows.

// powerModulo returns x^e mod m in scratch, for trimmed operands, e > 0 and m > 1.
func powerModulo(x, e, m []uint64, w *workspace) []uint64 {
	r := newRing(m, bitLen(e), w)
	power := r.value(r.power(r.element(x, w), e, w), w)
	r.close()
	return power
}

// power returns the element x^e in scratch, for a trimmed e > 0.
func (r *ring) power(x, e []uint64, w *workspace) []uint64 {
	z, mark := w.take(r.words), w.mark()
	width, stride := windowFor(e, r.words), (r.words+7)&^7
	table := w.take(stride << (width - 1))
	odd := func(n uint64) []uint64 { return table[int(n/2)*stride:][:r.words] } // x^n
	copyLimbs(odd(1), x)
	if width > 1 {
		r.square(z, x, 1, w)
		for n := uint64(3); n < 1<<width; n += 2 {
			r.mul(odd(n), odd(n-2), z, w)
		}
	}

	// The bits of e from done up are in z. Each window starts and ends with a one.
	top := bitLen(e)
	window, done := windowBelow(e, top, width)
	copyLimbs(z, odd(window))
	for done > 0 {
		if top = bitLenBelow(e, done); top == 0 {
			r.square(z, z, done, w)
			break
		}
		window, low := windowBelow(e, top, width)
		r.square(z, z, done-low, w)
		r.mul(z, z, odd(window), w)
		done = low
	}
	w.release(mark)
	return z
}

// maxTableWords bounds the table of odd powers, at 32 MiB.
const maxTableWords = 1 << 22

// windowFor weighs a table of 2^(width−1) powers against one product for each
// width + 1 bits of e, or for each one bit if those are fewer.
func windowFor(e []uint64, words int) (width uint64) {
	var ones uint64
	for _, limb := range e {
		ones += uint64(bits.OnesCount64(limb))
	}
	width, least := 1, ones
	for k := uint64(2); k <= 10 && uint64(words)<<(k-1) <= maxTableWords; k++ {
		if cost := 1<<(k-1) + min(bitLen(e)/(k+1), ones); cost < least {
			width, least = k, cost
		}
	}
	return width
}

// windowBelow returns up to width bits of e that end at the one bit below top, and
// where they start. They are cut short to be odd.
func windowBelow(e []uint64, top, width uint64) (window, low uint64) {
	low = top - min(width, top)
	at, shift := int(low/64), low%64
	window = (e[at]>>shift | limbAt(e, at+1)<<1<<(63-shift)) & (1<<((top-low)&63) - 1)
	zeros := uint64(bits.TrailingZeros64(window))
	return window >> (zeros & 63), low + zeros
}

// bitLenBelow returns the length of e mod 2^n, for n below the length of e.
func bitLenBelow(e []uint64, n uint64) uint64 {
	if low := e[n/64] & (1<<(n%64) - 1); low != 0 {
		return n&^63 + uint64(bits.Len64(low))
	}
	return bitLen(trim(e[:n/64]))
}
