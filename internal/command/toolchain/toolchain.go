// Package toolchain finds the user's own go command, and asks it which toolchain it would run.
package toolchain

import (
	"bytes"
	"crypto/rand"
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"errors"
	"os"
	"path/filepath"
)

// A Toolchain is what the go command says of the one that it has chosen.
type Toolchain struct{ GOROOT, GOVERSION, GOMODCACHE, GOCACHE, GOTMPDIR, GOFLAGS, GOTOOLCHAIN string }

// BigFolder returns where math/big is in a GOROOT.
func BigFolder(root string) string { return filepath.Join(root, "src", "math", "big") }

// InModuleCache reports whether a path is in the module cache.
func (t Toolchain) InModuleCache(path string) bool { return Within(t.GOMODCACHE, path) != "" }

// Within returns a path relative to a folder, or "" if it is not in that folder.
func Within(folder, path string) string {
	if relative, err := filepath.Rel(folder, path); err == nil && filepath.IsLocal(relative) {
		return relative
	}
	return ""
}

// CacheFolder returns a folder of karat's own, beside the go command's cached builds.
func (t Toolchain) CacheFolder(name string) (string, error) {
	folder := filepath.Join(t.GOCACHE, "_karat", name) // which ./... passes over, if the cache is in a module
	if !filepath.IsAbs(folder) {
		return "", errors.New("there is no build cache to write in; set GOCACHE to a folder")
	}
	return folder, os.MkdirAll(folder, 0o777)
}

// Store returns the path of a cached file with this content. The content gives the name,
// and the file appears whole or not at all, so builds can run at once.
func (t Toolchain) Store(content []byte, extension string) (string, error) {
	folder, err := t.CacheFolder("overlay")
	if err != nil {
		return "", err
	}
	digest := sha256.Sum256(content)
	path := filepath.Join(folder, hex.EncodeToString(digest[:16])+extension)
	if old, err := os.ReadFile(path); err == nil && bytes.Equal(old, content) {
		return path, nil
	}
	if err := WriteWhole(path, content); err != nil {
		if old, _ := os.ReadFile(path); !bytes.Equal(old, content) { // Windows cannot replace a file in use
			return "", err
		}
	}
	return path, nil
}

// An Overlay is the content of a file for "go build -overlay".
type Overlay struct {
	Replace map[string]string // from the path of each file to that of its replacement
}

// StoreOverlay is Store for an overlay.
func (t Toolchain) StoreOverlay(o Overlay) (string, error) {
	content, err := json.MarshalIndent(o, "", "\t")
	if err != nil {
		return "", err
	}
	return t.Store(content, ".json")
}

// WriteWhole writes a file under another name, and then renames it. After an error the old file stands.
func WriteWhole(path string, content []byte) error {
	draft := path + "." + rand.Text()
	err := os.WriteFile(draft, content, 0o666)
	if err == nil {
		err = os.Rename(draft, path)
	}
	if err != nil {
		_ = os.Remove(draft) // if it got that far
	}
	return err
}
