package numeral

import (
	"fmt"
	"strconv"

	"github.com/karat/karat/internal/core/preempt"
)

// A Decimal is the number 0.digits × 10^point, with no zero at either end of its digits. The
// zero value is 0.
type Decimal struct {
	digits []byte
	point  int64
}

// NewDecimal takes over the digits of an integer, and puts the last places of them after the point.
// If the number is inexact, one more digit stands for all that follow: it must then be rounded to
// an earlier place than the last.
func NewDecimal(digits []byte, places int64, inexact bool) Decimal {
	if digits[0] == '0' {
		return Decimal{}
	}
	d := Decimal{digits, int64(len(digits)) - places}
	if inexact {
		d.digits = append(digits, '1')
	}
	return d.down(len(d.digits))
}

// Len returns the number of significant digits.
func (d Decimal) Len() int { return len(d.digits) }

// down rounds d down to n digits.
func (d Decimal) down(n int) Decimal {
	for n > 0 && d.digits[n-1] == '0' {
		n--
	}
	if n == 0 {
		return Decimal{}
	}
	return Decimal{d.digits[:n], d.point}
}

// up rounds d up to n digits. It may overwrite d's digits.
func (d Decimal) up(n int) Decimal {
	if n == len(d.digits) {
		return d
	}
	for n > 0 && d.digits[n-1] == '9' {
		n--
	}
	if n == 0 {
		d.digits[0], n, d.point = '0', 1, d.point+1
	}
	d.digits[n-1]++
	return d.down(n)
}

// nearest rounds d to n digits, and a tie to even.
func (d Decimal) nearest(n int64) Decimal {
	switch {
	case n < 0:
		return Decimal{}
	case n >= int64(len(d.digits)):
		return d
	}
	isTie := d.digits[n] == '5' && int(n) == len(d.digits)-1
	if d.digits[n] < '5' || isTie && (n == 0 || d.digits[n-1]%2 == 0) {
		return d.down(int(n))
	}
	return d.up(int(n))
}

// Shortest returns the number with the fewest digits between two bounds, and of those the nearest
// to d, where 0 < lower < d < upper. The bounds count as inside if closed. If any number of n digits
// is inside, so is d rounded down or up to n.
func (d Decimal) Shortest(lower, upper Decimal, closed bool) Decimal {
	// With all three cut to the same place, these count the units between d and each bound. Only
	// 0, 1 and more differ in effect, and a count of 2 or more never falls again.
	var fall, rise int
	for place := upper.point - 1; place >= d.end(); place-- {
		own := d.digitAt(place)
		fall, rise = min(10*fall+own-lower.digitAt(place), 2), min(10*rise+upper.digitAt(place)-own, 2)
		mayFall := fall > 0 || closed && lower.end() >= place
		mayRise := rise > 1 || rise == 1 && (closed || upper.end() < place)
		switch n := d.point - place; {
		case n < 1:
		case mayFall && mayRise:
			return d.nearest(n)
		case mayFall:
			return d.down(int(n))
		case mayRise:
			return d.up(int(n))
		}
	}
	return d
}

// digitAt returns the digit of d that counts 10^place.
func (d Decimal) digitAt(place int64) int {
	if place >= d.point || place < d.end() {
		return 0
	}
	return int(d.digits[d.point-1-place] - '0')
}

// end returns the power of ten that the last digit counts.
func (d Decimal) end() int64 { return d.point - int64(d.Len()) }

// Append appends d in the format e, E, f, g or G, with that precision, or for a negative one
// with the digits that it has.
func (d Decimal) Append(buf []byte, negative bool, format byte, prec int) []byte {
	switch wanted := min(int64(prec), 1<<40); {
	case format == 'f' && prec < 0:
		return d.AppendFixed(buf, negative, d.places())
	case format == 'f':
		return d.nearest(d.point+wanted).AppendFixed(buf, negative, prec)
	case (format == 'e' || format == 'E') && prec < 0:
		return d.appendScientific(buf, negative, format, d.Len()-1)
	case format == 'e' || format == 'E':
		return d.nearest(wanted+1).appendScientific(buf, negative, format, prec)
	}
	// Format g uses no exponent for up to prec digits before the point, or 6 if prec is negative.
	mostWhole := int64(6)
	if prec >= 0 {
		mostWhole = int64(max(prec, 1))
		d = d.nearest(mostWhole)
	}
	if d.point < -3 || d.point > mostWhole {
		return d.appendScientific(buf, negative, format-'g'+'e', d.Len()-1)
	}
	return d.AppendFixed(buf, negative, d.places())
}

// places returns the digits that d has after its point.
func (d Decimal) places() int { return int(max(-d.end(), 0)) }

// AppendFixed appends d with the given number of places after the point, and drops any later digits.
func (d Decimal) AppendFixed(buf []byte, negative bool, places int) []byte {
	whole := max(int(d.point), 1)
	buf = d.appendRange(AppendSign(buf, negative, whole+min(places, 1)+places), d.point-int64(whole), whole)
	if places > 0 {
		buf = d.appendRange(append(buf, '.'), d.point, places)
	}
	return buf
}

func (d Decimal) appendScientific(buf []byte, negative bool, letter byte, places int) []byte {
	exponent := d.point - 1
	if d.Len() == 0 {
		exponent = 0
	}
	const longestRest = len("0.e-1000000000")
	d.point = 1
	return AppendExponent(d.AppendFixed(preempt.Grow(buf, 1+max(places, 0)+longestRest), negative, max(places, 0)), letter, exponent, 2)
}

// appendRange appends count digits from an index on, with zeros outside d, into spare capacity.
func (d Decimal) appendRange(buf []byte, from int64, count int) []byte {
	end := len(buf) + count
	for ; from < 0 && len(buf) < end; from++ {
		buf = append(buf, '0')
	}
	if from >= 0 && from < int64(d.Len()) {
		own := d.digits[from:]
		buf = appendLong(buf, own[:min(len(own), end-len(buf))])
	}
	for len(buf) < end {
		buf = append(buf, '0')
	}
	return buf
}

// appendLong is append, in pieces.
func appendLong(buf, more []byte) []byte {
	n := len(buf)
	buf = preempt.Grow(buf, len(more))[:n+len(more)]
	preempt.Copy(buf[n:], more)
	return buf
}

// AppendExponent appends a letter, a sign, and at least one digit or two.
func AppendExponent(buf []byte, letter byte, exponent int64, leastDigits int) []byte {
	var room [24]byte
	text := append(room[:0], letter, '+')
	if exponent < 0 {
		text[1], exponent = '-', -exponent
	}
	if exponent < 10 && leastDigits == 2 {
		text = append(text, '0')
	}
	return appendLong(buf, strconv.AppendInt(text, exponent, 10))
}

// PadReal gives the text of a Float the sign and the width that fmt asks for. Only a finite one
// can be padded with zeros. The width has passed HasModestPadding.
func PadReal(s fmt.State, text []byte, finite bool) []byte {
	signed := text[0] == '-' || text[0] == '+'
	if sign := signFor(s, false); !signed && sign != "" {
		text, signed = padTo(preempt.Grow(text, 1), len(text)+1, 0, sign[0]), true
	} else if text[0] == '+' && s.Flag(' ') {
		text[0] = ' '
	}
	width, wide := s.Width()
	if !wide || width <= len(text) {
		return text
	}
	text = preempt.Grow(text, width-len(text))
	switch {
	case s.Flag('0') && finite && signed:
		return padTo(text, width, 1, '0')
	case s.Flag('0') && finite:
		return padTo(text, width, 0, '0')
	case s.Flag('-'):
		return padTo(text, width, len(text), ' ')
	}
	return padTo(text, width, 0, ' ')
}
