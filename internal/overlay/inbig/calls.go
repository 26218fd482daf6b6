//go:build ignore

// The overlay adds this file to math/big. Each function takes one piece of work to
// karat, and leaves storage, signs and odd cases as they are there.

package big

import (
	"internal/abi"
	"math"
	"unsafe"
)

//go:linkname karat github.com/karat/karat/internal/hooks.table
var karat karatTable

func init() { karat.mark = "math/big is under " + "karat's overlay" }

// karatHide keeps x from escaping into a call through the table. karat keeps no operand
// after a call. It shows other goroutines only words from slices of more than 64, and
// those are on the heap: here they come from make, or from SetBits, which lets them escape.
func karatHide(x *Int) *Int { return (*Int)(abi.NoEscape(unsafe.Pointer(x))) }

// karatApart returns z, or nil if that would overwrite x or y.
func karatApart(z, x, y nat) nat {
	if alias(z, x) || alias(z, y) {
		return nil
	}
	return z
}

// karatStored returns z, empty in place of nil. It is for a zero that math/big would have
// worked out in storage, which reflect.DeepEqual sees and a 32-bit copy loses.
func karatStored(z nat) nat {
	if z == nil {
		return nat{}
	}
	return z
}

// karatMul fills all len(x) + len(y) words of z's storage, as its callers expect. Their
// operands may have leading zeros.
func karatMul(mul func(z, x, y *Int) *Int, z, x, y nat) nat {
	z = karatApart(z, x, y).make(len(x) + len(y))
	product, a, b := Int{abs: z[:0]}, Int{abs: x.norm()}, Int{abs: y.norm()}
	mul(karatHide(&product), karatHide(&a), karatHide(&b))
	for i := len(product.abs); i < len(z); i++ {
		z[i] = 0
	}
	return z[:len(product.abs)]
}

func karatQuoRem(z, rest, x, y nat) (nat, nat) {
	if alias(z, rest) {
		z = nil
	}
	q, r, a, b := Int{abs: z[:0]}, Int{abs: rest[:0]}, Int{abs: x.norm()}, Int{abs: y}
	karat.QuoRem.do(karatHide(&q), karatHide(&a), karatHide(&b), karatHide(&r))
	return q.abs, karatStored(r.abs)
}

func karatItoa(x nat, negative bool, base int) []byte {
	value := Int{negative, x.norm()}
	return karat.Append.do(karatHide(&value), nil, base)
}

// karatSetString leaves a failure to math/big, with all that it does to z. On 32-bit
// platforms it leaves a zero too, for which the base decides whether there is storage.
func karatSetString(z *Int, s string, base int) bool {
	if base != 0 && (base < 2 || base > MaxBase) {
		return false
	}
	hidden := unsafe.String((*byte)(abi.NoEscape(unsafe.Pointer(unsafe.StringData(s)))), len(s))
	_, ok := karat.SetString.do(karatHide(z), hidden, base)
	return ok && (_W == 64 || len(z.abs) > 0)
}

func karatUnmarshalText(z *Int, text []byte) bool {
	return karatSetString(z, unsafe.String(unsafe.SliceData(text), len(text)), 0)
}

// karatExtend takes the words of digits that a scan has put aside.
func karatExtend(z nat, digits []Word, base Word) nat {
	if len(z)+len(digits) > karatMaxWords {
		for _, digit := range digits {
			z = z.mulAddWW(z, base, digit)
		}
		return z
	}
	value := Int{abs: z}
	karat.Extend.do(karatHide(&value), digits, base)
	return value.abs
}

func karatGCD(z, x, y, a, b *Int) bool {
	if x == y && x != nil {
		return false
	}
	negative := a.neg
	karat.GCD.do(karatHide(z), karatHide(x), karatHide(y), karatHide(a), karatHide(b))
	if x != nil && x != z && len(x.abs) == 0 {
		x.neg = negative // math/big gives this zero a sign
	}
	if y != nil {
		y.abs = karatStored(y.abs)
	}
	return true
}

func karatModInverse(z, g, n *Int) *Int {
	if karat.ModInverse.do(karatHide(z), karatHide(g), karatHide(n)) == nil {
		return nil
	}
	return z
}

func karatSqrt(z, x nat) nat {
	root, value := Int{abs: karatApart(z, x, nil)[:0]}, Int{abs: x}
	karat.Sqrt.do(karatHide(&root), karatHide(&value))
	return root.abs
}

// karatExp leaves a zero from a short exponent to math/big, whose buffers decide whether
// that is nil.
func karatExp(z, x, y, m nat) (nat, bool) {
	power, base, exponent, modulus := Int{abs: karatApart(z, x, y)[:0]}, Int{abs: x}, Int{abs: y}, Int{abs: m}
	karat.Exp.do(karatHide(&power), karatHide(&base), karatHide(&exponent), karatHide(&modulus))
	if len(power.abs) == 0 && len(y) > 1 && len(x) > 0 && (len(m) > 1 || m[0] > 1) {
		return karatStored(power.abs), true
	}
	return power.abs, len(power.abs) > 0 || len(y) > 1
}

// karatModSqrt leaves it to math/big to say that there is no root, since that has answers
// of its own for a p that is not prime.
func karatModSqrt(z, x, p *Int) bool {
	return !p.neg && p.abs[0]%2 == 1 && karat.ModSqrt.do(karatHide(z), karatHide(x), karatHide(p)) != nil
}

// karatTakesRounds leaves out the counts that math/big refuses, or lets overflow.
func karatTakesRounds(n int) bool { return n >= 0 && n < math.MaxInt }

// karatFactors returns a count of 64-bit factors, or 0 if their product may be too long.
func karatFactors(count int64) int {
	if count < 0 || count > int64(karatMaxWords/2) {
		return 0
	}
	return int(count)
}
