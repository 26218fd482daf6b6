package buildtest

import (
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/karat/karat/internal/command/source"
	"github.com/karat/karat/internal/core/family"
)

// A mutant is a kernel with one instruction put before the middle one of its additions with carry.
type mutant struct {
	family                           family.Family
	file, kernel, addition, inserted string
}

// droppedCarries each clear the carry flag, in a kernel that only their family and those above it run.
var droppedCarries = []mutant{
	{family.AMD64, "arith_scalar_amd64.s", "sqrBasecaseMULQ", "ADCQ", "CLC"},
	{family.ADX, "arith_scalar_amd64.s", "mulWide", "ADCXQ", "CLC"},
	{family.ARM64, "arith_scalar_arm64.s", "mulBasecaseARM64", "ADCS", "CMN ZR, ZR"},
}

// selfTestOf builds the command with a mutant, and returns the report of a self-test, which must fail.
func selfTestOf(t *testing.T, m mutant, flags string) (report string) {
	p := newProject(t)
	if !slices.Contains(family.Available(), m.family) {
		t.Skip("this CPU lacks the family")
	}
	root, err := filepath.Abs("../../..")
	require.NoError(t, err)
	code, err := os.ReadFile(filepath.Join(root, m.file))
	require.NoError(t, err)
	text := "\nTEXT ·" + m.kernel + "("
	before, rest, found := strings.Cut(string(code), text)
	require.True(t, found, m.kernel)
	body, _, _ := strings.Cut(rest, "\nTEXT ")
	additions := regexp.MustCompile(`\t`+m.addition+` `).FindAllStringIndex(body, -1)
	require.NotEmpty(t, additions)
	at := additions[len(additions)/2][0]

	overlay, err := json.Marshal(map[string]map[string]string{"Replace": {filepath.Join(root, m.file): filepath.Join(p.root, "mutant.txt")}})
	require.NoError(t, err)
	p.write(map[string]string{"overlay.json": string(overlay), "mutant.txt": before + text + rest[:at] + "\t" + m.inserted + "\n" + rest[at:]})
	p.run(fmt.Sprintf(`go build -C %q -overlay "$PWD/overlay.json" -o "$PWD/mutant" ./cmd/karat`, root))
	report, complaints, err := p.try("./mutant selftest " + flags)
	t.Log(report)
	require.EqualError(t, err, "exit status 1", complaints)
	return report
}

func TestSelfTestCatchesADroppedCarry(t *testing.T) {
	for _, m := range droppedCarries {
		t.Run(m.family.String(), func(t *testing.T) {
			report := selfTestOf(t, m, "")
			assert.Regexp(t, `\nFAIL `+m.family.String()+`: Int.Mul.* limbs: limb \d+ of the result is 0x.*; generic agrees with math/big\n`, report)
			assert.Contains(t, report, "\nFAIL: "+m.family.String()+" failed ") // and so no family before it did
			assert.Less(t, strings.Count(report, "\n"), 35)
		})
	}
}

func TestSelfTestReportsAMemoryFault(t *testing.T) {
	m := droppedCarries[0]
	m.inserted = "MOVQ $0x8000, AX; MOVQ (AX), AX" // unmapped, and too high to pass for a nil pointer
	if family.Best() == family.ARM64 {
		m = droppedCarries[2]
		m.inserted = "MOVD $0x8000, R0; MOVD (R0), R0"
	}
	assert.Regexp(t, `\nFAIL `+m.family.String()+`: .* panic: .*invalid memory address`, selfTestOf(t, m, "--quick"))
}

func TestSelfTestKnowsWhenMathBigIsKarat(t *testing.T) {
	const command = source.Module + "/cmd/karat"
	assert.Contains(t, newProject(t).run("karat selftest"), "\nPASS: every family agrees with math/big.\n")
	byEachRoute(t, func(p project, r route) {
		p = newOverlayProject(p.T) // which has the command's source
		report := p.run(r.command("run", command) + " " + command + " selftest --quick")
		assert.Regexp(p, "\nmath/big: runs on karat, through .*"+r.name, report)
		assert.Contains(p, report, "\nPASS, but only against karat itself.")
	})
}
