package statemachine

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math/big"

	"github.com/karat/karat"
	"github.com/karat/karat/internal/tests/exact"
	"github.com/karat/karat/internal/tests/limbtest"
)

// The models add to package exact what is karat's own: its conversions, its other types and its errors.
// Each has the methods of the type that it models.

type intModel struct{ exact.Int }

func modelOf(z *big.Int) intModel { return intModel{exact.Int{Int: z}} }

func (z intModel) SetBig(x *big.Int) *big.Int { return z.Set(x) }
func (z intModel) SetNat(x *big.Int) *big.Int { return z.Set(x) }
func (x intModel) Big() *big.Int              { return new(big.Int).Set(x.Int.Int) }
func (x intModel) Magnitude() *big.Int        { return new(big.Int).Abs(x.Int.Int) }

// hugeExponentBits is the length of an exponent that takes any base above 1 past MaxBits.
const hugeExponentBits = 38

func (z intModel) Exp(x, y, m *big.Int) *big.Int {
	if (m == nil || m.Sign() == 0) && x.BitLen() > 1 && y.Sign() > 0 && y.BitLen() >= hugeExponentBits {
		panic(karat.ErrTooLarge)
	}
	return z.Int.Exp(x, y, m)
}

var errRejected = errors.New("the model rejects this")

func parseInt(s string, base int) (*big.Int, error) {
	z := new(big.Int)
	return z, limitsModel{}.SetString(context.Background(), z, s, base)
}

type natModel struct{ *big.Int }

func (z natModel) MulUsing(x, y *big.Int, _ karat.Algorithm) *big.Int { return z.Mul(x, y) }
func (z natModel) Pow(x *big.Int, n uint64) *big.Int                  { return z.Exp(x, new(big.Int).SetUint64(n), nil) }
func (z natModel) SetLimbs(limbs []uint64) *big.Int                   { return z.Set(limbtest.Big(limbs)) }
func (x natModel) Limbs() []uint64                                    { return limbtest.Trimmed(x.Int) }

func (z natModel) Sub(x, y *big.Int) *big.Int {
	if x.Cmp(y) < 0 {
		panic(karat.ErrNegative)
	}
	return z.Int.Sub(x, y)
}

func (z natModel) SetString(s string, base int) (*big.Int, bool) {
	if _, ok := z.Int.SetString(s, base); !ok || z.Sign() < 0 {
		return nil, false
	}
	return z.Int, true
}

func (z natModel) UnmarshalText(text []byte) error {
	if _, ok := z.SetString(string(text), 0); !ok {
		return errRejected
	}
	return nil
}

type divisorModel struct{ Y *big.Int }

func (d divisorModel) DivMod(q, m, x *big.Int)          { q.DivMod(x, d.Y, m) }
func (d divisorModel) Mod(z, x *big.Int) *big.Int       { return z.Mod(x, d.Y) }
func (d divisorModel) MulMod(z, x, y *big.Int) *big.Int { return z.Mod(z.Mul(x, y), d.Y) }

func setDivisor(d *karat.Divisor, y *karat.Int) { *d = *karat.NewDivisor(y) }

func setDivisorModel(d, y *big.Int) {
	if d.Set(y).Sign() == 0 {
		panic("division by zero")
	}
}

// A limitsModel leaves the size limit to machine.limitSize.
type limitsModel karat.Limits

// attempt turns the end of the context, a panic or a nil result into an error.
func attempt(ctx context.Context, work func() *big.Int) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			if err, _ = cause.(error); err == nil {
				err = errRejected
			}
		}
	}()
	if ctx.Err() != nil || work() == nil {
		return errRejected
	}
	return nil
}

func (limitsModel) Mul(ctx context.Context, z, x, y *big.Int) error {
	return attempt(ctx, func() *big.Int { return z.Mul(x, y) })
}

func (limitsModel) QuoRem(ctx context.Context, z, x, y, r *big.Int) error {
	return attempt(ctx, func() *big.Int { z.QuoRem(x, y, r); return z })
}

func (limitsModel) Exp(ctx context.Context, z, x, y, m *big.Int) error {
	return attempt(ctx, func() *big.Int { return modelOf(z).Exp(x, y, m) })
}

func (limitsModel) GCD(ctx context.Context, z, x, y, a, b *big.Int) error {
	return attempt(ctx, func() *big.Int { return z.GCD(x, y, a, b) })
}

func (limitsModel) Sqrt(ctx context.Context, z, x *big.Int) error {
	return attempt(ctx, func() *big.Int { return z.Sqrt(x) })
}

func (limitsModel) Factorial(ctx context.Context, z *big.Int, n uint64) error {
	return attempt(ctx, func() *big.Int { return modelOf(z).Factorial(n) })
}

func (limitsModel) NextPrime(ctx context.Context, z, x *big.Int) error {
	return attempt(ctx, func() *big.Int { return modelOf(z).NextPrime(x) })
}

func (limitsModel) ProbablyPrime(ctx context.Context, x *big.Int, n int) (prime bool, err error) {
	err = attempt(ctx, func() *big.Int { prime = x.ProbablyPrime(n); return x })
	return prime, err
}

func (limitsModel) Text(ctx context.Context, x *big.Int, base int) (text string, err error) {
	err = attempt(ctx, func() *big.Int { text = x.Text(base); return x })
	return text, err
}

func (limitsModel) SetString(ctx context.Context, z *big.Int, s string, base int) error {
	return attempt(ctx, func() *big.Int { parsed, _ := z.SetString(s, base); return parsed })
}

type ratModel struct{ exact.Rat }

func (z ratModel) SetBig(x *big.Rat) *big.Rat { return z.Set(x) }
func (x ratModel) Big() *big.Rat              { return new(big.Rat).Set(x.Rat.Rat) }

type floatModel struct{ exact.Float }

func (z floatModel) SetBig(x *big.Float) *big.Float { return z.Copy(x) }
func (x floatModel) Big() *big.Float                { return new(big.Float).Copy(x.Float.Float) }

func parseFloat(s string, base int, prec uint, mode big.RoundingMode) (*big.Float, int, error) {
	return exact.Float{Float: new(big.Float).SetPrec(prec).SetMode(mode)}.Parse(s, base)
}

// Format and Scan are called by way of package fmt, on both sides.

func format(x fmt.Formatter, verb string) string { return fmt.Sprintf(verb, x) }

func scan(z fmt.Scanner, text string) error {
	_, err := fmt.Sscan(text, z)
	return err
}

// scanFloat takes a whole finite numeral, or text that starts with none.
func scanFloat(z exact.Float, text string) error { return z.UnmarshalText([]byte(text)) }

func randomPrime(ctx context.Context, random io.Reader, bits int, safe bool) (*big.Int, error) {
	drawn := make([]byte, (bits+7)/8)
	if _, err := io.ReadFull(random, drawn); err != nil || ctx.Err() != nil || bits < 2 || safe && bits < 3 {
		return nil, errRejected
	}
	return exact.FirstPrimeFrom(drawn, bits, safe), nil
}
