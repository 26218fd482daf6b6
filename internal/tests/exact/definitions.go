package exact

import "math/big"

// RoundedQuotient is Divide's meaning, on fractions.
func RoundedQuotient(x, y *big.Int, mode big.RoundingMode) *big.Int {
	exact := new(big.Rat).SetFrac(x, y)
	floor, rest := new(big.Int).DivMod(exact.Num(), exact.Denom(), new(big.Int))
	half := new(big.Int).Lsh(rest, 1).Cmp(exact.Denom())
	up := map[big.RoundingMode]bool{
		big.ToZero: exact.Sign() < 0, big.ToPositiveInf: true,
		big.ToNearestEven: half > 0 || half == 0 && floor.Bit(0) == 1,
	}[mode]
	if up && rest.Sign() != 0 {
		floor.Add(floor, big.NewInt(1))
	}
	return floor
}

// Primorial multiplies the primes up to n.
func Primorial(n int64) *big.Int {
	product := big.NewInt(1)
	for p := range n + 1 {
		if big.NewInt(p).ProbablyPrime(0) {
			product.Mul(product, big.NewInt(p))
		}
	}
	return product
}

// Fibonacci finds F(n) by n sums.
func Fibonacci(n uint64) *big.Int {
	f, next := new(big.Int), big.NewInt(1)
	for range n {
		f, next = next, f.Add(f, next)
	}
	return f
}

// IsSafePrime reports whether p and (p − 1)/2 are prime.
func IsSafePrime(p *big.Int) bool {
	return p.ProbablyPrime(0) && new(big.Int).Rsh(p, 1).ProbablyPrime(0)
}

// FirstPrimeFrom tries every candidate, from the one that the bytes give, round the range.
func FirstPrimeFrom(drawn []byte, bits int, safe bool) *big.Int {
	step, passes := int64(2), func(p *big.Int) bool { return p.ProbablyPrime(0) }
	least, end := new(big.Int).Lsh(big.NewInt(3), uint(bits-2)), new(big.Int).Lsh(big.NewInt(1), uint(bits))
	if safe {
		step, passes = 4, IsSafePrime
		if bits == 4 || bits == 5 {
			least.SetBit(least, bits-2, 0)
		}
	}
	least.Or(least, big.NewInt(step-1))
	p := new(big.Int).SetBytes(drawn)
	for p.Mod(p, end).Or(p, least); !passes(p); {
		if p.Add(p, big.NewInt(step)).Cmp(end) > 0 {
			p.Set(least)
		}
	}
	return p
}
