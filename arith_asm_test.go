//go:build !purego && (amd64 || arm64)

package karat

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/karat/karat/internal/core/cancel"
)

// Go cannot preempt assembly, so a long call must be cut into pieces. A poll before each makes them countable.
func TestLongCallsOfLinearKernelsAreCutIntoPieces(t *testing.T) {
	const piece = maxKernelLimbs
	ctx, z := endingAfter(1<<62), make([]uint64, 3*piece)
	var signal cancel.Signal
	signal.Start(ctx)
	defer signal.Finish()
	signal.Hold(z)
	for _, c := range linearCases {
		for _, call := range []struct{ limbs, polls int64 }{{piece, 0}, {piece + 1, 2}, {3 * piece, 3}} {
			ctx.polls.Store(0)
			c.kernel(z[:call.limbs], z, z, 1, 1)
			assert.Equal(t, call.polls, ctx.polls.Load(), "%s on %d limbs", c.name, call.limbs)
		}
	}
}
