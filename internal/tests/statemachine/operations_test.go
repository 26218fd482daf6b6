package statemachine

import (
	"context"
	cryptorand "crypto/rand"
	"io"
	"maps"
	"math/big"
	"reflect"
	"slices"
	"strings"

	"github.com/karat/karat"
	"github.com/karat/karat/fast"
	"github.com/karat/karat/internal/tests/exact"
)

// An operation is a function, or a method with its receiver first, in karat and in the model.
type operation struct {
	name        string
	ours, model reflect.Value
	rule
}

// A rule says how to call an operation.
type rule struct {
	draw func(m *machine, op *operation) []argument
	sets []int // the arguments that it may set, by default the first. If two are one variable, the later wins

	lendsStorage     bool // a result shares it with the receiver
	limitsItsInput   bool // a numeral's terms must fit the size limit before they are reduced
	fixedLimit       bool // it reads the constant MaxBits, which a test cannot lower
	vagueDenominator bool // whether an integer gets one depends on a mantissa's low zero limbs
}

var (
	natType     = reflect.TypeFor[*karat.Nat]()
	intType     = reflect.TypeFor[*karat.Int]()
	bigType     = reflect.TypeFor[*big.Int]()
	ratType     = reflect.TypeFor[*karat.Rat]()
	floatType   = reflect.TypeFor[*karat.Float]()
	divisorType = reflect.TypeFor[*karat.Divisor]()
	limitsType  = reflect.TypeFor[karat.Limits]()
)

// modelledTypes have an operation for each of their methods.
var modelledTypes = map[string]struct{ ours, model reflect.Type }{
	"Nat":     {natType, reflect.TypeFor[natModel]()},
	"Int":     {intType, reflect.TypeFor[intModel]()},
	"Rat":     {ratType, reflect.TypeFor[ratModel]()},
	"Float":   {floatType, reflect.TypeFor[floatModel]()},
	"Divisor": {divisorType, reflect.TypeFor[divisorModel]()},
	"Limits":  {limitsType, reflect.TypeFor[limitsModel]()},
}

// functions are the other operations, and the methods that reflection cannot call as they are.
// Package fast promises the results of Int.
var functions = map[string]struct{ ours, model any }{
	"NewNat":     {karat.NewNat, func(x uint64) *big.Int { return new(big.Int).SetUint64(x) }},
	"NewInt":     {karat.NewInt, big.NewInt},
	"NewRat":     {karat.NewRat, big.NewRat},
	"NewFloat":   {karat.NewFloat, big.NewFloat},
	"NewDivisor": {setDivisor, setDivisorModel},
	"ParseInt":   {karat.ParseInt, parseInt},
	"ParseFloat": {karat.ParseFloat, parseFloat},
	"Jacobi":     {karat.Jacobi, big.Jacobi},
	"Kronecker":  {karat.Kronecker, exact.Kronecker},
	"RandInt":    {karat.RandInt, cryptorand.Int},
	"RandPrime": {karat.RandPrime, func(random io.Reader, bits int) (*big.Int, error) {
		return randomPrime(context.Background(), random, bits, false)
	}},
	"RandSafePrime": {karat.RandSafePrime, func(ctx context.Context, random io.Reader, bits int) (*big.Int, error) {
		return randomPrime(ctx, random, bits, true)
	}},

	"Nat.Format": {format, format}, "Int.Format": {format, format}, "Float.Format": {format, format},
	"Int.Scan": {scan, scan}, "Rat.Scan": {scan, scan}, "Float.Scan": {scan, scanFloat},
	"Rat.Denom().Abs": {func(x *karat.Rat, y *karat.Int) { x.Denom().Abs(y) }, func(x *big.Rat, y *big.Int) { x.Denom().Abs(y) }},

	"fast.Mul": {fast.Mul, intModel.Mul}, "fast.Sqrt": {fast.Sqrt, intModel.Sqrt},
	"fast.Quo": {fast.Quo, intModel.Quo}, "fast.Rem": {fast.Rem, intModel.Rem}, "fast.QuoRem": {fast.QuoRem, intModel.QuoRem},
	"fast.Div": {fast.Div, intModel.Div}, "fast.Mod": {fast.Mod, intModel.Mod}, "fast.DivMod": {fast.DivMod, intModel.DivMod},
	"fast.Exp": {fast.Exp, intModel.Exp}, "fast.GCD": {fast.GCD, intModel.GCD}, "fast.Jacobi": {fast.Jacobi, big.Jacobi},
	"fast.ModInverse": {fast.ModInverse, intModel.ModInverse}, "fast.ModSqrt": {fast.ModSqrt, intModel.ModSqrt},
	"fast.Text": {fast.Text, intModel.Text}, "fast.SetString": {fast.SetString, intModel.SetString},
	"fast.ProbablyPrime": {fast.ProbablyPrime, intModel.ProbablyPrime},
}

var (
	operations = map[string]*operation{}

	// deck has each operation once, and those that set a variable several times.
	deck []*operation
)

func init() {
	rules := newRules()
	add := func(name string, ours, model reflect.Value) {
		op := &operation{name: name, ours: ours, model: model}
		if op.rule = ruleFor(op, rules); op.draw != nil && model.IsValid() {
			operations[name] = op
		}
	}
	for prefix, kind := range modelledTypes {
		for i := range kind.ours.NumMethod() {
			ours := kind.ours.Method(i)
			model, _ := kind.model.MethodByName(ours.Name)
			add(prefix+"."+ours.Name, ours.Func, model.Func)
		}
	}
	for name, f := range functions {
		add(name, reflect.ValueOf(f.ours), reflect.ValueOf(f.model))
	}
	for _, name := range slices.Sorted(maps.Keys(operations)) {
		op := operations[name]
		deck = append(deck, op)
		if kind := op.ours.Type(); kind.NumOut() > 0 && kind.Out(0) == kind.In(0) {
			deck = append(deck, op, op, op)
		}
	}
}

func (op *operation) takesLimits() bool { return op.ours.Type().In(0) == limitsType }

// pastTheLimit is how the operation ends if a result is too large.
func (op *operation) pastTheLimit() outcome {
	switch kind := op.ours.Type(); {
	case kind.NumOut() > 0 && kind.Out(kind.NumOut()-1) == reflect.TypeFor[error]():
		return outcome{ending: failedTooLarge}
	case strings.HasSuffix(op.name, ".SetString"):
		return outcome{returnedNil, []string{"nil", "false"}}
	}
	return outcome{ending: tooLarge}
}

// ruleFor finds a rule by the operation's name, or else by its last part. An operation on nothing
// but variables needs none. For any other that has none, draw is nil.
func ruleFor(op *operation, rules map[string]rule) rule {
	r, found := rules[op.name]
	if !found {
		r = rules[op.name[strings.LastIndex(op.name, ".")+1:]]
	}
	if onlyReads := op.takesLimits() && op.ours.Type().NumOut() == 2; r.sets == nil && !onlyReads {
		r.sets = []int{0}
	}
	if r.draw == nil && takesOnlyVariables(op) {
		r.draw = (*machine).variables
	}
	if draw := r.draw; draw != nil && op.takesLimits() {
		r.draw = func(m *machine, op *operation) []argument {
			return append([]argument{karat.Limits{MaxThreads: m.IntN(3)}, m.context()}, draw(m, op)...)
		}
		r.sets = slices.Clone(r.sets)
		for i := range r.sets {
			r.sets[i] += 2
		}
	}
	return r
}

// parameters returns the operation's, without the two that each method of Limits starts with.
func (op *operation) parameters() (kinds []reflect.Type) {
	for i := range op.ours.Type().NumIn() {
		if i >= 2 || !op.takesLimits() {
			kinds = append(kinds, op.ours.Type().In(i))
		}
	}
	return kinds
}

func isVariable(kind reflect.Type) bool {
	return slices.Contains([]reflect.Type{natType, intType, bigType, ratType, floatType, divisorType}, kind)
}

func takesOnlyVariables(op *operation) bool {
	return !slices.ContainsFunc(op.parameters(), func(kind reflect.Type) bool { return !isVariable(kind) })
}
