// Command probe prints a digest of math/big's behaviour, which no overlay may change:
// values, signs of zero, panics, failures, aliasing, and allocations of short calls.
package main

import (
	"crypto/sha256"
	"fmt"
	"math/big"
	"math/rand"
	"reflect"
	"strings"
	"testing"
)

var random = rand.New(rand.NewSource(1))

func number(longest int) *big.Int {
	x := new(big.Int).Lsh(big.NewInt(1), uint(random.Intn(64*longest)))
	switch random.Intn(6) {
	case 0:
		x.Sub(x, big.NewInt(random.Int63n(3)))
	case 1:
		x.SetInt64(random.Int63n(7))
	default:
		x.Rand(random, x)
	}
	if random.Intn(3) == 0 {
		x.Neg(x)
	}
	return x
}

func main() {
	small := func(x *big.Int) int64 { return x.Int64() % 300 }
	calls := []func(z, r, s, x, y *big.Int){
		func(z, _, _, x, y *big.Int) { z.Mul(x, y) },
		func(z, r, _, x, y *big.Int) { z.QuoRem(x, y, r) },
		func(z, r, _, x, y *big.Int) { z.DivMod(x, y, r) },
		func(z, r, s, x, y *big.Int) { z.GCD(r, s, x, y) },
		func(z, r, _, x, y *big.Int) { z.GCD(r, nil, new(big.Int).Mul(x, y), y) },
		func(z, _, _, x, y *big.Int) { z.ModInverse(x, y) },
		func(z, _, _, x, y *big.Int) { z.SetInt64(int64(big.Jacobi(x, y))) },
		func(z, _, _, x, _ *big.Int) { z.Sqrt(x) },
		func(z, r, _, x, y *big.Int) { z.Exp(x, big.NewInt(small(r)), y) },
		func(z, _, _, x, y *big.Int) {
			if y.BitLen() < 600 && (y.Bit(1) == 1 && y.Sign() > 0 || y.ProbablyPrime(0)) {
				z.ModSqrt(x, y)
			}
		},
		func(z, _, _, x, y *big.Int) { z.MulRange(small(x), small(y)) },
		func(z, _, _, x, y *big.Int) { z.Binomial(small(x), small(y)) },
		func(z, r, _, x, _ *big.Int) {
			z.SetString(x.Text(int(small(r)%64))+[]string{"", "_", "z"}[random.Intn(3)], int(small(r)%64))
		},
		func(z, _, _, x, y *big.Int) {
			if q, ok := new(big.Rat).SetString(x.String() + "." + strings.TrimPrefix(y.String(), "-")); ok {
				z.Set(q.Num())
			}
		},
		func(z, _, _, x, _ *big.Int) { _, _ = fmt.Sscan(x.String(), z) },
		func(z, _, _, x, _ *big.Int) { z.SetString(strings.Repeat("0", 400), []int{2, 10, 16}[x.BitLen()%3]) },
		func(z, _, _, x, _ *big.Int) {
			if x.BitLen() < 200 && x.Sign() != 0 {
				z.Exp(x, new(big.Int).Lsh(big.NewInt(1), 70), x)
			}
		},
	}
	for i, call := range calls {
		digest := sha256.New()
		for round := range 1500 {
			var v [5]*big.Int
			for k := range v {
				v[k] = number([]int{1, 3, 3, 12, 12, 40, 300}[round%7])
			}
			if round%7 == 6 && round > 200 {
				continue
			}
			v[0] = []*big.Int{v[0], new(big.Int)}[random.Intn(2)]
			pick := func() *big.Int { return v[random.Intn(len(v))] }
			func() {
				defer func() { fmt.Fprintln(digest, recover()) }()
				results := random.Perm(len(v))
				call(v[results[0]], v[results[1]], v[results[2]], pick(), pick())
			}()
			for _, x := range v {
				fmt.Fprintf(digest, "%x %v\n", x, reflect.DeepEqual(x, new(big.Int)))
			}
		}
		fmt.Printf("call %d: %x\n", i, digest.Sum(nil)[:8])
	}
	x, z := number(5), new(big.Int).Lsh(big.NewInt(1), 1000)
	fmt.Println("allocations:", testing.AllocsPerRun(100, func() {
		var onStack big.Int
		z.Mul(x, big.NewInt(5)).Mul(x, &onStack).Add(x, big.NewInt(6)).Quo(x, big.NewInt(7)).Mul(x, x)
	}))
}
