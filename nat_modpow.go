package karat

import (
	"math/bits"

	"github.com/karat/karat/internal/core/family"
	"github.com/karat/karat/internal/core/montgomery"
	"github.com/karat/karat/internal/core/workspace"
)

// Modular exponentiation in variable time, by sliding windows. int_exp.go handles the trivial
// exponents, and nat_pow.go the powers with no modulus. For the rest, the modulus chooses the
// method:
//
//	of one limb                powerModuloLimb
//	any, for a short exponent  powerByDivision
//	odd, below RingDivision    Montgomery's products    nat_ring.go, internal/core/montgomery
//	a power of two             truncated products, and a shortened exponent
//	even                       its odd part and its power of two apart, and then joined
//	huge                       a division after each product           nat_ring.go

// powerModulo returns x^e mod m in scratch, for trimmed operands, e > 0 and m > 1.
func powerModulo(x, e, m []uint64, w *workspace.Stack) []uint64 {
	if compare(pollPastEqualTops(x, m, w)) >= 0 {
		_, x = divMod(x, m, w)
	}
	w.Poll(len(m))
	twos := trailingZeros(m)
	switch {
	case bitLen(x) <= 1:
		return w.CopyOf(x)
	case divisionPays(x, e, m):
		return powerByDivision(x, e[0], m, w)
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
	z := w.Take(len(m) + 1)
	extend(z, a)
	addProduct(z, odd, lowBits(h, twos, w), w)
	return trim(z)
}

// divisionPays reports whether powerByDivision is faster than a ring. It counts the products that
// come after the power has grown past m, each of which needs a division. The earlier ones are short
// and cost next to nothing, and a product by a short x costs little. A ring does every product at
// full length, after a set-up that costs about three divisions.
func divisionPays(x, e, m []uint64) bool {
	if len(e) > 1 {
		return false
	}
	n, squarings := int64(len(m)), bits.Len64(e[0])-1
	late := max(squarings-bits.Len64(bitLen(m)/bitLen(x))+1, 0)
	byX := int64(bits.OnesCount64(e[0] & (1<<late - 1)))

	// The unit of cost is 1/80 of a product with its division, and inRing is the cost of one
	// product in a ring. That is lower for a short modulus, where division is mostly overhead.
	inRing := min(n, 16)
	if kernels != family.IFMA {
		inRing *= 2
	}
	return 80*int64(late)+80*byX*min(int64(len(x))+2, n)/n <= 3*80+inRing*int64(squarings+bits.OnesCount64(e[0])-1)
}

// powerByDivision is powerModulo for x < m, with a division only after a product that reaches m.
func powerByDivision(x []uint64, e uint64, m []uint64, w *workspace.Stack) []uint64 {
	room := w.Take(4 * len(m))
	power, spare := room[:len(x):2*len(m)], room[2*len(m):]
	copyLimbs(power, x)
	multiplyBy := func(factor []uint64) {
		product := spare[:len(power)+len(factor)]
		mul(product, power, factor, w)
		if product = trim(product); compare(product, m) >= 0 {
			mark := w.Mark()
			_, rest := divMod(product, m, w)
			product = product[:len(rest)]
			copyLimbs(product, rest)
			w.Release(mark)
		}
		power, spare = product, power
	}
	for i := bits.Len64(e) - 2; i >= 0 && len(power) > 0; i-- {
		if multiplyBy(power); e>>i&1 != 0 && len(power) > 0 {
			multiplyBy(x)
		}
	}
	return power
}

// powerModuloTwos is powerModulo for m = 2^n. The order of an odd x divides m, and
// x^e is 0 once it has n factors of two, so a long exponent is cut short.
func powerModuloTwos(x, e []uint64, n uint64, w *workspace.Stack) []uint64 {
	if bitAt(x, 0) == 1 {
		if e = trim(lowBits(e, min(n, bitLen(e)), w)); len(e) == 0 {
			return w.CopyOf([]uint64{1})
		}
	} else if len(e) > 1 || e[0] > (n-1)/trailingZeros(x) { // the product of the two could pass B
		return nil
	}
	return powerInRing(x, e, shiftedUp([]uint64{1}, n, w), w)
}

func powerInRing(x, e, m []uint64, w *workspace.Stack) []uint64 {
	r := newRing(m, bitLen(e), w)
	defer r.close()
	return r.value(r.power(r.element(x, w), e, w), w)
}

// power returns the element x^e in scratch, for a trimmed e > 0.
func (r *ring) power(x, e []uint64, w *workspace.Stack) []uint64 {
	z, mark := w.Take(r.words), w.Mark()
	width, words := windowFor(e, r.words), r.words
	table := w.Take(words << (width - 1)) // x, x³, x⁵ and so on
	copyLimbs(table[:words], x)
	if width > 1 {
		r.mul(z, x, x, w)
		for at := words; at < len(table); at += words {
			r.mul(table[at:at+words], table[at-words:at], z, w)
		}
	}

	// The bits of e from done up are in z or in steps.
	var room [montgomery.MaxSteps]montgomery.Step
	steps, done := room[:0], bitLen(e)
	entry, taken := nextWindow(bitsBelow(e, done), width)
	copyLimbs(z, table[entry*words:])
	for done -= taken; done > 0; {
		ahead, step := bitsBelow(e, done), montgomery.Step{Entry: montgomery.NoEntry}
		if taken = uint64(bits.LeadingZeros64(ahead)); taken+width > montgomery.MaxSquarings {
			taken = min(taken, done, montgomery.MaxSquarings)
		} else {
			entry, length := nextWindow(ahead<<(taken&63), width)
			step.Entry, taken = int32(entry*words), taken+length
		}
		step.Squarings = int32(taken)
		steps, done = append(steps, step), done-taken
		if len(steps) == len(room) || done == 0 || words > maxBatchedWords {
			r.run(z, table, steps, w)
			steps = steps[:0]
		}
	}
	w.Release(mark)
	return z
}

// maxBatchedWords is the longest ring element for which the steps of an exponentiation run in
// batches, with no poll for cancellation inside one. A batch takes up to about a millisecond.
const maxBatchedWords = 64

// maxTableWords bounds the table of odd powers, at 32 MiB.
const maxTableWords = 1 << 22

// windowFor returns the best width k for the windows of e. The table costs 2^(k−1) products, and
// the exponentiation then needs about one for each k + 1 bits. An e with few one bits counts as a
// shorter one.
func windowFor(e []uint64, words int) (width uint64) {
	// One more bit of width doubles the table, and saves length/((k + 1)(k + 2)).
	length := bitLen(e)
	if len(e) <= maxKernelLimbs { // for a longer e any table is cheap, and counting its bits could not be cancelled
		length = min(length, 3*onesCount(e))
	}
	for width = 1; width < 10 && uint64(words)<<width <= maxTableWords; width++ {
		if (width+1)*(width+2)<<max(width-1, 1) >= length {
			break
		}
	}
	return width
}

// bitsBelow returns the 64 bits of e below bit n > 0, with zeros past its end.
func bitsBelow(e []uint64, n uint64) uint64 {
	at, up := int((n-1)/64), -n%64
	return e[at]<<up | limbAt(e, at-1)>>1>>(^up%64)
}

// nextWindow takes up to width bits from the top of ahead, which start with a one
// and are cut short to end with one. It returns their place in the table.
func nextWindow(ahead, width uint64) (entry int, length uint64) {
	window := ahead >> (-width % 64)
	zeros := uint64(bits.TrailingZeros64(window))
	return int(window >> (zeros % 64) / 2), width - zeros
}

// powerModuloLimb is powerModulo for an m of one limb, which is odd unless e has one limb. It
// goes from the bottom of e up, so that only the squarings are on the critical path.
func powerModuloLimb(x, e []uint64, m uint64) uint64 {
	if m%2 == 0 {
		product := func(x, y uint64) uint64 {
			high, low := bits.Mul64(x, y)
			_, rest := bits.Div64(high, low, m)
			return rest
		}
		power, square := uint64(1), modLimb(x, m)
		for left := e[0]; left > 1; left, square = left>>1, product(square, square) {
			if left&1 != 0 {
				power = product(power, square)
			}
		}
		return product(power, square)
	}
	inverse := -montgomery.NegatedInverse(m)
	product := func(x, y uint64) uint64 { // x·y/B
		high, low := bits.Mul64(x, y)
		multiple, _ := bits.Mul64(low*inverse, m)
		z, borrow := bits.Sub64(high, multiple, 0)
		return z + m&-borrow
	}
	_, square := bits.Div64(modLimb(x, m), 0, m) // x·B, so its products keep their scale
	power, left := uint64(1), bitLen(e)
	for _, limb := range e {
		for range min(left, 64) {
			power ^= (power ^ product(power, square)) & -(limb & 1)
			square, limb = product(square, square), limb>>1
		}
		left -= 64
	}
	return power
}

// powerOfShifted returns x^(m >> shift).
func (r *ring) powerOfShifted(x []uint64, shift uint64, w *workspace.Stack) []uint64 {
	if shift >= bitLen(r.m) {
		return r.limb(1, w)
	}
	return r.power(x, shiftedDown(r.m, shift, w), w)
}
