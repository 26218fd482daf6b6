package toolchain

import (
	"encoding/json"
	"os"
	"path/filepath"
)

// A Manifest marks a GOROOT as a copy that "karat go" has made.
type Manifest struct {
	Origin    string // the GOROOT that was copied
	GoVersion string
	Digest    string // of the copy's math/big, with karat in it
	KaratSize int64  // of its bin/go, which "go install cmd/go" would replace
}

const manifestName = "karat.json"

// ManifestOf returns the manifest of a GOROOT, and whether it has one.
func ManifestOf(root string) (m Manifest, isCopy bool) {
	content, err := os.ReadFile(filepath.Join(root, manifestName))
	isCopy = filepath.IsAbs(root) && err == nil && json.Unmarshal(content, &m) == nil
	return m, isCopy
}

// Write puts the manifest in a GOROOT.
func (m Manifest) Write(root string) error {
	content, err := json.MarshalIndent(m, "", "\t")
	if err != nil {
		return err
	}
	return os.WriteFile(filepath.Join(root, manifestName), content, 0o666)
}
