package launch

import (
	"cmp"
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strings"

	"github.com/karat/karat/internal/patch"
	"github.com/karat/karat/internal/toolchain"
)

// An overlay names files by their paths. Go would pass over those in the user's GOROOT, since it
// now reads the copy. So such an overlay is replaced by one that names the copy's files.

// moveOverlay does that for each -overlay among the arguments, and for that of GOFLAGS.
func (p *Plan) moveOverlay(t toolchain.Toolchain, line commandLine) error {
	move := overlayMove{t, string(p.Copy), line.folder}
	isInArguments := false
	for i := len(p.Arguments) - len(line.rest); i < len(p.Arguments); i++ {
		if path, length := flagAt(p.Arguments[i:], "overlay"); length > 0 {
			moved, err := move.apply(path)
			if err != nil {
				return err
			}
			i, isInArguments = i+length-1, true
			p.Arguments[i] = strings.TrimSuffix(p.Arguments[i], path) + moved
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
	var overlay struct{ Replace map[string]string }
	if content, err := os.ReadFile(m.absolute(path)); err != nil || json.Unmarshal(content, &overlay) != nil {
		return path, nil
	}
	big := toolchain.BigFolder(m.from.GOROOT)
	_, isKarats := overlay.Replace[filepath.Join(big, patch.AddedTable)]
	moved, isChanged := map[string]string{}, false
	for name, replacement := range overlay.Replace {
		file := m.absolute(name)
		inRoot, err := filepath.Rel(m.from.GOROOT, file)
		if err != nil || !filepath.IsLocal(inRoot) {
			moved[name] = replacement
			continue
		}
		isChanged = true
		switch isInBig := filepath.Dir(file) == big; {
		case isInBig && isKarats: // the copy has those patches already
		case isInBig && differ(file, filepath.Join(m.to, inRoot)):
			return "", fmt.Errorf("the overlay %s replaces math/big's %s, which karat patches; build without one of the two", path, filepath.Base(file))
		default:
			moved[filepath.Join(m.to, inRoot)] = replacement
		}
	}
	if !isChanged {
		return path, nil
	}
	overlay.Replace = moved
	content, err := json.MarshalIndent(overlay, "", "\t")
	if err != nil {
		return "", err
	}
	return m.from.Store(content, ".json")
}

func (m overlayMove) absolute(path string) string {
	if !filepath.IsAbs(path) {
		path, _ = filepath.Abs(filepath.Join(m.folder, path)) // Go fails too if there is no current folder
	}
	return filepath.Clean(path)
}

// differ takes a missing file for an empty one.
func differ(a, b string) bool {
	first, _ := os.ReadFile(a)
	second, _ := os.ReadFile(b)
	return string(first) != string(second)
}
