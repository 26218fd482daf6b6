package karat

import (
	"errors"
	"fmt"
	"io"
	"math"
	"math/bits"
	"strings"

	"github.com/karat/karat/internal/numeral"
	"github.com/karat/karat/internal/pieces"
	"github.com/karat/karat/internal/workspace"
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
// prec counts the digits after the point, or for 'g' and 'G' all of them; 'b' and 'p' ignore
// it. If it is negative, there are as few as tell x from its neighbours at its precision.
// Any other format gives "%" and that letter.
func (x *Float) Text(format byte, prec int) string { return frozenString(x.Append(nil, format, prec)) }

// String returns x.Text('g', 10).
func (x *Float) String() string { return x.Text('g', 10) }

// Append appends [Float.Text] to buf, and returns the longer slice.
func (x *Float) Append(buf []byte, format byte, prec int) []byte {
	switch {
	case x.IsInf():
	case format == 'e' || format == 'E' || format == 'f' || format == 'g' || format == 'G':
		var (
			w     workspace.Stack
			small [3][112]byte
		)
		buf = x.decimalFor(format, prec, &small, &w).Append(buf, x.Signbit(), format, prec)
		w.Close()
		return buf
	case format == 'b' && x.Sign() != 0:
		var w workspace.Stack
		m, exponent := x.integerOf(int64(x.Prec()), &w)
		buf = numeral.AppendExponent(appendText(buf, x.Signbit(), m, 10), 'p', exponent, 1)
		w.Close()
		return buf
	}
	return x.value.Append(buf, format, prec)
}

// integerOf returns |x| as m·2^exponent, for an m of so many bits.
func (x *Float) integerOf(length int64, w *workspace.Stack) (m []uint64, exponent int64) {
	m, exponent = x.mantissa()
	shift := length - int64(bitLen(m))
	m, _ = scaledQuotient(m, one, shift, w)
	return m, exponent - shift
}

// digitsBelow returns ⌊n·log₁₀ 2⌋, or 1 less. The constant is right to 2^−50.
func digitsBelow(n int64) int64 { return int64(math.Floor(float64(n)*(math.Ln2/math.Ln10) - 0.001)) }

// decimalFor returns enough digits of |x| to round for a format. For a negative prec, it
// returns the shortest.
func (x *Float) decimalFor(format byte, prec int, room *[3][112]byte, w *workspace.Stack) numeral.Decimal {
	if x.Sign() == 0 {
		return numeral.Decimal{}
	}
	// x has more than this many digits before its point.
	whole := digitsBelow(int64(x.MantExp(nil)) - 1)
	m, exponent := x.mantissa()
	switch wanted := min(int64(prec), 1<<40) + 1; {
	case prec >= 0 && format == 'f':
		return decimalOf(room[0][:0], m, exponent, wanted, w)
	case prec >= 0:
		return decimalOf(room[0][:0], m, exponent, wanted-whole, w)
	}

	// Halfway to either neighbour is more than 2^−(Prec+1) of x, so the digits of those points
	// differ from x's by the place after the telling ones.
	telling := digitsBelow(int64(x.Prec())+1) + 2
	scale := telling + 3 - whole
	d := decimalOf(room[0][:0], m, exponent, scale, w)
	if int64(d.Len()) < telling-4 {
		return d // it ends long before they differ
	}
	m, exponent = x.integerOf(int64(x.Prec())+1, w)
	below, above := differenceOf(m, one, w), w.Take(len(m)+1)
	extend(above, m)
	increment(above, 1)
	return d.Shortest(decimalOf(room[1][:0], below, exponent, scale, w), decimalOf(room[2][:0], trim(above), exponent, scale, w), m[0]%4 < 2)
}

// decimalOf returns m·2^exponent, for m > 0, down to so many places after the point.
func decimalOf(room []byte, m []uint64, exponent, places int64, w *workspace.Stack) numeral.Decimal {
	defer w.Release(w.Mark())
	twos := trailingZeros(m)
	m, exponent = shiftedDown(m, twos, w), exponent+int64(twos)
	places = min(places, max(-exponent, 0)) // it has no more
	digits, inexact := timesPowerOfTen(m, exponent, places, w)
	room = pieces.Grow(room, numeral.RadixOf(10).MaxDigits(bitLen(digits))+1)
	return numeral.NewDecimal(appendText(room, false, digits, 10), places, inexact)
}

// timesPowerOfTen returns ⌊m·2^exponent·10^n⌋ in scratch, and whether that left anything out.
//
// 5^|n| may be far longer than the result. So this tries its top bits first, and more of them
// until both ends of their error give one answer (Ziv).
func timesPowerOfTen(m []uint64, exponent, n int64, w *workspace.Stack) (z []uint64, inexact bool) {
	scaled := func(power []uint64, twos int64) ([]uint64, bool) {
		if n < 0 {
			return scaledQuotient(m, power, exponent+n-twos, w)
		}
		return scaledQuotient(productOf(m, power, w), one, exponent+n+twos, w)
	}
	fives := magnitudeOf(n)
	length := float64(int64(bitLen(m))+exponent) + float64(n)*(math.Ln10/math.Ln2)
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

// topOfPowerOfFive returns a p of so many bits for which p < 5^n/2^twos < p + 8n, where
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

// Format implements fmt.Formatter. The verbs are those of [Float.Text], with F for f and v
// for g, and with width, precision and the flags '+', '-', ' ' and '0'.
func (x *Float) Format(s fmt.State, format rune) {
	prec, precise := s.Precision()
	switch {
	case !strings.ContainsRune("bpxeEfFgGv", format):
		// The name is math/big's, so that a program's output stays the same.
		_, _ = fmt.Fprintf(s, "%%!%c(*big.Float=%s)", format, x.String())
		return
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

// AppendText appends x.Text('g', -1), or "<nil>". It implements encoding.TextAppender.
func (x *Float) AppendText(b []byte) ([]byte, error) {
	if x == nil {
		return (*Int)(nil).AppendText(b)
	}
	return x.Append(b, 'g', -1), nil
}

// MarshalText returns what [Float.AppendText] appends. It implements encoding.TextMarshaler.
func (x *Float) MarshalText() (text []byte, err error) { return x.AppendText(nil) }

// ParseFloat is [Float.Parse] into a new Float of that precision and mode.
func ParseFloat(s string, base int, prec uint, mode RoundingMode) (f *Float, b int, err error) {
	return new(Float).SetPrec(prec).SetMode(mode).Parse(s, base)
}

// Parse sets z to the rounded number in s, and returns z and the base of its mantissa. A
// precision of 0 becomes 64. After an error it returns nil, and z is unchanged.
//
// s is an optional sign, and then "Inf", "inf", or a mantissa with an optional point and
// exponent. The exponent is in decimal, and follows e for a power of ten or p for a power of
// two. The base is 0, 2, 8, 10 or 16; another panics. With 0, a prefix of 0b, 0o or 0x may
// choose it, and underscores may stand between digits.
func (z *Float) Parse(s string, base int) (f *Float, b int, err error) {
	switch s {
	case "Inf", "inf", "+Inf", "+inf", "-Inf", "-inf":
		return z.SetInf(s[0] == '-'), 0, nil
	}
	var small [64]byte
	r, err := numeral.ReadReal(s, base, small[:0])
	if r.Radix != nil {
		b = int(r.Radix.Base)
	}
	if err == nil {
		err = z.setReal(r)
	}
	if err != nil {
		return nil, b, err
	}
	return z, b, nil
}

func (z *Float) setReal(r numeral.Real) error {
	var w workspace.Stack
	defer w.Close()
	m, fits := valueOf(r.Numeral, &w)
	if !fits || bitLen(m) > MaxExp {
		return tooLarge("the mantissa of a Float")
	}
	exponent := int64(bitLen(m)) + r.Twos
	if len(m) > 0 && (exponent < MinExp || exponent > MaxExp) {
		return errors.New("karat: exponent overflow")
	}
	z.defaultPrec(64)
	t := borrowFloats()
	defer t.giveBack()
	exact := t.fresh(0).SetInt(&Int{abs: Nat{m}})
	if r.Negative {
		exact.Neg(exact)
	}
	exact.MantExp(exact)
	exact.SetMantExp(exact, int(exponent))
	switch {
	case r.Fives == 0 || len(m) == 0:
		z.Set(exact)
	case r.Fives < 0:
		z.Quo(exact, t.powerOfFive(uint64(-r.Fives), z.Prec()))
	default:
		z.Mul(exact, t.powerOfFive(uint64(r.Fives), z.Prec()))
	}
	return nil
}

// powerOfFive returns 5^n with the roundings that math/big's parser has, which decide a near
// tie: 64 more bits than the result, 128 more for the squares, and from the low bit of n up.
func (t *floats) powerOfFive(n uint64, prec uint) *Float {
	wider := func(i int, extra uint64) *Float { return t.fresh(i).SetPrec(uint(min(uint64(prec)+extra, MaxPrec))) }
	start := min(n, largestLimbFive)
	power, square := wider(1, 64).SetUint64(powLimb(5, start)), wider(2, 128).SetUint64(5)
	for n -= start; n > 0; n /= 2 {
		if n%2 == 1 {
			power.Mul(power, square)
		}
		if n > 1 {
			square.Mul(square, square)
		}
	}
	return power
}

// SetString is [Float.Parse] with base 0. It returns z and true, or nil and false.
func (z *Float) SetString(s string) (*Float, bool) {
	f, _, err := z.Parse(s, 0)
	return f, err == nil
}

// UnmarshalText is [Float.Parse] with base 0. It implements encoding.TextUnmarshaler.
func (z *Float) UnmarshalText(text []byte) error {
	_, _, err := z.Parse(frozenString(text), 0)
	if errors.Is(err, io.EOF) {
		return errors.New("karat: cannot parse an empty text as a Float")
	}
	return err
}

// Scan implements fmt.Scanner. It reads what [Float.Parse] does with base 0, but no infinity.
// After an error z is unchanged.
func (z *Float) Scan(s fmt.ScanState, _ rune) error {
	s.SkipSpace()
	var small [64]byte
	token, err := numeral.ScanReal(small[:0], s)
	switch {
	case err != nil:
		return err
	case len(token) == 0: // Parse would say io.EOF, but the input goes on
		return errors.New("karat: Float.Scan: no number is next")
	}
	_, _, err = z.Parse(frozenString(token), 0)
	return err
}
