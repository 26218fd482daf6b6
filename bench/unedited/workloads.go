package main

import (
	"fmt"
	"math/big"
	"math/rand"
)

// Short programs in the usual style, which makes a new variable for each result.

func randomNumbers(count, bits int) (all []*big.Int) {
	random := rand.New(rand.NewSource(1))
	for range count {
		all = append(all, randomBits(random, bits-random.Intn(bits/16)))
	}
	return all
}

func powerOfTen(n int64) *big.Int { return new(big.Int).Exp(big.NewInt(10), big.NewInt(n), nil) }

// ledger moves amounts of 18 decimals between accounts, less a fee of 0.3%.
func ledger() (work func(), result func() string) {
	opening, transfers := randomNumbers(16, 84), randomNumbers(200, 70)
	balances, fees := make([]*big.Int, len(opening)), new(big.Int)
	return func() {
		copy(balances, opening)
		fees = new(big.Int)
		for i, amount := range transfers {
			from, to := i%len(balances), (7*i+3)%len(balances)
			if balances[from].Cmp(amount) < 0 {
				continue
			}
			fee := new(big.Int).Div(new(big.Int).Mul(amount, big.NewInt(3)), big.NewInt(1000))
			balances[from] = new(big.Int).Sub(balances[from], amount)
			balances[to] = new(big.Int).Add(balances[to], new(big.Int).Sub(amount, fee))
			fees = new(big.Int).Add(fees, fee)
		}
	}, func() string { return fmt.Sprint(balances, fees) }
}

// prices trades with a pool whose reserves have a constant product, and quotes each price in fixed point.
func prices() (work func(), result func() string) {
	reserves, quotes := randomNumbers(2, 90), make([]string, 100)
	var trades []string
	for _, amount := range randomNumbers(len(quotes), 72) {
		trades = append(trades, amount.String())
	}
	return func() {
		x, y := reserves[0], reserves[1]
		for i, text := range trades {
			in, _ := new(big.Int).SetString(text, 10)
			out := new(big.Int).Quo(new(big.Int).Mul(in, y), new(big.Int).Add(x, in))
			x, y = new(big.Int).Sub(y, out), new(big.Int).Add(x, in)
			quotes[i] = new(big.Int).Quo(new(big.Int).Mul(x, powerOfTen(18)), y).String()
		}
	}, func() string { return fmt.Sprint(quotes) }
}

// fieldPrime is that of the curve BN254.
var fieldPrime, _ = new(big.Int).SetString("30644e72e131a029b85045b68181585d97816a916871ca8d3c208c16d87cfd47", 16)

// curve doubles a point of y² = x³ + 3 again and again, in Jacobian coordinates.
func curve() (work func(), result func() string) {
	reduced := func(z *big.Int) *big.Int { return z.Mod(z, fieldPrime) }
	mul := func(x, y *big.Int) *big.Int { return reduced(new(big.Int).Mul(x, y)) }
	sub := func(x, y *big.Int) *big.Int { return reduced(new(big.Int).Sub(x, y)) }
	shifted := func(x *big.Int, n uint) *big.Int { return reduced(new(big.Int).Lsh(x, n)) }
	var x, y, z *big.Int
	return func() {
		x, y, z = big.NewInt(1), big.NewInt(2), big.NewInt(1)
		for range 100 {
			xx, yy := mul(x, x), mul(y, y)
			s, slope := shifted(mul(x, yy), 2), reduced(new(big.Int).Add(xx, shifted(xx, 1)))
			x = sub(mul(slope, slope), shifted(s, 1))
			y, z = sub(mul(slope, sub(s, x)), shifted(mul(yy, yy), 3)), shifted(mul(y, z), 1)
		}
	}, func() string { return fmt.Sprint(x, y, z) }
}

func fieldProducts(intoNew bool) program {
	return func() (work func(), result func() string) {
		factors, z := randomNumbers(100, 253), new(big.Int)
		return func() {
			z.SetInt64(1)
			for _, factor := range factors {
				if intoNew {
					z = new(big.Int).Mul(z, factor)
				} else {
					z.Mul(z, factor)
				}
				z.Mod(z, fieldPrime)
			}
		}, func() string { return z.String() }
	}
}

func euclid(limbs int) program {
	return func() (work func(), result func() string) {
		pairs, divisors := randomNumbers(20, 64*limbs), make([]*big.Int, 10)
		return func() {
			for i := range divisors {
				a, b := pairs[2*i], pairs[2*i+1]
				for b.Sign() != 0 {
					_, r := new(big.Int).QuoRem(a, b, new(big.Int))
					a, b = b, r
				}
				divisors[i] = a
			}
		}, func() string { return fmt.Sprint(divisors) }
	}
}

// fractions sums shares of amounts exactly.
func fractions() (work func(), result func() string) {
	texts, printed := amounts(100), ""
	return func() {
		total := new(big.Rat)
		for i, text := range texts {
			amount, _ := new(big.Rat).SetString(text)
			if share := new(big.Rat).Mul(amount, big.NewRat(int64(1+i%5), int64(3+i%12))); share.Cmp(total) != 0 {
				total = new(big.Rat).Add(total, share)
			}
		}
		printed = total.FloatString(6)
	}, func() string { return printed }
}

// floats finds a mean and a standard deviation at 256 bits, by Welford's method.
func floats() (work func(), result func() string) {
	texts, printed := amounts(100), ""
	fresh := func() *big.Float { return new(big.Float).SetPrec(256) }
	return func() {
		mean, squares, count := fresh(), fresh(), fresh()
		for i, text := range texts {
			x, _ := fresh().SetString(text)
			step := fresh().Sub(x, mean)
			mean = fresh().Add(mean, fresh().Quo(step, count.SetInt64(int64(i+1))))
			squares = fresh().Add(squares, fresh().Mul(step, fresh().Sub(x, mean)))
		}
		printed = mean.Text('f', 20) + fresh().Sqrt(fresh().Quo(squares, count)).Text('g', 30)
	}, func() string { return printed }
}

// base58 encodes keys as Bitcoin's addresses are, and decodes them.
func base58() (work func(), result func() string) {
	keys, radix := randomNumbers(10, 256), big.NewInt(58)
	decoded := make([][]byte, len(keys))
	return func() {
		for i, key := range keys {
			var digits []int64
			for x, digit := new(big.Int).SetBytes(key.Bytes()), new(big.Int); x.Sign() > 0; {
				x.DivMod(x, radix, digit)
				digits = append(digits, digit.Int64())
			}
			x := new(big.Int)
			for j := len(digits) - 1; j >= 0; j-- {
				x.Mul(x, radix).Add(x, big.NewInt(digits[j]))
			}
			decoded[i] = x.Bytes()
		}
	}, func() string { return fmt.Sprint(decoded) }
}

func rootOfTwo() (work func(), result func() string) {
	const digits = 100_000
	var printed string
	return func() {
		two := new(big.Float).SetPrec(digits*10/3 + 64).SetInt64(2)
		printed = new(big.Float).Sqrt(two).Text('f', digits)
	}, func() string { return printed }
}
