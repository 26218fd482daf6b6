package main

/*
#cgo LDFLAGS: -lmpfr -lgmp
#include <gmp.h>
#include <mpfr.h>
#include <stdlib.h>

static void loop_mpq(long n, char op, mpq_ptr z, mpq_ptr x, mpq_ptr y) {
	if (op == '+') while (n--) mpq_add(z, x, y);
	if (op == '*') while (n--) mpq_mul(z, x, y);
}

static void loop_mpfr(long n, char op, mpfr_ptr z, mpfr_ptr x, mpfr_ptr y) {
	if (op == '+') while (n--) mpfr_add(z, x, y, MPFR_RNDN);
	if (op == '*') while (n--) mpfr_mul(z, x, y, MPFR_RNDN);
	if (op == '/') while (n--) mpfr_div(z, x, y, MPFR_RNDN);
	if (op == 'r') while (n--) mpfr_sqrt(z, x, MPFR_RNDN);
}

// Like karat's Text, each turn allocates its digits. The last are returned.
static char *loop_digits(long n, mpfr_ptr x, size_t digits) {
	mpfr_exp_t exponent;
	while (--n) free(mpfr_get_str(NULL, &exponent, 10, digits, x, MPFR_RNDN));
	return mpfr_get_str(NULL, &exponent, 10, digits, x, MPFR_RNDN);
}
*/
import "C"

import (
	"math/big"
	"runtime"
)

func mpfrVersion() string { return C.GoString(C.mpfr_get_version()) }

func newMpq(x *big.Rat) *C.__mpq_struct {
	z := new(C.__mpq_struct)
	C.mpq_init(z)
	runtime.SetFinalizer(z, func(z *C.__mpq_struct) { C.mpq_clear(z) })
	C.mpq_set_num(z, newMpz(x.Num()))
	C.mpq_set_den(z, newMpz(x.Denom()))
	return z
}

// mpqContender adds or multiplies positive fractions, as op is '+' or '*'.
func mpqContender(op byte, x, y *big.Rat) contender {
	z, a, b := newMpq(new(big.Rat)), newMpq(x), newMpq(y)
	return contender{func(n int) { C.loop_mpq(C.long(n), C.char(op), z, a, b) }, func() *big.Int {
		defer runtime.KeepAlive(z)
		return ratResult(bigOfMpz(&z._mp_num), bigOfMpz(&z._mp_den))
	}}
}

// newMpfr copies a positive x, with its precision.
func newMpfr(x *big.Float) *C.__mpfr_struct {
	z := new(C.__mpfr_struct)
	C.mpfr_init2(z, C.mpfr_prec_t(x.Prec()))
	runtime.SetFinalizer(z, func(z *C.__mpfr_struct) { C.mpfr_clear(z) })
	shift := int(x.Prec()) - x.MantExp(nil)
	mantissa, _ := new(big.Float).SetMantExp(x, shift).Int(nil)
	C.mpfr_set_z_2exp(z, newMpz(mantissa), C.mpfr_exp_t(-shift), C.MPFR_RNDN)
	return z
}

// mpfrContender adds, multiplies, divides or takes the root of x, as op is '+', '*', '/' or 'r'.
func mpfrContender(op byte, x, y *big.Float, result func(*big.Float) *big.Int) contender {
	z, a, b := newMpfr(x), newMpfr(x), newMpfr(y)
	return contender{func(n int) { C.loop_mpfr(C.long(n), C.char(op), z, a, b) }, func() *big.Int {
		mantissa := newMpz(new(big.Int))
		exponent := C.mpfr_get_z_2exp(mantissa, z)
		value := new(big.Float).SetInt(bigOfMpz(mantissa))
		return result(value.SetMantExp(value, int(exponent)))
	}}
}

func mpfrDigits(x *big.Float, digits int) contender {
	a := newMpfr(x)
	return gmpText(func(n int) *C.char { return C.loop_digits(C.long(n), a, C.size_t(digits)) })
}
