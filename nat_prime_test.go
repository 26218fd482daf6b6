package karat

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/karat/karat/internal/core/workspace"
	"github.com/karat/karat/internal/tests/rig"
)

// No known composite gets as far as these rounds, so the API cannot show that they reject one.
func TestRoundsFindAWitnessInAnyPlace(t *testing.T) {
	one := NewInt(1)
	power := func(n uint) *Int { return new(Int).Lsh(one, n) }
	// Powers of two, zero and −1 are liars for these, and 3 is a witness. The last has s = 128.
	composites := []*Int{new(Int).Sub(power(257), one), new(Int).Sub(power(1031), one), new(Int).Add(power(128), one)}
	rig.EachEngine(t, func(t *testing.T) {
		var w workspace.Stack
		defer w.Close()
		for _, m := range composites {
			r := newRing(m.abs.limbs, 1000, &w)
			liars := [][]uint64{{2}, m.abs.limbs, {1}, power(2000).abs.limbs, {0}, new(Int).Sub(m, one).abs.limbs, {8}, {1 << 63}, {4}}
			for count := 1; count <= len(liars); count++ {
				require.True(t, r.strongProbablePrimeToAll(liars[:count], &w), count)
				for place, liar := range liars[:count] {
					liars[place] = []uint64{3}
					require.False(t, r.strongProbablePrimeToAll(liars[:count], &w), "%d of %d", place, count)
					liars[place] = liar
				}
			}
		}
	})
}
