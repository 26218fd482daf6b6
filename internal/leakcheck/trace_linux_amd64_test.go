package leakcheck

import (
	"flag"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/karat/karat/internal/family"
	"github.com/karat/karat/internal/limbtest"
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
	})
}
