// Package goroot makes and caches copies of the user's toolchains, with karat inside math/big.
//
// A copy shares no file with its origin, not even by a hard link. So nothing that is done to
// it, by an editor or by "go clean", "go fmt" or "go install", can reach the user's GOROOT.
// Beside the origin's files it has:
//
//	bin/go                       the karat command, which by that name acts as "karat go"
//	libexec/go                   the real go command
//	src/math/big/internal/karat  karat's packages (graft.go)
//	karat.json                   a toolchain.Manifest
//
// So a build that finds the copy on the PATH goes through karat's choice of toolchain too.
package goroot

import (
	"cmp"
	"crypto/sha256"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"strings"

	"github.com/karat/karat/internal/command/source"
	"github.com/karat/karat/internal/command/toolchain"
)

// A Copy is the GOROOT of a patched toolchain.
type Copy string

// Bin returns the folder that belongs on the PATH.
func (c Copy) Bin() string { return filepath.Join(string(c), "bin") }

// Go returns the copy's real go command, with g's environment and folder.
func (c Copy) Go(g toolchain.Go) toolchain.Go {
	g.Path = toolchain.GoCommandIn(string(c), "libexec")
	return g.With("GOROOT="+string(c), "PATH="+c.Bin()+string(os.PathListSeparator)+os.Getenv("PATH"))
}

// cacheName is the folder of the copies, in karat's part of the build cache.
const cacheName = "goroots"

// Prepare returns the copy of a toolchain. If it has to make one, it says so on notices.
func Prepare(t toolchain.Toolchain, notices io.Writer) (Copy, error) {
	cache, err := t.CacheFolder(cacheName)
	if err != nil {
		return "", err
	}
	name, err := nameFor(t.GOROOT, t.GOVERSION)
	if err != nil {
		return "", fmt.Errorf("cannot read the toolchain in %s: %w", t.GOROOT, err)
	}
	c := Copy(filepath.Join(cache, name))
	if c.isWhole() {
		return c, nil
	}
	unlock, isLocked := lock(cache, notices)
	defer unlock()
	if c.isWhole() { // another run was first
		return c, nil
	}
	if err := c.earlierRefusal(); err != nil {
		return "", err
	}
	removeLeftovers(cache, isLocked)
	return c, c.make(t, notices)
}

// nameFor returns the name of a toolchain's copy. It changes with the toolchain's version, place,
// settings and go command, with the source of its math/big, and with karat.
func nameFor(origin, goVersion string) (string, error) {
	big, err := digestOfBig(origin)
	if err != nil {
		return "", err
	}
	command, err := os.Stat(toolchain.GoCommandIn(origin, "bin"))
	if err != nil {
		return "", err
	}
	defaults, _ := os.ReadFile(filepath.Join(origin, "go.env")) // which a packager may leave out
	// Whole seconds survive an archive, such as a container's layer.
	key := sha256.Sum256(fmt.Appendf(nil, "%q %d %d",
		[]string{goVersion, versionIn(origin), origin, string(defaults), big, source.Identity()}, command.Size(), command.ModTime().Unix()))
	release := regexp.MustCompile(`go[0-9a-z.]+`).FindString(goVersion)
	return fmt.Sprintf("%s-%x", cmp.Or(release, "go"), key[:6]), nil
}

func digestOfBig(root string) (string, error) {
	return source.Digest(os.DirFS(toolchain.BigFolder(root)))
}

// versionIn returns the version that a GOROOT's files claim, if they do. It differs from the go
// command's if the variable GOROOT names another toolchain.
func versionIn(root string) string {
	text, _ := os.ReadFile(filepath.Join(root, "VERSION"))
	first, _, _ := strings.Cut(string(text), "\n")
	return strings.TrimSpace(first)
}

// isWhole reports whether c was completed, and still has its commands and an unchanged math/big.
func (c Copy) isWhole() bool {
	root := string(c)
	m, isCopy := toolchain.ManifestOf(root)
	karat, err := os.Stat(toolchain.GoCommandIn(root, "bin"))
	if !isCopy || err != nil || karat.Size() != m.KaratSize {
		return false
	}
	for _, path := range []string{toolchain.GoCommandIn(root, "libexec"), filepath.Join(root, "pkg", "tool")} {
		if _, err := os.Stat(path); err != nil {
			return false
		}
	}
	digest, err := digestOfBig(root)
	return err == nil && digest == m.Digest
}
