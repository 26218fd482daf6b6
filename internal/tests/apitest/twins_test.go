package apitest

import (
	"bytes"
	"encoding/gob"
	"errors"
	"fmt"
	"io"
	"math"
	"math/big"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	. "github.com/karat/karat"
	"github.com/karat/karat/internal/tests/exact"
	"github.com/karat/karat/internal/tests/limbtest"
)

// A twin is one variable in both libraries.
type twin[Ours, Theirs any] struct {
	ours   *Ours
	theirs *Theirs
}

type (
	intTwin   = twin[Int, big.Int]
	ratTwin   = twin[Rat, big.Rat]
	floatTwin = twin[Float, big.Float]
)

type anyTwin interface{ sides() (ours, theirs any) }

func (x twin[Ours, Theirs]) sides() (ours, theirs any) { return x.ours, x.theirs }

func newIntTwin(x *big.Int) intTwin { return intTwin{intOf(x), new(big.Int).Set(x)} }
func newRatTwin() ratTwin           { return ratTwin{new(Rat), new(big.Rat)} }
func newFloatTwin() floatTwin       { return floatTwin{new(Float), new(big.Float)} }

// describe gives all that can be seen of a value, in terms common to both libraries.
// A gob holds a Float's precision, mode and accuracy, and a Rat's terms as they are.
func describe(value any) string {
	switch v := value.(type) {
	case *big.Float:
		if v == nil {
			return describe((*Float)(nil))
		}
		return describe(exact.Float{Float: v})
	case gob.GobEncoder:
		encoded, err := v.GobEncode()
		if _, isFloat := v.(interface{ Prec() uint }); isFloat && len(encoded) > exact.FloatGobHeader {
			encoded = bytes.TrimRight(encoded, "\x00") // a mantissa may end in any number of zero words
		}
		return fmt.Sprintf("gob %x %v", encoded, err)
	case float64:
		return fmt.Sprintf("%g (%#x)", v, math.Float64bits(v))
	case []byte:
		return fmt.Sprintf("%q", v)
	case ErrNaN:
		return fmt.Sprint("NaN: ", v)
	case error:
		if errors.Is(v, io.EOF) || errors.Is(v, io.ErrUnexpectedEOF) {
			return v.Error()
		}
		return "an error"
	}
	return fmt.Sprint(value)
}

func describeAll(values []any) (texts []string) {
	for _, value := range values {
		texts = append(texts, describe(value))
	}
	return texts
}

// corrected returns the oracle for one of math/big's receivers.
func corrected(receiver any) any {
	switch x := receiver.(type) {
	case *big.Float:
		return exact.Float{Float: x}
	case *big.Rat:
		return exact.Rat{Rat: x}
	}
	return receiver
}

// outcome calls a method of values[0], and describes its results or its panic. A refusal
// is an error, or a panic other than ErrNaN. What comes with an error is left out.
func outcome(name string, values []any) (results []string, refused bool) {
	defer func() {
		if cause := recover(); cause != nil {
			results = []string{"panic", describe(cause)}
			refused = !strings.HasPrefix(results[1], "NaN")
		}
	}()
	method := reflect.ValueOf(corrected(values[0])).MethodByName(name)
	var arguments []reflect.Value
	for i, value := range values[1:] {
		arguments = append(arguments, reflect.ValueOf(value).Convert(method.Type().In(i)))
	}
	for _, result := range method.Call(arguments) {
		if err, failed := result.Interface().(error); failed {
			return []string{describe(err)}, true
		}
		text := describe(result.Interface())
		if result.Kind() == reflect.Pointer {
			text += fmt.Sprint(", which is argument ", slices.Index(values, result.Interface()))
		}
		results = append(results, text)
	}
	return results, name == "SetString" && results[1] == "false"
}

// agree calls a method in karat and in the corrected math/big, on twins and plain arguments. The
// results must be the same, and so must every argument afterwards. After a refusal karat's are
// unchanged, and math/big's are undefined. It reports whether the call was accepted.
func agree(t testing.TB, name string, arguments ...any) bool {
	ours, theirs := slices.Clone(arguments), slices.Clone(arguments)
	for i, argument := range arguments {
		switch a := argument.(type) {
		case anyTwin:
			ours[i], theirs[i] = a.sides()
		case []byte:
			ours[i], theirs[i] = slices.Clone(a), slices.Clone(a)
		}
	}
	before := describeAll(ours)
	want, refused := outcome(name, theirs)
	got, _ := outcome(name, ours)
	if refused {
		want = append(want, before...)
	} else {
		want = append(want, describeAll(theirs)...)
	}
	if got = append(got, describeAll(ours)...); !slices.Equal(want, got) {
		t.Helper()
		require.Equal(t, want, got, "%s on %q", name, before)
	}
	return !refused
}

func oneOf[T any](source limbtest.Source, choices ...T) T { return choices[source.IntN(len(choices))] }

// hardFloat64 returns any float64, often one at an edge.
func hardFloat64(source limbtest.Source) float64 {
	return oneOf(source, 1.0, -1.0) * oneOf(source,
		0, math.Inf(1), math.NaN(), math.MaxFloat64, math.SmallestNonzeroFloat64, float64(source.IntN(100))/8,
		math.Float64frombits(source.Uint64()>>12), math.Float64frombits(source.Hard(1)[0]), source.NormFloat64())
}

// hardInt64 returns any int64, often one at an edge.
func hardInt64(source limbtest.Source) int64 {
	return oneOf(source, 0, math.MinInt64, math.MaxInt64, source.Int64N(25)-12, int64(source.Hard(1)[0]), source.Int64()>>source.IntN(63))
}

// eachMachineEdge visits m·2^exponent at, between and just beside the float32 and float64
// values that are next to 0, the least normal number, 1 and infinity.
func eachMachineEdge(visit func(m *big.Int, exponent int)) {
	count := 0
	for _, format := range []struct{ bits, least, greatest int }{{24, -149, 104}, {53, -1074, 971}} {
		full := int64(1) << format.bits
		for _, units := range []int64{0, 1, 2, 3, full/2 - 1, full / 2, full - 2, full - 1} {
			for _, exponent := range []int{format.least - 70, format.least - 2, format.least - 1, format.least, format.least + 1, 0, format.greatest, format.greatest + 1} {
				for quarters := range int64(4) {
					for nudge := int64(-1); nudge <= 1; nudge++ {
						if count++; testing.Short() && count%7 != 0 {
							continue
						}
						m := big.NewInt(4*units + quarters)
						m.Lsh(m, 98).Add(m, big.NewInt(nudge))
						visit(m, exponent-100)
						visit(m.Neg(m), exponent-100)
					}
				}
			}
		}
	}
}
