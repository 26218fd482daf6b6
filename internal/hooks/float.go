package hooks

import (
	"bytes"
	"math/big"
	"math/bits"
	"unsafe"

	"github.com/karat/karat"
	"github.com/karat/karat/internal/core/numeral"
	"github.com/karat/karat/internal/core/short"
	"github.com/karat/karat/internal/hooks/bridge"
)

// The hooks for Floats. All but Digits are for 64-bit platforms, and for finite operands whose
// exponents are far from the limits. math/big rounds those correctly, so the two libraries agree.

type Float = big.Float

func ownFloat(x *Float) *karat.Float { return (*karat.Float)(unsafe.Pointer(x)) }

func forwardFloat(method func(z, x, y *karat.Float) *karat.Float, z, x, y *Float) {
	method(ownFloat(z), ownFloat(x), ownFloat(y))
}

func FloatAdd(z, x, y *Float) { watch("Float"); forwardFloat((*karat.Float).Add, z, x, y) }
func FloatSub(z, x, y *Float) { watch("Float"); forwardFloat((*karat.Float).Sub, z, x, y) }
func FloatMul(z, x, y *Float) { watch("Float"); forwardFloat((*karat.Float).Mul, z, x, y) }
func FloatQuo(z, x, y *Float) { watch("Float"); forwardFloat((*karat.Float).Quo, z, x, y) }

// ParseFloat sets z from s if that is a short decimal (see numeral.ReadShortDecimal), and reports
// whether it did. math/big has the exact power of five for those, so it rounds only once. As in
// ParseRat, s is read twice.
func ParseFloat(z *Float, s string) bool {
	watch("Decimal")
	_, ok := numeral.ReadShortDecimal(s)
	if ok {
		_, ok = ownFloat(z).SetString(s)
	}
	return ok
}

// Digits returns every decimal digit of m/2^n, with no zero at either end, for m > 0. The number
// is 0.digits·10^exponent. math/big then rounds and formats them in its own way.
func Digits(m *Int, n int) (digits []byte, exponent int) {
	watch("Digits")
	var c bridge.Call
	x := c.Operand(m)
	twos := min(int(x.TrailingZeroBits()), n)
	if places := n - twos; bits.UintSize == 64 && len(x.Bits()) <= shortDigitsLimbs && places <= 64*shortDigitsLimbs {
		digits, exponent = shortDigits(x, n, places)
	} else {
		// m/2^n = m·5^n/10^n
		var scaled, fives karat.Int
		fives.Exp(karat.NewInt(5), karat.NewInt(int64(places)), nil)
		digits = scaled.Rsh(x, uint(twos)).Mul(&scaled, &fives).Append(nil, 10)
		exponent = len(digits) - places
	}
	return bytes.TrimRight(digits, "0"), exponent
}

// shortDigitsLimbs is the longest mantissa, and the longest fractional part, for shortDigits. Such
// a mantissa fits in a temporary.
const shortDigitsLimbs = 2 * short.MaxLimbs

// shortDigits is Digits for a short number with the given count of binary places after its point.
// Their digits come from the fractional part itself, which is shorter than its product by 5^places.
// Zeros may follow them.
func shortDigits(x *karat.Int, n, places int) (digits []byte, exponent int) {
	var (
		t        temporary
		fraction [shortDigitsLimbs]uint64
	)
	whole := t.start().Rsh(x, uint(n))
	digits = make([]byte, 0, whole.BitLen()/3+1+places+18)
	if whole.Sign() > 0 {
		digits = whole.Append(digits, 10)
	}
	exponent = len(digits)

	// Move the point to the end of a limb. The limbs below the places are zeros.
	aligned, point, count := whole.Lsh(x, uint(-n&63)).Bits(), (n+63)/64, (places+63)/64
	for i := point - count; i < min(point, len(aligned)); i++ {
		fraction[i-(point-count)] = uint64(aligned[i])
	}
	digits = numeral.AppendFraction(digits, fraction[:count])
	significant := bytes.TrimLeft(digits, "0")
	return significant, exponent - (len(digits) - len(significant))
}
