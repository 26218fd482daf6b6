package goroot

import (
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"time"

	"github.com/karat/karat/internal/command/toolchain"
)

// Clean removes the old copies in t's cache, or all of them, and returns their folders. A copy
// is old if this karat would not use it: another karat made it, or its origin has changed or gone.
// It also forgets which toolchains failed their checks.
func Clean(t toolchain.Toolchain, all bool, notices io.Writer) (removed []Copy, err error) {
	cache, err := t.CacheFolder(cacheName)
	if err != nil {
		return nil, err
	}
	unlock, isLocked := lock(cache, notices)
	defer unlock()
	removeLeftovers(cache, isLocked)
	entries, err := os.ReadDir(cache)
	if err != nil {
		return nil, err
	}
	for _, entry := range entries {
		c := Copy(filepath.Join(cache, entry.Name()))
		isRemoved := false
		switch {
		case strings.HasSuffix(entry.Name(), logSuffix):
			err = os.Remove(string(c))
		case !entry.IsDir(), strings.Contains(entry.Name(), leftoverInfix), !all && c.isCurrent():
		case !all && c.hasPublicBin():
			isRemoved, err = c.removeAllButBin()
		default:
			isRemoved, err = true, c.remove()
		}
		if err != nil {
			return removed, fmt.Errorf("cannot remove a copy: %w", err)
		}
		if isRemoved {
			removed = append(removed, c)
		}
	}
	return removed, nil
}

func (c Copy) isCurrent() bool {
	m, _ := toolchain.ManifestOf(string(c))
	name, err := nameFor(m.Origin, m.GoVersion)
	return err == nil && name == filepath.Base(string(c)) && c.isWhole()
}

// PublishBin records that c's bin may be on a PATH from now on. If that folder were removed, "go" would
// silently be plain Go again. So Clean leaves it, and its karat makes a copy when it needs one.
func (c Copy) PublishBin() {
	_ = os.WriteFile(c.publicMark(), nil, 0o666) // a read-only cache is not cleaned either
}

func (c Copy) publicMark() string { return filepath.Join(c.Bin(), ".published") }

func (c Copy) hasPublicBin() bool {
	_, err := os.Stat(c.publicMark())
	return err == nil
}

// removeAllButBin removes c's toolchain but leaves its bin, and reports whether there was anything
// to remove. libexec goes first, so that c is no longer whole.
func (c Copy) removeAllButBin() (isRemoved bool, err error) {
	for _, name := range []string{"libexec", "lib", "pkg", "src"} {
		part := filepath.Join(string(c), name)
		if _, err := os.Stat(part); err == nil {
			isRemoved = true
		}
		if err := os.RemoveAll(part); err != nil {
			return false, err
		}
	}
	return isRemoved, nil
}

// removeLeftovers removes what killed runs have left. Without the lock, a recent one may be in use.
func removeLeftovers(cache string, isLocked bool) {
	entries, _ := os.ReadDir(cache) // what stays is only waste
	for _, entry := range entries {
		info, err := entry.Info()
		if err == nil && strings.Contains(entry.Name(), leftoverInfix) && (isLocked || time.Since(info.ModTime()) > 24*time.Hour) {
			_ = os.RemoveAll(filepath.Join(cache, entry.Name()))
		}
	}
}
