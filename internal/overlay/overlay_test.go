package overlay

import (
	"go/version"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func requireTestedGo(t *testing.T) toolchain {
	if testing.Short() {
		t.Skip("it runs the go command")
	}
	tools, err := findToolchain()
	require.NoError(t, err)
	if !slices.Contains(testedVersions, version.Lang(runtime.Version())) {
		t.Skip("the overlay refuses this version of Go")
	}
	return tools
}

func writeFiles(t *testing.T, root string, files map[string]string) {
	for name, content := range files {
		path := filepath.Join(root, name)
		require.NoError(t, os.MkdirAll(filepath.Dir(path), 0o777))
		require.NoError(t, os.WriteFile(path, []byte(content), 0o666))
	}
}

func TestPatchesKeepTheLines(t *testing.T) {
	patched, err := patchBig(filepath.Join(requireTestedGo(t).GOROOT, "src/math/big"))
	require.NoError(t, err)
	changed := 0
	for path, content := range patched {
		original, err := os.ReadFile(path)
		require.NoError(t, err)
		before, after := strings.Split(string(original), "\n"), strings.Split(string(content), "\n")
		require.Len(t, after, len(before), path)
		for i := range before {
			if before[i] != after[i] {
				changed++
			}
		}
	}
	assert.Equal(t, len(firstStatements)+2, changed)
}

func TestAnotherShapeIsRefused(t *testing.T) {
	big := filepath.Join(requireTestedGo(t).GOROOT, "src/math/big")
	for _, c := range []struct{ file, old, want string }{
		{"natdiv.go", "divLarge", "nat.divLarge("}, {"int.go", "neg bool //", "type Int struct"}, {"natconv.go", "mulAddWW", "nat.scan("},
	} {
		folder := t.TempDir()
		require.NoError(t, os.CopyFS(folder, os.DirFS(big)))
		source, err := os.ReadFile(filepath.Join(folder, c.file))
		require.NoError(t, err)
		writeFiles(t, folder, map[string]string{c.file: strings.ReplaceAll(string(source), c.old, "other"+c.old)})
		_, err = patchBig(folder)
		assert.ErrorContains(t, err, "it lacks the expected "+c.want)
	}
}

func TestToolchainsThatAreRefused(t *testing.T) {
	for release, want := range map[string]bool{
		"go1.26.8": true, "go1.27.3 X:nodwarf5": true, "go1.27rc1": true, "go1.25.9": false, "go1.28.0": false, "devel go1.28-abc": false,
	} {
		assert.Equal(t, want, toolchain{GOVERSION: release, GOROOT: "/go/pkg/mode", GOMODCACHE: "/go/pkg/mod"}.check() == nil, release)
	}
	assert.ErrorContains(t, toolchain{GOVERSION: "go1.27.3", GOROOT: "/go/pkg/mod/toolchain", GOMODCACHE: "/go/pkg/mod"}.check(), "karat toolchain")
}

func TestCompanionsFollowBuildConstraints(t *testing.T) {
	requireTestedGo(t)
	root, err := filepath.EvalSymlinks(t.TempDir())
	require.NoError(t, err)
	writeFiles(t, root, map[string]string{
		"plain/a_linux.go": "package main", "plain/linux.go": "package main", "plain/z.go": "package main",
		"some/a_windows.go": "package main", "some/b.go": "//go:build x || y\n\npackage main\nimport \"C\"",
		"library/a.go": "package library", "library/a_test.go": "package library", "library/b_test.go": "package library_test",
		"other/go.mod": "", "other/a.go": "package main", "testdata/a.go": "package main", "_old/a.go": "package main",
	})
	files, err := importersFor([]string{root + "/..."}, toolchain{GOMODCACHE: filepath.Join(root, "cache")})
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
