package workspace

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestDisabledIn(t *testing.T) {
	for godebug, want := range map[string]bool{
		"": false, "disablethp=1": true, "disablethp=0": false, "a=1,disablethp=1,b=2": true, "xdisablethp=1": false,
		"disablethp=1,disablethp=0": false, "disablethp=1,disablethp=x": true,
	} {
		assert.Equal(t, want, disabledIn(godebug), godebug)
	}
}

// mockSysfs returns a folder like /sys/kernel/mm/transparent_hugepage. The sizes are in KiB.
func mockSysfs(t *testing.T, global string, sizes map[int]string) string {
	folder := t.TempDir()
	choose := func(words, word string) []byte { return []byte(strings.Replace(words, word, "["+word+"]", 1)) }
	require.NoError(t, os.WriteFile(filepath.Join(folder, "enabled"), choose("always madvise never\n", global), 0o600))
	require.NoError(t, os.WriteFile(filepath.Join(folder, "defrag"), choose("always defer never\n", "always"), 0o600))
	require.NoError(t, os.WriteFile(filepath.Join(folder, "hpage_pmd_size"), []byte("2097152\n"), 0o600))
	for size, setting := range sizes {
		own := filepath.Join(folder, fmt.Sprintf("hugepages-%dkB", size))
		require.NoError(t, os.Mkdir(own, 0o700))
		if setting != "" {
			require.NoError(t, os.WriteFile(filepath.Join(own, "enabled"), choose("always inherit madvise never\n", setting), 0o600))
		}
	}
	return folder
}

func TestRequestsNeedMadviseAndNoAlways(t *testing.T) {
	for _, c := range []struct {
		global string
		sizes  map[int]string
		want   bool
	}{
		{"madvise", nil, true}, // before Linux 6.8
		{"always", nil, false},
		{"never", nil, false},
		{"madvise", map[int]string{8: "", 64: "never", 2048: "inherit"}, true},
		{"madvise", map[int]string{16: "inherit", 64: "madvise", 2048: "madvise"}, true},
		{"never", map[int]string{64: "inherit", 2048: "madvise"}, true},
		{"never", map[int]string{64: "madvise", 2048: "inherit"}, false},
		{"madvise", map[int]string{64: "madvise", 2048: "never"}, false},
		{"madvise", map[int]string{2048: "always"}, false},
		{"madvise", map[int]string{64: "always", 2048: "inherit"}, false},
		{"never", map[int]string{16: "always", 2048: "madvise"}, false},
		{"always", map[int]string{64: "inherit", 2048: "madvise"}, false},
		{"always", map[int]string{64: "never", 2048: "madvise"}, false},
	} {
		assert.Equal(t, c.want, onRequestOnly(mockSysfs(t, c.global, c.sizes)), "%s, %v", c.global, c.sizes)
	}
}

func TestAlwaysIsFoundInAListingOfSeveralReads(t *testing.T) {
	sizes := map[int]string{2048: "inherit"}
	for size := range 60 {
		sizes[size] = "never"
	}
	folder := mockSysfs(t, "madvise", sizes)
	for size := range 60 {
		file := filepath.Join(folder, fmt.Sprintf("hugepages-%dkB", size), "enabled")
		require.NoError(t, os.WriteFile(file, []byte("[always] inherit madvise never\n"), 0o600))
		assert.False(t, onRequestOnly(folder), size)
		require.NoError(t, os.Remove(file))
	}
	assert.True(t, onRequestOnly(folder))
}

func TestOtherSystemsGetNoRequest(t *testing.T) {
	assert.False(t, onRequestOnly(filepath.Join(t.TempDir(), "absent")))
	folder := mockSysfs(t, "madvise", nil)
	require.NoError(t, os.WriteFile(filepath.Join(folder, "hpage_pmd_size"), []byte("536870912\n"), 0o600))
	assert.False(t, onRequestOnly(folder))
}
