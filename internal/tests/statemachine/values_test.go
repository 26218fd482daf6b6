package statemachine

import (
	"context"
	"math"
	"math/big"
	"math/rand/v2"
	"reflect"
	"sync"

	"github.com/karat/karat/internal/tests/exact"
	"github.com/karat/karat/internal/tests/limbtest"
)

// New values. They reach a variable by a step like any other.

// pick returns a variable. Results drift to 0, 1 and infinity, so one that holds such a value
// often gets a new one first. Any other does now and then.
func (m *machine) pick(kind reflect.Type) *variable {
	v := oneOf(m, m.byType[kind]...)
	trivial := bitLen(v.value()) <= 1 || kind == floatType && v.float().MinPrec() == 0
	if trivial && m.IntN(3) > 0 || m.IntN(12) == 0 {
		m.reload(v)
	}
	return v
}

// variables picks one for each parameter, up to the first that is no number.
func (m *machine) variables(op *operation) (picked []argument) {
	for _, kind := range op.parameters() {
		if !isVariable(kind) {
			break
		}
		picked = append(picked, m.pick(kind))
	}
	return picked
}

func (m *machine) reload(v *variable) {
	switch reflect.TypeOf(v.ours) {
	case ratType:
		m.do(operations["Rat.SetBig"], v, m.fraction())
	case floatType:
		m.do(operations["Float.SetBig"], v, m.float())
	case divisorType:
		m.do(operations["NewDivisor"], v, m.pick(intType))
	default:
		m.load(v, m.integer())
	}
}

// load sets a variable that holds an integer. A Nat takes the magnitude.
func (m *machine) load(v *variable, x *big.Int) {
	switch reflect.TypeOf(v.ours) {
	case natType:
		m.do(operations["Nat.SetBytes"], v, x.Bytes())
	case intType:
		m.do(operations["Int.SetBig"], v, x)
	default:
		m.do(operations["fast.SetString"], v, x.Text(16), 16)
	}
}

// shorten loads a new value if the variable has more than so many limbs.
func (m *machine) shorten(v *variable, limbs int) {
	if v.integer().BitLen() > 64*limbs {
		m.load(v, m.operands.Int(limbs))
	}
}

// integer returns a hard one, or the neighbour of a variable's, so that sums cancel.
func (m *machine) integer() *big.Int {
	x := limbtest.Big(m.operands.Hard(oneOf(m, m.longest, 1+m.IntN(m.longest), 1+m.IntN(2))))
	switch m.IntN(12) {
	case 0:
		x.SetInt64(m.Int64N(10))
	case 1:
		if near := oneOf(m, m.byType[oneOf(m, natType, intType, bigType)]...).integer(); near.BitLen() <= 2*64*m.longest {
			x.Add(near, big.NewInt(m.Int64N(3)-1))
		}
	}
	if m.IntN(3) == 0 {
		x.Neg(x)
	}
	return x
}

// fraction often shares a denominator with a variable, so that there are factors to cancel.
func (m *machine) fraction() *big.Rat {
	den := m.integer()
	if other := oneOf(m, m.byType[ratType]...).model.(*big.Rat).Denom(); m.IntN(3) == 0 && other.BitLen() <= 64*m.longest {
		den.Mul(other, big.NewInt(m.Int64N(12)))
	}
	if den.Sign() == 0 {
		den.SetInt64(1)
	}
	return new(big.Rat).SetFrac(m.integer(), den)
}

func (m *machine) precision() uint {
	return uint(oneOf(m, 1+m.IntN(64*m.longest), 64*(1+m.IntN(m.longest))+m.IntN(3)-1, oneOf(m, 0, 1, 2, 24, 53, 64)))
}

func (m *machine) mode() big.RoundingMode {
	return big.RoundingMode(m.IntN(int(big.ToPositiveInf) + 1))
}

// modestExponent bounds the exponent of a Float whose every digit the model has to work out.
const modestExponent = 5000

func (m *machine) modestFloat() *big.Float {
	x := new(big.Float).SetMode(m.mode()).SetInt(m.integer())
	x.MantExp(x)
	x.SetMantExp(x, oneOf(m, m.IntN(140)-70, m.IntN(3), int(x.MinPrec())%modestExponent+m.IntN(3)-1, m.IntN(2400)-1200))
	return x.SetPrec(m.precision())
}

// float may also be infinite, or at an end of the range.
func (m *machine) float() *big.Float {
	switch x := m.modestFloat(); m.IntN(16) {
	case 0:
		return x.SetInf(x.Signbit())
	case 1, 2:
		x.MantExp(x)
		return x.SetMantExp(x, oneOf(m, big.MaxExp-1, big.MinExp+1, big.MaxExp/2, big.MinExp/2)+m.IntN(3)-1)
	default:
		return x
	}
}

// makeModest loads a new value into each argument that is a Float with a huge exponent.
func (m *machine) makeModest(arguments ...argument) {
	for _, a := range arguments {
		if v, ok := a.(*variable); ok && reflect.TypeOf(v.ours) == floatType {
			if exponent := v.float().MantExp(nil); exponent > modestExponent || exponent < -modestExponent {
				m.do(operations["Float.SetBig"], v, m.modestFloat())
			}
		}
	}
}

func (m *machine) int64() int64 {
	return oneOf(m, 0, math.MinInt64, math.MaxInt64, m.Int64N(25)-12, int64(m.operands.Hard(1)[0]))
}

func (m *machine) float64() float64 {
	return oneOf(m, 1.0, -1.0) * oneOf(m, 0, math.Inf(1), math.NaN(), math.MaxFloat64, math.SmallestNonzeroFloat64,
		float64(m.IntN(100))/8, math.Float64frombits(m.operands.Hard(1)[0]), m.operands.NormFloat64())
}

// place returns a shift or the index of a bit. It is often at the edge of a limb, or a few limbs past x.
func (m *machine) place(x *variable) int {
	return oneOf(m, m.IntN(70), m.IntN(64*m.longest), 64*m.IntN(m.longest+2)+oneOf(m, 0, 1, 63), x.integer().BitLen()+m.IntN(256))
}

// base is now and then invalid.
func (m *machine) base() int {
	return oneOf(m, 10, 10, 16, 2, 8, 2+m.IntN(61), 2+m.IntN(61), m.IntN(64))
}

// damaged now and then spoils a numeral.
func (m *machine) damaged(text string) string {
	if at := m.IntN(len(text) + 1); m.IntN(8) == 0 {
		return text[:at] + oneOf(m, "!", "__") + text[at:]
	}
	return text
}

// context has now and then ended.
func (m *machine) context() pair {
	if m.IntN(10) > 0 {
		return pair{"a live context", m.t.Context(), m.t.Context()}
	}
	ended, cancel := context.WithCancel(m.t.Context())
	cancel()
	return pair{"an ended context", ended, ended}
}

func (m *machine) reader() pair {
	seed := [32]byte{byte(m.IntN(256))}
	return pair{"ChaCha8 from " + nameOf(seed[:1]), rand.NewChaCha8(seed), rand.NewChaCha8(seed)}
}

// oddPrimes has some of each residue modulo 8, on which ModSqrt's method depends, at one to three limbs.
var oddPrimes = sync.OnceValue(func() (primes []*big.Int) {
	for _, bits := range []uint{1, 63, 64, 130} {
		p := limbtest.PowerOfTwo(bits)
		for range 6 {
			p = exact.Int{Int: new(big.Int)}.NextPrime(p)
			primes = append(primes, p)
		}
	}
	return primes
})
