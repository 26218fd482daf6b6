package toolchain

import (
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
)

// The search for the user's go command, past those that are karat.

// Find returns the user's own go command: the first on the PATH that is not a copy's. If there
// is none, it takes the one from which this program's copy, or one on the PATH, was made.
//
// If GOROOT is a copy, this is a child of "karat go". Like a child of the go command, it then
// starts from its parent's toolchain, which is that copy's origin.
func Find() (Go, error) {
	g := Go{Environment: slices.DeleteFunc(os.Environ(), isLeftByKarat)}
	if origin, ok := g.inOriginOf(os.Getenv("GOROOT")); ok {
		return origin, nil
	}
	self, _ := os.Executable() // without which the PATH still serves
	asked, roots := filepath.SplitList(os.Getenv(askedVariable)), []string{rootOf(self)}
	for _, folder := range filepath.SplitList(os.Getenv("PATH")) {
		path, err := exec.LookPath(filepath.Join(folder, "go"))
		if err != nil || !filepath.IsAbs(folder) || isSameFile(path, self) || slices.Contains(asked, path) {
			continue // as for exec.LookPath, the current folder is not trusted
		}
		if _, isCopy := ManifestOf(rootOf(path)); !isCopy {
			g.Path = path
			return g, nil
		}
		roots = append(roots, rootOf(path))
	}
	for _, root := range roots {
		if origin, ok := g.inOriginOf(root); ok {
			return origin, nil
		}
	}
	return Go{}, errors.New("cannot run go, which must be on the PATH")
}

// rootOf returns the GOROOT that a command is in, if it is in one.
func rootOf(command string) string {
	resolved, _ := filepath.EvalSymlinks(command)
	return filepath.Dir(filepath.Dir(resolved))
}

// inOriginOf returns g as the go command from which a copy was made, if that still exists.
func (g Go) inOriginOf(root string) (origin Go, ok bool) {
	m, isCopy := ManifestOf(root)
	origin = g.In(m.Origin)
	_, err := exec.LookPath(origin.Path)
	return origin, isCopy && err == nil
}

// isLeftByKarat reports whether a setting is one that an enclosing "karat go" made for its own command.
func isLeftByKarat(setting string) bool {
	if root, ok := strings.CutPrefix(setting, "GOROOT="); ok {
		_, isCopy := ManifestOf(root)
		return isCopy
	}
	return setting == NoSwitch
}

func isSameFile(a, b string) bool {
	first, errFirst := os.Stat(a)
	second, errSecond := os.Stat(b)
	return errFirst == nil && errSecond == nil && os.SameFile(first, second)
}

// askedVariable lists the go commands that an enclosing karat is waiting for. If one is a
// script that runs "karat go", that karat takes the next on the PATH, and so ends the loop.
const askedVariable = "KARAT_ASKED_GO"

// Unlooped returns g with itself added to askedVariable, so that a go command which leads back to
// karat does not recurse for ever.
func (g Go) Unlooped() Go {
	return g.With(askedVariable + "=" + g.Path + string(os.PathListSeparator) + os.Getenv(askedVariable))
}
