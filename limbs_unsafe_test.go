package karat

import (
	"math/bits"
	"os"
	"os/exec"
	"regexp"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/karat/karat/internal/core/family"
	"github.com/karat/karat/internal/core/tuning"
	"github.com/karat/karat/internal/core/workspace"
	"github.com/karat/karat/internal/tests/limbtest"
	"github.com/karat/karat/internal/tests/rig"
)

// The rules on which unsafe rests, where a test needs this package's own names. The others are in
// internal/tests/apitest, and docs/architecture.md lists them all.

func TestShortLimbsAreNeverShared(t *testing.T) {
	var w workspace.Stack
	defer w.Close()
	x := limbtest.NewSource(64).Uniform(maxStackLimbs + 1)
	for n := 1; n <= maxStackLimbs; n++ {
		assert.Panics(t, func() { onHeap(x[:n]) })
		shared := shareable(x[:n], &w)
		require.Equal(t, x[:n], shared)
		require.False(t, overlap(x, shared), "%d limbs are not copied", n)
	}
	assert.True(t, same(x, shareable(x, &w)))
	assert.GreaterOrEqual(t, forkLimbs, maxStackLimbs)
}

// A transform keeps its result in a job on the heap, and escape analysis cannot warn of a result
// that storage.OnStack or a hook has hidden.
func TestNoResultThatMayBeOnAStackIsATransforms(t *testing.T) {
	rig.UseFamily(t, family.Best())
	for f, thresholds := range tuning.Of {
		*rig.Tuned() = thresholds
		for n := 1; 2*n <= maxStackLimbs; n++ {
			for m := n; m+n <= maxStackLimbs; m++ {
				for _, square := range []bool{false, m == n} {
					require.False(t, nttPays(m, n, square) || fftPays(m, n, square), "%d by %d limbs in %v", m, n, family.Family(f))
				}
			}
		}
	}
}

func TestOverlapIsExactAtEveryOffset(t *testing.T) {
	var room [6]uint64
	for a := range room {
		for b := range room {
			for endA := a + 1; endA <= len(room); endA++ {
				for endB := b + 1; endB <= len(room); endB++ {
					require.Equal(t, max(a, b) < min(endA, endB), overlap(room[a:endA], room[b:endB]), "[%d:%d] and [%d:%d]", a, endA, b, endB)
				}
			}
		}
	}
}

// If the stack moved between overlap's two calls of address, it would compare an old address with a new one.
// On 386, even the smallest function checks its stack unless it is told not to.
func TestTakingAnAddressNeverMovesTheStack(t *testing.T) {
	if testing.Short() || bits.UintSize != 64 {
		t.Skip("it runs the compiler")
	}
	command := exec.Command("go", "build", "-gcflags=-l -S", "limbs_unsafe.go")
	command.Env = append(os.Environ(), "GOOS=linux", "GOARCH=386")
	listing, err := command.CombinedOutput()
	require.NoError(t, err, "%s", listing)
	assert.Contains(t, string(regexp.MustCompile(`\.address STEXT.*`).Find(listing)), "nosplit")
}

func TestBytesStayInsideTheirLimbs(t *testing.T) {
	for n := range 20 {
		limbs, checkFence := limbtest.Fenced(t, n)
		bytes := asBytes(limbs)
		clear(bytes[:cap(bytes)])
		checkFence()
		assert.Equal(t, make([]uint64, n), limbs)

		var w workspace.Stack
		scratch := scratchBytes(8*n+n%8, &w)
		assert.Equal(t, []int{8*n + n%8, 8*n + n%8}, []int{len(scratch), cap(scratch)})
		w.Close()
	}
}
