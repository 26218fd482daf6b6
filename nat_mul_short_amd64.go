//go:build !purego

package karat

// mulNats is that of nat_mul_short_other.go, for unequal lengths too. It jumps to mulAnyNats. That
// keeps no pointer, except that it may store z's own limbs back in z, and it shares with other
// goroutines only products longer than any array on the stack.
//
//go:noescape
func mulNats(z, x, y *Nat) (positive bool)

var _ = mulAnyNats // for the linter, which does not read assembly
