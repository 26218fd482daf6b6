package main

import (
	"errors"
	"fmt"
	"math"

	"github.com/karat/karat"
)

// showPower lists the multiplications of a^b.
func (s *sheet) showPower(a, b *karat.Int) error {
	x, err := s.digitsOf("A", a)
	n := b.Uint64()
	tooLong := fmt.Errorf("the power is too long to explain: it has more than %d digits in base %d", maxPowerDigits, s.base)
	switch {
	case err != nil:
		return err
	case b.Sign() < 0:
		return errors.New("the exponent is negative, and repeated squaring needs one that is not")
	case !b.IsUint64():
		return errors.New("the exponent is too long to explain: it has more than 64 bits")
	case float64(n)*log2(a) > (maxPowerDigits+1)*math.Log2(float64(s.base)):
		return tooLong
	}
	power, steps := s.Power(x, n)
	if len(power) > maxPowerDigits {
		return tooLong
	}
	if s.base != 10 {
		s.line(fmt.Sprintf("In base %d, %v is %s. Exponents stay in decimal.\n", s.base, a, a.Text(s.base)))
	}
	if a.Sign() < 0 {
		s.line("Leave the sign until the end. The power is negative if the exponent is odd.\n")
	}
	raised := func(exponent uint64) string { return fmt.Sprintf("%s^%d", number(x), exponent) }
	width := len(raised(n))
	if n == 0 {
		s.line("A product of no factors is 1.")
	} else {
		s.line(fmt.Sprintf("The exponent %d is %b in binary. For each bit after the first, square,", n, n))
		s.line(fmt.Sprintf("and if the bit is 1, also multiply by %s.\n", number(x)))
		s.line(fmt.Sprintf("  start     %-*s = %s", width, raised(1), number(x)))
	}
	for _, step := range steps {
		verb := [2]string{"square", "multiply"}[step.Exponent%2]
		s.line(fmt.Sprintf("  %-10s%-*s = %s", verb, width, raised(step.Exponent), number(step.Value)))
	}
	s.conclude(func(base int) string {
		if a.Sign() < 0 {
			return fmt.Sprintf("(%s)^%d", a.Text(base), n)
		}
		return fmt.Sprintf("%s^%d", a.Text(base), n)
	}, a.Sign() < 0 && n%2 == 1, power)
	s.line(fmt.Sprintf("That took %s, where the plain loop takes %d.", counted(uint64(len(steps)), "multiplication"), max(n, 1)-1))
	return nil
}
