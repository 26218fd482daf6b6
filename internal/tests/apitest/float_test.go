package apitest

import (
	"math"
	"math/big"
	"math/bits"
	"reflect"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	. "github.com/karat/karat"
	"github.com/karat/karat/internal/tests/exact"
	"github.com/karat/karat/internal/tests/limbtest"
	"github.com/karat/karat/internal/tests/rig"
)

var roundingModes = []RoundingMode{ToNearestEven, ToNearestAway, ToZero, AwayFromZero, ToNegativeInf, ToPositiveInf}

// floatLimbs are the lengths that the tests take in turn, on both sides of each short path.
var floatLimbs = []int{1, 1, 2, 3, 5, 8, 9, 11, 24, 45, 140}

// floatTwinOf converts by way of a gob, so that it does not rest on SetBig.
func floatTwinOf(x *big.Float) floatTwin {
	z := newFloatTwin()
	encoded := exact.GobInLimbs(x)
	if z.ours.GobDecode(encoded) != nil || z.theirs.GobDecode(encoded) != nil {
		panic("a sound gob is refused")
	}
	return z
}

// scaled returns m·2^exponent, exactly.
func scaled(m *big.Int, exponent int) floatTwin {
	x := new(big.Float).SetInt(m)
	return floatTwinOf(x.SetMantExp(x, exponent))
}

// receiver returns a Float that is fresh, or holds junk that was rounded.
func receiver(source limbtest.Source, prec uint, mode RoundingMode) floatTwin {
	z := newFloatTwin()
	if source.IntN(2) == 0 {
		junk := usedInt(source, int(prec/20)+2)
		z.ours.SetInt(junk)
		z.theirs.SetInt(bigOf(junk))
	}
	return floatTwin{z.ours.SetPrec(prec).SetMode(mode), z.theirs.SetPrec(prec).SetMode(mode)}
}

func hardPrec(source limbtest.Source, longest int) uint {
	return uint(oneOf(source, 1+source.IntN(64*longest), 64*longest-source.IntN(64), 64*longest+source.IntN(3)-1, oneOf(source, 1, 2, 24, 53, 64)))
}

// hardFloat returns any Float of up to so many limbs. Some lie at the ends of the range.
func hardFloat(source limbtest.Source, longest int) floatTwin {
	x := new(big.Float).SetMode(oneOf(source, roundingModes...)).SetPrec(hardPrec(source, longest))
	x.SetInt(oneOf(source, source.Int(longest), limbtest.Big(source.Hard(longest))))
	x.MantExp(x)
	switch source.IntN(20) {
	case 0:
		x.SetPrec(0)
	case 1:
		x.SetInf(false)
	case 2, 3, 4:
		x.SetMantExp(x, oneOf(source, MaxExp-1, MinExp+1, MaxExp/2, MinExp/2)+source.IntN(3)-1)
	case 5:
		x.SetMantExp(x, source.IntN(4000)-2000)
	case 6, 7, 8:
		x.SetMantExp(x, int(x.MinPrec())+source.IntN(3)-1)
	default:
		x.SetMantExp(x, source.IntN(140)-70)
	}
	if source.IntN(3) == 0 {
		x.Neg(x)
	}
	if source.IntN(3) == 0 && x.Prec() > 0 { // for an accuracy other than Exact
		x.SetPrec(x.Prec() - uint(source.IntN(2)))
	}
	return floatTwinOf(x)
}

func exponentOf(x floatTwin) int64 { return int64(x.theirs.MantExp(nil)) }

// isModest reports whether math/big is quick to work on so many bits.
func isModest(bits int64) bool { return max(bits, -bits) < 20000 }

// floatArguments draws a receiver and arguments for a method. It returns nil for one with
// tests of its own, and for a call that would take math/big long.
func floatArguments(t *testing.T, source limbtest.Source, method reflect.Method, longest int) []any {
	floats := []floatTwin{hardFloat(source, longest), hardFloat(source, longest), hardFloat(source, longest)}
	z, x, y := oneOf(source, floats...), oneOf(source, floats...), oneOf(source, floats...)
	modest, format, digits := isModest(exponentOf(z)), oneOf(source, []byte("eEfgGbpx?")...), source.IntN(25*longest)
	digits = oneOf(source, -1, digits, digits%12)
	onlyIf := func(quick bool, arguments ...any) []any {
		if !quick {
			return nil
		}
		return arguments
	}
	text := func() string {
		if isModest(exponentOf(x)) {
			return x.theirs.Text(format, digits)
		}
		return x.theirs.Text('p', 0)
	}
	switch method.Name {
	case "Format", "Scan":
		return nil
	case "Add", "Sub":
		return onlyIf(isModest(exponentOf(x)-exponentOf(y)), z, x, y)
	case "String", "MarshalText":
		return onlyIf(modest, z)
	case "AppendText":
		return onlyIf(modest, z, []byte("x = "))
	case "Text":
		return onlyIf(modest, z, format, digits)
	case "Append":
		return onlyIf(modest, z, []byte("-"), format, digits)
	case "Int":
		return onlyIf(modest, z, oneOf(source, intTwin{}, newIntTwin(source.Int(longest))))
	case "Rat":
		return onlyIf(modest, z, oneOf(source, ratTwin{}, hardRats(t, source, 2)[0]))
	case "MantExp":
		return []any{z, oneOf(source, x, floatTwin{})}
	case "SetMantExp":
		return []any{z, x, oneOf(source, source.IntN(200)-100, MaxExp, MinExp, math.MaxInt, math.MinInt)}
	case "SetString":
		return []any{z, text()}
	case "UnmarshalText":
		return []any{z, []byte(text())}
	case "Parse":
		return []any{z, text(), oneOf(source, 0, 0, 10, 16)}
	case "GobDecode":
		encoded, _ := x.theirs.GobEncode() // perhaps with an odd number of 32-bit words
		return []any{z, oneOf(source, encoded, append(encoded, 0, 0, 0, 0))}
	case "SetPrec":
		return []any{z, oneOf(source, 0, hardPrec(source, longest), hardPrec(source, longest))}
	case "SetMode":
		return []any{z, oneOf(source, roundingModes...)}
	case "SetInf":
		return []any{z, source.IntN(2) == 0}
	case "SetInt":
		return []any{z, newIntTwin(source.Int(longest))}
	case "SetRat":
		return []any{z, hardRats(t, source, longest)[0]}
	case "SetFloat64":
		return []any{z, hardFloat64(source)}
	case "SetInt64", "SetUint64":
		return []any{z, hardInt64(source)}
	}
	return []any{z, x, y}[:method.Type.NumIn()]
}

func TestEveryFloatMethodAgainstBig(t *testing.T) {
	methods := reflect.TypeFor[*big.Float]()
	rig.EachTuning(t, func(t *testing.T) {
		source := limbtest.NewSource(uint64(len(t.Name())))
		for round := range rig.Rounds(90) {
			for i := range methods.NumMethod() {
				if arguments := floatArguments(t, source, methods.Method(i), floatLimbs[round%len(floatLimbs)]); arguments != nil {
					agree(t, methods.Method(i).Name, arguments...)
				}
			}
		}
	})
}

func TestFloatArithmeticAgainstBig(t *testing.T) {
	rig.EachTuning(t, func(t *testing.T) {
		source := limbtest.NewSource(uint64(len(t.Name())))
		for round := range rig.Rounds(900) {
			longest := floatLimbs[round%len(floatLimbs)]
			x, y := hardFloat(source, longest), hardFloat(source, oneOf(source, longest, longest, 1, 60))
			z := receiver(source, oneOf(source, 0, hardPrec(source, longest), hardPrec(source, 60)), oneOf(source, roundingModes...))
			agree(t, "Mul", oneOf(source, z, z, z, x, y), x, oneOf(source, x, y, y))
			agree(t, "Quo", oneOf(source, z, z, z, x, y), oneOf(source, x, z), y)
			agree(t, "Sqrt", oneOf(source, z, x), x)
		}
	})
}

func TestOneWordFloatsAtEveryPrecision(t *testing.T) {
	source := limbtest.NewSource(73)
	word := func() floatTwin {
		return scaled(new(big.Int).SetUint64(source.Hard(1)[0]>>oneOf(source, 0, 32)|1), source.IntN(9))
	}
	for round := range limbtest.Rounds(8000) {
		z := receiver(source, uint(round%132), oneOf(source, roundingModes...))
		agree(t, oneOf(source, "Mul", "Quo"), z, word(), word())
	}
}

// Each true result is m, which is exact or a tie at the receiver's precision, or lies just beside m.
func TestFloatTiesAndExactResults(t *testing.T) {
	rig.EachTuning(t, func(t *testing.T) {
		source := limbtest.NewSource(uint64(len(t.Name())))
		for round := range rig.Rounds(54) {
			longest := floatLimbs[round%len(floatLimbs)]
			m, y := limbtest.Big(source.Hard(longest)), positiveInt(source, longest)
			m.SetBit(m, 0, 1).SetBit(m, 2, 1)
			prec, far := uint(m.BitLen()-source.IntN(2)), uint(oneOf(source, 1, 63, 64, 65, 64*longest))
			for nudge := int64(-1); nudge <= 1; nudge++ {
				beside := func(x *big.Int, shift uint) *big.Int {
					z := new(big.Int).Lsh(x, shift)
					return z.Add(z, big.NewInt(nudge))
				}
				z := func() floatTwin { return receiver(source, prec, oneOf(source, roundingModes...)) }
				signed := oneOf(source, m, new(big.Int).Neg(m))
				product := beside(new(big.Int).Mul(signed, y), far)
				agree(t, "Quo", z(), scaled(product, 0), scaled(y, 7))
				agree(t, "SetRat", z(), fraction(product, y))
				agree(t, "Mul", z(), scaled(signed, 0), scaled(beside(big.NewInt(1), prec+far), -9))
				agree(t, "Sqrt", z(), scaled(beside(new(big.Int).Mul(m, m), 2*far), -6))
				agree(t, "SetInt", z(), newIntTwin(beside(signed, far)))
				agree(t, "SetString", z(), scaled(beside(signed, far), -int(far)-20).theirs.Text('f', int(far)+20))
				for _, name := range []string{"Add", "Sub"} {
					agree(t, name, z(), scaled(signed, 0), scaled(big.NewInt(nudge), -oneOf(source, 1, 64, int(prec), 100000)))
				}
			}
		}
	})
}

// The root of m² + nudge is m or just beside it, and m is exact, a tie, or has a few bits more.
func TestRootsNearTiesAtEveryPrecision(t *testing.T) {
	source := limbtest.NewSource(72)
	for round := range limbtest.Rounds(6000) {
		prec := 1 + round%330
		m := limbtest.Big(source.Hard(6))
		m.Rsh(m, uint(max(m.BitLen()-prec-source.IntN(4), 0))).Lsh(m, uint(oneOf(source, 0, 1, 31, 32, 33, 64, 200)))
		x := scaled(m.Mul(m, m).Add(m, big.NewInt(source.Int64N(3)-1)), source.IntN(5)-200)
		agree(t, "SetMode", x, oneOf(source, roundingModes...))
		agree(t, "Sqrt", receiver(source, uint(prec), ToNearestEven), x)
	}
}

// The lesser term lies around the last place of the greater, or of the result.
func TestSumsOfDistantTerms(t *testing.T) {
	source := limbtest.NewSource(74)
	for range limbtest.Rounds(12000) {
		m := oneOf(source, big.NewInt(1), positiveInt(source, 3))
		x, prec := scaled(m, -m.BitLen()), hardPrec(source, 3)
		small := oneOf(source, big.NewInt(1), big.NewInt(-3), source.Int(3))
		y := scaled(small, -small.BitLen()-oneOf(source, int(prec), 64*len(limbtest.Trimmed(m)))-source.IntN(9)+4)
		if source.IntN(2) == 0 {
			x, y = y, x
		}
		agree(t, oneOf(source, "Add", "Sub"), receiver(source, prec, oneOf(source, roundingModes...)), x, y)
	}
}

// Above 2^16 bits, karat looks for a short result first: in up to a quarter of the limbs.
func TestShortResultsAtLongPrecisions(t *testing.T) {
	source := limbtest.NewSource(75)
	for round := range limbtest.Rounds(400) {
		prec := 1<<16 + oneOf(source, 0, 1, 2, 62, 63, 64)
		z := func() floatTwin { return receiver(source, uint(prec), oneOf(source, roundingModes...)) }
		m, y := limbtest.Big(source.Hard(oneOf(source, 1, 2, 3, 254+source.IntN(5)))), positiveInt(source, 3)
		m.Rsh(m, uint(source.IntN(min(m.BitLen(), 64))))
		nudged := func(x *big.Int) floatTwin { return scaled(x.Add(x, big.NewInt(source.Int64N(2))), source.IntN(4)) }
		agree(t, "Quo", z(), nudged(new(big.Int).Mul(m, y)), scaled(y.Lsh(y, uint(source.IntN(130))), 0))
		if round%8 == 0 { // the oracle's root is slow
			agree(t, "Sqrt", z(), nudged(new(big.Int).Mul(m, m)))
		}
		for range 4 {
			m = oneOf(source, big.NewInt(-1), source.Int(2), limbtest.Big(source.Hard(1024+source.IntN(2))))
			terms := []floatTwin{scaled(m, -m.BitLen()), scaled(big.NewInt(oneOf[int64](source, 1, -1, 3, -3)), -prec-source.IntN(7))}
			first := source.IntN(2)
			agree(t, oneOf(source, "Add", "Sub"), z(), terms[first], terms[1-first])
		}
	}
}

// Where math/big is right, a result has its gob too, byte for byte.
func TestFloatGobsAreBigs(t *testing.T) {
	if bits.UintSize == 32 {
		t.Skip("a mantissa of limbs may end in one more zero word")
	}
	source := limbtest.NewSource(76)
	for round := range limbtest.Rounds(3000) {
		longest := []int{1, 2, 3, 9, 30}[round%5]
		term := func() floatTwin { return scaled(positiveInt(source, longest), source.IntN(300)) }
		x, y, z := term(), term(), receiver(source, oneOf(source, 0, hardPrec(source, 2*longest)), oneOf(source, roundingModes...))
		name := oneOf(source, "Add", "Sub", "Mul", "Quo")
		outcome(name, []any{z.ours, x.ours, y.ours})
		reflect.ValueOf(z.theirs).MethodByName(name).Call([]reflect.Value{reflect.ValueOf(x.theirs), reflect.ValueOf(y.theirs)})
		agree(t, "GobEncode", z)
	}
}

// Rounding carries some of these results past the greatest exponent, and others up to the least.
func TestFloatOverflowAndUnderflow(t *testing.T) {
	source := limbtest.NewSource(62)
	for round := range limbtest.Rounds(900) {
		longest := floatLimbs[round%len(floatLimbs)]
		at := func(exponent int) floatTwin {
			m := limbtest.Big(source.Shape(source.IntN(4), longest))
			x := scaled(oneOf(source, m, new(big.Int).Neg(m)), -m.BitLen()).theirs
			return floatTwinOf(x.SetMantExp(x, exponent))
		}
		edge := oneOf(source, MaxExp, MaxExp-1, MinExp, MinExp+1)
		z := receiver(source, hardPrec(source, longest), oneOf(source, roundingModes...))
		agree(t, oneOf(source, "Mul", "Quo"), z, at(edge), at(source.IntN(5)-2))
		agree(t, oneOf(source, "Add", "Sub"), z, at(edge), at(edge))
		agree(t, "Sqrt", z, at(edge))
		agree(t, oneOf(source, "Float32", "Float64", "Int64", "Uint64"), at(edge))
	}
}

func TestFloatSpecialValues(t *testing.T) {
	values := []float64{0, math.Copysign(0, -1), math.Inf(1), math.Inf(-1), 3, -3}
	source := limbtest.NewSource(63)
	for _, prec := range []uint{53, 6400} {
		of := func(x float64) floatTwin { return floatTwinOf(big.NewFloat(x).SetPrec(prec)) }
		for _, mode := range roundingModes {
			for _, x := range values {
				agree(t, "Sqrt", receiver(source, oneOf(source, 0, prec), mode), of(x))
				for _, y := range values {
					for _, name := range []string{"Add", "Sub", "Mul", "Quo"} {
						agree(t, name, receiver(source, oneOf(source, 0, prec), mode), of(x), of(y))
					}
				}
			}
		}
	}
	for _, x := range values {
		agree(t, "Sign", floatTwin{NewFloat(x), big.NewFloat(x)})
	}
	defer func() { assert.IsType(t, ErrNaN{}, recover()) }()
	NewFloat(math.NaN())
}

func TestFloatToMachineFloatsAtEveryEdge(t *testing.T) {
	eachMachineEdge(func(m *big.Int, exponent int) {
		x := scaled(m, exponent)
		agree(t, "Float32", x)
		agree(t, "Float64", x)
	})
}

func TestFloatBridges(t *testing.T) {
	source := limbtest.NewSource(64)
	for range limbtest.Rounds(300) {
		x, z := hardFloat(source, 4), hardFloat(source, 4).ours
		want := describe(x.theirs)
		back := z.SetBig(x.theirs).Big()
		x.theirs.SetInt64(5) // they are copies
		require.Equal(t, want, describe(z))
		z.SetInt64(7)
		require.Equal(t, want, describe(back))
	}
}

// Up to 65,536 bits a mantissa keeps the low zero words that it has in math/big, which a gob shows.
func TestRoundResultsKeepBigsLengthUpToLongPrecisions(t *testing.T) {
	if bits.UintSize != 64 {
		t.Skip("math/big's words are shorter than limbs")
	}
	const prec = 1 << 16
	one, three, tiny := scaled(big.NewInt(1), 0), scaled(big.NewInt(3), 0), scaled(big.NewInt(1), -2*prec)
	z := receiver(limbtest.NewSource(76), prec, ToNearestEven)
	for name, operation := range map[string]func(){
		"Add": func() { z.ours.Add(one.ours, tiny.ours); z.theirs.Add(one.theirs, tiny.theirs) },
		"Sub": func() { z.ours.Sub(one.ours, tiny.ours); z.theirs.Sub(one.theirs, tiny.theirs) },
		"Quo": func() { z.ours.Quo(three.ours, three.ours); z.theirs.Quo(three.theirs, three.theirs) },
	} {
		operation()
		want, _ := z.theirs.GobEncode()
		got, _ := z.ours.GobEncode()
		require.True(t, slices.Equal(want, got), "%s: %d bytes for %d", name, len(got), len(want))
	}
}
