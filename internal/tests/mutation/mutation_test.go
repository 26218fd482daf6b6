//go:build linux

package main

import (
	"flag"
	"fmt"
	"io"
	"os"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

var toyFlag = flag.Bool("toy", false, "plant mutants in a toy module, which needs amd64 with ADX, and qemu-aarch64")

func TestMacrosExpandToOneStatementEach(t *testing.T) {
	const source = `#define SIZE 8
#define NOTHING(at)
#define STEP(OP, at) \
	OP at(SI), AX; \
	NOTHING(at)
#define LOOP(BODY) again: BODY; JNE again
	LOOP(STEP(ADCQ, (SIZE+SIZE))) // ADCQ in a comment
	CALL ·SIZE(SB)`
	assert.Equal(t, []statement{{7, "again:"}, {7, "ADCQ (8+8)(SI), AX"}, {7, "JNE again"}, {8, "CALL ·SIZE(SB)"}}, statementsOf(source))
}

func TestWhichInstructionsReadFlags(t *testing.T) {
	for name, conditions := range map[string]map[string]string{
		"amd64": {
			"ADCL AX, BX": "CS", "SBBQ AX, AX": "CS", "ADCXQ AX, BX": "CS", "ADOXQ AX, BX": "OS", "RCRQ $1, AX": "CS", "SETHI AX": "HI",
			"CMOVQLT AX, BX": "LT", "JAE on": "AE", "JMP on": "", "JCXZQ on": "", "ADDQ AX, BX": "",
		},
		"arm64": {
			"ADC R1, R2": "CS", "SBCS R1, R2": "CS", "NGC R1, R2": "CS", "CSETM CC, R1": "CC", "CSINV NE, R6, ZR, R6": "NE", "CINC HS, R1, R1": "HS",
			"CCMP EQ, R8, R6, $0": "EQ", "BGT on": "GT", "BIC R1, R2": "", "BL ·f(SB)": "", "CBZ R1, on": "", "CMP R1, R2": "",
		},
	} {
		for instruction, want := range conditions {
			reader, readsFlag := architectures[name].reader(instruction)
			assert.Equal(t, want, reader.condition, instruction)
			assert.Equal(t, want != "", readsFlag, instruction)
		}
	}
}

func TestWhichFlagsAreJustCleared(t *testing.T) {
	for code, want := range map[string][2]bool{ // CF, OF
		"XORL AX, AX; MOVQ R8, BX; MULXQ (CX), AX, R8": {true, true},
		"XORL AX, AX; ADCXQ AX, BX":                    {false, true},
		"TESTQ AX, AX; ADOXQ AX, BX":                   {true, false},
		"XORL AX, AX; again:; MOVQ R8, BX":             {false, false},
		"XORL AX, AX; MULQ BX":                         {false, false},
		"ADDQ AX, BX; XORPS X0, X0":                    {false, false},
		"MOVQ R8, BX":                                  {false, false},
	} {
		before := statementsOf(code)
		assert.Equal(t, want, [2]bool{isJustCleared("CS", before), isJustCleared("OS", before)}, code)
		assert.False(t, isJustCleared("EQ", before), code)
	}
}

func TestAnEditChangesLittleOfASample(t *testing.T) {
	var all []*mutant
	for i := range 100 {
		all = append(all, &mutant{change: fmt.Sprint(i)})
	}
	first := sample(all, 10, "a")
	assert.NotEqual(t, first, sample(all, 10, "b"))
	assert.Equal(t, first[1:], sample(filter(all, func(m *mutant) bool { return m != first[0] }), 10, "a")[:9])
}

func TestOnlyAReasonExcusesASurvivor(t *testing.T) {
	r, err := parseReasons("# A comment.\n\n# It cannot\n# vary.\nf g: a\nf g: gone\n\n# Needs IFMA.\nf g: b\n")
	require.NoError(t, err)
	assert.Equal(t, "It cannot vary.", r["f g: a"])
	var mutants []*mutant
	for change, fate := range map[string]fate{"a": unreached, "b": unreached, "c": survived, "d": killed} {
		mutants = append(mutants, &mutant{file: "f", function: "g", change: change, fate: fate, killer: &check{}})
	}
	assert.Equal(t, []string{"f g: gone"}, r.stale(mutants))
	for hasIFMA, want := range map[bool]int{false: 1, true: 2} {
		var text strings.Builder
		r.excuse(mutants, hasIFMA)
		failures, err := report(&text, mutants)
		require.NoError(t, err)
		assert.Equal(t, want, failures)
		assert.Regexp(t, "SURVIVED.*f g: c\n", text.String())
	}
	r.excuse(mutants, true)
	failures, err := reportCensus(io.Discard, mutants)
	require.NoError(t, err)
	assert.Equal(t, 1, failures) // b
	for _, bad := range []string{"f g: a\n", "# One.\nf g: a\n\n# Two.\nf g: a\n"} {
		_, err := parseReasons(bad)
		assert.Error(t, err)
	}
}

func TestFatesInAToy(t *testing.T) {
	if !*toyFlag {
		t.Skip("runs with -toy")
	}
	for kind, spared := range map[string]map[string]fate{
		"amd64": {
			"neverCarried: ADCQ $0, AX with CS=0": unreached,
			"unchecked: ADCQ $0, AX with CS=0":    survived, "unchecked: ADCQ $0, AX with CS=1": unreached,
			"readTwice: SETCS DX with CS=0": survived, "readTwice: SETCS DX with CS=1": survived,
		},
		"arm64": {
			"neverCarried: ADCS ZR, R0 with CS=0": unreached,
			"unchecked: ADCS ZR, R0 with CS=0":    survived, "unchecked: ADCS ZR, R0 with CS=1": unreached,
			"readTwice: ADC ZR, R3 with CS=0": survived, "readTwice: ADC ZR, R3 with CS=1": survived,
		},
		"go": {
			"sumBelow: start of x[1:] moves by +1": killed, "sumBelow: term < limit becomes <=": killed,
			"sumBelow: term > 1000 becomes >=": unreached, "sumBelow: drop break": unreached,
			"sumBelow: limit != 0 becomes ==": survived, "sumBelow: drop limit--": hung,
		},
	} {
		t.Run(kind, func(t *testing.T) {
			toy, o := newTree(t.TempDir(), kind), defaults()
			require.NoError(t, os.CopyFS(toy.root, os.DirFS("testdata/toy")))
			require.NoError(t, toy.write("go.mod", "module "+module+"\n\ngo 1.24\n"))
			require.NoError(t, toy.addProbe())
			o.goSamples, o.packages = []goSample{{"toy", ".", 100}}, regexp.MustCompile(`^\.$`)
			trial, checks, err := prepare(toy, kind, o)
			require.NoError(t, err)
			require.NoError(t, trial.run(checks))
			for _, c := range checks {
				assert.Equal(t, strings.Contains(c.name, "TestThatAlwaysFails"), c.isLeftOut, c.name)
			}
			for _, m := range trial.mutants {
				_, name, _ := strings.Cut(m.name(), " ")
				want, isListed := spared[name]
				if !isListed {
					want = killed
				}
				assert.Equal(t, want, m.fate, name)
				delete(spared, name)
			}
			assert.Empty(t, spared)
		})
	}
}
