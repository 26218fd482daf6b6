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

// These two skip limbs, which must become zeros.
func TestSetBitAndLshClearSpareCapacity(t *testing.T) {
	for _, x := range limbEdges() {
		for _, n := range []int{0, 63, 64, 127, 128, 192, 319} {
			wants := []*big.Int{new(big.Int).SetBit(x, n, 0), new(big.Int).SetBit(x, n, 1), new(big.Int).Lsh(x, uint(n))}
			for i, operation := range []func(z, x *Int) *Int{
				func(z, x *Int) *Int { return z.SetBit(x, n, 0) },
				func(z, x *Int) *Int { return z.SetBit(x, n, 1) },
				func(z, x *Int) *Int { return z.Lsh(x, uint(n)) },
			} {
				for capacity := range 9 {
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

// An argumentMaker returns the same value each time, in new storage.
type argumentMaker func() any

// drawArgument returns nil for a type that is neither a number, a count nor a numeral.
func drawArgument(source limbtest.Source, kind reflect.Type, edges []*big.Int) argumentMaker {
	x, y := oneOf(source, edges...), oneOf(source, edges[1:]...)
	if source.IntN(3) == 0 {
		x = source.Int(3)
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
func outcomeWithJunk(name string, makers []argumentMaker, alias, capacity int) []string {
	values := make([]any, len(makers))
	for i, make := range makers {
		if values[i] = make(); reflect.TypeOf(values[i]).Kind() == reflect.Pointer {
			giveJunk(reflect.ValueOf(values[i]), capacity)
		}
	}
	values[alias] = values[0]
	results, _ := outcome(name, values)
	return append(results, describeAll(values)...)
}

func TestNoMethodDependsOnSpareCapacity(t *testing.T) {
	source, edges := limbtest.NewSource(80), limbEdges()
	for _, receiver := range []reflect.Type{reflect.TypeFor[*Nat](), ourType, reflect.TypeFor[*Rat](), reflect.TypeFor[*Float]()} {
		for i := range receiver.NumMethod() {
			method := receiver.Method(i)
			if method.Type.NumOut() == 0 || method.Type.NumIn() == 1 || method.Name == "NextPrime" { // which only copies its result
				continue
			}
			for range 4 + limbtest.Rounds(60) {
				var makers []argumentMaker
				var aliases []int
				for j := range method.Type.NumIn() {
					makers = append(makers, drawArgument(source, method.Type.In(j), edges))
					if method.Type.In(j) == receiver {
						aliases = append(aliases, j)
					}
				}
				if slices.ContainsFunc(makers, func(m argumentMaker) bool { return m == nil }) {
					break
				}
				alias := oneOf(source, aliases...)
				want := outcomeWithJunk(method.Name, makers, alias, 0)
				for capacity := 1; capacity <= 7; capacity++ {
					if got := outcomeWithJunk(method.Name, makers, alias, capacity); !slices.Equal(want, got) {
						require.Equal(t, want, got, fmt.Sprintf("%v.%s with a capacity of %d", receiver, method.Name, capacity))
					}
				}
			}
		}
	}
}
