package karat

import (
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
