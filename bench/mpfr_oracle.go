package main

/*
#cgo LDFLAGS: -lmpfr -lgmp
#include <gmp.h>
#include <mpfr.h>
#include <stdlib.h>

// Returns the sign of z minus the exact result.
static int apply(mpfr_ptr z, char op, const char *x, const char *y, long operand_prec, mpfr_rnd_t mode) {
	mpfr_t a, b;
	mpfr_inits2(operand_prec, a, b, NULL);
	mpfr_set_str(a, x, 0, MPFR_RNDN);
	mpfr_set_str(b, y, 0, MPFR_RNDN);
	int error = 0;
	switch (op) {
	case '+': error = mpfr_add(z, a, b, mode); break;
	case '-': error = mpfr_sub(z, a, b, mode); break;
	case '*': error = mpfr_mul(z, a, b, mode); break;
	case '/': error = mpfr_div(z, a, b, mode); break;
	case 'r': error = mpfr_sqrt(z, a, mode); break;
	case 'n': error = mpfr_neg(z, a, mode); break;
	case 'a': error = mpfr_abs(z, a, mode); break;
	case '=': error = mpfr_strtofr(z, x, NULL, 0, mode); break;
	}
	mpfr_clears(a, b, NULL);
	return error;
}

// The exponents have no limit that a Float could reach. The setting is the thread's own.
static char *result_text(int *error, const char *format, char op, const char *x, const char *y, long operand_prec, long prec, int mode) {
	mpfr_set_emin(mpfr_get_emin_min() / 2);
	mpfr_set_emax(mpfr_get_emax_max() / 2);
	mpfr_t z;
	mpfr_init2(z, prec);
	*error = mode == MPFR_RNDNA ? mpfr_round_nearest_away(apply, z, op, x, y, operand_prec) : apply(z, op, x, y, operand_prec, mode);
	char *text;
	mpfr_asprintf(&text, format, z);
	mpfr_clear(z);
	return text;
}
*/
import "C"

import (
	"cmp"
	"math/big"
	"unsafe"
)

var mpfrModes = map[big.RoundingMode]C.int{
	big.ToNearestEven: C.MPFR_RNDN, big.ToNearestAway: C.MPFR_RNDNA, big.ToZero: C.MPFR_RNDZ,
	big.AwayFromZero: C.MPFR_RNDA, big.ToNegativeInf: C.MPFR_RNDD, big.ToPositiveInf: C.MPFR_RNDU,
}

// An mpfrCall is one operation for MPFR to check. Tests cannot use cgo themselves.
type mpfrCall struct {
	op          byte   // one of + - * /, r for a root, n to negate, a for |x|, or = to parse x
	x, y        string // numerals, which but for = are exact at operandPrec
	operandPrec uint
	prec        uint
	mode        big.RoundingMode
}

// result returns the result in a format of mpfr_printf, and its accuracy.
func (c mpfrCall) result(format string) (string, big.Accuracy) {
	texts := []*C.char{C.CString(format), C.CString(c.x), C.CString(c.y)}
	var sign C.int
	result := C.result_text(&sign, texts[0], C.char(c.op), texts[1], texts[2], C.long(c.operandPrec), C.long(c.prec), mpfrModes[c.mode])
	defer C.mpfr_free_str(result)
	for _, text := range texts {
		C.free(unsafe.Pointer(text))
	}
	return C.GoString(result), big.Accuracy(cmp.Compare(sign, 0))
}
