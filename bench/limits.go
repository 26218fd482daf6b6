package main

import (
	"context"
	"fmt"
	"log"
	"time"

	"github.com/karat/karat"
)

// limitsTable times each method of Limits beside the plain one, with a context that has a deadline.
func limitsTable() table {
	t := table{name: "Limits", peers: []string{"plain"}}
	for _, work := range limitedWork {
		for _, n := range work.sizes {
			t.rows = append(t.rows, row{fmt.Sprint(work.name, " ", n), floors{0.97, 0.97}, func() []contender {
				z, plainZ := new(karat.Int), new(karat.Int)
				limited, plain := work.prepare(n)
				return []contender{{func(count int) {
					ctx, release := context.WithTimeout(context.Background(), time.Hour)
					defer release()
					for range count {
						if err := limited(ctx, z); err != nil {
							log.Fatal(err)
						}
					}
				}, z.Big}, repeating(func() { plain(plainZ) }, plainZ.Big)}
			}})
		}
	}
	return t
}

type (
	limitedCall func(ctx context.Context, z *karat.Int) error
	plainCall   func(z *karat.Int)
)

func randomInt(limbs, seed int) *karat.Int { return intOf(randomLimbs(limbs, seed)) }

var (
	limits    = karat.Limits{MaxBits: 1 << 30}
	longSizes = []int{100, 1000, 3000, 30_000, 500_000}
)

// limitedWork has operands of about n limbs.
var limitedWork = []struct {
	name    string
	sizes   []int
	prepare func(n int) (limitedCall, plainCall)
}{
	{"Mul", longSizes, func(n int) (limitedCall, plainCall) {
		x, y := randomInt(n, 1), randomInt(n, 2)
		return func(ctx context.Context, z *karat.Int) error { return limits.Mul(ctx, z, x, y) }, func(z *karat.Int) { z.Mul(x, y) }
	}},
	{"QuoRem", longSizes, func(n int) (limitedCall, plainCall) {
		x, y, r := randomInt(2*n, 1), randomInt(n, 2), new(karat.Int)
		return func(ctx context.Context, z *karat.Int) error { return limits.QuoRem(ctx, z, x, y, r) }, func(z *karat.Int) { z.QuoRem(x, y, r) }
	}},
	{"Exp", []int{100, 300}, func(n int) (limitedCall, plainCall) {
		x, e, m := randomInt(n, 1), randomInt(10, 2), randomInt(n, 3)
		m.SetBit(m, 0, 1)
		return func(ctx context.Context, z *karat.Int) error { return limits.Exp(ctx, z, x, e, m) }, func(z *karat.Int) { z.Exp(x, e, m) }
	}},
	{"Exp with no modulus", longSizes, func(n int) (limitedCall, plainCall) {
		x, e := karat.NewInt(3), karat.NewInt(int64(40*n))
		return func(ctx context.Context, z *karat.Int) error { return limits.Exp(ctx, z, x, e, nil) }, func(z *karat.Int) { z.Exp(x, e, nil) }
	}},
	{"GCD", longSizes[:4], func(n int) (limitedCall, plainCall) {
		x, y := randomInt(n, 1), randomInt(n, 2)
		return func(ctx context.Context, z *karat.Int) error { return limits.GCD(ctx, z, nil, nil, x, y) },
			func(z *karat.Int) { z.GCD(nil, nil, x, y) }
	}},
	{"Sqrt", longSizes, func(n int) (limitedCall, plainCall) {
		x := randomInt(2*n, 1)
		return func(ctx context.Context, z *karat.Int) error { return limits.Sqrt(ctx, z, x) }, func(z *karat.Int) { z.Sqrt(x) }
	}},
	{"Factorial", longSizes, func(n int) (limitedCall, plainCall) {
		return func(ctx context.Context, z *karat.Int) error { return limits.Factorial(ctx, z, uint64(8*n)) },
			func(z *karat.Int) { z.Factorial(uint64(8 * n)) }
	}},
	{"NextPrime", []int{16, 100}, func(n int) (limitedCall, plainCall) {
		x := randomInt(n, 1)
		return func(ctx context.Context, z *karat.Int) error { return limits.NextPrime(ctx, z, x) }, func(z *karat.Int) { z.NextPrime(x) }
	}},
	{"ProbablyPrime", []int{100}, func(n int) (limitedCall, plainCall) {
		x := intOf(roughBits(64*n, 1))
		return func(ctx context.Context, z *karat.Int) error {
			prime, err := limits.ProbablyPrime(ctx, x, 20)
			setBool(z, prime)
			return err
		}, func(z *karat.Int) { setBool(z, x.ProbablyPrime(20)) }
	}},
	{"Text", longSizes, func(n int) (limitedCall, plainCall) {
		x := randomInt(n, 1)
		return func(ctx context.Context, z *karat.Int) error {
			text, err := limits.Text(ctx, x, 10)
			z.SetInt64(int64(len(text)))
			return err
		}, func(z *karat.Int) { z.SetInt64(int64(len(x.Text(10)))) }
	}},
	{"SetString", longSizes, func(n int) (limitedCall, plainCall) {
		text := randomInt(n, 1).String()
		return func(ctx context.Context, z *karat.Int) error { return limits.SetString(ctx, z, text, 10) },
			func(z *karat.Int) { z.SetString(text, 10) }
	}},
}
