package main

/*
#cgo LDFLAGS: -lcrypto
#include <openssl/bn.h>
#include <openssl/crypto.h>

typedef struct { BIGNUM *z, *x, *e, *m; BN_MONT_CTX *prepared; } power;

static void loop_one(long n, power a, BN_CTX *ctx) {
	while (n--) BN_mod_exp_mont_consttime(a.z, a.x, a.e, a.m, ctx, a.prepared);
}

static void loop_two(long n, power a, power b, BN_CTX *ctx) {
	while (n--) BN_mod_exp_mont_consttime_x2(a.z, a.x, a.e, a.m, a.prepared, b.z, b.x, b.e, b.m, b.prepared, ctx);
}
*/
import "C"

import (
	"errors"
	"math/big"
)

func opensslVersion() string {
	return "OpenSSL " + C.GoString(C.OpenSSL_version(C.OPENSSL_VERSION_STRING))
}

func newBN(x *big.Int) *C.BIGNUM {
	b := append([]byte{0}, x.Bytes()...)
	return C.BN_bin2bn((*C.uchar)(&b[0]), C.int(len(b)), nil)
}

func opensslSafePrime(bits int) error {
	p := C.BN_new()
	defer C.BN_free(p)
	if C.BN_generate_prime_ex(p, C.int(bits), 1, nil, nil, nil) != 1 {
		return errors.New("OpenSSL found no safe prime")
	}
	return nil
}

// opensslPowers takes one power, or two at once. Its result is the last. Like
// karat's Modulus, its Montgomery context is made beforehand.
func opensslPowers(powers ...powerOperands) contender {
	ctx := C.BN_CTX_new()
	var all []C.power
	for _, p := range powers {
		c := C.power{z: C.BN_new(), x: newBN(p.x), e: newBN(p.e), m: newBN(p.m), prepared: C.BN_MONT_CTX_new()}
		C.BN_MONT_CTX_set(c.prepared, c.m, ctx)
		all = append(all, c)
	}
	return contender{func(n int) {
		if len(all) == 1 {
			C.loop_one(C.long(n), all[0], ctx)
		} else {
			C.loop_two(C.long(n), all[0], all[1], ctx)
		}
	}, func() *big.Int {
		z := all[len(all)-1].z
		b := make([]byte, C.BN_num_bits(z)/8+1)
		return new(big.Int).SetBytes(b[:C.BN_bn2bin(z, (*C.uchar)(&b[0]))])
	}}
}
