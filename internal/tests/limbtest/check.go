package limbtest

import (
	"fmt"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/karat/karat/internal/core/family"
)

// RequireEqual stops the test at the first limb in which got differs from want.
// It is quick, and never prints a whole operand. The lengths name the case.
func RequireEqual(t testing.TB, want, got []uint64, what string, lengths ...int) {
	if slices.Equal(want, got) {
		return
	}
	t.Helper()
	require.Equal(t, len(want), len(got), "length of %s %v", what, lengths)
	for i := range want {
		if want[i] != got[i] {
			require.Equal(t, fmt.Sprintf("%#x", want[i]), fmt.Sprintf("%#x", got[i]),
				"limb %d of %d in %s %v", i, len(want), what, lengths)
		}
	}
}

// Junk is what fills memory that code must not rely on.
const Junk = 0xdead_beef_a5a5_5a5a

// Fenced returns n limbs of junk between sentinels, and a function that checks
// the sentinels. The slice has no spare capacity.
func Fenced(t testing.TB, n int) (inside []uint64, check func()) {
	const fence = 16
	all := slices.Repeat([]uint64{Junk}, n+2*fence)
	want := slices.Clone(all[:fence])
	return all[fence : fence+n : fence+n], func() {
		RequireEqual(t, want, all[:fence], "the sentinels below", n)
		RequireEqual(t, want, all[fence+n:], "the sentinels above", n)
	}
}

// A Guarded is memory with a protected page on each side, where the platform
// has them.
type Guarded []uint64

// Place copies x against the upper page or the lower, and returns the copy.
func (g Guarded) Place(x []uint64, upper bool) []uint64 {
	start := 0
	if upper {
		start = len(g) - len(x)
	}
	placed := g[start : start+len(x) : start+len(x)]
	copy(placed, x)
	return placed
}

// EachFamily runs a subtest for each kernel family that this CPU has.
func EachFamily(t *testing.T, test func(t *testing.T, f family.Family)) {
	for _, f := range family.Available() {
		t.Run(f.String(), func(t *testing.T) { test(t, f) })
	}
}

// Rounds returns full, or a tenth of it with -short, which suits emulators.
func Rounds(full int) int {
	if testing.Short() {
		return max(full/10, 1)
	}
	return full
}

// RequirePanicsWith checks that f panics with an error that wraps target.
func RequirePanicsWith(t testing.TB, target error, f func()) {
	t.Helper()
	defer func() {
		err, _ := recover().(error)
		require.ErrorIs(t, err, target)
	}()
	f()
}
