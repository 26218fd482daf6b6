package main

import (
	"errors"
	"math/big"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/karat/karat"
)

type outcome struct {
	status         int
	stdout, stderr string
}

func runWith(stdin string, args ...string) outcome {
	var stdout, stderr strings.Builder
	status := run(args, &console{stdin: strings.NewReader(stdin), stdout: &stdout, stderr: &stderr})
	return outcome{status, stdout.String(), stderr.String()}
}

func runLine(line string) outcome { return runWith("", strings.Fields(line)...) }

// assertRefusal checks for one line that holds the cause, and no output.
func assertRefusal(t *testing.T, got outcome, status int, cause string) {
	t.Helper()
	assert.Equal(t, outcome{status, "", got.stderr}, got)
	assert.Regexp(t, "^karat: [^\n]*\n$", got.stderr)
	assert.Contains(t, got.stderr, cause)
}

func TestArithmetic(t *testing.T) {
	const huge = "1000000000000000000000000000001"
	for line, want := range map[string]string{
		"mul 345 876": "302220", "mul -3 4": "-12", "mul -3 -4": "12", "mul -0 5": "0", "mul -- -3 4": "-12",
		"add 18446744073709551615 1": "18446744073709551616", "sub 010 0b11": "7", "sub −5 +5": "-10",
		"div 17 5": "3\n2", "div 17 -5": "-3\n2", "div -17 -5": "3\n-2", "div 0 5": "0\n0",
		"quo 17 5": "3", "quo -17 5": "-3", "quo 17 -5": "-3", "rem 17 -5": "2", "rem -17 5": "-2", "rem --base 2 7 4": "11",
		"pow -2 3": "-8", "pow 0 0": "1", "pow -1 -3": "-1", "pow -1 " + huge: "-1", "pow 0 " + huge: "0",
		"gcd 0 0": "0", "gcd -12 0": "12",
		"modexp 3 -1 7": "5", "modexp -2 3 -7": "6", "modexp 5 0 1": "0", "modexp 2 " + huge + " 3": "2",
		"add --base 16 -255 0": "-ff", "add 61 0 --base=62": "Z", "div -base 2 7 2": "11\n1",
		"pow --max-bits 65 2 64": "18446744073709551616", "mul --max-bits 2^3 15 17": "255",
		"sub --max-bits 1 " + huge + " " + huge: "0", "mul --max-bits 1 0 " + huge: "0",
	} {
		assert.Equal(t, outcome{stdout: want + "\n"}, runLine(line), line)
	}
}

func TestFailures(t *testing.T) {
	for line, cause := range map[string]string{
		"mul 12x4 2":             `operand A, "12x4": line 1, column 3: "x" is not a digit in base 10`,
		"modexp 1 2 1.5":         `operand M, "1.5": line 1, column 2`,
		"add 1 -":                "standard input: it is empty",
		"add 1 @no-such-file":    `file "no-such-file": `,
		"add 1 @.":               `file ".": `,
		"add 1 @":                "a file name must follow @",
		"add 1 main.go":          `"m" is not a digit in base 10 (to read a file, put @ before its name)`,
		"div 1 0":                "division by zero",
		"quo 1 0":                "division by zero",
		"rem 1 0":                "division by zero",
		"modexp 2 3 0":           "division by zero",
		"pow 0 -1":               "division by zero",
		"pow 2 -1":               "the exponent is negative",
		"modexp 2 -1 4":          "no inverse",
		"pow 2 99999999999":      "--max-bits",
		"pow 3 0x1" + zeros:      "--max-bits",
		"pow --max-bits 64 2 64": "--max-bits, which is 64",
		"mul --max-bits 8 16 16": "--max-bits", "mul --max-bits 8 999 999": "--max-bits",
		"add --max-bits 8 255 1": "--max-bits", "div --max-bits 4 99 100": "--max-bits",
		"add 1 " + zeros + "x": `operand B, "000000000000000000000000"…: line 1, column 301`,
	} {
		assertRefusal(t, runLine(line), statusFailure, cause)
	}
}

var zeros = strings.Repeat("0", 300)

func TestWrongUsage(t *testing.T) {
	for line, cause := range map[string]string{
		"frob": `unknown command "frob"`, "help frob": "unknown command", "--base 2 add 1 1": "the command must come before",
		"mul 1": "takes 2 operands, not 1", "modexp 1 2 3 4": "takes 3 operands, not 4", "info 1": "takes 0 operands", "selftest all": "takes 0 operands",
		"mul --fast 1 2": `unknown flag "--fast"`, "mul 1 2 --base": "needs a value", "add - -": "only one operand",
		"mul --base 1 1 2": "from 2 to 62", "mul --base 63 1 2": "from 2 to 62", "mul --base x 1 2": "from 2 to 62",
		"mul --max-bits 0 1 2": "from 1 to", "mul --max-bits 2^64 1 2": "from 1 to", "mul --max-bits -1 1 2": "from 1 to",
		"try --count 0": "from 1 to 1000", "try -benchtime 5": "such as 200ms", "try -benchtime 0x": "such as 200ms", "try -bench (": "missing closing )",
		"clean --all=maybe": "--all", "clean --all true": "takes 0 operands, not 1",
		"explain --base 37 1 2": "from 2 to 36", "explain --method toom 1 2": "it must be long, split",
	} {
		assertRefusal(t, runLine(line), statusUsage, cause)
	}
	assert.Equal(t, outcome{statusUsage, "", overview()}, runLine(""))
}

func TestHelpHasTrueExamples(t *testing.T) {
	assert.Equal(t, outcome{stdout: overview()}, runLine("help help"))
	for _, cmd := range commands {
		assert.Contains(t, runLine("--help").stdout, "\n  "+cmd.name+" ")
		help := runLine("help " + cmd.name)
		if cmd.name != "go" { // which leaves -h to Go
			assert.Equal(t, help, runLine(cmd.name+" -h"))
		}
		if cmd.shell != "" { // the tests of internal/tests/buildtest run these
			assert.Contains(t, help.stdout, "Example:\n  $ "+cmd.shell)
			continue
		}
		_, example, found := strings.Cut(help.stdout, "Example:\n  $ karat ")
		require.True(t, found, cmd.name)
		if line, want, _ := strings.Cut(example, "\n"); cmd.name != "growth" {
			got := runLine(line)
			assert.Zero(t, got.status, line)
			assert.True(t, want == "" || strings.ReplaceAll(want, " ", "") == got.stdout, line)
		}
	}
}

func TestFilesAndStandardInput(t *testing.T) {
	x := new(big.Int).Exp(big.NewInt(7), big.NewInt(100_000), nil)
	path := filepath.Join(t.TempDir(), "a number.txt")
	require.NoError(t, os.WriteFile(path, []byte(x.String()+"\n"), 0o600))
	want := new(big.Int).Mul(x, x).String()
	assert.True(t, outcome{stdout: "-" + want + "\n"} == runWith("-0x"+x.Text(16), "mul", "@"+path, "-"))
}

type fullDisk struct{}

func (fullDisk) Write([]byte) (int, error) { return 0, errors.New("no space left") }

func TestBrokenStreams(t *testing.T) {
	for _, text := range []string{"", "1", "123", "\xff\xfe1\x00"} {
		var stdout, stderr strings.Builder
		broken := iotest.TimeoutReader(strings.NewReader(text + " "))
		status := run([]string{"add", "-", "1"}, &console{stdin: broken, stdout: &stdout, stderr: &stderr})
		assertRefusal(t, outcome{status, stdout.String(), stderr.String()}, statusFailure, "standard input: timeout")
	}
	var stderr strings.Builder
	status := run([]string{"add", "1", "1"}, &console{stdout: fullDisk{}, stderr: &stderr})
	assertRefusal(t, outcome{status, "", stderr.String()}, statusFailure, "cannot write the result: no space left")
}

func TestLibraryLimitIsAnError(t *testing.T) {
	shift := calculation(func(x []*karat.Int, _ uint64) ([]*karat.Int, error) {
		return []*karat.Int{x[0].Exp(x[0], karat.NewInt(karat.MaxBits), nil)}, nil
	})
	_, err := shift.within([]*karat.Int{karat.NewInt(2)}, karat.MaxBits)
	assert.ErrorIs(t, err, karat.ErrTooLarge)
}

func TestFlagsAtTheirLimits(t *testing.T) {
	most := strconv.FormatUint(karat.MaxBits, 10)
	assert.Equal(t, outcome{stdout: "7\n"}, runLine("add --max-bits "+most+" 2^3-1 0"))
	assert.Contains(t, runLine("help add").stdout, "(default "+strconv.FormatUint(defaultMaxBits, 10)+")")
	// Most of these would be in range if they were cut to 32 or 64 bits.
	for _, n := range []string{"68719476737", "68719476746", "9223372036854775818", "18446744073709551615", "18446744073709551626",
		"2^37", "2^63", "2^67", "2^4294967299", "2^18446744073709551619", "2^-1", "2^"} {
		for _, flag := range []string{"add --base ", "add --max-bits ", "explain --base "} {
			assertRefusal(t, runLine(flag+n+" 1 1"), statusUsage, "it must be from")
		}
		if n = strings.TrimPrefix(n, "2^"); len(n) > 10 {
			for _, line := range []string{"pow 2 " + n, "add 1 2^" + n, "add 1 1e" + n} {
				assertRefusal(t, runLine(line+" --max-bits "+most), statusFailure, "too large")
			}
			assertRefusal(t, runLine("explain --method power 2 "+n), statusFailure, "too long to explain")
		}
	}
}

func TestTextLongerThanAnInt(t *testing.T) {
	if strconv.IntSize > 32 || testing.Short() {
		t.Skip("it needs a 32-bit platform, and 512 MiB")
	}
	assertRefusal(t, runLine("sub --base 2 0 2^2147483646"), statusFailure, "too long to print")
}

func TestInfo(t *testing.T) {
	got := runLine("info")
	assert.Regexp(t, `^version: .+\nkernels: `+karat.Kernels()+`\n(?s:.*)\n  MulKaratsuba +\d+\n`, got.stdout)
	assert.Equal(t, got, runLine("--version"))
}
