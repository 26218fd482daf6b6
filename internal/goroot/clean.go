package goroot

import (
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"

	"github.com/karat/karat/internal/toolchain"
)

// Clean removes the old copies in t's cache, or all of them, and returns their folders. A copy
// is old if this karat would not use it: another karat made it, or its origin has changed or gone.
func Clean(t toolchain.Toolchain, all bool, notices io.Writer) (removed []Copy, err error) {
	cache, err := t.CacheFolder(cacheName)
	if err != nil {
		return nil, err
	}
	unlock, isLocked := lock(cache, notices)
	defer unlock()
	if isLocked || all {
		removeLeftovers(cache)
	}
	entries, err := os.ReadDir(cache)
	for _, entry := range entries {
		c := Copy(filepath.Join(cache, entry.Name()))
		if !entry.IsDir() || strings.Contains(entry.Name(), leftoverInfix) || !all && c.isCurrent() {
			continue
		}
		if err := c.remove(); err != nil {
			return removed, fmt.Errorf("cannot remove a copy: %w", err)
		}
		removed = append(removed, c)
	}
	return removed, err
}

func (c Copy) isCurrent() bool {
	m, _ := toolchain.ManifestOf(string(c))
	name, err := nameFor(m.Origin, m.GoVersion)
	return err == nil && name == filepath.Base(string(c)) && c.isWhole()
}

// removeLeftovers removes what runs that were killed or that failed have left. The lock ensures
// that none of it is in use.
func removeLeftovers(cache string) {
	entries, _ := os.ReadDir(cache) // what stays is only waste
	for _, entry := range entries {
		if name := entry.Name(); strings.Contains(name, leftoverInfix) || strings.HasSuffix(name, logSuffix) {
			_ = os.RemoveAll(filepath.Join(cache, name))
		}
	}
}
