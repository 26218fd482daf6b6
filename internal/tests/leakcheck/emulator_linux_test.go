package leakcheck

import (
	"cmp"
	"debug/elf"
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/karat/karat/internal/core/family"
)

var qemuFlag = flag.Bool("qemu", false, "run each operation for arm64 under qemu on several secrets, and compare the traces")

// montgomeryKernel matches the symbols of the assembly that some subject must reach.
var montgomeryKernel = regexp.MustCompile(`/internal/core/montgomery\.\w+\.abi0$`)

func TestEmulatedTracesDoNotDependOnSecrets(t *testing.T) {
	if !*qemuFlag {
		t.Skip("runs with -qemu")
	}
	folder := t.TempDir()
	child, plugin, roles := filepath.Join(folder, "child"), filepath.Join(folder, "digest.so"), filepath.Join(folder, "roles")
	run(t, []string{"GOARCH=arm64", "CGO_ENABLED=0"}, "go", "test", "-c", "-vet=off", "-o", child)
	run(t, nil, "gcc", "-O2", "-shared", "-fPIC", "-o", plugin, "testdata/digest.c")
	functions := functionsOf(t, child)
	var listing []byte
	for _, f := range functions {
		listing = fmt.Appendf(listing, "%x %c\n", f.Value, roleOf(f.Name))
	}
	require.NoError(t, os.WriteFile(roles, listing, 0o600))

	report := run(t, []string{"ROLES=" + roles, childVariable + "=arm64", "GOMAXPROCS=1", "GODEBUG=asyncpreemptoff=1"},
		"qemu-aarch64", "-cpu", "cortex-a53", "-plugin", plugin, child)
	var traces []trace
	reached, preemptions := map[uint64]bool{}, 0
	for line := range strings.Lines(report) {
		var entry uint64
		if _, err := fmt.Sscanf(line, "reached %x", &entry); err == nil {
			reached[entry] = true
		} else if line == "preempted\n" {
			preemptions++
		} else {
			var next trace
			_, err = fmt.Sscanf(line, "trace %d %x %x", &next.steps, &next.path, &next.operands)
			require.NoError(t, err, line)
			traces = append(traces, next)
		}
	}
	t.Log(preemptions, "visits to the scheduler were left out")
	compareTraces(t, family.ARM64, traces, true)

	kernels := slices.DeleteFunc(functions, func(f elf.Symbol) bool { return !montgomeryKernel.MatchString(f.Name) })
	assert.NotEmpty(t, kernels)
	for _, kernel := range kernels {
		assert.True(t, reached[kernel.Value], "no subject reaches %s", kernel.Name)
	}
}

// A role tells the plugin what to do with a function's instructions.
type role byte

const (
	watched   role = 'w'
	ignored   role = 'i'
	asCaller  role = 'c' // watched if its caller is
	scheduler role = 's'
)

func roleOf(function string) role {
	switch {
	case yields(function):
		return scheduler
	case touchesData.MatchString(function), !strings.Contains(function, "."): // or local to a file of assembly
		return asCaller
	case inRuntime(function):
		return ignored
	}
	return watched
}

// functionsOf returns a program's functions by rising address.
func functionsOf(t *testing.T, program string) []elf.Symbol {
	file, err := elf.Open(program)
	require.NoError(t, err)
	defer func() { require.NoError(t, file.Close()) }()
	symbols, err := file.Symbols()
	require.NoError(t, err)
	symbols = slices.DeleteFunc(symbols, func(s elf.Symbol) bool { return elf.ST_TYPE(s.Info) != elf.STT_FUNC || s.Size == 0 })
	slices.SortFunc(symbols, func(a, b elf.Symbol) int { return cmp.Compare(a.Value, b.Value) })
	return symbols
}

// run returns the output of a command that must succeed.
func run(t *testing.T, environment []string, name string, arguments ...string) string {
	command := exec.Command(name, arguments...)
	command.Env, command.Stderr = append(os.Environ(), environment...), os.Stderr
	output, err := command.Output()
	require.NoError(t, err, "%s: %s", command, output)
	return string(output)
}
