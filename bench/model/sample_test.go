package model

import (
	"bytes"
	"encoding/binary"
	"io"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

const (
	add, mul, umulh, fmla word = 0x8b020020, 0x9b027c20, 0x9bc27c20, 0x4e62cc20
	bl, ret, svc          word = 0x94000001, 0xd65f03c0, 0xd4000001
)

func sampleOf(t *testing.T, sample Sampler, words []word) []word {
	trace, err := binary.Append(nil, binary.LittleEndian, words)
	require.NoError(t, err)
	got, err := sample(io.NewSectionReader(bytes.NewReader(trace), 0, int64(len(trace))))
	require.NoError(t, err)
	return got
}

func TestKindsOfInstruction(t *testing.T) {
	for _, w := range []word{add, mul, umulh, fmla, bl, ret, svc, jump} {
		assert.Equal(t, w == mul || w == umulh, w.multiplies(), "%x", w)
		assert.Equal(t, w == fmla, w.isVectorOrFloat(), "%x", w)
		assert.Equal(t, w == bl || w == ret || w == svc, w.callsOrReturns(), "%x", w)
	}
}

func TestAShortTraceIsItsOwnSample(t *testing.T) {
	words := []word{add, mul, ret}
	assert.Equal(t, words, sampleOf(t, Evenly, words))
	assert.Equal(t, words, sampleOf(t, ByMix, words))
}

func TestEvenlyRunsFromEndToEnd(t *testing.T) {
	words := make([]word, 39*2000+1500)
	for i := range words {
		words[i] = word(i)
	}
	got := sampleOf(t, Evenly, words)
	require.Len(t, got, 60_000)
	assert.Equal(t, []word{0, 2000, words[len(words)-1]}, []word{got[0], got[1500], got[len(got)-1]})
}

// Even steps through this trace would land on one loop every time.
func TestByMixKeepsProportions(t *testing.T) {
	period := slices.Concat(slices.Repeat([]word{mul}, 1000), slices.Repeat([]word{add}, 3000))
	got := sampleOf(t, ByMix, slices.Repeat(period, 48))
	sums := slices.DeleteFunc(slices.Clone(got), word.multiplies)
	assert.InDelta(t, 0.75, float64(len(sums))/float64(len(got)), 0.02)
}
