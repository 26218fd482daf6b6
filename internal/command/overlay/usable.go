package overlay

import (
	"crypto/rand"
	"fmt"
	"os"
	"path/filepath"
)

// UsableToolchain returns the folder of a go command that allows overlays. That is the
// one in use, or a copy of it outside the module cache.
func UsableToolchain() (bin string, err error) {
	t, err := findSetup()
	if err != nil || !t.InModuleCache(t.GOROOT) {
		return filepath.Join(t.GOROOT, "bin"), err
	}
	folder, err := t.CacheFolder("toolchains")
	if err != nil {
		return "", err
	}
	root := filepath.Join(folder, filepath.Base(t.GOROOT)) // which names the version and the platform
	bin = filepath.Join(root, "bin")
	if _, err := os.Stat(bin); err == nil {
		return bin, nil
	}
	draft := root + "." + rand.Text()
	defer func() { _ = os.RemoveAll(draft) }()
	if err = os.CopyFS(draft, os.DirFS(t.GOROOT)); err == nil {
		err = os.Rename(draft, root)
	}
	if _, missing := os.Stat(bin); missing != nil { // another run may have been first
		return "", fmt.Errorf("cannot copy the toolchain: %w", err)
	}
	return bin, nil
}
