// Package textbook has the pencil-and-paper algorithms for products and powers. They work on
// digits in any base, and count their single-digit operations.
//
// They share no code with the fast paths, so the tests use them as a second oracle.
package textbook

import (
	"fmt"
	"slices"
)

// Digits is a natural number, lowest digit first. It may have leading zeros, and
// they are worked on like any other digit, so lengths alone fix the count of products.
type Digits []uint32

// Trimmed returns x without leading zeros. Zero keeps one digit.
func (x Digits) Trimmed() Digits {
	for len(x) > 0 && x[len(x)-1] == 0 {
		x = x[:len(x)-1]
	}
	if len(x) == 0 {
		return Digits{0}
	}
	return x
}

// at returns digit i, which is 0 past the end.
func (x Digits) at(i int) uint64 {
	if i < len(x) {
		return uint64(x[i])
	}
	return 0
}

// less compares two numbers of any lengths.
func less(x, y Digits) bool {
	for i := max(len(x), len(y)) - 1; i >= 0; i-- {
		if x.at(i) != y.at(i) {
			return x.at(i) < y.at(i)
		}
	}
	return false
}

// MaxBase is the largest base. Two of its digits fill a uint64.
const MaxBase = 1 << 32

// A Calculator works in one base, and counts what it does. Its operands have at
// least one digit, and every digit is below the base.
type Calculator struct {
	base uint64

	Products    uint64 // of one digit by another
	Sums        uint64 // and differences, of one digit and another with a carry
	LargestStep uint64 // the largest product with its carry
}

// New returns a calculator for a base from 2 to MaxBase. Another base panics.
func New(base uint64) *Calculator {
	if base < 2 || base > MaxBase {
		panic(fmt.Sprintf("textbook: invalid base %d", base))
	}
	return &Calculator{base: base}
}

// step returns x·y + carry. That is at most (b − 1)² + (b − 1) < b², so it has two
// digits, and the high one can be the next carry.
func (c *Calculator) step(x, y, carry uint32) (low, high uint32) {
	t := uint64(x)*uint64(y) + uint64(carry)
	c.Products++
	c.LargestStep = max(c.LargestStep, t)
	return uint32(t % c.base), uint32(t / c.base)
}

// addTo sets z += x, and returns the carry. Any digits of x past z are zero.
func (c *Calculator) addTo(z, x Digits) (carry uint64) {
	for i := range z {
		sum := uint64(z[i]) + x.at(i) + carry
		if carry = 0; sum >= c.base {
			sum, carry = sum-c.base, 1
		}
		z[i] = uint32(sum)
	}
	c.Sums += uint64(min(len(z), len(x)))
	return carry
}

// subtractFrom sets z −= x, for x ≤ z.
func (c *Calculator) subtractFrom(z, x Digits) {
	var borrow uint64
	for i := range z {
		digit, taken := uint64(z[i]), x.at(i)+borrow
		if borrow = 0; digit < taken {
			digit, borrow = digit+c.base, 1
		}
		z[i] = uint32(digit - taken)
	}
	c.Sums += uint64(min(len(z), len(x)))
}

// padded returns a copy of x in n ≥ len(x) digits.
func padded(x Digits, n int) Digits { return slices.Concat(x, make(Digits, n-len(x))) }
