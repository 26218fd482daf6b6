package karat

import (
	"bytes"
	"fmt"
	"math"
	"math/bits"
	"strings"

	"github.com/karat/karat/internal/core/numeral"
	"github.com/karat/karat/internal/core/preempt"
	"github.com/karat/karat/internal/core/workspace"
)

// Text returns x in one of these formats:
//
//	'e', 'E'  -d.dddde±dd
//	'f'       -ddddd.dddd
//	'g', 'G'  'e' or 'E' for large and small exponents, and otherwise 'f'
//	'x'       -0x1.hhhhp±dd
//	'p'       -0x.hhhhp±dd, with the mantissa in [0.5, 1)
//	'b'       -ddddp±dd, with a mantissa of x.Prec() bits
//
// prec is the number of digits after the point, or for 'g' and 'G' the number of significant
// digits; 'b' and 'p' ignore it. Decimal digits are rounded to the nearest, with ties to even, and
// the hexadecimal digits of 'x' in x's rounding mode. If prec is negative, the text is the shortest
// that parses back to x, at x's precision in mode [ToNearestEven]; among texts of that length, it
// is the nearest to x. Infinities give "+Inf" and "-Inf". An unknown format gives "%" followed by
// that letter.
//
// Text panics with [ErrTooLarge] if the digits, read as one integer, would be longer than [MaxBits].
func (x *Float) Text(format byte, prec int) string { return frozenString(x.Append(nil, format, prec)) }

// String returns x with up to 10 significant digits, as x.Text('g', 10) does.
func (x *Float) String() string { return x.Text('g', 10) }

// Append formats x as [Float.Text] does, appends the text to buf, and returns the result.
func (x *Float) Append(buf []byte, format byte, prec int) []byte {
	var w workspace.Stack
	switch {
	case x.IsInf() && x.negative:
		buf = append(preempt.Grow(buf, 4), "-Inf"...)
	case x.IsInf():
		buf = append(preempt.Grow(buf, 4), "+Inf"...)
	case format == 'e' || format == 'E' || format == 'f':
		checkPlaces(prec, log2Ten)
		fallthrough
	case format == 'g' || format == 'G':
		var small [3][112]byte
		buf = x.decimalFor(format, prec, &small, &w).Append(buf, x.negative, format, prec)
	case format == 'x':
		checkPlaces(prec, 4)
		buf = x.appendHex(buf, prec, &w)
	case format != 'b' && format != 'p':
		buf = append(preempt.Grow(buf, 2), '%', format)
	case x.form == zeroForm:
		buf = append(numeral.AppendSign(buf, x.negative, 1), '0')
	case format == 'b':
		checkBits("the digits of a Float", uint64(x.prec))
		a := x.withLength(int64(x.prec), &w)
		buf = numeral.AppendExponent(appendText(buf, x.negative, a.m, 10), 'p', a.exponent, 1)
	default:
		m := x.magnitude().withoutLowZeros().m
		buf = append(numeral.AppendSign(buf, x.negative, 16*len(m)+len("0x.p-2147483648")), "0x."...)
		buf = numeral.AppendExponent(bytes.TrimRight(appendText(buf, false, m, 16), "0"), 'p', int64(x.exp), 1)
	}
	w.Close()
	return buf
}

// appendHex appends x in the format 'x' of Text.
func (x *Float) appendHex(buf []byte, places int, w *workspace.Stack) []byte {
	var (
		small    [48]byte
		digits   numeral.Decimal // whose layout serves any base
		exponent int64
	)
	if x.form == finiteForm {
		m := x.mant.limbs
		if exponent = int64(x.exp) - 1; places >= 0 && 1+4*int64(places) < int64(x.prec) {
			// The mantissa is rounded without its exponent, which a carry could take out of range.
			rounded := Float{mode: x.mode, mant: Nat{w.Take(len(m))}}
			rounded.setRounded(x.negative, dyadic{m, -64 * int64(len(m))}, 1+4*uint32(places))
			m, exponent = rounded.mant.limbs, exponent+int64(rounded.exp)
		}
		var s floatScratch
		doubled := s.all(len(m) + 1) // in [1, 2)
		doubled[len(m)] = shiftLeft(doubled[:len(m)], m, 1)
		digits = numeral.NewDecimal(appendText(small[:0], false, doubled, 16), 16*int64(len(m)), false)
		s.Close()
	}
	if places < 0 {
		places = max(digits.Len()-1, 0)
	}
	buf = append(numeral.AppendSign(buf, x.negative, places+len("0x1.p-2147483649")), "0x"...)
	return numeral.AppendExponent(digits.AppendFixed(buf, false, places), 'p', exponent, 2)
}

// withLength returns a finite |x| > 0 with a mantissa of exactly length bits, which must be enough
// to hold it.
func (x *Float) withLength(length int64, w *workspace.Stack) dyadic {
	a := x.magnitude()
	shift := length - int64(bitLen(a.m))
	m, _ := scaledQuotient(a.m, one, shift, w)
	return dyadic{m, a.exponent - shift}
}

// digitsBelow returns ⌊n·log₁₀ 2⌋, or 1 less. The constant is right to 2^−50.
func digitsBelow(n int64) int64 { return int64(math.Floor(float64(n)*(math.Ln2/math.Ln10) - 0.001)) }

// decimalFor returns enough decimal digits of |x| to round them correctly for the format and prec.
// For a negative prec, it returns the shortest digits that identify x.
func (x *Float) decimalFor(format byte, prec int, room *[3][112]byte, w *workspace.Stack) numeral.Decimal {
	if x.form == zeroForm {
		return numeral.Decimal{}
	}
	// x has more than this many digits before its point.
	whole, a := digitsBelow(int64(x.exp)-1), x.magnitude()
	switch wanted := min(int64(prec), 1<<40) + 1; {
	case prec >= 0 && format == 'f':
		return decimalOf(room[0][:0], a, wanted, w)
	case prec >= 0:
		return decimalOf(room[0][:0], a, wanted-whole, w)
	}

	// Halfway to either neighbour is at least 2^−(prec+1) of x, and at most 2^−prec. That is more
	// than a unit in the place after the telling digits, so the search ends there at the latest.
	telling := digitsBelow(int64(x.prec)+1) + 2
	scale := telling + 3 - whole
	d := decimalOf(room[0][:0], a, scale, w)
	if int64(d.Len()) < telling-4 {
		return d // it is exact, and anything shorter is too far away
	}

	// In quarters of x's last place, its neighbours are 4 away, or 2 below a power of two. A tie
	// reads back as x if x is even.
	a = x.withLength(int64(x.prec)+2, w)
	below, above, isEven := w.CopyOf(a.m), a.m, a.m[0]%8 == 0
	if decrement(below, 2); x.MinPrec() == 1 {
		increment(below, 1)
	}
	above[0] += 2
	lower := decimalOf(room[1][:0], dyadic{trim(below), a.exponent}, scale, w)
	return d.Shortest(lower, decimalOf(room[2][:0], dyadic{above, a.exponent}, scale, w), isEven)
}

// decimalOf returns x in decimal, cut off at the given number of places after the point. A sticky
// digit follows if that lost anything.
func decimalOf(room []byte, x dyadic, places int64, w *workspace.Stack) numeral.Decimal {
	defer w.Release(w.Mark())
	twos := trailingZeros(x.m)
	m, exponent := shiftedDown(x.m, twos, w), x.exponent+int64(twos)
	places = min(places, max(-exponent, 0)) // it has no more
	digits, inexact := timesPowerOfTen(m, exponent, places, w)
	room = preempt.Grow(room, numeral.RadixOf(10).MaxDigits(bitLen(digits))+1)
	return numeral.NewDecimal(appendText(room, false, digits, 10), places, inexact)
}

// timesPowerOfTen returns ⌊m·2^exponent·10^n⌋ in scratch, and whether that left anything out.
//
// 5^|n| may be far longer than the result. So this starts with an interval around it that has few
// bits, and doubles them until both ends give the same answer (Ziv's strategy).
func timesPowerOfTen(m []uint64, exponent, n int64, w *workspace.Stack) (z []uint64, inexact bool) {
	scaled := func(power []uint64, twos int64) ([]uint64, bool) {
		if n < 0 {
			return scaledQuotient(m, power, exponent+n-twos, w)
		}
		return scaledQuotient(productOf(m, power, w), one, exponent+n+twos, w)
	}
	fives := magnitudeOf(n)
	length := float64(int64(bitLen(m))+exponent) + float64(n)*log2Ten
	if length < -1 {
		return nil, true
	}
	checkEstimate("the digits of a Float", length)
	for width := uint64(max(length, 0)) + 128; width < fives; width *= 2 {
		mark := w.Mark()
		low, twos := topOfPowerOfFive(fives, width, w)
		high := w.Take(len(low) + 1)
		extend(high, low)
		increment(high, 8*fives)
		a, _ := scaled(low, twos)
		if b, _ := scaled(trim(high), twos); compare(a, b) == 0 {
			return a, true // the exact value lies strictly between the two
		}
		w.Release(mark)
	}
	return scaled(powerOfFive(fives, w), 0)
}

// topOfPowerOfFive returns a p of width bits for which p < 5^n/2^twos < p + 8n, where
// 128 ≤ width < n < 2^42.
//
// Each cut loses a share of less than 2^(1−width), which each later squaring doubles. The
// shares add up to less than 2n·2^(1−width), of a number that is hardly above 2^width.
func topOfPowerOfFive(n, width uint64, w *workspace.Stack) (p []uint64, twos int64) {
	room := w.Take(limbsFor(width))
	p = append(room[:0], 1)
	for i := bits.Len64(n) - 1; i >= 0; i-- {
		mark := w.Mark()
		next := productOf(productOf(p, p, w), []uint64{1 + 4*(n>>i&1)}, w)
		cut := max(bitLen(next), width) - width
		next, twos = shiftedDown(next, cut, w), 2*twos+int64(cut)
		p = room[:len(next)]
		copyLimbs(p, next)
		w.Release(mark)
	}
	return p, twos
}

// Format implements [fmt.Formatter]. Its verbs are the formats of [Float.Text], and also %F, which
// means %f, and %v, which means %g. It supports width, precision and the flags '+', '-', ' ' and
// '0'. It panics with [ErrTooLarge] if the width or precision is above 2^28.
func (x *Float) Format(s fmt.State, format rune) {
	prec, precise := s.Precision()
	switch {
	case !strings.ContainsRune("bpxeEfFgGv", format):
		// The name is math/big's, so that a program's output stays the same.
		_, _ = fmt.Fprintf(s, "%%!%c(*big.Float=%s)", format, x.String())
		return
	case !numeral.HasModestPadding(s):
		panic(errLongText)
	case format == 'F':
		format = 'f'
	case format == 'v':
		format = 'g'
	}
	if !precise {
		if prec = 6; format == 'g' || format == 'G' {
			prec = -1
		}
	}
	_, _ = s.Write(numeral.PadReal(s, x.Append(make([]byte, 0, 32), byte(format), prec), !x.IsInf()))
}

// AppendText implements [encoding.TextAppender]. It appends x.Text('g', -1), the shortest decimal
// that identifies x at its precision, or "<nil>" for a nil x. The error is always nil.
func (x *Float) AppendText(b []byte) ([]byte, error) {
	if x == nil {
		return (*Int)(nil).AppendText(b)
	}
	return x.Append(b, 'g', -1), nil
}

// MarshalText implements [encoding.TextMarshaler]. It returns the text of [Float.AppendText], which
// records neither the precision nor the mode. The error is always nil.
func (x *Float) MarshalText() (text []byte, err error) { return x.AppendText(nil) }
