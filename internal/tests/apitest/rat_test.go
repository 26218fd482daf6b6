package apitest

import (
	"math/big"
	"reflect"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	. "github.com/karat/karat"
	"github.com/karat/karat/internal/tests/limbtest"
	"github.com/karat/karat/internal/tests/rig"
)

func fraction(a, b *big.Int) ratTwin {
	return ratTwin{new(Rat).SetFrac(intOf(a), intOf(b)), new(big.Rat).SetFrac(a, b)}
}

func positiveInt(source limbtest.Source, longest int) *big.Int {
	return limbtest.Big(source.Hard(1 + source.IntN(longest)))
}

func numeratorOf(x ratTwin) intTwin   { return intTwin{x.ours.Num(), x.theirs.Num()} }
func denominatorOf(x ratTwin) intTwin { return intTwin{x.ours.Denom(), x.theirs.Denom()} }

// hardRats returns fractions whose terms share factors with one another's. Some are zero
// values, some have spare storage, and some are not in lowest terms.
func hardRats(t *testing.T, source limbtest.Source, longest int) (all [3]ratTwin) {
	part := (longest + 2) / 3
	factors := []*big.Int{
		big.NewInt(1), big.NewInt(1 + source.Int64N(30)), positiveInt(source, part), positiveInt(source, part),
		new(big.Int).Exp(big.NewInt(oneOf[int64](source, 2, 5, 10)), big.NewInt(source.Int64N(int64(19*part))), nil),
	}
	term := func() *big.Int {
		if longest == 1 {
			return oneOf(source, factors...)
		}
		return new(big.Int).Mul(oneOf(source, factors...), oneOf(source, factors...))
	}
	for i := range all {
		x := newRatTwin()
		if all[i] = x; source.IntN(12) == 0 {
			continue
		}
		if source.IntN(2) == 0 {
			x.ours.SetFrac(usedInt(source, 3*longest), intOfLimbs(source.Uniform(3*longest)))
		}
		a, b := oneOf(source, source.Int(longest), term(), new(big.Int).Neg(term())), term()
		agree(t, "SetFrac", x, newIntTwin(a), newIntTwin(b))
		factor := newIntTwin(term())
		switch source.IntN(12) {
		case 0:
			agree(t, "Mul", numeratorOf(x), numeratorOf(x), factor)
		case 1:
			agree(t, "Mul", denominatorOf(x), denominatorOf(x), factor)
		case 2:
			agree(t, "Add", numeratorOf(x), numeratorOf(x), newIntTwin(big.NewInt(1)))
		case 3:
			raw := big.NewRat(1, 2)
			raw.Num().Mul(a, factor.theirs)
			raw.Denom().Mul(b, factor.theirs)
			encoded, err := raw.GobEncode()
			require.NoError(t, err)
			agree(t, "GobDecode", x, encoded)
		}
	}
	return all
}

// ratArguments draws a receiver and arguments for a method, or returns nil for one with
// tests of its own.
func ratArguments(source limbtest.Source, method reflect.Method, rats []ratTwin, longest int) []any {
	z := oneOf(source, rats...)
	switch method.Name {
	case "Scan":
		return nil
	case "SetString":
		return []any{z, oneOf(source, rats[0].theirs.String(), rats[0].theirs.FloatString(source.IntN(20*longest)))}
	case "UnmarshalText", "AppendText":
		return []any{z, []byte(rats[0].theirs.RatString())}
	case "GobDecode":
		encoded, _ := rats[0].theirs.GobEncode()
		return []any{z, encoded}
	case "FloatString":
		return []any{z, source.IntN(30*longest) - 2}
	}
	arguments := []any{z}
	for i := 1; i < method.Type.NumIn(); i++ {
		switch method.Type.In(i) {
		case reflect.TypeFor[*big.Rat]():
			arguments = append(arguments, oneOf(source, rats...))
		case reflect.TypeFor[*big.Int]():
			x := oneOf(source, rats...)
			arguments = append(arguments, oneOf(source, newIntTwin(source.Int(longest)), numeratorOf(x), denominatorOf(x)))
		case reflect.TypeFor[float64]():
			arguments = append(arguments, hardFloat64(source))
		default:
			arguments = append(arguments, hardInt64(source))
		}
	}
	return arguments
}

func TestEveryRatMethodAgainstBig(t *testing.T) {
	methods := reflect.TypeFor[*big.Rat]()
	rig.EachTuning(t, func(t *testing.T) {
		source := limbtest.NewSource(uint64(len(t.Name())))
		for round := range rig.Rounds(60) {
			longest := []int{1, 1, 2, 4, 12, 40}[round%6]
			for i := range methods.NumMethod() {
				rats := hardRats(t, source, longest)
				if arguments := ratArguments(source, methods.Method(i), rats[:], longest); arguments != nil {
					agree(t, methods.Method(i).Name, arguments...)
				}
			}
		}
	})
}

// Each result is an operand of the next steps, so a wrong note of lowest terms would show.
func TestChainsOfRatArithmetic(t *testing.T) {
	rig.EachTuning(t, func(t *testing.T) {
		source := limbtest.NewSource(uint64(len(t.Name())))
		for round := range rig.Rounds(300) {
			rats := hardRats(t, source, []int{1, 1, 1, 2, 3, 6, 20}[round%7])
			for range 8 {
				z, x, y := oneOf(source, rats[:]...), oneOf(source, rats[:]...), oneOf(source, rats[:]...)
				switch name := oneOf(source, "Add", "Sub", "Mul", "Quo", "Cmp", "Set", "Inv", "Neg", "an edit"); name {
				case "an edit":
					agree(t, "Set", oneOf(source, numeratorOf(z), denominatorOf(z)), denominatorOf(x))
				case "Cmp", "Set", "Inv", "Neg":
					agree(t, name, z, x)
				default:
					agree(t, name, z, x, y)
				}
			}
		}
	})
}

// An edit of any one bit, made in place, is noticed. Here it often brings in a factor of 3.
func TestRatAfterAnEditOfOneBit(t *testing.T) {
	source := limbtest.NewSource(60)
	for _, limbs := range []int{1, 2, 5, 9} {
		a, b := limbtest.Big(source.Uniform(limbs)), limbtest.Big(source.Uniform(limbs))
		for b.Mul(b, big.NewInt(3)); new(big.Int).GCD(nil, nil, a, b).BitLen() > 1; {
			a.Add(a, big.NewInt(1))
		}
		for bit := 0; bit < a.BitLen(); bit += 1 + source.IntN(5) {
			x := fraction(a, b)
			agree(t, "SetBit", numeratorOf(x), numeratorOf(x), bit, 1-a.Bit(bit))
			agree(t, oneOf(source, "Add", "Mul", "Quo"), newRatTwin(), x, fraction(big.NewInt(5), big.NewInt(7)))
		}
	}
}

func TestNumAndDenomAreReferences(t *testing.T) {
	x := NewRat(3, 4)
	a, b := x.Num(), x.Denom()
	x.Add(x, NewRat(1, 3)).Inv(x)
	assert.Equal(t, "12/13", a.String()+"/"+b.String())
	b.SetInt64(5)
	assert.Equal(t, "12/5", x.String())

	var zero Rat
	zero.Denom().SetInt64(7)
	assert.Equal(t, Rat{}, zero)
	zero.Num().SetInt64(2)
	assert.Equal(t, "2/1", zero.String())
}

func TestRatToMachineFloatsAtEveryEdge(t *testing.T) {
	eachMachineEdge(func(m *big.Int, exponent int) {
		a, b := new(big.Int).Lsh(m, uint(max(exponent, 0))), limbtest.PowerOfTwo(uint(max(-exponent, 0)))
		for _, x := range []ratTwin{fraction(a, b), fraction(a, b.Add(b, big.NewInt(1)))} {
			agree(t, "Float32", x)
			agree(t, "Float64", x)
		}
	})
}

func TestRatBridges(t *testing.T) {
	source := limbtest.NewSource(61)
	for range limbtest.Rounds(300) {
		rats := hardRats(t, source, 4)
		x, z := rats[0], rats[1]
		want := x.theirs.String()
		back := z.ours.SetBig(x.theirs).Big()
		agree(t, "Mul", newRatTwin(), ratTwin{z.ours, new(big.Rat).Set(x.theirs)}, rats[2])
		clear(x.theirs.Num().Bits()) // they are copies
		require.Equal(t, want, z.ours.String())
		z.ours.SetInt64(1)
		require.Equal(t, want, back.String())
	}
	agree(t, "Sign", ratTwin{NewRat(6, -4), big.NewRat(6, -4)})
	assert.PanicsWithValue(t, "division by zero", func() { NewRat(1, 0) })
}
