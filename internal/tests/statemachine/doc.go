// Package statemachine tests long sequences of every operation on a few shared variables.
//
// Each step draws an operation of Nat, Int, Divisor, Limits, Rat, Float or package fast, and draws
// its receiver and operands from the variables, so they alias in every way. The variables get junk
// in their spare capacity, and often just enough room for the result. Package exact does the same
// step on separate copies. Then the results must agree, and so must every variable.
//
// A sequence follows from its seed. These commands repeat one, run many, and let a fuzzer choose:
//
//	go test ./internal/tests/statemachine -run Sequences -seed 7 -sequences 1
//	go test ./internal/tests/statemachine -run Sequences -seed 1000 -sequences 20000 -timeout 1h
//	go test ./internal/tests/statemachine -run '^$' -fuzz FuzzSequence -fuzzminimizetime 10x
package statemachine
