package karat

import (
	"math/bits"

	"github.com/karat/karat/internal/montgomery"
)

// Modular powers in variable time, by sliding windows.

// powerModulo returns x^e mod m in scratch, for trimmed operands, e > 0 and m > 1.
func powerModulo(x, e, m []uint64, w *workspace) []uint64 {
	twos := trailingZeros(m)
	switch {
	case twos == bitLen(m)-1:
		return powerModuloTwos(x, e, twos, w)
	case twos == 0 || !montgomeryPays(len(m), bitLen(e)/2):
		return powerInRing(x, e, m, w)
	}
	// With m = odd·2^twos, and a and b the powers modulo those, the answer is
	// a + odd·h for h = (b − a)/odd modulo 2^twos.
	odd := shiftedDown(m, twos, w)
	a, b := powerInRing(x, e, odd, w), powerModuloTwos(x, e, twos, w)
	h, divisor := lowBits(a, twos, w), lowBits(odd, twos, w)
	sub(h, h, b)
	montgomery.DivideNegated(h, divisor)
	z := w.take(len(m) + 1)
	extend(z, a)
	addProduct(z, odd, lowBits(h, twos, w), w)
	return trim(z)
}

// lowBits returns x mod 2^n in scratch, in as many limbs as n > 0 bits need.
func lowBits(x []uint64, n uint64, w *workspace) []uint64 {
	z := w.take(limbsFor(n))
	extend(z, x[:min(len(x), len(z))])
	z[len(z)-1] &= allOnes >> (-n % 64)
	return z
}

// powerModuloTwos is powerModulo for m = 2^n. The order of an odd x divides m, and
// any other has a zero power by then, so a long exponent is cut short.
func powerModuloTwos(x, e []uint64, n uint64, w *workspace) []uint64 {
	if bitAt(x, 0) == 1 {
		if e = trim(lowBits(e, min(n, bitLen(e)), w)); len(e) == 0 {
			return w.copyOf([]uint64{1})
		}
	} else if len(e) > 1 || e[0] >= n {
		return nil
	}
	return powerInRing(x, e, shiftedUp([]uint64{1}, n, w), w)
}

func powerInRing(x, e, m []uint64, w *workspace) []uint64 {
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
