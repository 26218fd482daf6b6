//go:build unix

package goroot

import (
	"io/fs"
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestACopyHasItsOwnWritableFiles(t *testing.T) {
	origin, root := t.TempDir(), filepath.Join(t.TempDir(), "copy")
	require.NoError(t, writeFiles(origin, map[string][]byte{
		"bin/go": []byte("command"), "bin/other": nil, "test/a.go": nil, "shared/math/big/nat.go": []byte("old"),
	}))
	require.NoError(t, os.Chmod(filepath.Join(origin, "bin/go"), 0o555))
	require.NoError(t, os.Chmod(filepath.Join(origin, "shared/math/big/nat.go"), 0o444))
	for link, target := range map[string]string{"src": "shared", "shared/math/loop": "..", "shared/dangling": "nowhere"} {
		require.NoError(t, os.Symlink(target, filepath.Join(origin, link)))
	}
	require.NoError(t, Copy(root).fill(origin, map[string][]byte{"nat.go": []byte("new"), "internal/added.go": nil}))

	modes := map[string]fs.FileMode{}
	require.NoError(t, fs.WalkDir(os.DirFS(root), ".", func(name string, entry fs.DirEntry, _ error) error {
		info, err := entry.Info()
		if err == nil && !entry.IsDir() {
			modes[name] = info.Mode() &^ 0o077 // whatever the umask is
		}
		return err
	}))
	assert.Equal(t, map[string]fs.FileMode{
		"bin/go": 0o700, "libexec/go": 0o700, "src/math/big/nat.go": 0o600, "src/math/big/internal/added.go": 0o600,
	}, modes)
	for folder, want := range map[string]string{origin: "old", root: "new"} {
		content, err := os.ReadFile(filepath.Join(folder, "src/math/big/nat.go"))
		require.NoError(t, err)
		assert.Equal(t, want, string(content))
	}

	assert.NoError(t, Copy(root).checkComplete(origin))
	require.NoError(t, writeFiles(origin, map[string][]byte{"shared/late.go": nil}))
	assert.ErrorContains(t, Copy(root).checkComplete(origin), "late.go")
}
