package leakcheck

import (
	"bytes"
	"flag"
	"fmt"
	"os"
	"regexp"
	"runtime"
	"runtime/debug"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/sys/unix"

	"github.com/karat/karat"
	"github.com/karat/karat/internal/family"
	"github.com/karat/karat/internal/limbtest"
)

var stepFlag = flag.Bool("step", false, "single-step each operation on several secrets, and compare the traces")

// childVariable makes the test program a child to be traced. It names the family.
const childVariable = "KARAT_TRACED_FAMILY"

// The sizes reach both kinds of straight-line code, the general kernels and IFMA,
// and Barrett's reduction. A step takes tens of microseconds, so an operation that is
// the same Go at every size is traced at one.
func tracedSubjects(kernels string) []subject {
	table, index := make([]byte, 256), make([]byte, 1)
	guess, zeros := make([]byte, 200), make([]byte, 200)
	only := func(pattern string, subjects []subject) []subject {
		wanted := regexp.MustCompile(pattern)
		return slices.DeleteFunc(subjects, func(s subject) bool { return !wanted.MatchString(s.name) })
	}
	long := "Mul|Exp,"
	if kernels == "ifma" {
		long += "|ExpBatch|a secret modulus" // these have code of their own for its radix
	}
	return slices.Concat(residueSubjects(17, 1, 4), only("Mul|Exp,", residueSubjects(41, 1, 1)),
		only(long, residueSubjects(73, 1, 2)), only("Bytes|Mul|Exp,|Inverse|modulus", residueSubjects(9, 0, 1)), []subject{
			variableExp(17, 4),
			{name: "a secret index", leaks: true, load: func(s secret) { s(index) }, work: func() { table[index[0]]++ }},
			{name: "an early exit", leaks: true, load: func(s secret) { s(guess) }, work: func() { equal = bytes.Equal(guess, zeros) }},
		})
}

// equal keeps the compiler from dropping a comparison.
var equal bool //nolint:unused // written only

func tracedSecrets() []secret { return []secret{repeated(0), repeated(0xff), random(4)} }

// Only the main thread is traced, and init is where a goroutine can claim it.
func init() {
	name := os.Getenv(childVariable)
	if name == "" {
		return
	}
	if karat.Kernels() != name {
		fmt.Println("the child has the kernels", karat.Kernels())
		os.Exit(1)
	}
	debug.SetGCPercent(-1)
	for _, s := range tracedSubjects(name) {
		s.load(random(5))
		s.work() // grows the stack and fills the pools
		for _, secret := range tracedSecrets() {
			s.load(secret)
			runtime.Gosched() // so that the scheduler has no reason to ask for a turn
			_, _, _ = unix.RawSyscall(unix.SYS_KILL, uintptr(os.Getpid()), uintptr(unix.SIGSTOP), 0)
			s.work()
			_, _, _ = unix.RawSyscall(endMarker, 0, 0, 0)
		}
	}
	os.Exit(0)
}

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
		subjects, secrets := tracedSubjects(f.String()), len(tracedSecrets())
		require.Len(t, traces, len(subjects)*secrets)
		for i, s := range subjects {
			own := traces[i*secrets:][:secrets]
			differs := slices.ContainsFunc(own, func(other trace) bool {
				return other.path != own[0].path || !s.allocates && other.operands != own[0].operands
			})
			t.Logf("%-45s %6d instructions, differs: %v", s.name, own[0].steps, differs)
			if code.available || s.name != "a secret index" {
				assert.Equal(t, s.leaks, differs, "%s: %+v", s.name, own)
			}
		}
	})
}
