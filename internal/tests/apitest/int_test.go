package apitest

import (
	"fmt"
	"math"
	"math/big"
	"math/rand"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	. "github.com/karat/karat"
	"github.com/karat/karat/internal/core/sieve"
	"github.com/karat/karat/internal/core/workspace"
	"github.com/karat/karat/internal/tests/exact"
	"github.com/karat/karat/internal/tests/limbtest"
	"github.com/karat/karat/internal/tests/rig"
)

var (
	ourType   = reflect.TypeFor[*Int]()
	theirType = reflect.TypeFor[*big.Int]()
)

func TestEveryMethodOfBigIsHere(t *testing.T) {
	for i := range theirType.NumMethod() {
		theirs := theirType.Method(i)
		ours, found := ourType.MethodByName(theirs.Name)
		require.True(t, found, theirs.Name)
		assert.Equal(t, strings.ReplaceAll(theirs.Type.String(), "*big.Int", "*karat.Int"), ours.Type.String())
	}
	assert.Equal(t, big.MaxBase, MaxBase)
}

// results lists the arguments that a method sets, beside its receiver.
var results = map[string][]int{"QuoRem": {3}, "DivMod": {3}, "Divide": {3}, "GCD": {1, 2}}

// A call is one method with its arguments, for both libraries. Arguments that are
// Ints name one of a few variables, so they alias in every way.
type call struct {
	name         string
	ours, theirs []reflect.Value
	variables    []int // for each argument, or −1
}

// newCall draws arguments. It fails for a method with tests of its own.
func newCall(source limbtest.Source, method reflect.Method, ours []*Int, theirs []*big.Int) (c call, ok bool) {
	c.name = method.Name
	for i := range method.Type.NumIn() {
		variable := -1
		var our, their reflect.Value
		switch kind := method.Type.In(i); {
		case kind == theirType:
			variable = source.IntN(len(ours))
			our, their = reflect.ValueOf(ours[variable]), reflect.ValueOf(theirs[variable])
		case kind == reflect.TypeFor[*rand.Rand]():
			seed := source.Int64()
			our, their = reflect.ValueOf(rand.New(rand.NewSource(seed))), reflect.ValueOf(rand.New(rand.NewSource(seed)))
		default:
			if our, ok = plainArgument(source, c.name, i, kind, theirs[0]); !ok {
				return c, false
			}
			their = our
			if our.Kind() == reflect.Slice {
				their = reflect.AppendSlice(reflect.Zero(kind), our)
			}
		}
		c.ours, c.theirs, c.variables = append(c.ours, our), append(c.theirs, their), append(c.variables, variable)
	}
	return c, true
}

func plainArgument(source limbtest.Source, name string, i int, kind reflect.Type, x *big.Int) (reflect.Value, bool) {
	switch {
	case name == "Format" || name == "Scan" || name == "SetString" || name == "GobDecode":
		return reflect.Value{}, false
	case strings.HasPrefix(name, "Unmarshal"):
		return reflect.ValueOf([]byte(x.String())), true
	case name == "SetBits":
		return reflect.ValueOf(append(new(big.Int).Set(x).Bits(), 0)), true
	case kind.Kind() == reflect.Slice:
		return reflect.ValueOf(append(make([]byte, source.IntN(3)), x.Bytes()...)), true
	}
	n := source.Int64N(300)
	switch name {
	case "Text", "Append":
		n = 2 + n%61
	case "ProbablyPrime":
		n %= 2
	case "Divide":
		n %= 6
	case "MulRange":
		n -= 150
	case "SetInt64", "SetUint64":
		n = x.Int64()
	case "SetBit":
		if i == 3 {
			n %= 2
		}
	}
	return reflect.ValueOf(n).Convert(kind), true
}

// comparable reports whether math/big defines the call, and is quick about it.
func (c call) comparable(theirs []*big.Int) bool {
	written := map[int]bool{c.variables[0]: true}
	for _, i := range results[c.name] {
		if written[c.variables[i]] {
			return false
		}
		written[c.variables[i]] = true
	}
	operand := func(i int) *big.Int { return theirs[c.variables[i]] }
	switch c.name {
	case "Exp":
		wrongInBig := operand(1).Sign() < 0 && operand(2).Sign() < 0 && operand(3).Sign() != 0
		return !wrongInBig && (operand(3).Sign() != 0 && operand(2).BitLen() < 400 || operand(2).BitLen() < 5)
	case "Divide": // Go 1.27 has it, for these modes
		return slices.Contains([]RoundingMode{Trunc, Floor, Round, Ceil}, RoundingMode(c.ours[4].Uint()))
	case "ModSqrt":
		return operand(2).BitLen() < 400 && operand(2).ProbablyPrime(0) && operand(2).Bit(0) == 1
	case "ProbablyPrime":
		return operand(0).BitLen() < 400
	}
	return true
}

// invoke returns a method's results as text, or that it panicked.
func invoke(name string, arguments []reflect.Value) (text string, returned []reflect.Value) {
	defer func() {
		if recover() != nil {
			text = "a panic"
		}
	}()
	returned = arguments[0].MethodByName(name).Call(arguments[1:])
	for _, value := range returned {
		text += fmt.Sprintf("%x ", value)
	}
	return text, returned
}

// Contracts 1, 2 and 4, for every method. math/big gets a separate copy of each
// argument, since some of its own results depend on aliasing.
func TestEveryMethodAgainstBig(t *testing.T) {
	rig.EachTuning(t, func(t *testing.T) {
		source := limbtest.NewSource(uint64(len(t.Name())))
		for round := range rig.Rounds(240) {
			longest := []int{1, 2, 2, 4, 5, 12, 40}[round%7]
			for i := range theirType.NumMethod() {
				var ours [4]*Int
				var theirs [4]*big.Int
				for v := range ours {
					theirs[v] = source.Int(longest)
					ours[v] = usedInt(source, source.IntN(2)*3*longest).Set(intOf(theirs[v]))
				}
				if c, ok := newCall(source, theirType.Method(i), ours[:], theirs[:]); ok && c.comparable(theirs[:]) {
					c.check(t, ours[:], theirs[:])
				}
			}
		}
	})
}

func (c call) check(t *testing.T, ours []*Int, theirs []*big.Int) {
	what := fmt.Sprintf("%s on variables %v of %#x", c.name, c.variables, theirs)
	for i, v := range c.variables {
		if v >= 0 {
			c.theirs[i] = reflect.ValueOf(new(big.Int).Set(theirs[v]))
		}
	}
	want, _ := invoke(c.name, c.theirs)
	got, returned := invoke(c.name, c.ours)
	if want != got {
		require.Equal(t, want, got, what)
	}
	if len(returned) > 0 && returned[0].Type() == ourType && !returned[0].IsNil() {
		require.True(t, returned[0].Equal(c.ours[0]), "the receiver is not returned: %s", what)
	}
	if want != "a panic" {
		for _, i := range append([]int{0}, results[c.name]...) {
			theirs[c.variables[i]] = c.theirs[i].Interface().(*big.Int)
		}
	}
	for v := range ours {
		requireInt(t, theirs[v], ours[v], what, v)
	}
}

func TestDivide(t *testing.T) {
	source := limbtest.NewSource(24)
	for range rig.Rounds(20000) {
		x, y := source.Int(4), source.Int(3)
		if y.Sign() == 0 {
			continue
		}
		if source.IntN(2) == 0 { // at a tie, or next to one
			x.Mul(x, y).Add(x, new(big.Int).Rsh(y, 1)).Add(x, big.NewInt(source.Int64N(3)-1))
		}
		mode := []RoundingMode{Trunc, Floor, Round, Ceil}[source.IntN(4)]
		wantQ := exact.RoundedQuotient(x, y, mode)
		wantR := new(big.Int).Sub(x, new(big.Int).Mul(wantQ, y))
		variables := []*Int{intOf(x), intOf(y), usedInt(source, 5), nil}
		q, r := variables[source.IntN(4)], variables[source.IntN(4)]
		gotQ, gotR := q.Divide(variables[0], variables[1], r, mode)
		require.True(t, gotQ == q && gotR == r)
		if r != nil {
			requireInt(t, wantR, r, "a remainder", int(mode))
		}
		if q != nil && q != r {
			requireInt(t, wantQ, q, "a quotient", int(mode))
		}
	}
	z := NewInt(5)
	assert.Panics(t, func() { z.Divide(NewInt(7), NewInt(2), nil, AwayFromZero) })
	assert.PanicsWithValue(t, "division by zero", func() { z.Divide(z, new(Int), nil, Round) })
	assert.Equal(t, "5", z.String())
}

func TestWhereBigIsWrong(t *testing.T) {
	y := NewInt(2)
	q, m := new(Int).DivMod(NewInt(-7), y, y)
	assert.Equal(t, "-4 1", fmt.Sprint(q, m))

	zero := NewInt(9)
	for _, encoded := range [][]byte{{3}, {3, 0, 0}} {
		require.NoError(t, zero.GobDecode(encoded))
		requireInt(t, new(big.Int), zero, "GobDecode")
	}
	for _, c := range [][2]int64{{5, -1}, {-5, -7}, {-5, -5}, {0, math.MinInt64}, {math.MaxInt64, -1}} {
		assert.Zero(t, new(Int).Binomial(c[0], c[1]).Sign(), c)
	}
	assert.False(t, NewInt(10877).ProbablyPrime(math.MaxInt))
	assert.False(t, new(Int).Mul(NewInt(1<<61-1), NewInt(1<<31-1)).ProbablyPrime(math.MaxInt))
	assert.True(t, NewInt(1<<61-1).ProbablyPrime(math.MaxInt))

	// (−2)^−1 = 3 modulo 7, since −2·3 = −6.
	assert.Equal(t, "3", new(Int).Exp(NewInt(-2), NewInt(-1), NewInt(7)).String())

	// Every P up to 10,000 fails as the parameter of its Lucas test.
	if !testing.Short() {
		var w workspace.Stack
		x := NewInt(5240)
		for p := range sieve.New(10002, &w).OddPrimes() {
			x.Mul(x, NewInt(int64(p)))
		}
		assert.True(t, x.Add(x, NewInt(1)).ProbablyPrime(0))
	}
}

func TestPanicsLeaveTheReceiver(t *testing.T) {
	z := NewInt(-5)
	for want, f := range map[string]func(){
		"negative bit index":                  func() { z.SetBit(NewInt(1), -1, 0) },
		"set bit is not 0 or 1":               func() { z.SetBit(NewInt(1), 0, 2) },
		"square root of negative number":      func() { z.Sqrt(z) },
		"negative n for ProbablyPrime":        func() { z.ProbablyPrime(-1) },
		"karat: zeroth root":                  func() { z.Root(NewInt(8), 0) },
		"karat: even root of negative number": func() { z.Root(z, 4) },
		"karat: ModSqrt: the modulus is even": func() { z.ModSqrt(z, NewInt(2)) },

		"karat: invalid 2nd argument to Jacobi: need an odd integer": func() { Jacobi(z, new(Int)) },
	} {
		assert.PanicsWithValue(t, want, f)
		assert.Equal(t, "-5", z.String())
	}
}

func TestFloat64AtEveryEdge(t *testing.T) {
	for _, length := range []uint{53, 54, 55, 63, 64, 65, 66, 117, 118, 128, 129, 1023, 1024, 1025} {
		for top := int64(-9); top <= 9; top++ {
			for nudge := int64(-1); nudge <= 1; nudge++ {
				x := new(big.Int).Lsh(big.NewInt(1<<55+top), length)
				x.Rsh(x, 55).Add(x, big.NewInt(nudge))
				for range 2 {
					assert.Equal(t, fmt.Sprint(x.Neg(x).Float64()), fmt.Sprint(intOf(x).Float64()), x)
				}
			}
		}
	}
}

func TestBridges(t *testing.T) {
	source := limbtest.NewSource(25)
	for range 200 {
		want := source.Int(4)
		original := new(big.Int).Set(want)
		z := usedInt(source, 5).SetBig(original)
		back, magnitude := z.Big(), z.Magnitude()
		clear(original.Bits())
		requireInt(t, want, z, "SetBig")
		requireInt(t, new(big.Int).Abs(want), usedInt(source, 5).SetNat(magnitude), "SetNat")
		z.SetUint64(1) // they are copies
		assert.Zero(t, want.Cmp(back))
		requireNat(t, want, magnitude, "Magnitude")
	}
	words := []Word{7, 8, 0}
	assert.Equal(t, math.MaxInt == math.MaxInt64, &new(Int).SetBits(words).Bits()[0] == &words[0])
}

// An operand from NewInt stays on the stack, and a used receiver is enough.
func TestShortTextAllocatesOnlyItself(t *testing.T) {
	if limbtest.Race {
		t.Skip("with the race detector, growing a slice allocates twice")
	}
	for _, x := range []*Int{NewInt(-12345), intOfLimbs(limbtest.Ones(4))} {
		for _, base := range []int{2, 10, 16, 36} {
			assert.LessOrEqual(t, limbtest.SteadyAllocations(10, func() { _ = x.Text(base) }), 1.0, base)
		}
	}
}

func TestSmallOperationsDoNotAllocate(t *testing.T) {
	if limbtest.Race {
		t.Skip("the race detector empties pools")
	}
	rnd, buf := rand.New(rand.NewSource(1)), make([]byte, 100)
	for n := 1; n <= 4; n++ {
		source := limbtest.NewSource(uint64(n))
		x, z, r, s := withSign(intOfLimbs(source.Uniform(n)), true), usedInt(source, 30), usedInt(source, 30), usedInt(source, 30)
		for name, f := range map[string]func(){
			"sums":       func() { z.Add(x, NewInt(3)).Sub(NewInt(-4), z).Mul(NewInt(5), z).Abs(NewInt(-1)).Neg(NewInt(1)) },
			"divisions":  func() { z.Div(x, NewInt(3)).Mod(NewInt(-9), x).QuoRem(x, NewInt(7), r) },
			"bits":       func() { z.And(x, NewInt(3)).Or(x, NewInt(4)).Xor(NewInt(5), x).AndNot(x, NewInt(-6)).Not(NewInt(1)) },
			"shifts":     func() { z.Lsh(NewInt(1), 70).Rsh(NewInt(-9), 1).SetBit(NewInt(1), 99, 1) },
			"GCD":        func() { z.GCD(r, s, x, NewInt(1001)).ModInverse(NewInt(1_000_003), x) },
			"roots":      func() { z.Sqrt(z.Abs(x)).Sqrt(NewInt(99)).Root(x, 3) },
			"powers":     func() { z.Exp(NewInt(3), NewInt(70), nil).Exp(NewInt(3), NewInt(65537), x) },
			"ranges":     func() { z.MulRange(5, 40).Binomial(100, 50).Factorial(30).Fibonacci(200) },
			"Rand":       func() { z.Rand(rnd, NewInt(100)) },
			"predicates": func() { z.SetInt64(int64(Jacobi(x, NewInt(15)) + x.Cmp(NewInt(1)))).ProbablyPrime(1) },
			"text":       func() { _ = z.UnmarshalText(x.Append(NewInt(5).Append(buf[:0], 10)[:0], 10)) },
		} {
			assert.Zero(t, limbtest.SteadyAllocations(10, f), "%s at %d limbs", name, n)
		}
	}
}

func nilReceiver(pointer reflect.Type) []reflect.Value { return []reflect.Value{reflect.Zero(pointer)} }
