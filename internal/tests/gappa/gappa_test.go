package gappa

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/karat/karat/internal/tests/gappa/trace"
)

// Gappa itself exits with success for a false hint and for contradictory hypotheses.
func TestProofsThatProveNothingFail(t *testing.T) {
	Require(t)
	script := func(hypothesis, goal string, hints ...string) error {
		return Script{Hypotheses: []string{"x in [1, 2]", hypothesis}, Goals: []string{goal}, Hints: hints}.Prove()
	}
	require.NoError(t, script("y in [0, 1]", "x + y in [1, 3]"))
	require.ErrorIs(t, script("y in [0, 1]", "x + y in [1, 2]"), ErrUnproved)
	require.ErrorContains(t, script("y in [0, 1]", "x + y in [1, 2]", "x + y -> x"), "not trivially equal")
	require.ErrorContains(t, script("x + 1 in [5, 6]", "x in [7, 8]"), "contradict each other")

	err := script("y in [0, 1]", "x + in [1, 3]")
	require.ErrorContains(t, err, "syntax error")
	require.NotErrorIs(t, err, ErrUnproved)
}

// sumKernel sets z = x + y in every lane, for the three vectors at its argument.
const sumKernel = `DATA nearest<>+0(SB)/8, $0x1f80
TEXT ·sum(SB), NOSPLIT, $8-8
	VSTMXCSR (SP)
	VLDMXCSR nearest<>+0(SB)
	MOVQ     at+0(FP), AX
	VMOVUPD  32(AX), Y0
	VADDPD   64(AX), Y0, Y0
	VMOVUPD  Y0, (AX)
	VLDMXCSR (SP)
	RET
`

func loadKernel(t *testing.T, source string) *trace.Program {
	path := filepath.Join(t.TempDir(), "sum_amd64.s")
	require.NoError(t, os.WriteFile(path, []byte(source), 0o600))
	return trace.Load(path)
}

func traceSum(p *trace.Program, most float64) (*trace.Machine, []*trace.Value) {
	m := p.NewMachine()
	at := m.Place(m.Inputs(12, trace.Integers(0, most)))
	m.Call("sum", []trace.Word{at})
	return m, m.Doubles(at, 4)
}

func TestProofOfASum(t *testing.T) {
	Require(t)
	for _, merge := range []bool{false, true} {
		prove := func(most, claimed float64) error {
			m, sums := traceSum(loadKernel(t, sumKernel), most)
			p := NewProver(m)
			p.MergeSteps = merge
			p.Claim("sums", sums, trace.Integers(0, claimed))
			return p.Finish()
		}
		require.NoError(t, prove(0x1p52, 0x1p53))
		require.ErrorIs(t, prove(0x1p52, 0x1p53-1), ErrUnproved)
		require.ErrorIs(t, prove(0x1p52+1, 0x1p54), ErrUnproved, "2^53 + 1 is no double")
	}
}

func TestProofsStopAtWhatTheyCannotTrace(t *testing.T) {
	Require(t)
	program := loadKernel(t, sumKernel)
	require.Len(t, program.Untraced(), 1)
	traceSum(program, 1)
	require.Empty(t, program.Untraced())

	for _, c := range []struct{ old, new, complaint string }{
		{"$0x1f80", "$0x5f80", "has not set the rounding mode"},
		{"VLDMXCSR (SP)", "VZEROUPPER", "has not put the caller's rounding mode back"},
		{"VADDPD", "VDIVPD", "is not known"},
		{"32(AX)", "32(BX)", "depends on data"},
		{"32(AX)", "8(SP)", "unknown bits are used as a double"},
	} {
		func() {
			defer func() { require.Contains(t, recover(), c.complaint) }()
			traceSum(loadKernel(t, strings.Replace(sumKernel, c.old, c.new, 1)), 1)
		}()
	}
}
