package overlay

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/karat/karat/internal/command/toolchain"
)

func writeFiles(t *testing.T, root string, files map[string]string) {
	for name, content := range files {
		path := filepath.Join(root, name)
		require.NoError(t, os.MkdirAll(filepath.Dir(path), 0o777))
		require.NoError(t, os.WriteFile(path, []byte(content), 0o666))
	}
}

func TestToolchainsThatAreRefused(t *testing.T) {
	for release, want := range map[string]bool{
		"go1.26.8": true, "go1.27.3 X:nodwarf5": true, "go1.27rc1": true, "go1.25.9": false, "go1.28.0": false, "devel go1.28-abc": false,
	} {
		assert.Equal(t, want, check(toolchain.Toolchain{GOVERSION: release, GOROOT: "/go/pkg/mode", GOMODCACHE: "/go/pkg/mod"}) == nil, release)
	}
	assert.ErrorContains(t, check(toolchain.Toolchain{GOVERSION: "go1.27.3", GOROOT: "/go/pkg/mod/toolchain", GOMODCACHE: "/go/pkg/mod"}), "karat toolchain")
}

func TestCompanionsFollowBuildConstraints(t *testing.T) {
	if testing.Short() {
		t.Skip("it runs the go command")
	}
	tools, err := findSetup()
	require.NoError(t, err)
	root, err := filepath.EvalSymlinks(t.TempDir())
	require.NoError(t, err)
	writeFiles(t, root, map[string]string{
		"plain/a_linux.go": "package main", "plain/linux.go": "package main", "plain/z.go": "package main",
		"some/a_windows.go": "package main", "some/b.go": "//go:build x || y\n\npackage main\nimport \"C\"",
		"library/a.go": "package library", "library/a_test.go": "package library", "library/b_test.go": "package library_test",
		"other/go.mod": "", "other/a.go": "package main", "testdata/a.go": "package main", "_old/a.go": "package main",
	})
	files, err := importersFor([]string{root + "/..."}, tools)
	require.NoError(t, err)
	got := map[string]string{}
	for path, content := range files {
		got[filepath.ToSlash(strings.TrimPrefix(path, root))], _, _ = strings.Cut(string(content), "\n\nimport")
	}
	assert.Equal(t, map[string]string{
		"/plain/karat-overlay-linux.go":    "package main",
		"/some/karat-overlay-a_windows.go": "package main",
		"/some/karat-overlay-b.go":         "//go:build (x || y) && cgo\n\npackage main",
		"/library/karat-overlay-a_test.go": "package library_test",
	}, got)
}
