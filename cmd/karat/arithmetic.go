package main

import (
	"errors"
	"flag"
	"fmt"
	"math"
	"time"

	"github.com/karat/karat"
)

// defaultMaxBits is 512 MiB, or 1.29 billion decimal digits. It is half that on 32 bits.
const defaultMaxBits = min(1<<32, karat.MaxBits)

// A calculation returns its results, and may overwrite its operands. If a result
// would be far longer than maxBits, it returns karat.ErrTooLarge without the work.
type calculation func(x []*karat.Int, maxBits uint64) ([]*karat.Int, error)

var (
	errDivisionByZero   = errors.New("division by zero")
	errNegativeExponent = errors.New("the exponent is negative, and a negative exponent makes a fraction")
)

// arithmetic makes a command of a calculation. It prints nothing until it has the
// text of every result.
func arithmetic(stage string, calculate calculation) func(*flag.FlagSet) action {
	return func(flags *flag.FlagSet) action {
		base := numberFlag(flags, "base", 10, 2, karat.MaxBase, "print in this `BASE`, from 2 to 62, with digits 0-9, a-z, A-Z (default 10)")
		maxBits := numberFlag(flags, "max-bits", defaultMaxBits, 1, karat.MaxBits,
			fmt.Sprintf("fail on a result or an expression of more than `N` bits, which may be written 2^k (default %d)", uint64(defaultMaxBits)))
		work := func(c *console, operands []operand, p *progress) (texts []string, err error) {
			x, err := readOperands(operands, c, p, *maxBits)
			if err != nil {
				return nil, err
			}
			p.begin(stage)
			results, err := calculate.within(x, *maxBits)
			if errors.Is(err, karat.ErrTooLarge) {
				return nil, fmt.Errorf("the result is too large: it would pass --max-bits, which is %d", *maxBits)
			}
			p.begin(fmt.Sprint("converting to base ", *base))
			for _, z := range results {
				// A text has at most a digit for each bit, so only here, with its sign, can its length overflow an int.
				if *base == 2 && z.Sign() < 0 && z.BitLen() == math.MaxInt {
					return nil, errors.New("the result is too long to print in base 2 on this platform")
				}
				texts = append(texts, z.Text(int(*base)), "\n")
			}
			return texts, err
		}
		return func(c *console, operands []operand) error {
			p := startProgress(c, time.Second)
			texts, err := work(c, operands, p)
			if p.stop(); err != nil {
				return err
			}
			return c.print(texts...)
		}
	}
}

// within runs a calculation, and returns karat.ErrTooLarge if a result has more than maxBits
// bits. The library panics with that error at its own limit, which is no lower.
func (calculate calculation) within(x []*karat.Int, maxBits uint64) (results []*karat.Int, err error) {
	defer func() {
		if cause := recover(); cause != nil {
			if err, _ = cause.(error); !errors.Is(err, karat.ErrTooLarge) {
				panic(cause)
			}
		}
	}()
	results, err = calculate(x, maxBits)
	for _, z := range results {
		if uint64(z.BitLen()) > maxBits {
			return nil, karat.ErrTooLarge
		}
	}
	return results, err
}

func add(x []*karat.Int, _ uint64) ([]*karat.Int, error) {
	return []*karat.Int{x[0].Add(x[0], x[1])}, nil
}

func subtract(x []*karat.Int, _ uint64) ([]*karat.Int, error) {
	return []*karat.Int{x[0].Sub(x[0], x[1])}, nil
}

func multiply(x []*karat.Int, maxBits uint64) ([]*karat.Int, error) {
	if log2(x[0])+log2(x[1]) > float64(maxBits)+1 {
		return nil, karat.ErrTooLarge
	}
	return []*karat.Int{x[0].Mul(x[0], x[1])}, nil
}

func divide(x []*karat.Int, _ uint64) ([]*karat.Int, error) {
	if x[1].Sign() == 0 {
		return nil, errDivisionByZero
	}
	x[0].QuoRem(x[0], x[1], x[1])
	return x, nil
}

func quotient(x []*karat.Int, _ uint64) ([]*karat.Int, error) {
	if x[1].Sign() == 0 {
		return nil, errDivisionByZero
	}
	return []*karat.Int{x[0].Quo(x[0], x[1])}, nil
}

func remainder(x []*karat.Int, _ uint64) ([]*karat.Int, error) {
	if x[1].Sign() == 0 {
		return nil, errDivisionByZero
	}
	return []*karat.Int{x[0].Rem(x[0], x[1])}, nil
}

func power(x []*karat.Int, maxBits uint64) ([]*karat.Int, error) {
	base, exponent := x[0], x[1]
	times, _ := exponent.Float64()
	switch {
	case times < 0 && base.Sign() == 0:
		return nil, fmt.Errorf("%w: 0 has no negative power", errDivisionByZero)
	case base.BitLen() <= 1:
		exponent.Abs(exponent) // 1 and −1 are their own inverses
	case times < 0:
		return nil, errNegativeExponent
	case times*log2(base) > float64(maxBits)+1:
		return nil, karat.ErrTooLarge
	}
	return []*karat.Int{base.Exp(base, exponent, nil)}, nil
}

func commonDivisor(x []*karat.Int, _ uint64) ([]*karat.Int, error) {
	return []*karat.Int{x[0].GCD(nil, nil, x[0], x[1])}, nil
}

func modularPower(x []*karat.Int, _ uint64) ([]*karat.Int, error) {
	if x[2].Sign() == 0 {
		return nil, fmt.Errorf("%w: the modulus is 0", errDivisionByZero)
	}
	if x[0].Exp(x[0], x[1], x[2]) == nil {
		return nil, errors.New("the exponent is negative, and A has no inverse modulo M")
	}
	return x[:1], nil
}

// log2 returns the logarithm of |x|, or −∞ for 0. Its relative error is near 2^−52,
// so an estimate of a result's length, up to 2^36, errs by far less than a bit.
func log2(x *karat.Int) float64 {
	dropped := max(x.BitLen()-64, 0)
	top, _ := new(karat.Int).Rsh(x, uint(dropped)).Float64()
	return float64(dropped) + math.Log2(math.Abs(top))
}
