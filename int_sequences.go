package karat

// MulRange sets z to the product of the integers from a to b inclusive, which is
// 1 if a > b, and returns z.
func (z *Int) MulRange(a, b int64) *Int {
	switch {
	case a > b:
		return z.SetUint64(1)
	case a <= 0 && b >= 0:
		return z.SetUint64(0)
	}
	least, most := min(magnitudeOf(a), magnitudeOf(b)), max(magnitudeOf(a), magnitudeOf(b))
	if least <= 2 {
		z.abs.setFactorial(most)
	} else {
		z.abs.setRangeProduct(least, most)
	}
	return z.withSign(a < 0 && (most-least)%2 == 0)
}

// Factorial sets z = n! and returns z.
func (z *Int) Factorial(n uint64) *Int {
	z.abs.setFactorial(n)
	return z.withSign(false)
}

// Binomial sets z to the number of ways to choose k things from n, and returns z.
// That is 0 unless 0 ≤ k ≤ n.
func (z *Int) Binomial(n, k int64) *Int {
	if k < 0 || k > n {
		return z.SetUint64(0)
	}
	z.abs.setBinomial(uint64(n), uint64(min(k, n-k)))
	return z.withSign(false)
}

// Fibonacci sets z to F(n), where F(0) = 0 and F(1) = 1, and returns z.
func (z *Int) Fibonacci(n uint64) *Int {
	z.abs.setFibonacci(n)
	return z.withSign(false)
}
