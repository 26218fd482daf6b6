// Package exact is the oracle for karat's types. It is math/big, with exact integer arithmetic in
// place of each method that math/big can get wrong, and with the definition of each that it lacks.
package exact

import (
	"cmp"
	"encoding/binary"
	"errors"
	"fmt"
	"math"
	"math/big"
	"regexp"
	"slices"
	"sort"
	"strconv"
	"strings"
)

// A Float is a big.Float whose results are all correctly rounded.
type Float struct{ *big.Float }

// A Rat is a big.Rat that does not call an underflow exact.
type Rat struct{ *big.Rat }

func (x Rat) Float32() (float32, bool) {
	f, exact := x.Rat.Float32()
	return f, exact && (f != 0 || x.Sign() == 0)
}

func (x Rat) Float64() (float64, bool) {
	f, exact := x.Rat.Float64()
	return f, exact && (f != 0 || x.Sign() == 0)
}

// FloatGobHeader is the bytes of a Float's gob that come before its mantissa.
const FloatGobHeader = 10

// GobInLimbs returns the gob of x, with whole limbs on every platform.
func GobInLimbs(x *big.Float) []byte {
	encoded, _ := x.GobEncode()
	if len(encoded) == FloatGobHeader { // next to MaxPrec, math/big leaves out the mantissa
		narrow, _ := new(big.Float).SetPrec(x.MinPrec()).Set(x).GobEncode()
		encoded = append(encoded, narrow[FloatGobHeader:]...)
	}
	return padToLimbs(encoded)
}

func padToLimbs(gob []byte) []byte {
	return append(slices.Clip(gob), make([]byte, -max(len(gob)-FloatGobHeader, 0)&7)...)
}

// A ratio is the number num/den·2^twos, with den > 0.
type ratio struct {
	num, den *big.Int
	twos     int64
}

func ratioOf(x *big.Float) ratio {
	mant := new(big.Float)
	length, exponent := int(x.MinPrec()), x.MantExp(mant)
	num, _ := mant.SetMantExp(mant.SetPrec(uint(length)), length).Int(nil)
	return ratio{num, big.NewInt(1), int64(exponent) - int64(length)}
}

// timesPower returns r·base^n.
func (r ratio) timesPower(base, n int64) ratio {
	power := new(big.Int).Exp(big.NewInt(base), big.NewInt(max(n, -n)), nil)
	if n < 0 {
		return ratio{r.num, power.Mul(power, r.den), r.twos}
	}
	return ratio{power.Mul(power, r.num), r.den, r.twos}
}

// floor returns ⌊|r|⌋, whether that is |r|, and how the rest compares with a half.
func (r ratio) floor() (whole *big.Int, exact bool, half int) {
	num, den := new(big.Int).Lsh(r.num, uint(max(r.twos, 0))), new(big.Int).Lsh(r.den, uint(max(-r.twos, 0)))
	whole, rest := num.QuoRem(num.Abs(num), den, new(big.Int))
	return whole, rest.Sign() == 0, rest.Lsh(rest, 1).Cmp(den)
}

// setRatio sets z to r ≠ 0, rounded by the definition.
func (z Float) setRatio(r ratio, fallbackPrec uint) *big.Float {
	prec, negative := cmp.Or(z.Prec(), fallbackPrec), r.num.Sign() < 0
	shift := int64(prec) - int64(r.num.BitLen()-r.den.BitLen())
	whole, exact, half := ratio{r.num, r.den, shift}.floor()
	if whole.BitLen() > int(prec) {
		shift--
		whole, exact, half = ratio{r.num, r.den, shift}.floor()
	}
	up := !exact && map[big.RoundingMode]bool{
		big.ToNearestEven: half > 0 || half == 0 && whole.Bit(0) == 1, big.ToNearestAway: half >= 0,
		big.AwayFromZero: true, big.ToNegativeInf: negative, big.ToPositiveInf: !negative,
	}[z.Mode()]
	if up {
		whole.Add(whole, big.NewInt(1))
	}
	exponent, form := int64(whole.BitLen())-shift+r.twos, byte(1)
	if exponent < big.MinExp {
		form, exact, up = 0, false, false
	} else if exponent > big.MaxExp {
		form, exact, up = 2, false, true
	}
	accuracy := big.Exact
	if !exact {
		accuracy = map[bool]big.Accuracy{true: big.Above, false: big.Below}[up != negative]
	}
	// Only a gob can give a big.Float its accuracy.
	gob := []byte{1, byte(z.Mode())<<5 | byte(accuracy+1)<<3 | form<<1 | map[bool]byte{true: 1}[negative]}
	gob = binary.BigEndian.AppendUint32(binary.BigEndian.AppendUint32(gob, uint32(prec)), uint32(exponent))
	whole.Rsh(whole, whole.TrailingZeroBits())
	if err := z.SetPrec(0).GobDecode(append(gob, whole.Lsh(whole, uint(-whole.BitLen()&63)).Bytes()...)); err != nil {
		panic(err)
	}
	return z.Float
}

func areFinite(values ...*big.Float) bool {
	return !slices.ContainsFunc(values, func(x *big.Float) bool { return x.Sign() == 0 || x.IsInf() })
}

func negated(x *big.Float) *big.Float { return new(big.Float).Neg(x) }

func (z Float) Neg(x *big.Float) *big.Float { return z.Set(negated(x)) }
func (z Float) Abs(x *big.Float) *big.Float { return z.Set(new(big.Float).Abs(x)) }

func (z Float) Add(x, y *big.Float) *big.Float {
	prec := cmp.Or(z.Prec(), max(x.Prec(), y.Prec()))
	switch {
	case !x.IsInf() && x.Signbit() != y.Signbit() && x.Cmp(negated(y)) == 0:
		if z.SetInt64(0).SetPrec(prec); z.Mode() == big.ToNegativeInf {
			z.Float.Neg(z.Float)
		}
		return z.Float
	case !areFinite(x, y):
		return z.Float.Add(x, y)
	}
	a, b := ratioOf(x), ratioOf(y)
	twos := min(a.twos, b.twos)
	a.num.Lsh(a.num, uint(a.twos-twos)).Add(a.num, b.num.Lsh(b.num, uint(b.twos-twos)))
	return z.setRatio(ratio{a.num, a.den, twos}, prec)
}

func (z Float) Sub(x, y *big.Float) *big.Float {
	if x.IsInf() && y.IsInf() {
		return z.Float.Sub(x, y)
	}
	return z.Add(x, negated(y))
}

func (z Float) Mul(x, y *big.Float) *big.Float {
	if !areFinite(x, y) {
		return z.Float.Mul(x, y)
	}
	a, b := ratioOf(x), ratioOf(y)
	return z.setRatio(ratio{a.num.Mul(a.num, b.num), a.den, a.twos + b.twos}, max(x.Prec(), y.Prec()))
}

func (z Float) Quo(x, y *big.Float) *big.Float {
	if !areFinite(x, y) {
		return z.Float.Quo(x, y)
	}
	a, b := ratioOf(x), ratioOf(y)
	a.num.Mul(a.num, big.NewInt(int64(y.Sign())))
	return z.setRatio(ratio{a.num, b.num.Abs(b.num), a.twos - b.twos}, max(x.Prec(), y.Prec()))
}

// Sqrt scales x until its root has more bits than z. Then s + 1/2 rounds as any number between
// s and s + 1 does.
func (z Float) Sqrt(x *big.Float) *big.Float {
	if !areFinite(x) || x.Signbit() {
		return z.Float.Sqrt(x)
	}
	a, prec := ratioOf(x), cmp.Or(z.Prec(), x.Prec())
	shift := max(2*int64(prec)+4-int64(a.num.BitLen()), 0)
	shift += (a.twos - shift) & 1
	root := new(big.Int).Sqrt(a.num.Lsh(a.num, uint(shift)))
	inexact := a.num.Cmp(new(big.Int).Mul(root, root)) // 0 or 1
	z.SetMode(x.Mode())
	return z.setRatio(ratio{root.Lsh(root, 1).Add(root, big.NewInt(int64(inexact))), a.den, (a.twos-shift)/2 - 1}, prec)
}

func (z Float) SetMantExp(mant *big.Float, exp int) *big.Float {
	return z.Float.SetMantExp(mant, int(min(max(int64(exp), -1<<40), 1<<40)))
}

func (x Float) Uint64() (uint64, big.Accuracy) {
	u, accuracy := x.Float.Uint64()
	if accuracy == big.Exact && !x.IsInt() {
		accuracy = big.Below
	}
	return u, accuracy
}

// offTheEdge returns x, or for the least exponent, where math/big's wraps, 2x. Both underflow.
func (x Float) offTheEdge() *big.Float {
	if x.MantExp(nil) == big.MinExp {
		return new(big.Float).SetMantExp(x.Float, 1)
	}
	return x.Float
}

func (x Float) Float32() (float32, big.Accuracy) { return x.offTheEdge().Float32() }
func (x Float) Float64() (float64, big.Accuracy) { return x.offTheEdge().Float64() }

func (x Float) GobEncode() ([]byte, error) { return GobInLimbs(x.Float), nil }

func (z Float) GobDecode(gob []byte) error {
	if len(gob) == 0 {
		return z.Float.GobDecode(gob)
	}
	x := new(big.Float)
	if err := x.GobDecode(padToLimbs(gob)); err != nil {
		return err
	}
	if x.Mode() > big.ToPositiveInf || x.Acc() > big.Above || gob[1]>>1&3 == 3 || areFinite(x) && (len(gob)%4 != 2 || gob[FloatGobHeader] == 0) {
		return errors.New("invalid")
	}
	if x.MinPrec() > x.Prec() {
		Float{x}.setRatio(ratioOf(x), 0)
	}
	if z.Prec() == 0 {
		z.Copy(x)
	} else {
		z.Set(x)
	}
	return nil
}

// IsExponentOverflow reports whether math/big has rejected a numeral only for its exponent.
func IsExponentOverflow(err error) bool { return err != nil && err.Error() == "exponent overflow" }

var writtenExponent = regexp.MustCompile(`([eEpP])([+-]?[0-9]+(_[0-9]+)*)$`)

// Parse leaves the syntax to math/big.
func (z Float) Parse(s string, base int) (*big.Float, int, error) {
	probe, b, err := new(big.Float).Parse(s, base)
	overflow := err
	if IsExponentOverflow(err) {
		probe, b, err = new(big.Float).Parse(writtenExponent.ReplaceAllString(s, "${1}0"), base)
	}
	if err != nil {
		return nil, b, err
	} else if b == 0 {
		return z.Set(probe), b, nil // an infinity
	}
	digits, twos, fives := strings.TrimLeft(strings.ReplaceAll(s, "_", ""), "+-"), int64(0), int64(0)
	if base == 0 && b != 10 {
		digits = digits[2:]
	}
	if parts := writtenExponent.FindStringSubmatch(digits); parts != nil && (b != 16 || strings.EqualFold(parts[1], "p")) {
		twos, _ = strconv.ParseInt(parts[2], 10, 64)
		if twos, digits = min(max(twos, -1<<50), 1<<50), strings.TrimSuffix(digits, parts[0]); strings.EqualFold(parts[1], "e") {
			fives = twos
		}
	}
	whole, places, _ := strings.Cut(digits, ".")
	num, _ := new(big.Int).SetString(whole+places, b)
	if num.Sign() == 0 {
		return z.Set(probe), b, nil
	} else if s[0] == '-' {
		num.Neg(num)
	}
	r := ratio{num, big.NewInt(1), twos}.timesPower(int64(b), -int64(len(places)))
	result := Float{new(big.Float).Copy(z.Float)}.setRatio(r.timesFives(fives, z.Prec()), 64)
	if overflow != nil && !areFinite(result) {
		return nil, b, overflow
	}
	return z.Copy(result), b, nil
}

// timesFives returns r·5^n. A power too long to write out has prec + 300 bits, and so errs by
// less than 2^−(prec+240): no tie lies that near in any test.
func (r ratio) timesFives(n int64, prec uint) ratio {
	size := max(n, -n)
	if size < 100000 {
		return r.timesPower(5, n)
	}
	power := ratio{big.NewInt(1), big.NewInt(1), 0}
	for bit := 62; bit >= 0; bit-- {
		power = ratio{power.num.Mul(power.num, power.num), power.den, 2 * power.twos}.timesPower(5, size>>bit&1)
		cut := max(power.num.BitLen()-int(prec)-300, 0)
		power.num, power.twos = power.num.Rsh(power.num, uint(cut)), power.twos+int64(cut)
	}
	if n < 0 {
		return ratio{r.num, power.num.Mul(power.num, r.den), r.twos - power.twos}
	}
	return ratio{power.num.Mul(power.num, r.num), r.den, r.twos + power.twos}
}

func (z Float) SetString(s string) (*big.Float, bool) {
	f, _, err := z.Parse(s, 0)
	return f, err == nil
}

func (z Float) UnmarshalText(text []byte) error {
	if _, ok := z.SetString(string(text)); !ok {
		return errors.New("invalid")
	}
	return nil
}

// shortest returns x as digits·10^place, for the highest place at which such a number reads back.
func (x Float) shortest() (digits *big.Int, place int) {
	r, magnitude := ratioOf(x.Float), new(big.Float).Abs(x.Float)
	nearestAt := func(place int) *big.Int {
		down, _, half := r.timesPower(10, -int64(place)).floor()
		candidates := []*big.Int{down, new(big.Int).Add(down, big.NewInt(1))}
		if half > 0 || half == 0 && down.Bit(0) == 1 {
			slices.Reverse(candidates)
		}
		for _, c := range candidates {
			back := ratio{c, big.NewInt(1), 0}.timesPower(10, int64(place))
			if (Float{new(big.Float)}).setRatio(back, x.Prec()).Cmp(magnitude) == 0 {
				return c
			}
		}
		return nil
	}
	first := int(float64(x.MantExp(nil))*math.Log10(2)) + 2 // comes down to the place of x's first digit
	for lead := new(big.Int); lead.Sign() == 0; lead, _, _ = r.timesPower(10, -int64(first)).floor() {
		first--
	}
	place = first - sort.Search(int(x.Prec())/3+3, func(more int) bool { return nearestAt(first-more) != nil })
	return nearestAt(place), place
}

func (x Float) Text(format byte, prec int) string {
	if prec >= 0 || !strings.ContainsRune("eEfgG", rune(format)) || !areFinite(x.Float) {
		return x.Float.Text(format, prec)
	}
	digits, place := x.shortest()
	count, point := len(strings.TrimRight(digits.String(), "0")), len(digits.String())+place
	// At this precision the number is exact if it is whole, and otherwise near enough.
	value, _, _ := big.ParseFloat(fmt.Sprint(digits.Mul(digits, big.NewInt(int64(x.Sign()))), "e", place), 10, uint(4*max(count, point)+64), big.ToNearestEven)
	if format == 'f' || format|0x20 == 'g' && point >= -3 && point <= 6 {
		return value.Text('f', max(count-point, 0))
	}
	return value.Text('E'|format&0x20, count-1)
}

func (x Float) Append(buf []byte, format byte, prec int) []byte {
	return append(buf, x.Text(format, prec)...)
}

func (x Float) AppendText(buf []byte) ([]byte, error) {
	if x.Float == nil {
		return x.Float.AppendText(buf)
	}
	return x.Append(buf, 'g', -1), nil
}

func (x Float) MarshalText() ([]byte, error) { return x.AppendText(nil) }
