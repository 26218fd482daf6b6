package main

import (
	"reflect"
	"slices"
	"strings"
)

// A pattern says what each slot gets.
type pattern struct {
	slots     []reference
	variables []reflect.Type
}

// A reference is nil, a variable, or a part of a variable that is a Rat.
type reference struct {
	variable int    // −1 for nil
	part     string // "", "Num" or "Denom"
}

// patterns extends p by every choice for the remaining slots: a new variable, an earlier one
// of the same type, or nil. An Int may also be a part of an earlier Rat.
func (p pattern) patterns(remaining []reflect.Type) (all []pattern) {
	if len(remaining) == 0 {
		return []pattern{p}
	}
	choose := func(r reference, added ...reflect.Type) {
		longer := pattern{append(slices.Clip(p.slots), r), append(slices.Clip(p.variables), added...)}
		all = append(all, longer.patterns(remaining[1:])...)
	}
	wanted := remaining[0]
	choose(reference{variable: len(p.variables)}, wanted)
	for i, t := range p.variables {
		if t == wanted {
			choose(reference{variable: i})
		} else if t == ratType && wanted == intType {
			choose(reference{i, "Num"})
			choose(reference{i, "Denom"})
		}
	}
	choose(reference{variable: -1})
	return all
}

func (p pattern) String() string {
	var names []string
	for _, r := range p.slots {
		switch name := string(rune('a' + r.variable)); {
		case r.variable < 0:
			names = append(names, "nil")
		case r.part != "":
			names = append(names, name+"."+r.part+"()")
		default:
			names = append(names, name)
		}
	}
	return "(" + strings.Join(names, ", ") + ")"
}
