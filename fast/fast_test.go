package fast

import (
	"fmt"
	"maps"
	"math/big"
	"math/bits"
	"reflect"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/karat/karat"
	"github.com/karat/karat/internal/tests/limbtest"
)

var functions = map[string]reflect.Value{
	"Mul":           reflect.ValueOf(Mul),
	"Quo":           reflect.ValueOf(Quo),
	"Rem":           reflect.ValueOf(Rem),
	"QuoRem":        reflect.ValueOf(QuoRem),
	"Div":           reflect.ValueOf(Div),
	"Mod":           reflect.ValueOf(Mod),
	"DivMod":        reflect.ValueOf(DivMod),
	"Exp":           reflect.ValueOf(Exp),
	"GCD":           reflect.ValueOf(GCD),
	"ModInverse":    reflect.ValueOf(ModInverse),
	"ModSqrt":       reflect.ValueOf(ModSqrt),
	"Jacobi":        reflect.ValueOf(Jacobi),
	"Sqrt":          reflect.ValueOf(Sqrt),
	"ProbablyPrime": reflect.ValueOf(ProbablyPrime),
	"Text":          reflect.ValueOf(Text),
	"SetString":     reflect.ValueOf(SetString),
}

// results lists the arguments that a function sets, beside the first.
var results = map[string][]int{"QuoRem": {3}, "DivMod": {3}, "GCD": {1, 2}}

func methodOfBig(name string) reflect.Value {
	if method, found := reflect.TypeFor[*big.Int]().MethodByName(name); found {
		return method.Func
	}
	return reflect.ValueOf(big.Jacobi)
}

func outcome(f reflect.Value, arguments []reflect.Value) (text string, returned []reflect.Value) {
	defer func() {
		if recover() != nil {
			text = "a panic"
		}
	}()
	returned = f.Call(arguments)
	return fmt.Sprint(returned[0], returned[len(returned)-1]), returned
}

// The arguments are drawn from a few variables, so they alias in every way. math/big gets
// a separate copy of each.
func TestEveryFunctionAgainstItsMethod(t *testing.T) {
	source := limbtest.NewSource(1)
	for _, name := range slices.Sorted(maps.Keys(functions)) {
		f, method := functions[name], methodOfBig(name)
		require.Equal(t, method.Type(), f.Type(), name)
		for round := range limbtest.Rounds(1000) {
			var variables, want [5]*big.Int
			for i := range variables {
				variables[i] = source.Int([]int{1, 2, 5, 12}[round%4])
				if name == "ModSqrt" {
					variables[i] = new(karat.Int).NextPrime(new(karat.Int).SetBig(source.Int(2).SetBit(source.Int(2), 1, 1))).Big()
				}
				want[i] = new(big.Int).Set(variables[i])
			}
			var ours, theirs []reflect.Value
			var chosen []int
			for i := range f.Type().NumIn() {
				v := source.IntN(len(variables))
				our, their := reflect.ValueOf(variables[v]), reflect.ValueOf(new(big.Int).Set(variables[v]))
				switch f.Type().In(i).Kind() {
				case reflect.Int:
					our = reflect.ValueOf([]int{2, 10, 16}[v%3])
					their = our
				case reflect.String:
					our = reflect.ValueOf(variables[v].String())
					their = our
				}
				ours, theirs, chosen = append(ours, our), append(theirs, their), append(chosen, v)
			}
			if name == "Exp" && (want[chosen[3]].Sign() == 0 || want[chosen[1]].Sign() < 0 && want[chosen[2]].Sign() < 0) {
				continue // too large, or math/big is wrong
			}
			if slices.ContainsFunc(results[name], func(i int) bool { return slices.Contains(chosen[:i], chosen[i]) }) {
				continue // two results in one variable
			}
			wantText, wantReturned := outcome(method, theirs)
			gotText, returned := outcome(f, ours)
			require.Equal(t, wantText, gotText, "%s on %v of %v", name, chosen, want)
			if wantReturned != nil && wantReturned[0].Kind() == reflect.Pointer && !wantReturned[0].IsNil() {
				require.True(t, returned[0].Equal(ours[0]), "%s returns its first argument", name)
				for _, i := range append([]int{0}, results[name]...) {
					want[chosen[i]] = theirs[i].Interface().(*big.Int)
				}
			}
			for v := range variables {
				require.Equal(t, want[v].String(), variables[v].String(), "%s on %v", name, chosen)
			}
		}
	}
}

func TestNilArguments(t *testing.T) {
	assert.Equal(t, "<nil>", Text(nil, 10))
	assert.Equal(t, "-8", Exp(new(big.Int), big.NewInt(-2), big.NewInt(3), nil).String())
	assert.Equal(t, "3", GCD(new(big.Int), nil, nil, big.NewInt(-6), big.NewInt(9)).String())
}

func TestUsedReceiversDoNotAllocate(t *testing.T) {
	if limbtest.Race || bits.UintSize == 32 {
		t.Skip("the race detector empties pools, and 32-bit platforms copy")
	}
	source := limbtest.NewSource(2)
	for _, n := range []int{1, 4, 40} {
		x, m := limbtest.Big(source.Uniform(2*n)), limbtest.Big(source.Uniform(n))
		z, r, s, text := new(big.Int), new(big.Int), new(big.Int), x.String()
		m.SetBit(m, 0, 1)
		assert.Zero(t, limbtest.SteadyAllocations(5, func() {
			Mul(z, Sqrt(z, x), big.NewInt(7))
			QuoRem(z, x, m, r)
			Mod(z, x, m)
			Exp(z, x, big.NewInt(65537), m)
			GCD(z, r, s, x, m)
			ModInverse(z, x, m)
			SetString(z, text, 10)
		}), n)
	}
}

func Example() {
	m, _ := new(big.Int).SetString("170141183460469231731687303715884105727", 10)
	z := Exp(new(big.Int), big.NewInt(3), new(big.Int).Sub(m, big.NewInt(1)), m)
	fmt.Println(z, ProbablyPrime(m, 20))
	// Output: 1 true
}
