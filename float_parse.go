package karat

import (
	"errors"
	"fmt"
	"io"
	"math"

	"github.com/karat/karat/internal/core/numeral"
	"github.com/karat/karat/internal/core/workspace"
)

// ParseFloat reads s as [Float.Parse] does, into a new Float with the given precision and mode.
func ParseFloat(s string, base int, prec uint, mode RoundingMode) (f *Float, b int, err error) {
	return new(Float).SetPrec(prec).SetMode(mode).Parse(s, base)
}

// Parse sets z to the number in s, rounded to z's precision, and returns z and the base in which
// the mantissa was written. A precision of 0 first becomes 64. If s is not exactly one number, or
// its exponent overflows, Parse returns nil and an error, and leaves z unchanged.
//
// s is an optional sign, followed by "Inf", "inf", or a mantissa with an optional radix point and
// an optional exponent. The exponent is always written in decimal. It follows e or E for a power of
// ten, or p or P for a power of two.
//
// The base must be 0, 2, 8, 10 or 16, or Parse panics. With base 0 the mantissa is decimal, unless
// it has the prefix 0b, 0o or 0x, and underscores may separate digits.
func (z *Float) Parse(s string, base int) (f *Float, b int, err error) {
	switch s {
	case "Inf", "inf", "+Inf", "+inf", "-Inf", "-inf":
		return z.SetInf(s[0] == '-'), 0, nil
	}
	if d, ok := numeral.ReadShortDecimal(s); ok && (base == 0 || base == 10) && z.prec <= longPrec { // a greater precision may pass MaxBits
		z.setShortDecimal(d)
		return z, 10, nil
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

// setReal sets z to the rounded m·2^Twos·5^Fives, where m is the integer that the digits spell.
func (z *Float) setReal(r numeral.Real) (err error) {
	var w workspace.Stack
	defer func() {
		w.Close()
		if cause := recover(); cause != nil { // a step may pass MaxBits, before z is written
			if err, _ = cause.(error); !errors.Is(err, ErrTooLarge) {
				panic(cause)
			}
		}
	}()
	m, fits := valueOf(r.Numeral, &w)
	prec := z.precOr(64)
	switch {
	case !fits:
		return tooLarge("the mantissa of a Float")
	case len(m) == 0:
		z.setExact(r.Negative, zeroForm, prec)
		return nil
	case magnitudeOf(r.Twos) > 1<<40 || magnitudeOf(r.Fives) > 1<<40: // no digits can make up for these
		return errExponent
	}

	// As in math/big, it is an error if m·2^Twos is out of range, but here only if the result is too.
	top, result := int64(bitLen(m))+r.Twos, z
	if top < MinExp || top > MaxExp {
		result = &Float{mode: z.mode}
	}
	result.setScaled(r.Negative, dyadic{m, r.Twos}, r.Fives, prec, &w)
	if result != z {
		if result.form != finiteForm {
			return errExponent
		}
		z.Copy(result)
	}
	return nil
}

var errExponent = errors.New("karat: exponent overflow")

// setScaled sets z to the rounded ±x·5^fives, for |fives| ≤ 2^40.
func (z *Float) setScaled(negative bool, x dyadic, fives int64, prec uint32, w *workspace.Stack) {
	if fives == 0 {
		z.setRounded(negative, x, prec)
		return
	}
	x = x.normalised(w)
	// The estimate errs by under 2^−8. So the result is above 2^(top−2), and below 2^(top+2).
	top, n := x.top()+int64(math.Floor(float64(fives)*log2Five)), magnitudeOf(fives)
	switch {
	case top < MinExp-4 || top > MaxExp+4:
		z.setRounded(negative, dyadic{one, top}, prec) // ±0 or ±Inf
	case n > uint64(prec)+128: // all of 5^n would be far more than the result needs
		shift := int64(prec) + 3 - top // for at least prec + 2 bits
		m, inexact := timesPowerOfTen(x.m, x.exponent+shift-fives, fives, w)
		if inexact {
			m[0] |= 1
		}
		z.setRounded(negative, dyadic{m, -shift}, prec)
	case fives < 0:
		z.setQuotient(negative, x, dyadic{powerOfFive(n, w), 0}.normalised(w), prec)
	default:
		z.setProduct(negative, x, dyadic{powerOfFive(n, w), 0}.normalised(w), prec)
	}
}

// SetString sets z to the number in s, as [Float.Parse] does with base 0, and returns z and true.
// If that fails, it returns nil and false and leaves z unchanged.
func (z *Float) SetString(s string) (*Float, bool) {
	f, _, err := z.Parse(s, 0)
	return f, err == nil
}

// UnmarshalText implements [encoding.TextUnmarshaler]. It reads text as [Float.Parse] does with
// base 0. After an error z is unchanged.
func (z *Float) UnmarshalText(text []byte) error {
	_, _, err := z.Parse(frozenString(text), 0)
	if errors.Is(err, io.EOF) {
		return errors.New("karat: cannot parse an empty text as a Float")
	}
	return err
}

// Scan implements [fmt.Scanner], for any verb. It accepts what [Float.Parse] does with base 0,
// except infinities. After an error z is unchanged.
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
