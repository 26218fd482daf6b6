package apitest

import (
	"fmt"
	"math/big"
	"strings"
	"sync"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	. "github.com/karat/karat"
	"github.com/karat/karat/internal/tests/limbtest"
	"github.com/karat/karat/internal/tests/rig"
)

// Under the race detector, this fails if reading a value writes to it.
func TestRatsAndFloatsMayBeShared(t *testing.T) {
	source := limbtest.NewSource(69)
	for _, limbs := range []int{1, 3, 60} {
		reduced := fraction(limbtest.Big(source.Uniform(limbs)), limbtest.Big(source.Uniform(limbs))).ours
		edited := new(Rat).Set(reduced)
		edited.Num().Set(edited.Denom())
		rats, f := []*Rat{new(Rat), reduced, edited}, new(Float).SetRat(reduced)
		read := func() (seen []any) {
			for _, x := range rats {
				nearest, _ := x.Float64()
				places, _ := x.FloatPrec()
				seen = append(seen, nearest, places, x.Denom(), x.Cmp(reduced), x.String(), x.FloatString(9), describe(x), x.Big(),
					new(Rat).Add(x, reduced), new(Rat).Mul(x, x), new(Rat).Quo(x, edited), new(Float).SetRat(x))
			}
			whole, _ := f.Int(nil)
			exact, _ := f.Rat(nil)
			return append(seen, whole, exact, f.Text('g', -1), f.String(), f.Big(),
				new(Float).Add(f, f), new(Float).Mul(f, f), new(Float).Quo(f, f), new(Float).Sqrt(f))
		}
		var seen [3][]string
		var group sync.WaitGroup
		for i := range seen {
			group.Add(1)
			go func() {
				defer group.Done()
				seen[i] = describeAll(read())
			}()
		}
		group.Wait()
		assert.Equal(t, [3][]string{seen[0], seen[0], seen[0]}, seen)
		assert.Equal(t, Rat{}, *rats[0])
	}
}

// A result is refused only if it is too long in lowest terms.
func TestRatResultsAtTheLimit(t *testing.T) {
	const limit = 640
	rig.LowerLimit(t, limit)
	source := limbtest.NewSource(70)
	for range limbtest.Rounds(1500) {
		common := positiveInt(source, 5)
		term := func() *big.Int {
			return new(big.Int).Mul(positiveInt(source, 5), oneOf(source, common, big.NewInt(1)))
		}
		x, y, z := fraction(term(), term()), fraction(term(), term()), usedRat()
		name, want := oneOf(source, "Add", "Sub", "Mul", "Quo"), new(big.Rat)
		outcome(name, []any{want, x.theirs, y.theirs})
		if z = oneOf(source, z, x, y); max(want.Num().BitLen(), want.Denom().BitLen()) <= limit {
			agree(t, "Cmp", x, y)
			agree(t, "Float64", x)
			agree(t, name, z, x, y)
			continue
		}
		operation := map[string]func(x, y *Rat) *Rat{"Add": z.ours.Add, "Sub": z.ours.Sub, "Mul": z.ours.Mul, "Quo": z.ours.Quo}[name]
		limbtest.RequirePanicsWith(t, ErrTooLarge, func() { operation(x.ours, y.ours) })
		require.Equal(t, describe(z.theirs), describe(z.ours))
	}
}

func TestRealConversionsPastTheLimit(t *testing.T) {
	rig.LowerLimit(t, 640)
	one, tooLong := big.NewInt(1), new(big.Rat).SetFrac(big.NewInt(1), limbtest.PowerOfTwo(640))
	z, n := NewRat(-77, 5), NewInt(-77)
	for _, f := range []func(){
		func() { scaled(one, 640).ours.Int(n) },
		func() { scaled(one, 640).ours.Rat(z) },
		func() { scaled(one, -640).ours.Rat(z) },
		func() { z.SetFloat64(0x1p-700) },
		func() { z.SetBig(tooLong) },
		func() { new(Float).SetBig(new(big.Float).SetInt(limbtest.Big(limbtest.Ones(11)))) },
	} {
		limbtest.RequirePanicsWith(t, ErrTooLarge, f)
	}
	for _, s := range []string{"1e200", "1e-200", "1p640", "1p-640", tooLong.String(), strings.Repeat("7", 200)} {
		_, ok := z.SetString(s)
		assert.False(t, ok, s)
		assert.ErrorIs(t, z.UnmarshalText([]byte(s)), ErrTooLarge, s)
	}
	_, err := fmt.Sscan("1e200", z)
	assert.ErrorIs(t, err, ErrTooLarge)
	for _, s := range []string{"", "1e200x", "1/0", "1e1000001"} {
		assert.ErrorContains(t, z.UnmarshalText([]byte(s)), "cannot parse", s)
	}
	encoded, _ := tooLong.GobEncode()
	assert.ErrorIs(t, z.GobDecode(encoded), ErrTooLarge)
	assert.Equal(t, "-77/5 -77", fmt.Sprint(z, n))

	agree(t, "Int", scaled(one, 639), intTwin{})
	agree(t, "Rat", scaled(one, -639), ratTwin{})
	agree(t, "SetString", usedRat(), "1p-639")
}

// math/big would first write out hundreds of millions of digits. The texts are MPFR's.
func TestHugeExponentsAreQuick(t *testing.T) {
	for exponent, want := range map[int]string{1 << 30: "4.197157433e+323228496", -1 << 30: "2.382564905e-323228497"} {
		x := new(Float).SetMantExp(NewFloat(1), exponent)
		assert.Less(t, allocatedBy(func() {
			assert.Equal(t, want, x.String())
			x.Mul(x, NewFloat(1.1))
			back, _, err := ParseFloat(x.Text('g', -1), 10, 53, ToNearestEven)
			require.NoError(t, err)
			assert.Zero(t, back.Cmp(x))
		}), uint64(1<<20))
	}
	assert.Less(t, allocatedBy(func() {
		assert.Equal(t, "0.000", new(Float).SetMantExp(NewFloat(1), -1<<30).Text('f', 3))
		for _, s := range []string{"1e999999999", "1e-999999999", "1e600000000", "1/0"} {
			agree(t, "SetString", usedRat(), s)
			agree(t, "SetString", usedFloat(53, 0), s)
		}
	}), uint64(1<<20))
}

func TestShortRatsAndFloatsAllocateNoMoreThanBigs(t *testing.T) {
	if limbtest.Race {
		t.Skip("the race detector empties pools")
	}
	source := limbtest.NewSource(71)
	for _, limbs := range []int{1, 2, 4} {
		term := func() *big.Int { return limbtest.Big(source.Uniform(limbs)) }
		n, r, s := newIntTwin(term()), fraction(term(), term()), fraction(term(), term())
		x, y := floatTwinOf(new(big.Float).SetRat(r.theirs)), floatTwinOf(new(big.Float).SetRat(s.theirs))
		text := x.theirs.Text('g', -1)
		for _, fresh := range []bool{false, true} {
			q, z, k := newRatTwin(), newFloatTwin(), newIntTwin(term())
			count := func(f func()) float64 {
				return limbtest.SteadyAllocations(10, func() {
					if fresh {
						*q.ours, *q.theirs, *z.ours, *z.theirs = Rat{}, big.Rat{}, Float{}, big.Float{}
					}
					f()
				})
			}
			for name, c := range map[string]struct{ ours, theirs func() }{
				"Rat.Add":         {func() { q.ours.Add(r.ours, s.ours) }, func() { q.theirs.Add(r.theirs, s.theirs) }},
				"Rat.Mul":         {func() { q.ours.Mul(r.ours, s.ours) }, func() { q.theirs.Mul(r.theirs, s.theirs) }},
				"Rat.Mul, square": {func() { q.ours.Mul(r.ours, r.ours) }, func() { q.theirs.Mul(r.theirs, r.theirs) }},
				"Rat.Quo":         {func() { q.ours.Quo(r.ours, NewRat(3, 7)) }, func() { q.theirs.Quo(r.theirs, big.NewRat(3, 7)) }},
				"Rat.Set":         {func() { q.ours.Set(r.ours) }, func() { q.theirs.Set(r.theirs) }},
				"Rat.SetInt":      {func() { q.ours.SetInt(n.ours) }, func() { q.theirs.SetInt(n.theirs) }},
				"Rat.SetInt64":    {func() { q.ours.SetInt64(5) }, func() { q.theirs.SetInt64(5) }},
				"Rat.SetFrac64":   {func() { q.ours.SetFrac64(6, 4) }, func() { q.theirs.SetFrac64(6, 4) }},
				"Rat.SetFloat64":  {func() { q.ours.SetFloat64(0.1) }, func() { q.theirs.SetFloat64(0.1) }},
				"Rat.SetString":   {func() { q.ours.SetString(text) }, func() { q.theirs.SetString(text) }},
				"Rat.Cmp":         {func() { r.ours.Cmp(s.ours) }, func() { r.theirs.Cmp(s.theirs) }},
				"Rat.Float64":     {func() { r.ours.Float64() }, func() { r.theirs.Float64() }},
				"Rat.String":      {func() { _ = r.ours.String() }, func() { _ = r.theirs.String() }},
				"Rat.FloatString": {func() { r.ours.FloatString(9) }, func() { r.theirs.FloatString(9) }},
				"Float.Add":       {func() { z.ours.Add(x.ours, NewFloat(2)) }, func() { z.theirs.Add(x.theirs, big.NewFloat(2)) }},
				"Float.Mul":       {func() { z.ours.Mul(x.ours, NewFloat(2)) }, func() { z.theirs.Mul(x.theirs, big.NewFloat(2)) }},
				"Float.Quo":       {func() { z.ours.Quo(x.ours, y.ours) }, func() { z.theirs.Quo(x.theirs, y.theirs) }},
				"Float.Sqrt":      {func() { z.ours.Sqrt(x.ours) }, func() { z.theirs.Sqrt(x.theirs) }},
				"Float.SetInt":    {func() { z.ours.SetInt(n.ours) }, func() { z.theirs.SetInt(n.theirs) }},
				"Float.SetRat":    {func() { z.ours.SetRat(r.ours) }, func() { z.theirs.SetRat(r.theirs) }},
				"Float.SetString": {func() { z.ours.SetString(text) }, func() { z.theirs.SetString(text) }},
				"Float.Int":       {func() { x.ours.Int(k.ours) }, func() { x.theirs.Int(k.theirs) }},
				"Float.Rat":       {func() { x.ours.Rat(q.ours) }, func() { x.theirs.Rat(q.theirs) }},
				"Float.String":    {func() { _ = x.ours.String() }, func() { _ = x.theirs.String() }},
				"Float.Text":      {func() { x.ours.Text('g', -1) }, func() { x.theirs.Text('g', -1) }},
			} {
				assert.LessOrEqual(t, count(c.ours), count(c.theirs), "%s at %d limbs, fresh: %t", name, limbs, fresh)
			}
		}
	}
}
