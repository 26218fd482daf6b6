package statemachine

import (
	"fmt"
	"math"
	"math/big"
	"math/bits"
	"reflect"
	"slices"

	"github.com/karat/karat"
	"github.com/karat/karat/internal/tests/exact"
	"github.com/karat/karat/internal/tests/limbtest"
)

// A number is a pointer to one of karat's numbers or math/big's.
type number any

// A variable is a number under test, and the model of its value.
type variable struct {
	name    string
	ours    number
	storage []*[]uint64 // inside ours, unless that is a big.Int
	model   number      // of math/big. It is replaced, and never written to
	want    state       // of the model

	fraction *variable // whose numerator this is, or nil. The fraction has the model
}

func newVariable(name string, ours, model number) *variable {
	return &variable{name: name, ours: ours, storage: limbtest.StorageOf(reflect.ValueOf(ours)), model: model, want: stateOf(model)}
}

func numeratorOf(fraction *variable) *variable {
	v := newVariable(fraction.name+".Num()", fraction.ours.(*karat.Rat).Num(), new(big.Int))
	v.fraction = fraction
	return v
}

func (v *variable) value() number {
	if v.fraction != nil {
		return v.fraction.model.(*big.Rat).Num()
	}
	return v.model
}

func (v *variable) integer() *big.Int { return v.value().(*big.Int) }
func (v *variable) float() *big.Float { return v.model.(*big.Float) }

func (v *variable) setModel(model number) {
	if v.fraction != nil {
		whole := clone(v.fraction.model).(*big.Rat)
		whole.Num().Set(clone(model).(*big.Int))
		v, model = v.fraction, whole
	}
	v.model = clone(model)
	v.want = stateOf(v.model)
}

// matchDenominator gives an integer model a denominator of 1, or none, as the variable has. Its gob shows which.
func (v *variable) matchDenominator(model *big.Rat) {
	if model.Set(model).IsInt() && len(*v.storage[1]) == 0 {
		model.Denom().SetInt64(0)
	}
}

// clone copies a number of math/big as it is, but for an integer's −0, which its GCD can give.
func clone(x number) number {
	switch x := x.(type) {
	case *big.Rat: // Set would give it a denominator if it had none
		z := new(big.Rat)
		if encoded, err := x.GobEncode(); err != nil || z.GobDecode(encoded) != nil {
			panic("a Rat's gob does not open")
		}
		return z
	case *big.Float:
		return new(big.Float).Copy(x)
	}
	return new(big.Int).Add(x.(*big.Int), new(big.Int))
}

// A state is all that can be seen of a number. A leading zero limb or a −0 makes it differ from a model's.
type state struct {
	attributes
	parts [2][]uint64 // a magnitude, a numerator and denominator, or a mantissa with no low zero limbs
}

type attributes struct {
	Sign, Exponent int
	Prec           uint
	Mode           big.RoundingMode
	Acc            big.Accuracy
	Signbit, Inf   bool
	Fault          string // how the number is not canonical
}

func (s state) equal(other state) bool {
	return s.attributes == other.attributes && slices.Equal(s.parts[0], other.parts[0]) && slices.Equal(s.parts[1], other.parts[1])
}

func (s state) String() string {
	if s.attributes == (attributes{Sign: s.Sign}) {
		return fmt.Sprintf("{sign %d, limbs %x}", s.Sign, s.parts)
	}
	return fmt.Sprintf("{%+v, limbs %x}", s.attributes, s.parts)
}

func stateOf(x number) state { return stateIn(x, limbtest.StorageOf(reflect.ValueOf(x))) }

// stateIn is stateOf for a caller that has the storage already.
func stateIn(x number, storage []*[]uint64) (s state) {
	switch x := x.(type) {
	case *karat.Nat:
		s.Sign, s.parts[0] = min(len(x.Limbs()), 1), x.Limbs()
	case *karat.Int:
		s.Sign, s.parts[0] = x.Cmp(new(karat.Int)), *storage[0] // unlike Sign, Cmp sees a −0
	case *big.Int:
		s.Sign, s.parts[0] = x.Cmp(new(big.Int)), limbtest.Trimmed(x)
		if words := x.Bits(); len(words) > 0 && words[len(words)-1] == 0 {
			s.Fault = "a leading zero"
		}
	case *karat.Divisor: // −1 = ∓1·y + |y| − 1
		if !reflect.ValueOf(x).Elem().IsZero() {
			var q, m karat.Int
			x.DivMod(&q, &m, karat.NewInt(-1))
			s.Sign, s.parts[0] = -q.Sign(), m.Add(&m, karat.NewInt(1)).Magnitude().Limbs()
		}
	case *karat.Rat:
		s.Sign, s.parts = x.Num().Cmp(new(karat.Int)), [2][]uint64{*storage[0], *storage[1]}
		if len(s.parts[1]) == 0 {
			s.parts[1] = []uint64{1}
		}
		if x.Denom().Sign() <= 0 {
			s.Fault = "a denominator that is not positive"
		}
	case *big.Rat:
		s.Sign, s.parts = x.Sign(), [2][]uint64{limbtest.Trimmed(x.Num()), limbtest.Trimmed(x.Denom())}
	case *karat.Float:
		s.attributes = attributes{x.Sign(), x.MantExp(nil), x.Prec(), x.Mode(), x.Acc(), x.Signbit(), x.IsInf(), ""}
		if mantissa := *storage[0]; s.Sign != 0 && !s.Inf {
			s.parts[0] = withoutLowZeros(mantissa)
			if uint(len(mantissa)) > (s.Prec+63)/64 {
				s.Fault = "more limbs than the precision needs"
			}
		}
	case *big.Float:
		s.attributes = attributes{x.Sign(), x.MantExp(nil), x.Prec(), x.Mode(), x.Acc(), x.Signbit(), x.IsInf(), ""}
		if s.Sign != 0 && !s.Inf {
			s.parts[0] = withoutLowZeros(limbtest.Trimmed(new(big.Int).SetBytes(exact.GobInLimbs(x)[exact.FloatGobHeader:])))
		}
	default:
		panic(fmt.Sprintf("%T is no number", x))
	}
	return s
}

func withoutLowZeros(x []uint64) []uint64 {
	for len(x) > 0 && x[0] == 0 {
		x = x[1:]
	}
	return x
}

// partBits returns the lengths of the parts that a model needs storage for.
func partBits(model number) [2]int {
	switch x := model.(type) {
	case *big.Rat:
		return [2]int{x.Num().BitLen(), x.Denom().BitLen()}
	case *big.Float:
		return [2]int{int(x.Prec())}
	}
	return [2]int{model.(*big.Int).BitLen()}
}

// bitLen is the length that the size limit bounds. For a Float it is the precision.
func bitLen(model number) int {
	parts := partBits(model)
	return max(parts[0], parts[1])
}

// dirty gives a variable junk past its length, where it is or in new storage. Capacities are
// drawn around its length now, and around that of its next value. It returns them.
func (m *machine) dirty(v *variable, next number) (capacities []int) {
	needs := partBits(next)
	switch x := v.ours.(type) {
	case *karat.Divisor: // whose storage is its own business
	case *big.Int:
		negative := x.Sign() < 0
		if x.SetBits(dirtied(m, x.Bits(), (needs[0]+bits.UintSize-1)/bits.UintSize)); negative {
			x.Neg(x)
		}
		return []int{cap(x.Bits())}
	default:
		for i, limbs := range v.storage {
			*limbs = dirtied(m, *limbs, (needs[i]+63)/64)
			capacities = append(capacities, cap(*limbs))
		}
	}
	return capacities
}

func dirtied[Limb ~uint | ~uint64](m *machine, x []Limb, need int) []Limb {
	junk := Limb(oneOf[uint64](m, limbtest.Junk, math.MaxUint64, 1))
	capacity := len(x) + m.IntN(2)
	switch m.IntN(8) {
	case 0: // what the last step left, such as the fingerprint of a reduced Rat
		return x
	case 1: // if storage were shared, this would show in another variable
		fill(x[len(x):cap(x)], junk)
		return x
	case 2:
		if len(x) == 0 {
			return nil
		}
	case 3:
		capacity = 2*max(need, len(x)) + m.IntN(9)
	default:
		capacity = max(need+oneOf(m, -1, 0, 0, 0, 1, 1, 2), len(x))
	}
	fenced := slices.Repeat([]Limb{junk}, capacity+2)
	m.fences = append(m.fences, func() bool { return fenced[0] == junk && fenced[capacity+1] == junk })
	moved := fenced[1 : 1+copy(fenced[1:], x) : 1+capacity]
	fill(x[:cap(x)], junk) // nothing else may still be using it
	return moved
}

func fill[Element any](x []Element, junk Element) {
	for i := range x {
		x[i] = junk
	}
}

// overwrite fills the storage of a value that no variable may share with junk.
func overwrite(value any) {
	switch x := value.(type) {
	case []byte:
		fill(x, '#')
	case *big.Int:
		if x != nil {
			fill(x.Bits(), math.MaxUint)
		}
	case *big.Rat:
		overwrite(x.Num())
		overwrite(x.Denom())
	case *karat.Nat, *karat.Int, *karat.Rat, *karat.Float:
		if pointer := reflect.ValueOf(x); !pointer.IsNil() {
			for _, limbs := range limbtest.StorageOf(pointer) {
				fill((*limbs)[:cap(*limbs)], limbtest.Junk)
			}
		}
	}
}
