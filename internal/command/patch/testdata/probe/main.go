// Command probe prints a digest of math/big's behaviour, which karat may not change.
// Compare its output with karat and without, for the same Go and the same platform.
//
// It calls every public function, and every method of Int, Rat and Float, in every
// aliasing pattern. A pattern has a line of output, which stands for calls with every
// combination of signs and spare capacities, on operands of seeded lengths and values:
//
//	Int.QuoRem(a, b, c, c) values 1f0c… storage 9a41…
//
// The receiver comes first, and equal letters are one variable. "values" covers the
// variables, the results and the panic after each call. "storage" covers the capacity of
// each Int and the words that it held before, for the methods in which those must match.
//
// With the start of a line as its argument, it prints each of those calls in full.
// It exits with status 1 if math/big has a method that it does not know, unless it has
// the flag -known.
package main

import (
	"flag"
	"fmt"
	"math/big"
	"math/rand/v2"
	"os"
	"reflect"
	"runtime/debug"
	"strings"
)

var (
	intType   = reflect.TypeFor[*big.Int]()
	ratType   = reflect.TypeFor[*big.Rat]()
	floatType = reflect.TypeFor[*big.Float]()

	// Reflection cannot list a package's functions.
	functions = map[string]reflect.Value{
		"Jacobi":     reflect.ValueOf(big.Jacobi),
		"NewFloat":   reflect.ValueOf(big.NewFloat),
		"NewInt":     reflect.ValueOf(big.NewInt),
		"NewRat":     reflect.ValueOf(big.NewRat),
		"ParseFloat": reflect.ValueOf(big.ParseFloat),
	}

	output = new(strings.Builder)
	random = rand.New(&seed)
	seed   rand.PCG
	traced string // the start of the lines whose calls are printed in full
)

func main() {
	debug.SetGCPercent(1000) // the live heap is tiny
	onlyKnown := flag.Bool("known", false, "pass over methods that have no recipe")
	flag.Parse()
	traced = flag.Arg(0)
	for _, t := range []reflect.Type{intType, ratType, floatType} {
		for i := range t.NumMethod() {
			functions[t.Elem().Name()+"."+t.Method(i).Name] = t.Method(i).Func
		}
	}
	for _, r := range recipes {
		for _, name := range strings.Fields(r.names) {
			if f, exists := functions[name]; exists { // Int.Divide is new in Go 1.27
				r.probe(name, f)
				delete(functions, name)
			}
		}
	}
	if traced == "" {
		probeLongOperands()
		probeBinaryPlaces()
		probeAllocations()
		probeCopies()
		probeViews()
	}
	if _, err := fmt.Print(output); err != nil {
		fmt.Fprintln(os.Stderr, "probe:", err)
		os.Exit(1)
	}
	if *onlyKnown {
		return
	}
	for name := range functions {
		fmt.Fprintf(os.Stderr, "probe: no recipe calls math/big's %s\n", name)
	}
	os.Exit(min(len(functions), 1))
}
