//go:build go1.25

package main

import (
	"os/exec"
	"path/filepath"
	"runtime/debug"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// A test binary takes its defaults from the //go:debug lines of the main package.
func TestCPUQuotaIsObeyed(t *testing.T) {
	build, ok := debug.ReadBuildInfo()
	require.True(t, ok)
	assertQuotaIsObeyed(t, build.String())
	if testing.Short() {
		return // an emulator may have no go command
	}
	program := filepath.Join(t.TempDir(), "karat.exe")
	out, err := exec.Command("go", "build", "-buildvcs=false", "-o", program, ".").CombinedOutput()
	require.NoError(t, err, "%s", out)
	out, err = exec.Command("go", "version", "-m", program).CombinedOutput()
	require.NoError(t, err, "%s", out)
	assertQuotaIsObeyed(t, string(out))
}

func assertQuotaIsObeyed(t *testing.T, buildInfo string) {
	t.Helper()
	_, defaults, _ := strings.Cut(buildInfo, "DefaultGODEBUG=")
	defaults, _, _ = strings.Cut(defaults, "\n")
	assert.Subset(t, strings.Split(defaults, ","), []string{"containermaxprocs=1", "updatemaxprocs=1"})
}
