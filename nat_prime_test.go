package karat

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/karat/karat/internal/core/family"
	"github.com/karat/karat/internal/core/montgomery"
	"github.com/karat/karat/internal/core/workspace"
	"github.com/karat/karat/internal/tests/rig"
)

// mersenne returns 2^n − 1.
func mersenne(n uint) *Int { return new(Int).Sub(new(Int).Lsh(NewInt(1), n), NewInt(1)) }

// No known composite gets as far as these rounds, so the API cannot show that they reject one.
func TestRoundsFindAWitnessInAnyPlace(t *testing.T) {
	one := NewInt(1)
	power := func(n uint) *Int { return new(Int).Lsh(one, n) }
	// Powers of two, zero and −1 are liars for these, and 3 is a witness. The last has s = 128.
	composites := []*Int{mersenne(257), mersenne(1031), new(Int).Add(power(128), one)}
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

// No answer shows how many rounds ran, but the polls do. The generic family takes one base at a time, and
// modulo a prime that is 3 modulo 4 every base takes the same steps.
func TestProbablyPrimeRunsEveryRoundUpToItsCap(t *testing.T) {
	pollAlways(t)
	rig.UseFamily(t, family.Generic)
	polls := func(x *Int, rounds int) int64 {
		ctx := endingAfter(1 << 62)
		prime, err := Limits{}.ProbablyPrime(ctx, x, rounds)
		require.NoError(t, err)
		require.True(t, prime)
		return ctx.polls.Load()
	}
	x := mersenne(89)
	ofRound := polls(x, 3) - polls(x, 2)
	require.Positive(t, ofRound)
	ofBatch := polls(x, 1) - polls(x, 0) - ofRound
	require.GreaterOrEqual(t, ofBatch, int64(0))
	const lanes, most = montgomery.MaxLanes, (89+1)/2 + 64
	for _, rounds := range []int{lanes - 1, lanes, lanes + 1, 2*lanes + 1, most, most + 1, 1 << 30} {
		run := int64(min(rounds, most))
		require.Equal(t, polls(x, 0)+run*ofRound+(run+lanes-1)/lanes*ofBatch, polls(x, rounds), "%d rounds", rounds)
	}
	require.Equal(t, polls(mersenne(61), 0), polls(mersenne(61), 20), "below 2^64 no round is needed")
}
