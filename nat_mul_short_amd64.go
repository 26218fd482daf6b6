//go:build !purego

package karat

import "github.com/karat/karat/internal/core/tuning"

// mulNats is that of nat_mul_short_other.go, for unequal lengths too. It jumps to mulAnyNats. That
// keeps no pointer, except that it may store z's own limbs back in z, and it shares with other
// goroutines only products longer than any array on the stack.
//
//go:noescape
func mulNats(z, x, y *Nat) (positive bool)

var _ = mulAnyNats // for the linter, which does not read assembly

//go:noescape
func finishWideProduct(z, x, y *Nat) (positive bool) //nolint:unused // mulNats jumps to it

// vectorThresholds gives mulNats the names of the fields.
type vectorThresholds tuning.Thresholds //nolint:unused // through go_asm.h
