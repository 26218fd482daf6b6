package apitest

import (
	"fmt"
	"math"
	"math/big"
	"reflect"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	. "github.com/karat/karat"
	"github.com/karat/karat/internal/core/preempt"
	"github.com/karat/karat/internal/tests/limbtest"
)

// A result that grows into spare capacity must write every limb that it takes. These tests try each
// capacity, from too small for the result to more than enough.

// giveJunk moves a number to storage of the given capacity, with junk past its length.
func giveJunk(number reflect.Value, capacity int) {
	for _, limbs := range limbtest.StorageOf(number) {
		*limbs = limbtest.WithJunk(*limbs, capacity, []uint64{limbtest.Junk, math.MaxUint64}[capacity%2])
	}
}

// limbEdges returns 0, and ±B^n and ±(B^n − 1) up to two limbs, which carry or borrow all the way.
func limbEdges() []*big.Int {
	edges := []*big.Int{new(big.Int)}
	for _, x := range [][]uint64{{1}, limbtest.Ones(1), {0, 1}, limbtest.Ones(2)} {
		edges = append(edges, limbtest.Big(x), new(big.Int).Neg(limbtest.Big(x)))
	}
	return edges
}

// longOperand is a count of limbs that no short path takes.
const longOperand = 70

// capacitiesAround returns the small ones, and those near each length.
func capacitiesAround(lengths ...int) []int {
	capacities := []int{0, 1, 2, 3, 4}
	for _, n := range lengths {
		capacities = append(capacities, max(n-1, 0), n, n+1, n+2)
	}
	slices.Sort(capacities)
	return slices.Compact(capacities)
}

// These two skip limbs, which must become zeros.
func TestSetBitAndLshClearSpareCapacity(t *testing.T) {
	for _, x := range append(limbEdges(), limbtest.Big(limbtest.Ones(longOperand))) {
		for _, n := range []int{0, 63, 64, 127, 128, 192, 319, 64 * (longOperand + 2)} {
			wants := []*big.Int{new(big.Int).SetBit(x, n, 0), new(big.Int).SetBit(x, n, 1), new(big.Int).Lsh(x, uint(n))}
			for i, operation := range []func(z, x *Int) *Int{
				func(z, x *Int) *Int { return z.SetBit(x, n, 0) },
				func(z, x *Int) *Int { return z.SetBit(x, n, 1) },
				func(z, x *Int) *Int { return z.Lsh(x, uint(n)) },
			} {
				for _, capacity := range capacitiesAround(len(limbtest.Trimmed(wants[i]))) {
					for _, z := range []*Int{new(Int), intOfLimbs(limbtest.Ones(capacity))} {
						giveJunk(reflect.ValueOf(z), capacity)
						requireInt(t, wants[i], operation(z, intOf(x)), "into a used receiver", i, x.BitLen(), n, capacity)
					}
					z := intOf(x)
					giveJunk(reflect.ValueOf(z), capacity)
					requireInt(t, wants[i], operation(z, z), "in place", i, x.BitLen(), n, capacity)
				}
			}
		}
	}
}

// Past preempt.Len limbs the linear operations work in pieces, by code of their own.
func TestLongLinearOperationsFillSpareCapacity(t *testing.T) {
	const far = 64*preempt.Len + 70
	long, short := limbtest.Big(limbtest.Ones(preempt.Len+1)), big.NewInt(-3)
	for _, c := range []struct {
		name string
		want *big.Int
		set  func(z, long, short *Int) *Int
	}{
		{"Lsh", new(big.Int).Lsh(short, far), func(z, _, short *Int) *Int { return z.Lsh(short, far) }},
		{"Rsh", new(big.Int).Rsh(long, 1), func(z, long, _ *Int) *Int { return z.Rsh(long, 1) }},
		{"SetBit", new(big.Int).SetBit(big.NewInt(3), far, 1), func(z, _, _ *Int) *Int { return z.SetBit(NewInt(3), far, 1) }},
		{"SetBit of a negative", new(big.Int).SetBit(short, far, 0), func(z, _, short *Int) *Int { return z.SetBit(short, far, 0) }},
		{"Not", new(big.Int).Not(long), func(z, long, _ *Int) *Int { return z.Not(long) }},
		{"Add", new(big.Int).Add(long, short), (*Int).Add},
		{"Sub", new(big.Int).Sub(long, short), (*Int).Sub},
		{"Mul", new(big.Int).Mul(long, short), (*Int).Mul},
		{"Quo", new(big.Int).Quo(long, short), (*Int).Quo},
		{"And", new(big.Int).And(long, short), (*Int).And},
		{"Xor", new(big.Int).Xor(long, short), (*Int).Xor},
	} {
		x, n := intOf(long), (c.want.BitLen()+63)/64
		for capacity := n - 1; capacity <= n+1; capacity++ {
			z := new(Int)
			giveJunk(reflect.ValueOf(z), capacity)
			requireInt(t, c.want, c.set(z, x, intOf(short)), c.name, capacity)
		}
	}
}

// An argumentMaker returns the same value each time, in new storage.
type argumentMaker func() any

// drawArgument returns nil for a type that is neither a number, a count nor a numeral.
func drawArgument(source limbtest.Source, kind reflect.Type, edges []*big.Int, longest int) argumentMaker {
	x, y := oneOf(source, edges...), oneOf(source, edges[1:]...)
	if source.IntN(3) == 0 {
		x = source.Int(min(oneOf(source, 3, 3, 12, longest), longest))
	}
	count, prec := oneOf(source, 0, 1, 2, 3, 10, 64, 128, 191), oneOf[uint](source, 0, 64, 65, 192, 256)
	switch {
	case kind == reflect.TypeFor[*Nat]():
		return func() any { return natOfBig(x) }
	case kind == reflect.TypeFor[*Int]():
		return func() any { return intOf(x) }
	case kind == reflect.TypeFor[*Rat]():
		return func() any { return new(Rat).SetFrac(intOf(x), intOf(y)) }
	case kind == reflect.TypeFor[*Float]():
		return func() any { z := new(Float).SetPrec(prec).SetInt(intOf(x)); return z.SetMantExp(z, count) }
	case kind == reflect.TypeFor[string]() || kind == reflect.TypeFor[[]byte]():
		return func() any { return x.String() }
	case reflect.Int <= kind.Kind() && kind.Kind() <= reflect.Float64:
		return func() any { return count }
	}
	return nil
}

// outcomeWithJunk describes a method's results, and its arguments afterwards. With a capacity of 0 they
// have none to spare. Argument number alias, unless that is 0, is the receiver.
// It also returns the lengths that their storage ends with.
func outcomeWithJunk(name string, makers []argumentMaker, alias, capacity int) (texts []string, lengths []int) {
	values := make([]any, len(makers))
	var storage []*[]uint64
	for i, maker := range makers {
		if values[i] = maker(); reflect.TypeOf(values[i]).Kind() == reflect.Pointer {
			giveJunk(reflect.ValueOf(values[i]), capacity)
			storage = append(storage, limbtest.StorageOf(reflect.ValueOf(values[i]))...)
		}
	}
	values[alias] = values[0]
	results, _ := outcome(name, values)
	for _, limbs := range storage {
		lengths = append(lengths, len(*limbs))
	}
	return append(results, describeAll(values)...), lengths
}

// slowMethods could take minutes on a random operand, so they get only edges and digits.
var slowMethods = []string{"NextPrime", "ProbablyPrime", "ModSqrt", "Exp", "Pow"}

func TestNoMethodDependsOnSpareCapacity(t *testing.T) {
	source, edges := limbtest.NewSource(80), limbEdges()
	for _, receiver := range []reflect.Type{reflect.TypeFor[*Nat](), ourType, reflect.TypeFor[*Rat](), reflect.TypeFor[*Float]()} {
		for i := range receiver.NumMethod() {
			method := receiver.Method(i)
			if method.Type.NumOut() == 0 || method.Type.NumIn() == 1 {
				continue
			}
			longest := longOperand
			if slices.Contains(slowMethods, method.Name) {
				longest = 0
			}
			for range 4 + limbtest.Rounds(60) {
				var makers []argumentMaker
				var aliases []int
				for j := range method.Type.NumIn() {
					makers = append(makers, drawArgument(source, method.Type.In(j), edges, longest))
					if method.Type.In(j) == receiver {
						aliases = append(aliases, j)
					}
				}
				if slices.ContainsFunc(makers, func(m argumentMaker) bool { return m == nil }) {
					break
				}
				alias := oneOf(source, aliases...)
				want, lengths := outcomeWithJunk(method.Name, makers, alias, 0)
				for _, capacity := range capacitiesAround(lengths...)[1:] {
					if got, _ := outcomeWithJunk(method.Name, makers, alias, capacity); !slices.Equal(want, got) {
						require.Equal(t, want, got, fmt.Sprintf("%v.%s with a capacity of %d", receiver, method.Name, capacity))
					}
				}
			}
		}
	}
}
