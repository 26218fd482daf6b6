//go:build !purego

package montgomery

import (
	"fmt"
	"math"
	"testing"

	"github.com/karat/karat/internal/tests/gappa"
	"github.com/karat/karat/internal/tests/gappa/trace"
)

// The proofs of the lanes in doubles. internal/core/fmamul has those of RadixFused.

// roundedOff is what is left of a place when its nearest multiple of the radix goes to the next as a carry.
var roundedOff = gappa.Lemma{
	Name: "a place less its carry",
	Steps: `biased = rnd(x + bias)
		carried = biased - bias
		z = x - carried`,
	Hints: `carried -> x + error(biased)
		z -> -error(biased)`,
}

// traceLanes runs a product or a square of elements whose digits are in a range, and returns z's address.
func traceLanes(m *trace.Machine, kernel string, e *laneEngine, blocks int, digits trace.Range, square bool) (z trace.Word, words int) {
	words = blocks * e.blockDigits * e.count
	element := func() trace.Word { return m.Place(m.Inputs(words, digits)) }
	z, x, y := m.Reserve(words), element(), element()
	if square {
		y = x
	}
	m.Call(kernel, []trace.Word{z, x, y, element(), element(), m.Reserve(e.scratchElements * words), trace.Bits(uint64(words))})
	return z, words
}

func newLanesProver(m *trace.Machine) *gappa.Prover {
	p := gappa.NewProver(m, gappa.Remainder, roundedOff, gappa.HighSum, gappa.HighAddend)
	p.MergeSteps = true
	return p
}

// mostBlocks returns the longest element that LanesPay allows.
func mostBlocks(e *laneEngine) (blocks int) {
	for length := range uint64(1 << 16) {
		if e.least(length) <= e.count {
			blocks = e.blocksFor(length)
		}
	}
	return blocks
}

func TestProofOfTheLanesInDoubles(t *testing.T) {
	gappa.Require(t)
	program := trace.Load("fma_amd64.s")
	for _, square := range []bool{false, true} {
		// Every place of a tile is exact, and ends where its bits can be added as integers.
		t.Run(fmt.Sprint("four lanes/square=", square), func(t *testing.T) {
			gappa.Tight(t, 0, func(extra int) error {
				m, radix := program.NewMachine(), math.Ldexp(1, int(fmaLanes.digitBits))
				z, words := traceLanes(m, "mulLanesFMA", &fmaLanes, mostBlocks(&fmaLanes), trace.Integers(0, math.Ldexp(radix, extra)-1), square)
				p := newLanesProver(m)
				p.Claim("places", m.ReadAsBits, trace.Binade(0))
				p.Claim("digits", m.Doubles(z, words), trace.Integers(0, radix-1))
				return p.Finish()
			})
		})

		// Every step is exact, but for the high sums and the carries, and the digits keep their bound.
		t.Run(fmt.Sprint("a pair/square=", square), func(t *testing.T) {
			gappa.Tight(t, 0, func(extra int) error {
				const mostCarry = 34
				m, most := program.NewMachine(), math.Ldexp(1, int(fmaPair.digitBits)-1+extra)+mostCarry
				z, words := traceLanes(m, "mulPairFMA", &fmaPair, 1, trace.Integers(-most, most), square)
				p := newLanesProver(m)
				p.Claim("digits", m.Doubles(z, words), trace.Integers(-most, most))
				return p.Finish()
			})
		})
	}
	gappa.RequireAllTraced(t, program)
}
