package karat

import (
	"encoding/binary"
	"errors"
	"fmt"
	"math"
	"strings"

	"github.com/karat/karat/internal/core/ieee"
	"github.com/karat/karat/internal/core/numeral"
	"github.com/karat/karat/internal/core/preempt"
	"github.com/karat/karat/internal/core/workspace"
)

// Rat to and from floats, text and gobs. The encodings are math/big's.

// SetFloat64 sets z to the exact value of f, and returns z. If f is ±Inf or a NaN, it returns nil
// and leaves z unchanged.
func (z *Rat) SetFloat64(f float64) *Rat {
	if math.IsInf(f, 0) || math.IsNaN(f) {
		return nil
	}
	m, exponent := ieee.Split(f)
	return z.setDyadic(math.Signbit(f), trim([]uint64{m}), exponent)
}

// setDyadic sets z = ±m·2^exponent.
func (z *Rat) setDyadic(negative bool, m []uint64, exponent int64) *Rat {
	if len(m) == 0 {
		return z.SetUint64(0)
	}
	twos := int64(trailingZeros(m))
	up, down := uint64(max(exponent+twos, 0)), uint64(max(-exponent-twos, 0))
	checkBits("a fraction", max(bitLen(m)-uint64(twos)+up, down+1))
	var w workspace.Stack
	z.setParts(negative, shiftedUp(shiftedDown(m, uint64(twos), &w), up, &w), shiftedUp(one, down, &w), true)
	w.Close()
	return z
}

// Float32 returns the float32 nearest to x, with ties to even, and whether it equals x. It
// underflows to ±0 and overflows to ±Inf.
func (x *Rat) Float32() (f float32, exact bool) {
	f, accuracy := x.leading().Float32()
	return f, accuracy == Exact
}

// Float64 returns the float64 nearest to x, with ties to even, and whether it equals x. It
// underflows to ±0 and overflows to ±Inf.
func (x *Rat) Float64() (f float64, exact bool) {
	f, accuracy := x.leading().Float64()
	return f, accuracy == Exact
}

func (x *Rat) leading() ieee.Leading {
	if x.Sign() == 0 {
		return ieee.Leading{}
	}
	var w workspace.Stack
	a, b := x.num.abs.limbs, x.denominator()
	exponent := int64(bitLen(a)) - int64(bitLen(b)) + 1
	quotient, inexact := scaledQuotient(a, b, 64-exponent, &w) // of 63 bits or 64
	top := quotient[0]
	w.Close()
	if top < 1<<63 {
		top, exponent = top<<1, exponent-1
	}
	if inexact {
		top |= 1
	}
	return ieee.Leading{Negative: x.num.negative, Bits: top, Exponent: exponent}
}

// scaledQuotient returns ⌊x·2^shift/y⌋ in scratch, and whether that left anything out.
// The operands are trimmed, and not zero.
func scaledQuotient(x, y []uint64, shift int64, w *workspace.Stack) (q []uint64, inexact bool) {
	switch {
	case shift >= 0:
		x = shiftedUp(x, uint64(shift), w)
	case uint64(-shift) >= bitLen(x):
		return nil, true
	default:
		x, inexact = shiftedDown(x, uint64(-shift), w), trailingZeros(x) < uint64(-shift)
	}
	if isOne(y) {
		return x, inexact
	}
	q, r := divMod(x, y, w)
	return q, inexact || len(r) > 0
}

// String returns x as "a/b" in decimal, even if the denominator b is 1.
func (x *Rat) String() string { return frozenString(x.appendFraction(nil)) }

func (x *Rat) appendFraction(buf []byte) []byte {
	decimal := numeral.RadixOf(10)
	buf = preempt.Grow(buf, decimal.MaxDigits(bitLen(x.num.abs.limbs)+bitLen(x.denominator()))+2)
	return appendText(append(x.num.Append(buf, 10), '/'), x.den.negative, x.denominator(), 10)
}

// RatString returns x as "a/b" in decimal, or as "a" if the denominator b is 1.
func (x *Rat) RatString() string {
	if x.IsInt() {
		return x.num.String()
	}
	return x.String()
}

// powerOfFive returns 5^n in scratch.
func powerOfFive(n uint64, w *workspace.Stack) []uint64 {
	if n <= numeral.MaxLimbPowerOfFive {
		return append(w.Take(1)[:0], powLimb(5, n))
	}
	checkEstimate("a power of ten", float64(n)*log2Five)
	return powLimbs([]uint64{5}, n, w)
}

const (
	log2Ten  = math.Ln10 / math.Ln2
	log2Five = log2Ten - 1
)

// checkPlaces panics with ErrTooLarge if places digits, of digitBits bits each, would pass the size
// limit. That keeps their count under MaxInt/3, so even with as many digits before the point, the
// text's length fits in an int.
func checkPlaces(places int, digitBits float64) {
	checkEstimate("the digits after the point", float64(places)*digitBits)
}

// FloatString returns x in decimal, with prec digits after the point, or with no point if prec ≤ 0.
// It rounds to the nearest, with ties away from zero. It panics with [ErrTooLarge] if an integer of
// prec digits would be longer than [MaxBits].
func (x *Rat) FloatString(prec int) string {
	var (
		w     workspace.Stack
		small [64]byte
	)
	prec = max(prec, 0)
	checkPlaces(prec, log2Ten)
	scale, scaled := prec, x.num.abs.limbs
	if x.IsInt() || x.Sign() == 0 {
		scale = 0
	} else {
		// With h the number of halves of a unit, the rounded number of units is ⌊(h + 1)/2⌋.
		halves, _ := scaledQuotient(productOf(scaled, powerOfFive(uint64(prec), &w), &w), x.denominator(), int64(prec)+1, &w)
		scaled = w.Take(len(halves) + 1)
		extend(scaled, halves)
		increment(scaled, 1)
		scaled = shiftedDown(scaled, 1, &w)
	}
	d := numeral.NewDecimal(appendText(small[:0], false, scaled, 10), int64(scale), false)
	w.Close()
	return frozenString(d.AppendFixed(nil, x.num.negative, prec))
}

// FloatPrec describes the decimal expansion of x. n is the number of digits after the point that
// come before the repeating part, and exact reports whether the expansion ends there. For
// 3/8 = 0.375 they are 3 and true, and for 1/6 = 0.1666… they are 1 and false.
func (x *Rat) FloatPrec() (n int, exact bool) {
	var w workspace.Stack
	defer w.Close()
	twos := trailingZeros(x.denominator())
	rest, fives := withoutFactor(shiftedDown(x.denominator(), twos, &w), []uint64{5}, &w)
	return int(max(twos, fives)), isOne(rest)
}

// hasModestExponent reports whether a Rat may be read from r. An exponent can ask for a huge
// number in a few bytes, so it has math/big's limits: 10^6 for ten, and 10^7 for two. Digits after
// the point do not count against those, and a positive exponent may first cancel them.
func hasModestExponent(r numeral.Real) bool {
	if r.IsDecimal {
		return r.Exponent >= -1e6 && r.Fives <= 1e6
	}
	return r.Exponent >= -1e7 && r.Twos <= 1e7
}

// SetString sets z to the number in s, and returns z and true. If s is not exactly one number, or
// is too large, it returns nil and false and leaves z unchanged.
//
// s has one of two forms. The first is a fraction "a/b", whose integers have the syntax of
// [Int.SetString] with base 0; b has no sign, and is not 0. The second is a finite number such as
// "1.5e-3", with the syntax of [Float.Parse] with base 0. That may have any number of digits, but
// its exponent may scale them by at most 10^±1,000,000 or 2^±10,000,000.
func (z *Rat) SetString(s string) (*Rat, bool) {
	if d, ok := numeral.ReadShortDecimal(s); ok && !nearLimit(2) && z.setShortDecimal(d) {
		return z, true
	}
	var w workspace.Stack
	defer w.Close()
	var small [64]byte
	r, err := numeral.ReadReal(s, 0, small[:0])
	if err != nil {
		return z.setQuotientString(s, &w)
	}
	num, ok := valueOf(r.Numeral, &w)
	switch {
	case ok && len(num) == 0:
		return z.SetUint64(0), true
	case !ok || !hasModestExponent(r) || surelyTooLarge(float64(magnitudeOf(r.Fives))*log2Five):
		return nil, false
	}
	den := powerOfFive(magnitudeOf(r.Fives), &w)
	if r.Fives > 0 {
		num, den = productOf(num, den, &w), one
	}
	num, den, _ = cancelFactors(shiftedUp(num, uint64(max(r.Twos, 0)), &w), shiftedUp(den, uint64(max(-r.Twos, 0)), &w), &w)
	if max(bitLen(num), bitLen(den)) > maxBits {
		return nil, false
	}
	return z.setParts(r.Negative, num, den, true), true
}

func (z *Rat) setQuotientString(s string, w *workspace.Stack) (*Rat, bool) {
	above, below, ok := numeral.ReadFraction(s)
	if !ok {
		return nil, false
	}
	num, numFits := valueOf(above, w)
	den, denFits := valueOf(below, w)
	if !numFits || !denFits {
		return nil, false
	}
	return z.setFraction(above.Negative, num, den), true
}

// valueOf returns the magnitude of n in scratch, if it is within the limit.
func valueOf(n numeral.Numeral, w *workspace.Stack) (limbs []uint64, ok bool) {
	var z Nat
	if surelyFits(float64(len(n.Digits)) * n.Radix.DigitBits) {
		z.limbs = w.Take(len(n.Digits)/n.Radix.ChunkDigits + 2)[:0]
	}
	ok = !z.setNumeral(n).Failed()
	return z.limbs, ok
}

// Scan implements [fmt.Scanner], for the verbs %e, %E, %f, %F, %g, %G and %v. It reads a decimal
// number or a fraction "a/b". After an error z is unchanged.
func (z *Rat) Scan(s fmt.ScanState, verb rune) error {
	token, err := s.Token(true, func(c rune) bool { return '-' <= c && c <= '9' || c == '+' || c == 'e' || c == 'E' })
	switch {
	case err != nil:
		return err
	case !strings.ContainsRune("veEfFgG", verb):
		return errors.New("karat: Rat.Scan: invalid verb")
	}
	return z.UnmarshalText(token)
}

// AppendText implements [encoding.TextAppender]. It appends the text of [Rat.RatString]. The error
// is always nil.
func (x *Rat) AppendText(b []byte) ([]byte, error) {
	if x.IsInt() {
		return x.num.AppendText(b)
	}
	return x.appendFraction(b), nil
}

// MarshalText implements [encoding.TextMarshaler]. It returns the text of [Rat.RatString]. The
// error is always nil.
func (x *Rat) MarshalText() (text []byte, err error) { return x.AppendText(nil) }

// UnmarshalText implements [encoding.TextUnmarshaler]. It reads text as [Rat.SetString] does. After
// an error z is unchanged.
func (z *Rat) UnmarshalText(text []byte) error {
	s := frozenString(text) // an error quotes a copy
	if _, ok := z.SetString(s); ok {
		return nil
	}
	// A valid numeral can fail only by its size.
	r, err := numeral.ReadReal(s, 0, nil)
	if _, _, isFraction := numeral.ReadFraction(s); isFraction || err == nil && hasModestExponent(r) {
		return tooLarge("a parsed fraction")
	}
	return fmt.Errorf("karat: cannot parse %s as a Rat", numeral.Excerpt(s, 0))
}

// A Rat's gob is an Int's first byte, the length of the numerator in four bytes, the
// numerator, and the denominator, all big-endian.
const ratGobHeader = 5

// GobEncode implements [encoding/gob.GobEncoder], in math/big's format. A nil x gives no bytes. It
// returns an error if the numerator has 2^32 bytes or more, which the format cannot hold.
func (x *Rat) GobEncode() ([]byte, error) {
	if x == nil {
		return nil, nil
	}
	n := x.num.abs.byteLen()
	if uint64(n) > math.MaxUint32 {
		return nil, errors.New("karat: Rat.GobEncode: the numerator is too long for a gob")
	}
	buf := make([]byte, ratGobHeader+n+x.den.abs.byteLen())
	buf[0] = gobVersion<<1 | byte(x.num.signMask()&1)
	binary.BigEndian.PutUint32(buf[1:], uint32(n))
	writeBigEndian(buf[ratGobHeader:][:n], x.num.abs.limbs)
	writeBigEndian(buf[ratGobHeader+n:], x.den.abs.limbs)
	return buf, nil
}

// GobDecode implements [encoding/gob.GobDecoder], for math/big's format. An empty buf, which is how
// a nil Rat is encoded, gives 0. After an error z is unchanged.
func (z *Rat) GobDecode(buf []byte) error {
	switch {
	case len(buf) == 0:
		*z = Rat{}
		return nil
	case buf[0]>>1 != gobVersion:
		return fmt.Errorf("karat: Rat.GobDecode: encoding version %d not supported", buf[0]>>1)
	case len(buf) < ratGobHeader || uint64(len(buf)-ratGobHeader) < uint64(binary.BigEndian.Uint32(buf[1:])):
		return errors.New("karat: Rat.GobDecode: the data is cut short")
	}
	end, decoded := ratGobHeader+int(binary.BigEndian.Uint32(buf[1:])), *z
	if nearLimit(len(buf)/8 + 1) {
		decoded = Rat{} // so that a failure has overwritten nothing
	}
	if !decoded.num.abs.setBytes(buf[ratGobHeader:end]) || !decoded.den.abs.setBytes(buf[end:]) {
		return tooLarge("Rat.GobDecode")
	}
	z.num.abs, z.den = decoded.num.abs, Int{abs: decoded.den.abs}
	z.num.withSign(buf[0]&1 != 0)
	return nil
}
