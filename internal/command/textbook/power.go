package textbook

import "math/bits"

// A PowerStep is one multiplication, which gave x^Exponent. It is a squaring if the
// exponent is even, and otherwise a product with x.
type PowerStep struct {
	Exponent uint64
	Value    Digits
}

// Power returns x^n by repeated squaring. For each bit of n after the top one it
// squares, and then multiplies by x if the bit is set.
func (c *Calculator) Power(x Digits, n uint64) (power Digits, steps []PowerStep) {
	if n == 0 {
		return Digits{1}, nil
	}
	power = x
	multiply := func(factor Digits, exponent uint64) {
		product, _ := c.Long(power, factor)
		power = product.Trimmed()
		steps = append(steps, PowerStep{exponent, power})
	}
	for i := bits.Len64(n) - 2; i >= 0; i-- {
		exponent := n >> i
		multiply(power, exponent&^1)
		if exponent%2 == 1 {
			multiply(x, exponent)
		}
	}
	return power, steps
}
