// Package source gives the command karat's own source and version, so that it needs neither
// a checkout nor the network.
package source

import (
	"crypto/sha256"
	"embed"
	"encoding/hex"
	"fmt"
	"io/fs"
	"runtime/debug"
	"strings"
	"sync"
	_ "unsafe" // for linkname

	_ "github.com/karat/karat" // which holds the files
)

// Module is karat's module path.
const Module = "github.com/karat/karat"

// Files holds the library's source, by its paths in the module. It has no tests.
//
//go:linkname Files github.com/karat/karat.source
var Files embed.FS

// version returns the version of karat's module in this program. It is "(devel)" if the
// build recorded none.
func version() string {
	if build, ok := debug.ReadBuildInfo(); ok && build.Main.Version != "" {
		return build.Main.Version
	}
	return "(devel)"
}

// Text returns one of the Files. It panics if there is none of that name.
func Text(name string) string {
	content, err := Files.ReadFile(name)
	if err != nil {
		panic(err)
	}
	return string(content)
}

// Identity tells this karat from every other, by its version and a digest of the Files.
var Identity = sync.OnceValue(func() string {
	digest, err := Digest(Files)
	if err != nil {
		panic(err)
	}
	return version() + ", source " + digest
})

// IsStray reports whether a file is one that editors and file managers leave, and that Go ignores.
func IsStray(name string) bool {
	return strings.IndexAny(name, "._#") == 0 || strings.HasSuffix(name, "~")
}

// Digest returns a short hash of the names and contents of the files in a tree.
func Digest(tree fs.FS) (string, error) {
	hash := sha256.New()
	err := fs.WalkDir(tree, ".", func(name string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() || IsStray(entry.Name()) {
			return err
		}
		content, err := fs.ReadFile(tree, name)
		hash.Write(fmt.Appendf(nil, "%q %d\n", name, len(content)))
		hash.Write(content)
		return err
	})
	return hex.EncodeToString(hash.Sum(nil)[:8]), err
}
