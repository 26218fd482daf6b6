//go:build linux

// Package probe is the part of the mutation tests that runs inside an instrumented copy of karat.
// That copy holds all the sampled mutants at once, and a file shared with the driver switches them.
package probe

import (
	"cmp"
	"os"
	"syscall"
	_ "unsafe" // for linkname
)

// Variable names the file of states in the environment.
const Variable = "KARAT_MUTANT_STATES"

// A mutant's state is Size bytes, each 0 or 1.
const (
	Unreached = iota // cleared when the mutant first makes a difference, or would if it were active
	Active
	Size
)

// MaxMutants is the number of states in the file.
const MaxMutants = 1 << 16

// Instrumented assembly reads this as mutation·states.
//
//go:linkname states mutation.states
var states = mapStates()

func mapStates() []byte {
	name := os.Getenv(Variable)
	if name == "" {
		return make([]byte, Size*MaxMutants)
	}
	file, err := syscall.Open(name, syscall.O_RDWR|syscall.O_CLOEXEC, 0)
	if err != nil {
		panic(err)
	}
	shared, err := syscall.Mmap(file, 0, Size*MaxMutants, syscall.PROT_READ|syscall.PROT_WRITE, syscall.MAP_SHARED)
	if err != nil {
		panic(err)
	}
	return shared
}

// Fires is called where a mutant would make a difference. It reports whether the mutant is active.
func Fires(mutant int) bool {
	state := states[Size*mutant:][:Size]
	if state[Unreached] != 0 { // a store each time would make threads contend
		state[Unreached] = 0
	}
	return state[Active] != 0
}

// One is 1 in the mutant, and otherwise 0.
func One(mutant int) int {
	if Fires(mutant) {
		return 1
	}
	return 0
}

// Less is a < b, or with orEqual a ≤ b. In the mutant it is the other of those.
func Less[T cmp.Ordered](mutant int, a, b T, orEqual bool) bool {
	return a < b || a == b && orEqual != Fires(mutant)
}

// Greater is a > b, or with orEqual a ≥ b. In the mutant it is the other of those.
func Greater[T cmp.Ordered](mutant int, a, b T, orEqual bool) bool {
	return Less(mutant, b, a, orEqual)
}
