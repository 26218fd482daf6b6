//go:build ignore

// Both routes add this file to math/big. Each function takes one piece of work to
// karat, and keeps math/big's behaviour in storage, signs and edge cases.

package big

import (
	"internal/abi"
	"math"
	"unsafe"
)

// karatHide hides a local result from escape analysis. karat stores a receiver's words back
// through its pointer, which the compiler takes for a leak: math/big's temporaries would move
// to the heap. But karat keeps nothing after a call, and shows other goroutines only slices of
// more than 64 words. Those are on the heap: they come from make, or from SetBits, which leaks.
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

// karatPadded returns the first n words of z, and clears the others. Unlike clear, a loop
// needs no call for a few words, and can be preempted among many.
func karatPadded(z nat, n int) nat {
	for i := n; i < len(z); i++ {
		z[i] = 0
	}
	return z[:n]
}

// karatMul fills all len(x) + len(y) words of z's storage, as its callers expect. Their
// operands may have leading zeros.
func karatMul(z, x, y nat) nat {
	z = karatApart(z, x, y).make(len(x) + len(y))
	product, a, b := Int{abs: z[:0]}, Int{abs: x.norm()}, Int{abs: y.norm()}
	karat.Mul(karatPass(karatHide(&product)), karatPass(&a), karatPass(&b))
	return karatPadded(z, len(product.abs))
}

// karatSquare is karatMul of x by itself.
func karatSquare(z, x nat) nat {
	z = karatApart(z, x, nil).make(2 * len(x))
	square, a := Int{abs: z[:0]}, Int{abs: x.norm()}
	karat.Square(karatPass(karatHide(&square)), karatPass(&a))
	return karatPadded(z, len(square.abs))
}

// karatQuoRem takes the storage that math/big's long division does, and leaves the same
// words in it. That works in len(x) + 1 words, so it does not touch a rest that has fewer.
// Int.Divide relies on this when rest is the divisor's storage, which it reads afterwards.
func karatQuoRem(z, rest, x, y nat) (nat, nat) {
	if karatIsOffset(z, x) {
		x = nat(nil).set(x)
	}
	isNew := cap(rest) <= len(x)
	rest = rest.make(len(x) + 1)
	z = karatApart(z, rest, nil).make(len(x) - len(y) + 1)
	q, r, a, b := Int{abs: z[:0]}, Int{abs: rest[:0]}, Int{abs: x.norm()}, Int{abs: y}
	karat.QuoRem(karatPass(karatHide(&q)), karatPass(&a), karatPass(&b), karatPass(karatHide(&r)))
	if isNew {
		rest = r.abs // the other words are zero already
	}
	return karatPadded(z, len(q.abs)), karatPadded(rest, len(r.abs))
}

func karatItoa(x nat, negative bool, base int) []byte {
	value := Int{negative, x.norm()}
	return karat.Append(karatPass(&value), nil, base)
}

// karatGCD does GCD, and reports whether it did. It leaves a nil z to math/big, which sets the
// cofactors and then panics. If x and y are the same variable, it gets the cofactor x.
func karatGCD(z, x, y, a, b *Int) bool {
	if z == nil {
		return false
	}
	negative := a.neg
	other := y
	if x == y {
		other = nil
	}
	karat.GCD(karatPass(z), karatPass(x), karatPass(other), karatPass(a), karatPass(b))
	if x != nil && x != z && len(x.abs) == 0 {
		x.neg = negative // math/big gives this zero a sign
	}
	if y != nil {
		y.abs = karatStored(y.abs)
	}
	return true
}

func karatModInverse(z, g, n *Int) *Int {
	if karat.ModInverse(karatPass(z), karatPass(g), karatPass(n)) == nil {
		return nil
	}
	return z
}

// karatTakesJacobi reports whether karat may take the call. It leaves to math/big an even y, for
// which that panics, and x = 0, whose sign counts there and is lost by a 32-bit copy.
func karatTakesJacobi(x, y *Int) bool {
	return y.abs[0]%2 == 1 && len(x.abs) > 0 && len(x.abs)+len(y.abs) <= karatMaxWords
}

func karatSqrt(z, x nat) nat {
	root, value := Int{abs: karatApart(z, x, nil)[:0]}, Int{abs: x}
	karat.Sqrt(karatPass(karatHide(&root)), karatPass(&value))
	return root.abs
}

// karatExp returns x^y modulo m, and whether math/big should use that. It should not use a zero
// from an exponent of one word, since its own buffers decide whether that zero is nil.
func karatExp(z, x, y, m nat) (nat, bool) {
	power, base, exponent, modulus := Int{abs: karatApart(z, x, y)[:0]}, Int{abs: x}, Int{abs: y}, Int{abs: m}
	karat.Exp(karatPass(karatHide(&power)), karatPass(&base), karatPass(&exponent), karatPass(&modulus))
	if len(power.abs) == 0 && len(y) > 1 && len(x) > 0 && (len(m) > 1 || m[0] > 1) {
		return karatStored(power.abs), true
	}
	return power.abs, len(power.abs) > 0 || len(y) > 1
}

// karatModSqrt reports whether it has set z to a root. It leaves it to math/big to say that there
// is none, since that has answers of its own for a p that is not prime.
func karatModSqrt(z, x, p *Int) bool {
	return !p.neg && p.abs[0]%2 == 1 && len(x.abs)+len(p.abs) <= karatMaxWords &&
		karat.ModSqrt(karatPass(z), karatPass(x), karatPass(p)) != nil
}

// karatTakesRounds reports whether karat may take ProbablyPrime(n). It leaves to math/big the
// counts for which that panics or overflows.
func karatTakesRounds(n int) bool { return n >= 0 && n < math.MaxInt }

// karatProbablyPrime tests x. ok is false for a prime on which math/big would panic, so that it
// still does. Its Lucas test needs a P from 3 to 10,000 for which P² − 4 is no square modulo x.
// Each P serves half of all primes. If none does, every number up to 10,002 is a square modulo x,
// as it is for no 64-bit prime.
func karatProbablyPrime(x *Int, rounds int) (isPrime, ok bool) {
	isPrime = karat.ProbablyPrime(karatPass(x), rounds)
	if !isPrime || len(x.abs) <= 64/_W {
		return isPrime, true
	}
	for p := int64(3); p <= 10_000; p++ {
		if Jacobi(NewInt(p*p-4), x) != 1 {
			return true, true
		}
	}
	return false, false
}

// karatFactors returns the size to pass to Admits for a product of count 64-bit factors: count, or
// 0 if the product may be too long.
func karatFactors(count int64) int {
	if count < 0 || count > int64(karatMaxWords/2) {
		return 0
	}
	return int(count)
}
