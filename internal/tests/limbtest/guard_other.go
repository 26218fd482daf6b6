//go:build !unix

package limbtest

import "testing"

// NewGuarded returns n limbs. Without mmap, sentinels stand in for the pages,
// and catch stray writes only.
func NewGuarded(t testing.TB, n int) Guarded {
	inside, check := Fenced(t, n)
	t.Cleanup(check)
	return inside
}
