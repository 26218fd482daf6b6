package preempt

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/karat/karat/internal/tests/limbtest"
)

func TestPiecesDoWhatTheBuiltInsDo(t *testing.T) {
	for _, n := range []int{0, 1, Len - 1, Len, Len + 1, 3*Len + 2} {
		for _, ends := range [][2]int{{0, 0}, {0, 3}, {3, 0}} {
			want := limbtest.NewSource(1).Uniform(n + 3)
			got := slices.Clone(want)
			copy(want[ends[0]:][:n], want[ends[1]:])
			Copy(got[ends[0]:][:n], got[ends[1]:])
			require.Equal(t, want, got)

			grown := Grow(got[:n:n], 3*ends[0])
			require.Equal(t, want[:n], grown)
			require.GreaterOrEqual(t, cap(grown), n+3*ends[0])

			clear(want[1 : n+1])
			Clear(got[1 : n+1])
			require.Equal(t, want, got)
		}
	}
}

func TestGrowingByOneIsAmortised(t *testing.T) {
	assert.Less(t, testing.AllocsPerRun(1, func() {
		var x []byte
		for range 100 * Len {
			x = append(Grow(x, 1), 7)
		}
	}), 60.0)
}
