//go:build purego || !arm64

package short

import "github.com/karat/karat/internal/core/family"

// Only arm64 takes Euclid's steps by shifts.

func HasStepsByShifts(family.Family) bool { return false }

func StepsByShifts(_, _, _ uint64) (first, second uint64) {
	panic("short: no kernel for Euclid's steps")
}
