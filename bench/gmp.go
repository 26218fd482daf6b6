package main

/*
#cgo LDFLAGS: -lgmp
#include <gmp.h>

// Each loop runs in C, so that GMP pays for no cgo call.
#define LOOP(name, work) \
	static void name(long n, mpz_ptr z, mpz_ptr x, mpz_ptr y) { while (n--) { work; } }

LOOP(loop_mul, mpz_mul(z, x, y))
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

// gmpMul squares if x and y are one variable.
func gmpMul(x, y *big.Int) contender {
	z, a := newMpz(new(big.Int)), newMpz(x)
	b := a
	if x != y {
		b = newMpz(y)
	}
	return contender{func(n int) { C.loop_mul(C.long(n), z, a, b) }, func() *big.Int { return bigOfMpz(z) }}
}
