package main

import (
	"fmt"
	"go/token"
	"go/types"
	"math/rand/v2"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestLongMultiplication(t *testing.T) {
	assert.Equal(t, outcome{stdout: `    678
×    42
───────
   1356   (678 × 2)
  2712    (678 × 4)
───────
  28476

678 × 42 = 28476
Operations on single digits, each with its carry: 6 multiplications, 4 additions or subtractions.
`}, runLine("explain 678 42"))
}

func TestLessons(t *testing.T) {
	for args, wanted := range map[string][]string{
		"--method split 8765 6543":     {"├─ ad: 87 × 43 = 3741   (a, b, c, d are 8, 7, 4, 3)\n", "\n8765 × 6543 = 57349395\n", ": 16 multiplications"},
		"--method gauss 5678 1234":     {"(a+b)(c+d): 134 × 46 = 6164\n", "(6164 − 672 − 2652)", "= 7006652\n", ": 9 multiplications"},
		"--method karatsuba 2765 4365": {"├─ (a−b)(c−d): 38 × 22 = 836 ", "├─ −(a−b)(c−d): 5 × 1 = 5\n", "− (−5))", "= 12069225\n", ": 9 multiplications"},
		"--method power 3 13":          {"3^6  = 729\n", "\n3^13 = 1594323\n", "5 multiplications, where the plain loop takes 12"},
		"--method power -2 3":          {"(-2)^3 = -8\n"},
		"--method power --base 2 2 10": {"Exponents stay in decimal", "or 2^10 = 1024 in decimal"},
		"--method power 0 0":           {"\n0^0 = 1\n", "0 multiplications, where the plain loop takes 0"},
		"--base 16 0xff -255":          {"ff × -ff = -fe01 in base 16, or 255 × -255 = -65025 in decimal"},
		"--base 36 35 35":              {"z × z = y1", ": 1 multiplication, 0 additions"},
		"-- -7 0":                      {"\n-7 × 0 = 0\n"},
	} {
		got := runLine("explain " + args)
		for _, want := range wanted {
			assert.Contains(t, got.stdout, want, args)
		}
		assert.Regexp(t, "\nOperations on single digits, each with its carry: .*\n$", got.stdout)
	}
}

// Go's constant arithmetic checks every equation that a tree states.
func TestEveryLineOfATreeIsTrue(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	equation := regexp.MustCompile(`(?m)(?:^|: |└─ )(\d[^:\n]* = \d+)(?:$|   )`)
	leadingZeros := regexp.MustCompile(`\b0+(\d)`)
	toGo := strings.NewReplacer("×", "*", "·", "*", "−", "-", "=", "==")
	for round := range 90 {
		x, y := random.Uint32()>>random.IntN(32), random.Uint32()>>random.IntN(32)
		line := fmt.Sprint("explain --method ", lessons[1+round%3].name, " ", x, " ", y)
		text := runLine(line).stdout
		require.Contains(t, text, fmt.Sprintf("\n%d × %d = %d\nOperations", x, y, uint64(x)*uint64(y)))
		equations := equation.FindAllStringSubmatch(text, -1)
		require.Len(t, equations, strings.Count(text, "="), line)
		for _, match := range equations {
			truth, err := types.Eval(token.NewFileSet(), nil, token.NoPos, leadingZeros.ReplaceAllString(toGo.Replace(match[1]), "$1"))
			require.NoError(t, err)
			require.Equal(t, "true", truth.Value.String(), "%s: %s", line, match[1])
		}
	}
}

func TestTooLongToExplain(t *testing.T) {
	nines := strings.Repeat("9", maxExplainedDigits)
	assert.Zero(t, runLine("explain "+nines+" "+nines).status)
	assert.Zero(t, runLine("explain --method power 1 18446744073709551615").status)
	assert.Zero(t, runLine("explain --method power 99999999999999999999 50").status)
	for args, cause := range map[string]string{
		"1 1" + nines:                    "operand B is too long to explain",
		"--base 2 4294967296 1":          "operand A is too long to explain: it has more than 32 digits in base 2",
		"--method power 2 4000":          "more than 1000 digits",
		"--method power --base 3 81 250": "more than 1000 digits",
		"--method power 1 " + nines:      "more than 64 bits",
		"--method power 2 -1":            "negative",
		"1.5 2":                          "column 2",
	} {
		assertRefusal(t, runLine("explain "+args), statusFailure, cause)
	}
}
