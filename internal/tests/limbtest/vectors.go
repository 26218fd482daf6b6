package limbtest

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

// A Stanza is one public test vector: lines of "Key = value".
type Stanza map[string]string

// ReadVectors returns the stanzas that have the key, from a file in the folder
// that KARAT_VECTORS names. Without that variable the test is skipped.
func ReadVectors(t *testing.T, file, key string) (stanzas []Stanza) {
	folder := os.Getenv("KARAT_VECTORS")
	if folder == "" {
		t.Skip("KARAT_VECTORS is not set")
	}
	content, err := os.ReadFile(filepath.Join(folder, file))
	require.NoError(t, err)
	current := Stanza{}
	for line := range strings.Lines(string(content) + "\n\n") {
		line = strings.TrimSpace(line)
		switch {
		case strings.HasPrefix(line, "#"):
		case line != "":
			name, value, found := strings.Cut(line, "=")
			require.True(t, found, "%s: %q", file, line)
			current[strings.TrimSpace(name)] = strings.TrimSpace(value)
		default:
			if _, found := current[key]; found {
				stanzas = append(stanzas, current)
			}
			current = Stanza{}
		}
	}
	require.NotEmpty(t, stanzas, "%s has no %s", file, key)
	return stanzas
}
