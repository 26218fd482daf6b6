package ntt

import "math/bits"

// group is the number of coefficients that fill a whole number of limbs at any
// width. The kernels that split, combine and multiply leaves take whole groups.
const group = 64

// A width is a number of bits for each coefficient. Eight coefficients fill as
// many bytes, and lane j of the eight starts j·slack bits below its limb.
type width struct {
	bits, slack uint64    // slack is 64 − bits
	mask        uint64    // 2^bits − 1
	lanes       [8]uint64 // j·slack

	// A coefficient of a product sums one term of at most mask² for each coefficient of the shorter operand,
	// wrap-around or not. The three residues determine it if it is below the product of the primes, so for up
	// to maxTerms terms.
	maxTerms uint64
}

// widths is in descending order. Coefficients of 64 bits are exact for a shorter operand of up to 1.4 million
// limbs, or 33,930 with NEON's primes, and each bit less allows four times as many. The kernels take no fewer
// than 56 bits, which is enough for 2^31 coefficients with either set.
var widths = func() (all [9]width) {
	// With P = p0·p1·p2, ⌊P/2^(2·bits)⌋ terms sum to less than P.
	high, low := bits.Mul64(prime0, prime1)
	carry, _ := bits.Mul64(low, prime2)
	top, middle := bits.Mul64(high, prime2)
	middle, carry = bits.Add64(middle, carry, 0)
	top += carry
	for slack := range uint64(len(all)) {
		w := width{bits: 64 - slack, slack: slack, mask: (1<<64 - 1) >> slack}
		w.maxTerms = top<<(2*slack) | middle>>(64-2*slack)
		for j := range w.lanes {
			w.lanes[j] = uint64(j) * slack
		}
		all[slack] = w
	}
	return all
}()

// widthFor returns the greatest width that is exact for a shorter operand of
// this many limbs.
func widthFor(limbs int) *width {
	for i := range widths {
		if w := &widths[i]; uint64(w.coefficients(limbs)) <= w.maxTerms {
			return w
		}
	}
	panic(tooLongToBeExact)
}

// widthForTerms is widthFor by the number of coefficients.
func widthForTerms(terms int) *width {
	for i := range widths {
		if w := &widths[i]; uint64(terms) <= w.maxTerms {
			return w
		}
	}
	panic(tooLongToBeExact)
}

const tooLongToBeExact = "ntt: the operands are too long for an exact product"

// coefficients returns the number of coefficients that hold so many limbs.
func (w *width) coefficients(limbs int) int {
	if w.slack == 0 {
		return limbs
	}
	return int((64*uint64(limbs) + w.bits - 1) / w.bits)
}

// limbs returns the number of limbs that so many coefficients fill, for a multiple of group.
func (w *width) limbs(coefficients int) int { return coefficients / group * int(w.bits) }

// An operand is a number seen as coefficients, with zeros on both sides.
type operand struct {
	limbs        []uint64
	coefficients int
	first        int               // the coefficient at place 0 of the transform, in whole groups
	whole        int               // the coefficients that split can read straight from limbs
	tail         [group + 1]uint64 // the group after those, padded with zeros
}

func (o *operand) set(x []uint64, w *width, first int) {
	o.limbs, o.coefficients, o.first = x, w.coefficients(len(x)), first
	o.whole = len(x) / group * group
	if w.slack != 0 {
		o.whole = (len(x) - 1) / int(w.bits) * group
	}
	if o.whole < o.coefficients {
		clear(o.tail[copy(o.tail[:], x[w.limbs(o.whole):]):])
	}
}

// load sets dst, in whole groups, to the residues of the coefficients from index place of the transform
// onward.
func (o *operand) load(dst []uint64, place int, w *width, t *transform) {
	at := o.first + place
	if at < 0 {
		n := min(-at, len(dst))
		clear(dst[:n])
		dst, at = dst[n:], at+n
	}
	if n := min(o.whole-at, len(dst)); n > 0 {
		t.split(dst[:n], o.limbs[w.limbs(at):], w, t.field)
		dst, at = dst[n:], at+n
	}
	if len(dst) > 0 && at < o.coefficients {
		t.split(dst[:group], o.tail[:], w, t.field)
		dst = dst[group:]
	}
	clear(dst)
}
