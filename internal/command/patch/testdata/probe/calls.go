package main

import (
	"fmt"
	"math"
	"math/big"
	"reflect"
	"slices"
	"strings"
)

// The calls that a recipe makes for each aliasing pattern.

// probe prints a line for each pattern of f.
func (r recipe) probe(name string, f reflect.Value) {
	var positions []int // of the slots among the parameters
	var types []reflect.Type
	for i := range f.Type().NumIn() {
		if t := f.Type().In(i); t == intType || t == ratType || t == floatType {
			positions, types = append(positions, i), append(types, t)
		}
	}
	if r.through != nil {
		f = reflect.ValueOf(r.through)
	}
	for _, p := range (pattern{}).patterns(types) {
		label := name + p.String()
		if !strings.HasPrefix(label, traced) {
			continue
		}
		// Each variable has 2 signs and 3 classes of spare capacity.
		combinations := int(math.Pow(6, float64(len(p.variables))))
		log := newRecord(label)
		for combination := range max(combinations, r.calls, usualCalls) {
			variables, slots := r.fill(p, types, combination)
			if r.endless == nil || !r.endless(intsOf(slots)) {
				log.call(f, r.arguments(f, positions, slots), variables, r.storage)
			}
		}
		log.print()
	}
}

// fill draws the variables of p, with signs and spare capacities from the digits of the
// combination in base 6, and returns them and the slots.
func (r recipe) fill(p pattern, types []reflect.Type, combination int) (variables, slots []reflect.Value) {
	// Half the time, the first two Ints that are variables are the parts of one more Rat.
	var parts []*big.Int
	var whole *big.Rat
	if slices.Contains(p.variables, intType) && random.IntN(2) == 0 {
		whole = new(big.Rat).SetInt64(0)
		parts = []*big.Int{whole.Num(), whole.Denom()}
	}
	previous := magnitude(length())
	sharedPrecision = max(precision(), 1)
	for i, t := range p.variables {
		x := relative(previous)
		for slot, given := range p.slots {
			if special := r.values[slot]; special != nil && given.variable == i {
				x = special()
			}
		}
		negative, spare := combination%2 == 1, combination%6/2
		previous, combination = x, combination/6
		switch {
		case t == ratType:
			variables = append(variables, reflect.ValueOf(newRat(x, negative, spare)))
		case t == floatType:
			variables = append(variables, reflect.ValueOf(newFloat(x, negative, spare)))
		case len(parts) > 0:
			variables, parts = append(variables, reflect.ValueOf(store(parts[0], x, negative, spare))), parts[1:]
		default:
			variables = append(variables, reflect.ValueOf(newInt(x, negative, spare)))
		}
	}
	for i, given := range p.slots {
		switch {
		case given.variable < 0:
			slots = append(slots, reflect.Zero(types[i]))
		case given.part != "":
			slots = append(slots, variables[given.variable].MethodByName(given.part).Call(nil)[0])
		default:
			slots = append(slots, variables[given.variable])
		}
	}
	if whole != nil {
		variables = append(variables, reflect.ValueOf(whole))
	}
	return variables, slots
}

// arguments puts the slots at their positions, and scalars between them.
func (r recipe) arguments(f reflect.Value, positions []int, slots []reflect.Value) []reflect.Value {
	all := make([]reflect.Value, 0, f.Type().NumIn())
	if r.scalars != nil {
		for _, scalar := range r.scalars() {
			all = append(all, reflect.ValueOf(scalar))
		}
	}
	for i, position := range positions {
		all = slices.Insert(all, position, slots[i])
	}
	if len(all) != f.Type().NumIn() {
		panic(fmt.Sprintf("the recipe for %s does not fit %v", r.names, f.Type()))
	}
	return all
}

// intsOf returns the Ints that the values are or hold.
func intsOf(values []reflect.Value) (ints []*big.Int) {
	for _, v := range values {
		switch x := v.Interface().(type) {
		case *big.Int:
			ints = append(ints, x)
		case *big.Rat:
			ints = append(ints, x.Num(), x.Denom())
		}
	}
	return ints
}
