package fmamul

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/karat/karat/internal/tests/gappa"
	"github.com/karat/karat/internal/tests/gappa/trace"
)

// firstRemainder is gappa.Remainder as the first pair of a column finds it.
var firstRemainder = gappa.Lemma{
	Name: "the first remainder of a column",
	Steps: `high = rnd(sum + x*y)
		gained = high - sum
		z = x*y - gained`,
	Hints: `gained -> x*y + error(high)
		z -> -error(high)`,
}

// proveSums proves that only the high sums round, that every remainder and low sum is exact, and that both
// kinds of sum end where their bits can be added as integers: with ulps of 2^width and of 1.
func proveSums(m *trace.Machine, width int) error {
	p := gappa.NewProver(m, gappa.Remainder, firstRemainder, gappa.HighSum)
	p.MergeSteps = true
	p.Claim("sums", m.ReadAsBits, trace.Binade(width), trace.Binade(0))
	return p.Finish()
}

// widenDigits adds bits to the digits that a kernel has cut from limbs. Until 2^52 is subtracted, those are
// the only doubles that are given and not constant.
func widenDigits(m *trace.Machine, extraBits int) {
	for _, v := range m.Values {
		if v.Op == trace.Given && !v.IsConstant() {
			v.High = v.Low + math.Ldexp(v.High-v.Low+1, extraBits) - 1
		}
	}
}

func traceProduct(m *trace.Machine, kernel string, operands []int) {
	var arguments [][]trace.Word
	for _, n := range append([]int{operands[0] + operands[len(operands)-1]}, operands...) {
		arguments = append(arguments, trace.Slice(m.Reserve(n), n))
	}
	m.Call(kernel, arguments...)
}

func TestProofOfTheSplitProducts(t *testing.T) {
	gappa.Require(t)
	program := trace.Load("kernels_amd64.s")
	for _, c := range []struct {
		kernel  string
		longest []int // the operands
	}{{"mul", []int{MaxLong, MaxShort}}, {"mulBalanced", []int{MaxShort, MaxShort}}, {"square", []int{MaxShort}}} {
		t.Run(c.kernel, func(t *testing.T) {
			m := program.NewMachine()
			traceProduct(m, c.kernel, c.longest)
			traceProduct(m, c.kernel, slices.Repeat([]int{balancedLimbs}, len(c.longest))) // whose last vector is not full
			gappa.Tight(t, 0, func(extra int) error {
				widenDigits(m, extra)
				return proveSums(m, 3*64/4) // three limbs make a vector
			})
		})
	}

	for width := uint64(narrowest); width <= widest; width++ {
		vectors := int(min(mostVectors(width), maxVectors))
		for _, kernel := range []string{"mulModulo", "squareModulo"} {
			t.Run(fmt.Sprintf("%s/%d vectors of %d bits", kernel, vectors, width), func(t *testing.T) {
				gappa.Tight(t, 0, func(extra int) error { return proveModular(program, kernel, vectors, int(width), extra) })
			})
		}
		if vectors < maxVectors {
			t.Run(fmt.Sprintf("one more vector of %d bits", width), func(t *testing.T) {
				require.ErrorIs(t, proveModular(program, "mulModulo", vectors+1, int(width), 0), gappa.ErrUnproved)
			})
		}
		t.Run(fmt.Sprintf("carries/%d bits", width), func(t *testing.T) {
			gappa.Tight(t, 0, func(extra int) error { return carryScript(vectors, int(width), extra).Prove() })
		})
	}
	gappa.RequireAllTraced(t, program)
}

// mostCarry is how far a digit of a Modulus may be beyond ±D/2.
const mostCarry = 1 << 13

// proveModular takes every digit to be within ±(D/2 + mostCarry). Those of t, q and z are made by integer
// arithmetic, for which carryScript has the bound.
func proveModular(program *trace.Program, kernel string, vectors, width, extraBits int) error {
	m, words, most := program.NewMachine(), 4*vectors, math.Ldexp(1, width-1+extraBits)+mostCarry
	element := func() trace.Word { return m.Place(m.Inputs(words, trace.Integers(-most, most))) }

	// A digit leaves the integer units with the last constant of its row of the table added to it.
	table := program.Data("radixes")
	row := len(table) / (widest + 1 - narrowest)
	excess := math.Float64frombits(table[(width+1-narrowest)*row-1])
	m.Assumed = &trace.Range{Low: excess - most, High: excess + most}

	z, shape := m.Reserve(words), []trace.Word{m.Reserve(2 * words), trace.Bits(uint64(words)), trace.Bits(uint64(width))}
	if kernel == "mulModulo" {
		m.Call(kernel, []trace.Word{z, element(), element(), element(), element()}, shape)
	} else {
		m.Call(kernel, []trace.Word{z, element(), element(), element()}, shape, []trace.Word{trace.Bits(1)})
	}
	return proveSums(m, width)
}

// carryScript says that a place of x·y + q·m, with 8V high parts and as many remainders, has a carry that keeps
// the bound on digits. The carry is rounded to nearest by adding D/2 and shifting.
func carryScript(vectors, width, extraBits int) gappa.Script {
	half := math.Ldexp(1, width-1)
	most := half + mostCarry
	return gappa.Script{
		Title: "the carry from a place of Montgomery's product",
		Definitions: []string{
			fmt.Sprint("D = 1b", width), fmt.Sprint("terms = ", 8*vectors),
			"place = terms*((x*y + highError)/D + remainder)", "carry = int<dn>(place/D + 0.5)",
		},
		Hypotheses: []string{
			gappa.In("x", -most, most), gappa.In("y", -most, most), gappa.In("highError", -half, half), gappa.In("remainder", -half, half),
		},
		Goals: []string{gappa.In("carry", -math.Ldexp(float64(6*vectors+2), -extraBits), math.Ldexp(float64(6*vectors+2), -extraBits))},
	}
}

func TestShapesStayWithinTheProof(t *testing.T) {
	require.LessOrEqual(t, 6*maxVectors+2, mostCarry)
	var widths []uint64
	for bits := uint64(1); bits <= MaxBits; bits++ {
		if words, width := Shape(bits); width < narrowest || uint64(words/4) > min(mostVectors(width), maxVectors) {
			t.Fatalf("a modulus of %d bits has %d digits of %d bits", bits, words, width)
		} else if !slices.Contains(widths, width) {
			widths = append(widths, width)
		}
	}
	require.Len(t, widths, widest+1-narrowest)
}
