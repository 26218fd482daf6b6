package apitest

import (
	"fmt"
	"math/big"
	"math/rand"
	"reflect"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	. "github.com/karat/karat"
	"github.com/karat/karat/internal/tests/limbtest"
)

// zeroCalls returns a call of each kind that can give a zero. It reports the variables
// that the call sets, all of them fresh.
func zeroCalls[T Int | big.Int, I integer[T]](x, y, m I) map[string]func() []*T {
	fresh := func() I { return new(T) }
	one := func(z *T) []*T { return []*T{z} }
	two := func(z, r *T) []*T { return []*T{z, r} }
	calls := map[string]func() []*T{
		"QuoRem":     func() []*T { return two(fresh().QuoRem(x, y, fresh())) },
		"DivMod":     func() []*T { return two(fresh().DivMod(x, y, fresh())) },
		"GCD":        func() []*T { s, t := fresh(), fresh(); return []*T{fresh().GCD(s, t, x, y), s, t} },
		"GCD with y": func() []*T { t := fresh(); return two(fresh().GCD(nil, t, x, y), t) },
		"Exp":        func() []*T { return one(fresh().Exp(x, y, m)) },
		"Rand":       func() []*T { return one(fresh().Rand(rand.New(rand.NewSource(1)), x)) },
		"ModSqrt":    func() []*T { return one(fresh().ModSqrt(x, fresh().SetInt64(3))) },
		"MulRange":   func() []*T { return one(fresh().MulRange(x.Int64()%9, y.Int64()%9)) },
		"Binomial":   func() []*T { return one(fresh().Binomial(x.Int64()&7, y.Int64()&7)) },
		"SetInt64":   func() []*T { return one(fresh().SetInt64(x.Int64())) },
		"SetBits":    func() []*T { return two(fresh().SetBits(nil), fresh().SetBits(make([]Word, y.Int64()&3))) },
		"SetBytes":   func() []*T { return one(fresh().SetBytes(make([]byte, y.Int64()&127))) },
		"GobDecode": func() []*T {
			z := fresh()
			_ = z.GobDecode([]byte{2, 0, 0}[:y.Int64()&3])
			return one(z)
		},
	}
	for name, f := range map[string]func(z I, x, y *T) *T{
		"Add": I.Add, "Sub": I.Sub, "Mul": I.Mul, "Quo": I.Quo, "Rem": I.Rem, "Div": I.Div, "Mod": I.Mod,
		"And": I.And, "AndNot": I.AndNot, "Or": I.Or, "Xor": I.Xor, "ModInverse": I.ModInverse,
	} {
		calls[name] = func() []*T { return one(f(fresh(), x, y)) }
	}
	for name, f := range map[string]func(z I, x *T) *T{"Set": I.Set, "Abs": I.Abs, "Neg": I.Neg, "Not": I.Not, "Sqrt": I.Sqrt} {
		calls[name] = func() []*T { return one(f(fresh(), x)) }
	}
	for _, n := range []int{0, 1, 3, 31, 32, 40, 63, 64, 65, 128, 200} {
		calls[fmt.Sprint("shifts by ", n)] = func() []*T { return two(fresh().Lsh(x, uint(n)), fresh().Rsh(x, uint(n))) }
		calls[fmt.Sprint("SetBit ", n)] = func() []*T { return one(fresh().SetBit(x, n, 0)) }
	}
	return calls
}

type integer[T Int | big.Int] interface {
	*T
	Add(x, y *T) *T
	And(x, y *T) *T
	AndNot(x, y *T) *T
	Div(x, y *T) *T
	Mod(x, y *T) *T
	ModInverse(x, y *T) *T
	ModSqrt(x, y *T) *T
	Mul(x, y *T) *T
	Or(x, y *T) *T
	Quo(x, y *T) *T
	Rem(x, y *T) *T
	Sub(x, y *T) *T
	Xor(x, y *T) *T
	Abs(x *T) *T
	Neg(x *T) *T
	Not(x *T) *T
	Set(x *T) *T
	Sqrt(x *T) *T
	Binomial(n, k int64) *T
	DivMod(x, y, m *T) (*T, *T)
	Exp(x, y, m *T) *T
	GCD(x, y, a, b *T) *T
	GobDecode(buf []byte) error
	Int64() int64
	Lsh(x *T, n uint) *T
	MulRange(a, b int64) *T
	QuoRem(x, y, r *T) (*T, *T)
	Rand(rnd *rand.Rand, n *T) *T
	Rsh(x *T, n uint) *T
	SetBit(x *T, i int, b uint) *T
	SetBits(abs []Word) *T
	SetBytes(buf []byte) *T
	SetInt64(x int64) *T
}

// kindsOfZero says which zero each result of a call is DeepEqual to, if either.
func kindsOfZero[T Int | big.Int, I integer[T]](call func() []*T) (kinds string) {
	defer func() { _ = recover() }() // other tests compare the panics
	for _, z := range call() {
		I(z).Abs(z) // math/big's GCD can give a −0
		switch {
		case reflect.DeepEqual(z, new(T)):
			kinds += "nil "
		case reflect.DeepEqual(z, I(new(T)).SetBits([]Word{})):
			kinds += "empty "
		default:
			kinds += "neither "
		}
	}
	return kinds
}

func TestZerosAreDeeplyEqualWhereBigsAre(t *testing.T) {
	var values []*big.Int
	for _, x := range []*big.Int{
		new(big.Int), big.NewInt(1), big.NewInt(2), big.NewInt(3), big.NewInt(6), big.NewInt(127), big.NewInt(1 << 32), big.NewInt(3 << 40),
		limbtest.PowerOfTwo(64), limbtest.PowerOfTwo(128), limbtest.Big(limbtest.Ones(2)), limbtest.Big(limbtest.Ones(6)),
	} {
		values = append(values, x, new(big.Int).Neg(x))
	}
	compare := func(x, y, m *big.Int, only string) {
		ours := zeroCalls(intOf(x), intOf(y), intOf(m))
		for name, theirs := range zeroCalls(x, y, m) {
			if strings.HasPrefix(name, only) {
				assert.Equal(t, kindsOfZero(theirs), kindsOfZero(ours[name]), "%s on %v, %v, %v", name, x, y, m)
			}
		}
	}
	source := limbtest.NewSource(52)
	for _, x := range values {
		for _, y := range values {
			compare(x, y, big.NewInt(4), "")
			for _, m := range values[2:] {
				if source.IntN(100) < limbtest.Rounds(100) {
					compare(x, y, m, "Exp")
				}
			}
			if y.Sign() != 0 {
				compare(x, big.NewInt(source.Int64N(300)), y, "Exp")
			}
		}
	}
	for _, s := range []string{"0", "-0", "00", "0_0", "0x0", "0b0", "0o0", strings.Repeat("0", 70)} {
		for _, base := range []int{0, 2, 4, 8, 10, 16, 32} {
			theirs := kindsOfZero(func() []*big.Int { z, _ := new(big.Int).SetString(s, base); return []*big.Int{z} })
			ours := kindsOfZero(func() []*Int { z, _ := new(Int).SetString(s, base); return []*Int{z} })
			assert.Equal(t, theirs, ours, "%q in base %d", s, base)
		}
	}
}
