package statemachine

import (
	"bytes"
	"errors"
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"reflect"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/karat/karat"
	"github.com/karat/karat/internal/core/tuning"
	"github.com/karat/karat/internal/tests/exact"
	"github.com/karat/karat/internal/tests/limbtest"
)

// A machine runs one sequence.
type machine struct {
	*rand.Rand // makes every choice

	t       testing.TB
	title   string // says how to repeat the sequence
	longest int    // the limbs of a new value. A result may keep up to three times as many
	tally   tally

	all      []*variable
	byType   map[reflect.Type][]*variable
	operands limbtest.Source // makes the limbs of new values
	fences   []func() bool   // report whether the limbs beside this step's new storage are intact
	trail    []*step
}

// A tally counts the steps of each operation, by how they ended.
type tally map[string]map[ending]int

func newMachine(t testing.TB, title string, choices rand.Source, longest int, counts tally) *machine {
	m := &machine{Rand: rand.New(choices), t: t, title: title, longest: longest, tally: counts, byType: map[reflect.Type][]*variable{}}
	m.operands = limbtest.NewSource(m.Uint64())
	declare := func(prefix string, count int, zero func() (ours, model number)) {
		for i := range count {
			ours, model := zero()
			v, kind := newVariable(fmt.Sprint(prefix, i), ours, model), reflect.TypeOf(ours)
			m.all, m.byType[kind] = append(m.all, v), append(m.byType[kind], v)
		}
	}
	declare("nat", 3, func() (_, _ number) { return new(karat.Nat), new(big.Int) })
	declare("int", 4, func() (_, _ number) { return new(karat.Int), new(big.Int) })
	declare("big", 4, func() (_, _ number) { return new(big.Int), new(big.Int) })
	declare("rat", 3, func() (_, _ number) { return new(karat.Rat), new(big.Rat) })
	declare("float", 3, func() (_, _ number) { return new(karat.Float), new(big.Float) })
	declare("divisor", 1, func() (_, _ number) { return new(karat.Divisor), new(big.Int) })
	m.byType[intType] = append(m.byType[intType], numeratorOf(m.byType[ratType][0]))
	return m
}

func oneOf[T any](m *machine, choices ...T) T { return choices[m.IntN(len(choices))] }

// An argument is a *variable, a pair, or a plain value that both sides are given a copy of.
type argument any

// A pair is an argument that differs between the two sides.
type pair struct {
	name        string
	ours, model any
}

// An omitted result is a nil pointer. The model gets an integer to put it in.
type omitted struct{}

// A step is one call, with what a report of a failure says of it.
type step struct {
	operation *operation
	arguments []argument
	before    []number // the models of the arguments that are variables
	capacity  [][]int
	limit     int // of a result's bits, or 0
}

// An ending says whether a call gave its results. After all but the first two, no variable has changed.
type ending string

const (
	returned       ending = "returned"
	notANumber     ending = "panicked with ErrNaN"
	returnedNil    ending = "returned nil"
	failed         ending = "returned an error"
	failedTooLarge ending = "returned ErrTooLarge"
	panicked       ending = "panicked"
	tooLarge       ending = "panicked with ErrTooLarge"
	negative       ending = "panicked with ErrNegative"
	dividedByZero  ending = "panicked with division by zero"
	crashed        ending = "had a run-time error"
)

type outcome struct {
	ending
	results []string
}

// advance takes one step of a random operation, and any that it needs to load its operands.
func (m *machine) advance() {
	op := oneOf(m, deck...)
	arguments := op.draw(m, op)
	m.do(op, arguments...)
	for _, a := range arguments {
		if v, ok := a.(*variable); ok && bitLen(v.value()) > 3*64*m.longest {
			m.reload(v)
		}
	}
}

// do runs an operation on the model and then on the variables, and compares.
func (m *machine) do(op *operation, arguments ...argument) {
	s := &step{operation: op, arguments: arguments, before: make([]number, len(arguments))}
	m.trail = append(m.trail, s)
	want, next := s.predict()
	m.limitSize(s, &want, next)

	m.fences, s.capacity = m.fences[:0], make([][]int, len(arguments))
	for i, a := range arguments {
		if v, ok := a.(*variable); ok {
			if first := slices.Index(s.variables(), v); first < i {
				s.capacity[i] = s.capacity[first]
			} else if model, changes := next[v]; changes {
				s.capacity[i] = m.dirty(v, model)
			} else {
				s.capacity[i] = m.dirty(v, v.value())
			}
		}
	}
	if got := s.run(); got.ending != want.ending || !slices.Equal(got.results, want.results) {
		m.fail("it %s %q,\nbut the model %s %q", got.ending, got.results, want.ending, want.results)
	}
	for v, model := range next {
		if op.vagueDenominator {
			v.matchDenominator(model.(*big.Rat))
		}
		v.setModel(model)
	}
	for _, v := range m.all {
		if got := stateIn(v.ours, v.storage); !got.equal(v.want) {
			m.fail("%s is\n\t%v,\nbut the model is\n\t%v", v.name, got, v.want)
		}
	}
	if slices.ContainsFunc(m.fences, func(intact func() bool) bool { return !intact() }) {
		m.fail("it wrote outside a variable's capacity")
	}
	if m.tally[op.name] == nil {
		m.tally[op.name] = map[ending]int{}
	}
	m.tally[op.name][want.ending]++
}

// variables returns each argument that is one, and nil for the others.
func (s *step) variables() []*variable {
	variables := make([]*variable, len(s.arguments))
	for i, a := range s.arguments {
		variables[i], _ = a.(*variable)
	}
	return variables
}

// predict runs the model, and returns the new value of each variable that the step sets. Each result
// has a copy of its own. Operands that are one variable share theirs, as the square of a Rat shows.
func (s *step) predict() (outcome, map[*variable]number) {
	values, copies := make([]any, len(s.arguments)), map[*variable]number{}
	for i, a := range s.arguments {
		switch a := a.(type) {
		case *variable:
			if s.before[i] = a.value(); slices.Contains(s.operation.sets, i) {
				values[i] = clone(a.value())
				continue
			} else if copies[a] == nil {
				copies[a] = clone(a.value())
			}
			values[i] = copies[a]
		case pair:
			values[i] = a.model
		case omitted:
			values[i] = new(big.Int)
		default:
			values[i] = copyOf(a)
		}
	}
	want, _ := s.call(s.operation.model, values)
	next := map[*variable]number{}
	for _, i := range s.operation.sets {
		if v, ok := s.arguments[i].(*variable); ok && (want.ending == returned || want.ending == notANumber) {
			next[v] = values[i]
		}
	}
	return want, next
}

func copyOf(plain argument) any {
	switch x := plain.(type) {
	case []byte:
		return slices.Clone(x)
	case *big.Int, *big.Rat, *big.Float:
		return clone(x)
	}
	return plain
}

// leastLimit is the lowest that the package's size limit can be set: straight-line products do not read it.
const leastLimit = 2048

// limitSize may put a size limit at the length of the longest result, or below it. The package's
// limit must hold the operands, while that of Limits need not.
func (m *machine) limitSize(s *step, want *outcome, next map[*variable]number) {
	floor, needed := leastLimit, 0
	for _, model := range next {
		if _, isFloat := model.(*big.Float); !isFloat {
			needed = max(needed, bitLen(model))
		}
	}
	for _, model := range s.before {
		if model != nil {
			floor = max(floor, bitLen(model))
		}
	}
	if s.operation.takesLimits() {
		floor = 1
	}
	if needed <= floor || s.operation.fixedLimit || m.IntN(2) == 0 {
		return
	}
	if s.limit = oneOf(m, needed, needed-1, floor+m.IntN(needed-floor)); s.limit < needed {
		*want = s.operation.pastTheLimit()
		clear(next)
	} else if s.operation.limitsItsInput {
		s.limit = 0
	}
}

// run calls karat. Then it overwrites the arguments and results that should have been copies.
func (s *step) run() outcome {
	values := make([]any, len(s.arguments))
	var copies []any
	for i, a := range s.arguments {
		switch a := a.(type) {
		case *variable:
			values[i] = a.ours
		case pair:
			values[i] = a.ours
		case omitted:
		case karat.Limits:
			a.MaxBits = uint64(s.limit)
			values[i] = a
		default:
			values[i] = copyOf(a)
			copies = append(copies, values[i])
		}
	}
	if s.limit > 0 && !s.operation.takesLimits() {
		defer func(old uint64) { *tuning.Live.MaxBits = old }(*tuning.Live.MaxBits)
		*tuning.Live.MaxBits = uint64(s.limit)
	}
	got, fresh := s.call(s.operation.ours, values)
	if !s.operation.lendsStorage {
		copies = append(copies, fresh...)
	}
	for _, value := range copies {
		overwrite(value)
	}
	return got
}

// call describes what a function does, in terms common to both sides. It also returns those
// results that are not arguments.
func (s *step) call(function reflect.Value, values []any) (o outcome, fresh []any) {
	defer func() {
		if cause := recover(); cause != nil {
			o = outcomeOfPanic(cause)
		}
	}()
	in := make([]reflect.Value, len(values))
	for i, value := range values {
		in[i] = convert(value, function.Type().In(i))
	}
	o.ending = returned
	for i, result := range function.Call(in) {
		value := result.Interface()
		switch err, _ := value.(error); {
		case errors.Is(err, karat.ErrTooLarge):
			return outcome{ending: failedTooLarge}, nil
		case err != nil:
			return outcome{ending: failed}, nil
		case result.Kind() != reflect.Pointer:
			o.results = append(o.results, s.describe(value))
		case result.IsNil():
			if o.results = append(o.results, "nil"); i == 0 && !slices.Contains(s.arguments[:1], argument(omitted{})) {
				o.ending = returnedNil
			}
		case slices.Contains(values, value):
			o.results = append(o.results, nameOf(s.arguments[slices.Index(values, value)]))
			continue
		default:
			o.results = append(o.results, stateOf(value).String())
		}
		fresh = append(fresh, value)
	}
	return o, fresh
}

// convert also wraps a number of math/big in a model's type, which has it as its only field.
func convert(value any, to reflect.Type) reflect.Value {
	switch v := reflect.ValueOf(value); {
	case value == nil:
		return reflect.Zero(to)
	case v.Kind() == reflect.Pointer && to.Kind() == reflect.Struct:
		wrapper := reflect.New(to).Elem()
		wrapper.Field(0).Set(convert(value, to.Field(0).Type))
		return wrapper
	default:
		return v.Convert(to)
	}
}

func outcomeOfPanic(cause any) outcome {
	err, _ := cause.(error)
	switch {
	case errors.As(err, new(big.ErrNaN)):
		return outcome{notANumber, []string{err.Error()}}
	case errors.As(err, new(runtime.Error)):
		return outcome{crashed, []string{err.Error()}}
	case errors.Is(err, karat.ErrTooLarge):
		return outcome{ending: tooLarge}
	case errors.Is(err, karat.ErrNegative):
		return outcome{ending: negative}
	case cause == "division by zero":
		return outcome{ending: dividedByZero}
	}
	return outcome{ending: panicked}
}

func (s *step) describe(result any) string {
	switch x := result.(type) {
	case float64:
		return fmt.Sprintf("%g (%#x)", x, math.Float64bits(x))
	case []byte:
		if s.operation.name == "Float.GobEncode" && len(x) > exact.FloatGobHeader {
			x = bytes.TrimRight(x, "\x00") // a mantissa may end in any number of zero words
		}
		return string(x)
	}
	return fmt.Sprint(result)
}

func nameOf(a argument) string {
	switch a := a.(type) {
	case *variable:
		return a.name
	case pair:
		return a.name
	case omitted, nil:
		return "nil"
	case string, []byte:
		return fmt.Sprintf("%.200q", a)
	case *big.Int, *big.Rat, *big.Float:
		return fmt.Sprintf("%.200s", stateOf(a))
	}
	return fmt.Sprint(a)
}

func (s *step) String() string {
	var names []string
	for i, a := range s.arguments {
		if names = append(names, nameOf(a)); s.capacity[i] != nil {
			names[i] += fmt.Sprint(" cap", s.capacity[i])
		}
	}
	call := fmt.Sprintf("%s(%s)", s.operation.name, strings.Join(names, ", "))
	if s.limit > 0 {
		call += fmt.Sprintf(" with a limit of %d bits", s.limit)
	}
	return call
}

// fail stops the test, and shows the last few steps and the operands of the last.
func (m *machine) fail(format string, arguments ...any) {
	var report strings.Builder
	for _, s := range m.trail[max(len(m.trail)-8, 0):] {
		fmt.Fprintf(&report, "\t%v\n", s)
	}
	last := m.trail[len(m.trail)-1]
	for i, model := range last.before {
		if model != nil {
			fmt.Fprintf(&report, "where %s was %v\n", nameOf(last.arguments[i]), stateOf(model))
		}
	}
	m.t.Fatalf("%s, step %d:\n%sand %s", m.title, len(m.trail), &report, fmt.Sprintf(format, arguments...))
}
