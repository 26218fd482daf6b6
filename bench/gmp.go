package main

/*
#cgo LDFLAGS: -lgmp -pthread
#include <gmp.h>
#include <pthread.h>
#include <stdio.h>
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

// examples/pi, step for step, with POSIX threads for its goroutines.
typedef struct { long a, b, end, threads; mpz_t p, q, t; } terms;

static void sum_in_order(terms *r) {
	mpz_t x;
	mpz_init(x);
	mpz_set_ui(r->p, 1);
	mpz_set_ui(r->q, 1);
	for (long k = r->a; k < r->b; k++) {
		mpz_set_si(x, 5 - 6*k);
		mpz_mul_ui(x, x, (2*k - 1) * (6*k - 1));
		mpz_mul(r->p, r->p, x);
		mpz_set_ui(x, k * k);
		mpz_mul_ui(x, x, k);
		mpz_mul_ui(x, x, 10939058860032000);
		mpz_mul(r->q, r->q, x);
		mpz_mul(r->t, r->t, x);
		mpz_addmul_ui(r->t, r->p, 13591409 + 545140134*k);
	}
	mpz_clear(x);
}

static void *sum_terms(void *argument) {
	terms *r = argument;
	long a = r->a, b = r->b, middle = a + (b - a) / 2;
	if (b - a <= 32) {
		mpz_inits(r->p, r->q, r->t, NULL);
		sum_in_order(r);
		return NULL;
	}
	pthread_t other;
	terms right = {middle, b, r->end, r->threads - r->threads / 2};
	r->b = middle;
	r->threads /= 2;
	int forked = r->threads > 0 && b - a >= 1000 && pthread_create(&other, NULL, sum_terms, r) == 0;
	sum_terms(&right);
	if (forked) pthread_join(other, NULL); else sum_terms(r);

	mpz_mul(r->t, r->t, right.q);
	mpz_addmul(r->t, right.t, r->p);
	mpz_mul(r->q, r->q, right.q);
	long spare = mpz_sizeinbase(r->q, 2) - 48*(b - a) - 64;
	if (b < r->end) {
		mpz_mul(r->p, r->p, right.p);
	} else if (spare > 0) {
		mpz_fdiv_q_2exp(r->q, r->q, spare);
		mpz_fdiv_q_2exp(r->t, r->t, spare);
		mpz_realloc2(r->q, mpz_sizeinbase(r->q, 2));
		mpz_realloc2(r->t, mpz_sizeinbase(r->t, 2));
		mpz_realloc2(r->p, 0);
	}
	mpz_clears(right.p, right.q, right.t, NULL);
	return NULL;
}

// scaled_root replaces a precision by 426880·√10005·10^precision.
static void *scaled_root(void *x) {
	mpz_ui_pow_ui(x, 10, 2 * mpz_get_ui(x));
	mpz_mul_ui(x, x, 10005L * 426880 * 426880);
	mpz_sqrt(x, x);
	return NULL;
}

// pi returns the digits of π·10^digits.
static char *pi(long digits, long threads) {
	mpz_t x;
	pthread_t other;
	long precision = digits + 20, end = precision / 14 + 2;
	mpz_init_set_ui(x, precision);
	int forked = threads > 1 && pthread_create(&other, NULL, scaled_root, x) == 0;
	terms s = {1, end, end, threads};
	sum_terms(&s);
	mpz_addmul_ui(s.t, s.q, 13591409);
	if (forked) pthread_join(other, NULL); else scaled_root(x);
	mpz_mul(x, x, s.q);
	mpz_tdiv_q(x, x, s.t);
	mpz_clears(s.p, s.q, s.t, NULL);
	char *text = mpz_get_str(NULL, 10, x);
	mpz_clear(x);
	text[1 + digits] = 0;
	return text;
}

static int print_pi(long digits, long threads) {
	char *text = pi(digits, threads);
	return printf("3.%s\n", text + 1) > 0 && fflush(stdout) == 0;
}
*/
import "C"

import (
	"errors"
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
	if x.Sign() < 0 {
		C.mpz_neg(z, z)
	}
	return z
}

func bigOfMpz(x *mpz) *big.Int {
	words := make([]big.Word, C.mpz_size(x)+1)
	C.mpz_export(unsafe.Pointer(&words[0]), nil, -1, C.size_t(unsafe.Sizeof(words[0])), 0, 0, x)
	z := new(big.Int).SetBits(words)
	if x._mp_size < 0 {
		z.Neg(z)
	}
	return z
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

// printPiByGMP is all of examples/pi, on GOMAXPROCS threads.
func printPiByGMP(digits int) error {
	if C.print_pi(C.long(digits), C.long(runtime.GOMAXPROCS(0))) == 0 {
		return errors.New("the digits of π could not be written")
	}
	return nil
}

func gmpPi(digits int) contender {
	return gmpText(func(n int) *C.char {
		for range n - 1 {
			C.free(unsafe.Pointer(C.pi(C.long(digits), 1)))
		}
		return C.pi(C.long(digits), 1)
	})
}
