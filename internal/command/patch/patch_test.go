package patch

import (
	"io/fs"
	"os"
	"runtime"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/karat/karat/internal/command/toolchain"
)

// testedBig returns the Go files of this toolchain's math/big.
func testedBig(t *testing.T) fstest.MapFS {
	if testing.Short() || !IsTested(runtime.Version()) {
		t.Skip("it runs the go command, of a tested version")
	}
	g, err := toolchain.Find()
	require.NoError(t, err)
	tools, err := g.Chosen()
	require.NoError(t, err)
	folder := os.DirFS(toolchain.BigFolder(tools.GOROOT))
	names, err := fs.Glob(folder, "*.go")
	require.NoError(t, err)
	files := fstest.MapFS{}
	for _, name := range names {
		content, err := fs.ReadFile(folder, name)
		require.NoError(t, err)
		files[name] = &fstest.MapFile{Data: content}
	}
	return files
}

func TestBothRoutesPatchTheSameLinesAndAddNone(t *testing.T) {
	big := testedBig(t)
	throughTable, err := ThroughTable(big, runtime.Version())
	require.NoError(t, err)
	direct, err := Direct(big, "hooks")
	require.NoError(t, err)
	changed := 0
	for name, original := range big {
		if throughTable[name] == nil {
			assert.Nil(t, direct[name], name)
			continue
		}
		assert.Equal(t, strings.Replace(string(throughTable[name]), "\npackage big", "\npackage big; import karat \"hooks\"", 1), string(direct[name]))
		before, after := strings.Split(string(original.Data), "\n"), strings.Split(string(throughTable[name]), "\n")
		require.Len(t, after, len(before), name)
		for i := range before {
			if before[i] != after[i] {
				changed++
			}
		}
	}
	assert.Equal(t, len(firstStatements)+2, changed)
}

func TestAnotherShapeIsRefused(t *testing.T) {
	for _, c := range []struct{ file, old, want string }{
		{"natdiv.go", "divLarge", "nat.divLarge("}, {"int.go", "neg bool //", "type Int struct"}, {"natconv.go", "mulAddWW", "nat.scan("},
	} {
		big := testedBig(t)
		big[c.file].Data = []byte(strings.ReplaceAll(string(big[c.file].Data), c.old, "other"+c.old))
		_, err := patchBig(big)
		assert.ErrorContains(t, err, "it lacks the expected "+c.want)
	}
}

func TestMarks(t *testing.T) {
	mark := func(route string, fields ...string) string {
		return "math/big.init " + route + separator + strings.Join(fields, separator) + separator
	}
	for program, want := range map[string]Build{
		mark(directMark(), "v1.2.3"):                                                     {"karat go", "v1.2.3", false},
		mark(directMark(), "v1.2.3") + installMark():                                     {"karat go", "v1.2.3", false},
		mark(overlayMark(), "v1.2.3", "go1.26.8 X:novelty") + installMark() + "go1.26.8": {"the overlay", "v1.2.3", false},
		overlayMark() + installMark():                                                    {"the overlay", "of an unrecorded version", true},
	} {
		got, err := Verify([]byte(program))
		assert.NoError(t, err)
		assert.Equal(t, want, got)
	}
	for program, cause := range map[string]string{
		"":                             "not a Go program that uses math/big",
		"math/big.init" + directMark(): "does not run on karat",
		mark(overlayMark(), "v1.2.3", "go1.26.8") + "go1.26.8":                 "does not cover it",
		mark(overlayMark(), "v1.2.3", "go1.26.8") + installMark() + "go1.26.9": "made from go1.26.8",
	} {
		_, err := Verify([]byte(program))
		assert.ErrorContains(t, err, cause)
	}
}

func TestAHookThatNeverRanIsNamed(t *testing.T) {
	const log = "Mul\nSquare\nQuoRem\nAppend\nSetString\nExtend\nGCD\nModInverse\nJacobi\nSqrt\nExp\n" +
		"ModSqrt\nProbablyPrime\nMulRange\nBinomial\nSum\nProduct\nDivision\nShift\nText\nPower\nRat\nFloat\nDecimal\nDigits\n"
	assert.NoError(t, CheckEveryHookRan(log, true))
	assert.NoError(t, CheckEveryHookRan(strings.Replace(log, "Sum", "", 1), false))
	for line := range strings.Lines(log) {
		assert.EqualError(t, CheckEveryHookRan(strings.Replace("\n"+log, "\n"+line, "\n", 1), true), "nothing reached karat's "+strings.Fields(line)[0])
	}
	// Several statements may share a hook, which is named once.
	all := slices.Sorted(strings.FieldsSeq(log))
	assert.EqualError(t, CheckEveryHookRan("", true), "nothing reached karat's "+strings.Join(all, ", "))
}
