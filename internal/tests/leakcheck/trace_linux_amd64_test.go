package leakcheck

import (
	"flag"
	"os"
	"path/filepath"
	"regexp"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/karat/karat/internal/core/family"
	"github.com/karat/karat/internal/tests/limbtest"
)

var stepFlag = flag.Bool("step", false, "single-step each operation on several secrets, and compare the traces")

func TestTracesDoNotDependOnSecrets(t *testing.T) {
	if !*stepFlag {
		t.Skip("runs with -step")
	}
	limbtest.EachFamily(t, func(t *testing.T, f family.Family) {
		if f == family.Generic && f != family.Best() {
			t.Skip("runs with -tags purego")
		}
		t.Parallel()
		var traces []trace
		code := newDisassembly(t)
		for tries := 0; traces == nil; tries++ {
			require.Less(t, tries, 5, "the scheduler keeps interrupting the child")
			traces = traceChild(t, code, childVariable+"="+f.String(), "GOMAXPROCS=1", "GODEBUG=asyncpreemptoff=1"+
				map[family.Family]string{family.AMD64: ",cpu.all=off", family.ADX: ",cpu.avx512f=off"}[f])
		}
		compareTraces(t, f, traces, code.available)
		for _, kernel := range kernelsOf(t, f) {
			assert.True(t, code.reached["github.com/karat/karat/internal/core/montgomery."+kernel], "no subject reaches %s", kernel)
		}
	})
}

// kernelsOf returns the assembly functions of internal/core/montgomery that are named for a family.
func kernelsOf(t *testing.T, f family.Family) (names []string) {
	suffix, found := map[family.Family]string{family.AMD64: "MULQ|AMD64", family.ADX: "ADX|AVX2|[^I]FMA", family.IFMA: "IFMA|AVX512"}[f]
	if !found {
		return nil
	}
	files, err := filepath.Glob("../../core/montgomery/*_amd64.s")
	require.NoError(t, err)
	for _, file := range files {
		code, err := os.ReadFile(file)
		require.NoError(t, err)
		for _, match := range regexp.MustCompile(`TEXT ·(\w*(?:`+suffix+`)\w*)`).FindAllSubmatch(code, -1) {
			names = append(names, string(match[1]))
		}
	}
	require.NotEmpty(t, names)
	return names
}
