package main

import (
	"fmt"
	"math/big"
	"math/bits"
	oldrand "math/rand"
	"reflect"
	"slices"
	"strconv"
)

// What a call leaves behind, as a digest or in full.

// A digest is a hash of a sequence of words. Each step is one-to-one, so any one wrong word shows.
type digest uint64

func (d *digest) add(word uint64) {
	*d = digest(bits.RotateLeft64(uint64(*d)^word, 27)*0x9e3779b97f4a7c15 + 1)
}

func (d *digest) addFlag(flag bool) { d.addText(strconv.FormatBool(flag)) }

func (d *digest) addText(text string) {
	d.add(uint64(len(text)))
	for i := range len(text) {
		d.add(uint64(text[i]))
	}
}

func (d *digest) addWords(words []big.Word) {
	d.add(uint64(len(words)))
	for _, word := range words {
		d.add(uint64(word))
	}
}

// A record is one line of output.
type record struct {
	label           string
	values, storage digest
}

// newRecord also seeds the operands from the label, so that no line depends on another.
func newRecord(label string) *record {
	var d digest
	d.addText(label)
	seed.Seed(uint64(d), 0)
	return &record{label: label}
}

func (r *record) print() {
	fmt.Fprintf(output, "%s values %016x storage %016x\n", r.label, r.values, r.storage)
}

// call records all that a call of f returns or leaves behind.
func (r *record) call(f reflect.Value, arguments, variables []reflect.Value, must fidelity) {
	ints := intsOf(variables)
	before := make([][]big.Word, len(ints))
	for i, x := range ints {
		before[i] = x.Bits()[:cap(x.Bits())]
	}
	trace("call", arguments)
	results := callAndRecover(f, arguments)
	trace("  returned", results)
	trace("  left", arguments)

	for _, result := range results {
		isVariable := func(v reflect.Value) bool { return result.Kind() == reflect.Pointer && v.Equal(result) }
		r.values.add(uint64(slices.IndexFunc(variables, isVariable)))
	}
	for _, v := range slices.Concat(results, arguments, variables) {
		r.addValue(v.Interface())
	}
	for i, x := range ints {
		if must <= capacityOnly {
			r.storage.add(uint64(cap(x.Bits())))
		}
		if must == everyWord {
			r.storage.addWords(before[i])
		}
	}
}

// callAndRecover returns the results of f, or a description of its panic.
func callAndRecover(f reflect.Value, arguments []reflect.Value) (results []reflect.Value) {
	defer func() {
		if cause := recover(); cause != nil {
			results = []reflect.Value{reflect.ValueOf(fmt.Sprintf("panic: %T %[1]v", cause))}
		}
	}()
	return f.Call(arguments)
}

var zero big.Int

// addValue reads numbers only by methods that the overlay leaves alone.
func (r *record) addValue(value any) {
	if v := reflect.ValueOf(value); !v.IsValid() || v.Kind() == reflect.Pointer && v.IsNil() {
		r.values.addText("nil")
		return
	}
	switch x := value.(type) {
	case *big.Int:
		r.values.add(uint64(x.Cmp(&zero))) // which, unlike Sign, shows a negative zero
		r.values.addFlag(x.Bits() == nil)  // reflect.DeepEqual sees this
		r.values.addWords(x.Bits())
	case *big.Rat:
		denominator := x.Denom()
		r.addValue(x.Num())
		r.addValue(denominator)
		r.values.addFlag(x.Denom() == denominator) // a new 1 each time, if x stores no denominator
	case *big.Float:
		fields := reflect.ValueOf(x).Elem() // all that a gob or reflect.DeepEqual can show
		r.values.addText(fmt.Sprint(fields))
		r.values.addFlag(fields.FieldByName("mant").IsNil())
	case *oldrand.Rand:
		r.values.add(x.Uint64())
	case []big.Word:
		r.values.addWords(x)
	case []byte:
		r.values.addText(string(x))
	case string:
		r.values.addText(x)
	default:
		r.values.addText(fmt.Sprint(x))
	}
}

// trace prints values, if the command line asks for that.
func trace(heading string, values []reflect.Value) {
	if traced == "" {
		return
	}
	fmt.Fprint(output, heading)
	for _, v := range values {
		switch x := v.Interface().(type) {
		case *big.Int, *big.Rat, *big.Float:
			if !v.IsNil() {
				fmt.Fprintf(output, " %v", v.Elem()) // the fields, whatever state they are in
			}
			if x, isInt := x.(*big.Int); isInt && x != nil {
				fmt.Fprintf(output, "nil=%t,cap=%d", x.Bits() == nil, cap(x.Bits()))
			}
		case *oldrand.Rand:
		default:
			fmt.Fprintf(output, " %#v", x)
		}
	}
	fmt.Fprintln(output)
}
