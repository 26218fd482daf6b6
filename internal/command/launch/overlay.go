package launch

import (
	"cmp"
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strings"

	"github.com/karat/karat/internal/command/patch"
	"github.com/karat/karat/internal/command/toolchain"
)

// An overlay names files by their paths. Go would ignore those in the user's GOROOT, since it
// now reads the copy. So such an overlay is replaced by one that names the copy's files.

// moveOverlay redirects to the copy each -overlay among the arguments, and the one in GOFLAGS.
func (p *Plan) moveOverlay(t toolchain.Toolchain, line commandLine) error {
	move := overlayMove{t, string(p.Copy), line.folder}
	isInArguments := false
	flags := p.Arguments[len(p.Arguments)-len(line.rest):][:line.goFlags()]
	for i := 0; i < len(flags); i++ {
		if path, length := flagAt(flags[i:], "overlay"); length > 0 {
			moved, err := move.apply(path)
			if err != nil {
				return err
			}
			i, isInArguments = i+length-1, true
			flags[i] = strings.TrimSuffix(flags[i], path) + moved
		}
	}
	path := overlayIn(t.GOFLAGS)
	moved, err := move.apply(path)
	switch {
	case err != nil && !isInArguments: // which would override it
		return err
	case err == nil && moved != path:
		quote := "'"
		if strings.Contains(moved, quote) {
			quote = `"`
		}
		p.Go = p.With("GOFLAGS=" + t.GOFLAGS + " " + quote + "-overlay=" + moved + quote)
	}
	return nil
}

// overlayIn returns the last overlay of GOFLAGS. Spaces separate its flags, and quotes may enclose a whole one.
func overlayIn(goFlags string) (path string) {
	for _, field := range regexp.MustCompile(`'([^']*)'|"([^"]*)"|(\S+)`).FindAllStringSubmatch(goFlags, -1) {
		if value, length := flagAt([]string{cmp.Or(field[1:]...)}, "overlay"); length > 0 {
			path = value
		}
	}
	return path
}

type overlayMove struct {
	from   toolchain.Toolchain
	to     string // the copy's GOROOT
	folder string // to which paths are relative
}

// apply returns the path of an overlay that does in the copy what the given one does in the origin.
// That is the same path if it names nothing in GOROOT, or cannot be read, which Go will report.
func (m overlayMove) apply(path string) (string, error) {
	if info, err := os.Stat(m.absolute(path)); err != nil || !info.Mode().IsRegular() { // a pipe can be read only once
		return path, nil
	}
	var overlay toolchain.Overlay
	if content, err := os.ReadFile(m.absolute(path)); err != nil || json.Unmarshal(content, &overlay) != nil {
		return path, nil
	}
	_, isKarats := overlay.Replace[filepath.Join(toolchain.BigFolder(m.from.GOROOT), patch.AddedTable)]
	moved, isChanged := map[string]string{}, false
	for name, replacement := range overlay.Replace {
		inRoot := cmp.Or(toolchain.Within(m.from.GOROOT, m.absolute(name)), toolchain.Within(m.to, m.absolute(name)))
		if inRoot == "" {
			moved[name] = replacement
			continue
		}
		isChanged = true
		inCopy := filepath.Join(m.to, inRoot)
		isPatched := strings.EqualFold(filepath.Dir(inCopy), toolchain.BigFolder(m.to)) &&
			(strings.HasPrefix(filepath.Base(inRoot), patch.AddedPrefix) || differ(filepath.Join(m.from.GOROOT, inRoot), inCopy))
		switch {
		case !isPatched:
			moved[inCopy] = replacement
		case !isKarats: // whose patches the copy has already
			return "", fmt.Errorf("the overlay %s replaces math/big's %s, which karat patches; build without one of the two", path, filepath.Base(inRoot))
		}
	}
	if !isChanged {
		return path, nil
	}
	return m.from.StoreOverlay(toolchain.Overlay{Replace: moved})
}

func (m overlayMove) absolute(path string) string {
	if !filepath.IsAbs(path) {
		path, _ = filepath.Abs(filepath.Join(m.folder, path)) // Go fails too if there is no current folder
	}
	return filepath.Clean(path)
}

// differ reports whether two files have different contents. A missing file counts as empty.
func differ(a, b string) bool {
	first, _ := os.ReadFile(a)
	second, _ := os.ReadFile(b)
	return string(first) != string(second)
}
