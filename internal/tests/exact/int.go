package exact

import (
	"math/big"
	"sort"
)

// An Int is a big.Int with the methods of karat's Int, which has their comments. Its receiver must
// be none of its arguments. A panic has the text of math/big's only for a division by zero.
type Int struct{ *big.Int }

var one = big.NewInt(1)

func power(x *big.Int, n uint) *big.Int {
	return new(big.Int).Exp(x, new(big.Int).SetUint64(uint64(n)), nil)
}

// Exp reduces x first, since math/big loses the sign of a base that it inverts.
func (z Int) Exp(x, y, m *big.Int) *big.Int {
	if m != nil && m.Sign() != 0 {
		x = new(big.Int).Mod(x, m)
	}
	return z.Int.Exp(x, y, m)
}

func (z Int) Binomial(n, k int64) *big.Int {
	if k < 0 {
		return z.SetInt64(0)
	}
	return z.Int.Binomial(n, k)
}

func (z Int) Divide(x, y, r *big.Int, mode big.RoundingMode) (*big.Int, *big.Int) {
	if mode == big.ToNearestAway || mode == big.AwayFromZero {
		panic("no such mode")
	}
	z.Set(RoundedQuotient(x, y, mode))
	return z.Int, r.Sub(x, r.Mul(z.Int, y))
}

func (z Int) AddMul(x, y *big.Int) *big.Int   { return z.Add(z.Int, new(big.Int).Mul(x, y)) }
func (z Int) SubMul(x, y *big.Int) *big.Int   { return z.Sub(z.Int, new(big.Int).Mul(x, y)) }
func (z Int) QuoExact(x, y *big.Int) *big.Int { return z.Quo(x, y) }
func (z Int) Factorial(n uint64) *big.Int     { return z.MulRange(1, int64(n)) }
func (z Int) Primorial(n uint64) *big.Int     { return z.Set(Primorial(int64(n))) }
func (z Int) Fibonacci(n uint64) *big.Int     { return z.Set(Fibonacci(n)) }

// Lucas is 2·F(n + 1) − F(n).
func (z Int) Lucas(n uint64) *big.Int { return z.Sub(z.Lsh(Fibonacci(n+1), 1), Fibonacci(n)) }

func (x Int) DivisibleBy(y *big.Int) bool {
	return x.Sign() == 0 || y.Sign() != 0 && new(big.Int).Rem(x.Int, y).Sign() == 0
}

func (z Int) LCM(x, y *big.Int) *big.Int {
	if z.Mul(x, y).Sign() == 0 {
		return z.Int
	}
	return z.Quo(z.Abs(z.Int), new(big.Int).GCD(nil, nil, x, y))
}

func (z Int) Remove(x, f *big.Int) (_ *big.Int, k uint) {
	if f.BitLen() <= 1 {
		panic("every number has endless such factors")
	}
	for z.Set(x); z.Sign() != 0 && z.DivisibleBy(f); k++ {
		z.Quo(z.Int, f)
	}
	return z.Int, k
}

func (z Int) SqrtRem(x, r *big.Int) (*big.Int, *big.Int) {
	return z.Sqrt(x), r.Sub(x, power(z.Int, 2))
}

func (x Int) IsSquare() bool {
	return x.Sign() >= 0 && power(new(big.Int).Sqrt(x.Int), 2).Cmp(x.Int) == 0
}

// Root takes Newton's steps from above, which fall until they reach the root.
func (z Int) Root(x *big.Int, n uint) *big.Int {
	if n == 0 || n%2 == 0 && x.Sign() < 0 {
		panic("no such root")
	}
	magnitude := new(big.Int).Abs(x)
	for z.Lsh(one, (uint(x.BitLen())+n-1)/n); power(z.Int, n).Cmp(magnitude) > 0; {
		quotient := new(big.Int).Quo(magnitude, power(z.Int, n-1))
		z.Mul(z.Int, big.NewInt(int64(n-1))).Add(z.Int, quotient).Quo(z.Int, big.NewInt(int64(n)))
	}
	return z.Mul(z.Int, big.NewInt(int64(x.Sign())))
}

// PerfectPower tries every exponent, from the greatest down.
func (z Int) PerfectPower(x *big.Int) (*big.Int, uint) {
	for k := uint(x.BitLen()); k > 1; k-- {
		if (k%2 == 1 || x.Sign() > 0) && power(z.Root(x, k), k).Cmp(x) == 0 {
			return z.Int, k
		}
	}
	return z.Set(x), 1
}

func (x Int) Log(base uint64) int {
	b := new(big.Int).SetUint64(base)
	if base < 2 {
		panic("no such base")
	}
	return sort.Search(x.BitLen()/(b.BitLen()-1)+1, func(n int) bool { return power(b, uint(n)).CmpAbs(x.Int) > 0 }) - 1
}

func (x Int) OnesCount() (count int) {
	magnitude := new(big.Int).Abs(x.Int)
	for i := range x.BitLen() {
		count += int(magnitude.Bit(i))
	}
	return count
}

func (z Int) NextPrime(x *big.Int) *big.Int {
	if x.Sign() < 0 {
		return z.SetInt64(2)
	}
	for z.Add(x, one); !z.ProbablyPrime(0); {
		z.Add(z.Int, one)
	}
	return z.Int
}

// Kronecker is the Jacobi symbol for the odd part of y, times (x/2) for each factor of two.
func Kronecker(x, y *big.Int) int {
	if y.Sign() == 0 {
		return map[bool]int{true: 1}[x.CmpAbs(one) == 0]
	}
	twos, overTwo := y.TrailingZeroBits(), [8]int{1: 1, 3: -1, 5: -1, 7: 1}[x.Bit(2)<<2|x.Bit(1)<<1|x.Bit(0)]
	symbol := big.Jacobi(x, new(big.Int).Rsh(y, twos))
	for range twos {
		symbol *= overTwo
	}
	return symbol
}
