//go:build !purego

package karat

import "github.com/karat/karat/internal/core/tuning"

// mulNats sets z = x·y, and reports whether the product is above 0. It sends a short product for
// which z has room straight to a kernel, and jumps to mulAnyNats for any other.
//
// It is safe to mark as noescape. mulAnyNats keeps no pointer, except that it may store z's own
// limbs back in z, and it shares with other goroutines only products longer than any array on the
// stack.
//
//go:noescape
func mulNats(z, x, y *Nat) (positive bool)

var _ = mulAnyNats // for the linter, which does not read assembly

//go:noescape
func finishWideProduct(z, x, y *Nat) (positive bool) //nolint:unused // mulNats jumps to it

// vectorThresholds puts the offsets of the thresholds in go_asm.h, for mulNats.
type vectorThresholds tuning.Thresholds //nolint:unused // through go_asm.h
