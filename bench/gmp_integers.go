package main

/*
#cgo LDFLAGS: -lgmp
#include <gmp.h>
#include <stdlib.h>

// As in gmp.go. In the last turn n is 0.
#define LOOP(name, work) \
	void name(long n, mpz_ptr z, mpz_ptr r, mpz_ptr x, mpz_ptr y) { while (n--) { work; } }

// GMP declares its tests pure, so the compiler would call them once. It cannot know what this changes.
#define ANSWER(value) { __asm__ volatile("" ::: "memory"); long answer = value; __asm__ volatile("" :: "r"(answer)); if (!n) mpz_set_si(z, answer); }

LOOP(loop_mulmod, mpz_mul(z, x, y); mpz_mod(z, z, r))
LOOP(loop_addmul, if (!n) mpz_set(z, r); mpz_addmul(z, x, y))
LOOP(loop_submul, if (!n) mpz_set(z, r); mpz_submul(z, x, y))
LOOP(loop_divexact, mpz_divexact(z, x, y))
LOOP(loop_divisible, ANSWER(mpz_divisible_p(x, y) != 0))
LOOP(loop_sqrtrem, mpz_sqrtrem(r, z, x))
LOOP(loop_is_square, ANSWER(mpz_perfect_square_p(x) != 0))
LOOP(loop_is_power, ANSWER(mpz_perfect_power_p(x) != 0))
LOOP(loop_remove, mpz_remove(z, x, y))
LOOP(loop_kronecker, ANSWER(mpz_kronecker(x, y)))
LOOP(loop_popcount, ANSWER(mpz_popcount(x)))
LOOP(loop_primorial, mpz_primorial_ui(z, mpz_get_ui(x)))
LOOP(loop_lucas, mpz_lucnum_ui(z, mpz_get_ui(x)))
LOOP(loop_root, mpz_root(z, x, mpz_get_ui(y)))

// A tree of package batch: node i has the children 2i + 1 and 2i + 2, and the moduli in [from, to).
static void multiply_up(mpz_ptr tree, long i, mpz_ptr moduli, long from, long to) {
	if (to - from == 1) {
		mpz_init_set(tree + i, moduli + from);
		return;
	}
	multiply_up(tree, 2*i + 1, moduli, from, (from + to) / 2);
	multiply_up(tree, 2*i + 2, moduli, (from + to) / 2, to);
	mpz_init(tree + i);
	mpz_mul(tree + i, tree + 2*i + 1, tree + 2*i + 2);
}

// gcds_down is given the node's cofactor, as in package batch. With by_squares it is given the whole
// product modulo the node's square, as in the usual batch GCD.
static void gcds_down(mpz_ptr sum, mpz_ptr tree, long i, mpz_ptr above, long count, int by_squares) {
	mpz_t x;
	mpz_init(x);
	if (count == 1) {
		if (by_squares) mpz_divexact(above, above, tree + i);
		mpz_gcd(x, above, tree + i);
		mpz_add(sum, sum, x);
	}
	for (long side = 0; side < 2 && count > 1; side++) {
		mpz_ptr node = tree + 2*i + 1 + side;
		if (by_squares) {
			mpz_mul(x, node, node);
			mpz_tdiv_r(x, above, x);
		} else {
			mpz_mul(x, above, tree + 2*i + 2 - side);
			mpz_tdiv_r(x, x, node);
		}
		gcds_down(sum, tree, 2*i + 1 + side, x, (count + side) / 2, by_squares);
	}
	mpz_clear(x);
}

// sum_of_shared_factors adds up what batch.SharedFactors returns.
static void sum_of_shared_factors(mpz_ptr sum, mpz_ptr moduli, long count, int by_squares) {
	mpz_ptr tree = calloc(4 * count, sizeof(mpz_t));
	mpz_t top;
	multiply_up(tree, 0, moduli, 0, count);
	mpz_init_set_ui(top, 1);
	if (by_squares) mpz_set(top, tree);
	mpz_set_ui(sum, 0);
	gcds_down(sum, tree, 0, top, count, by_squares);
	mpz_clear(top);
	for (long i = 0; i < 4 * count; i++) if (tree[i]._mp_d) mpz_clear(tree + i);
	free(tree);
}
*/
import "C"

import (
	"math/big"
	"runtime"
)

// More loops, as in gmp.go. r is the modulus of gmpMulMod, and the first z of gmpAddMul and gmpSubMul.
// gmpSqrtRem sets z to the remainder. A test sets z to 0 or 1.
var (
	gmpMulMod, gmpAddMul, gmpSubMul      = gmpLoop(C.loop_mulmod), gmpLoop(C.loop_addmul), gmpLoop(C.loop_submul)
	gmpQuoExact, gmpDivisible, gmpRemove = gmpLoop(C.loop_divexact), gmpLoop(C.loop_divisible), gmpLoop(C.loop_remove)
	gmpSqrtRem, gmpIsSquare, gmpIsPower  = gmpLoop(C.loop_sqrtrem), gmpLoop(C.loop_is_square), gmpLoop(C.loop_is_power)
	gmpKronecker, gmpOnesCount           = gmpLoop(C.loop_kronecker), gmpLoop(C.loop_popcount)
	gmpPrimorial, gmpLucas, gmpRoot      = gmpLoop(C.loop_primorial), gmpLoop(C.loop_lucas), gmpLoop(C.loop_root)
)

// gmpSharedFactors gives the sum of the factors, by package batch's steps or by the usual ones.
func gmpSharedFactors(moduli []*big.Int, bySquares bool) contender {
	owners, all, sum, method := make([]*mpz, len(moduli)), make([]mpz, len(moduli)), newMpz(new(big.Int)), C.int(0)
	for i, m := range moduli {
		owners[i] = newMpz(m)
		all[i] = *owners[i]
	}
	if bySquares {
		method = 1
	}
	return repeating(func() {
		C.sum_of_shared_factors(sum, &all[0], C.long(len(all)), method)
		runtime.KeepAlive(owners)
	}, func() *big.Int { return bigOfMpz(sum) })
}
