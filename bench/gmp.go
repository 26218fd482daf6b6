package main

/*
#cgo LDFLAGS: -lgmp
#include <gmp.h>
#include <stdlib.h>

// Each loop runs in C, so that GMP pays for no cgo call.
#define LOOP(name, work) \
	void name(long n, mpz_ptr z, mpz_ptr r, mpz_ptr x, mpz_ptr y) { while (n--) { work; } }

LOOP(loop_mul, mpz_mul(z, x, y))
LOOP(loop_add, mpz_add(z, x, y))
LOOP(loop_quorem, mpz_tdiv_qr(z, r, x, y))
LOOP(loop_gcd, mpz_gcd(z, x, y))
LOOP(loop_invert, mpz_invert(z, x, y))
LOOP(loop_sqrt, mpz_sqrt(z, x))
LOOP(loop_factorial, mpz_fac_ui(z, mpz_get_ui(x)))
LOOP(loop_binomial, mpz_bin_uiui(z, mpz_get_ui(x), mpz_get_ui(y)))
LOOP(loop_fibonacci, mpz_fib_ui(z, mpz_get_ui(x)))
LOOP(loop_plain_power, mpz_pow_ui(z, x, mpz_get_ui(y)))
LOOP(loop_power, mpz_powm(z, x, y, r))
LOOP(loop_prime, mpz_set_ui(z, mpz_probab_prime_p(x, 44) != 0)) // Baillie-PSW and 20 rounds

typedef void (*loop)(long, mpz_ptr, mpz_ptr, mpz_ptr, mpz_ptr);
static void run(loop f, long n, mpz_ptr z, mpz_ptr r, mpz_ptr x, mpz_ptr y) { f(n, z, r, x, y); }

// Like karat's String, each turn allocates its text. The last is returned.
static char *loop_print(long n, mpz_ptr x) {
	while (--n) free(mpz_get_str(NULL, 10, x));
	return mpz_get_str(NULL, 10, x);
}

static void loop_parse(long n, mpz_ptr z, char *s) { while (n--) mpz_set_str(z, s, 10); }

// The two programs of programs.go, step for step.
static void series(long a, long b, mpz_t p, mpz_t q, mpz_t t) {
	mpz_t p2, q2, t2;
	if (b - a == 1) {
		mpz_set_si(p, -(6*a - 5) * (2*a - 1));
		mpz_mul_si(p, p, 6*a - 1);
		mpz_set_si(q, a * a);
		mpz_mul_si(q, q, a);
		mpz_mul_si(q, q, 10939058860032000);
		mpz_mul_si(t, p, 13591409 + 545140134*a);
		return;
	}
	mpz_inits(p2, q2, t2, NULL);
	series(a, (a + b) / 2, p, q, t);
	series((a + b) / 2, b, p2, q2, t2);
	mpz_mul(t, t, q2);
	mpz_addmul(t, t2, p);
	mpz_mul(p, p, p2);
	mpz_mul(q, q, q2);
	mpz_clears(p2, q2, t2, NULL);
}

static char *pi(long digits) {
	mpz_t p, q, t, root;
	mpz_inits(p, q, t, root, NULL);
	series(1, digits / 14 + 2, p, q, t);
	mpz_ui_pow_ui(root, 10, 2 * digits);
	mpz_mul_ui(root, root, 10005);
	mpz_sqrt(root, root);
	mpz_addmul_ui(t, q, 13591409);
	mpz_mul_ui(q, q, 426880);
	mpz_mul(q, q, root);
	mpz_tdiv_q(q, q, t);
	char *text = mpz_get_str(NULL, 10, q);
	mpz_clears(p, q, t, root, NULL);
	return text;
}
*/
import "C"

import (
	"math/big"
	"runtime"
	"unsafe"
)

func gmpVersion() string { return C.GoString(C.gmp_version) }

// An mpz is one of GMP's integers. Its limbs are in C's memory.
type mpz = C.__mpz_struct

func newMpz(x *big.Int) *mpz {
	z := new(mpz)
	C.mpz_init(z)
	runtime.SetFinalizer(z, func(z *mpz) { C.mpz_clear(z) })
	if words := x.Bits(); len(words) > 0 {
		C.mpz_import(z, C.size_t(len(words)), -1, C.size_t(unsafe.Sizeof(words[0])), 0, 0, unsafe.Pointer(&words[0]))
	}
	return z
}

// bigOfMpz returns the magnitude of x.
func bigOfMpz(x *mpz) *big.Int {
	words := make([]big.Word, C.mpz_size(x)+1)
	C.mpz_export(unsafe.Pointer(&words[0]), nil, -1, C.size_t(unsafe.Sizeof(words[0])), 0, 0, x)
	return new(big.Int).SetBits(words)
}

// The loops of GMP's operations. Each sets z from x and y. r is the remainder of
// gmpQuoRem, and the modulus of gmpPower.
var (
	gmpMul, gmpAdd, gmpQuoRem               = C.loop(C.loop_mul), C.loop(C.loop_add), C.loop(C.loop_quorem)
	gmpGCD, gmpInvert, gmpSqrt              = C.loop(C.loop_gcd), C.loop(C.loop_invert), C.loop(C.loop_sqrt)
	gmpFactorial, gmpBinomial, gmpFibonacci = C.loop(C.loop_factorial), C.loop(C.loop_binomial), C.loop(C.loop_fibonacci)
	gmpPlainPower                           = C.loop(C.loop_plain_power)
	gmpPower, gmpPrime                      = C.loop(C.loop_power), C.loop(C.loop_prime)
)

type gmpLoop = C.loop

// gmpContender keeps x and y one variable, if they are.
func gmpContender(loop gmpLoop, x, y, r *big.Int) contender {
	z, a, c := newMpz(new(big.Int)), newMpz(x), newMpz(r)
	b := a
	if x != y {
		b = newMpz(y)
	}
	return contender{func(n int) { C.run(loop, C.long(n), z, c, a, b) }, func() *big.Int { return bigOfMpz(z) }}
}

// gmpText runs something that returns text in C's memory.
func gmpText(repeat func(n int) *C.char) contender {
	var text *C.char
	return contender{func(n int) {
		C.free(unsafe.Pointer(text))
		text = repeat(n)
	}, func() *big.Int { return textResult(C.GoString(text)) }}
}

func gmpPrint(x *big.Int) contender {
	a := newMpz(x)
	return gmpText(func(n int) *C.char { return C.loop_print(C.long(n), a) })
}

func gmpParse(s string) contender {
	z, text := newMpz(new(big.Int)), append([]byte(s), 0)
	return contender{func(n int) { C.loop_parse(C.long(n), z, (*C.char)(unsafe.Pointer(&text[0]))) },
		func() *big.Int { return bigOfMpz(z) }}
}

func gmpPi(digits int) contender {
	return gmpText(func(n int) *C.char {
		for range n - 1 {
			C.free(unsafe.Pointer(C.pi(C.long(digits))))
		}
		return C.pi(C.long(digits))
	})
}
