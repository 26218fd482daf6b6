package karat

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

// A stanza is one public test vector: lines of "Key = value".
type stanza map[string]string

// readVectors returns the stanzas that have the key, from a file in the folder
// that KARAT_VECTORS names. Without that variable the test is skipped.
func readVectors(t *testing.T, file, key string) (stanzas []stanza) {
	folder := os.Getenv("KARAT_VECTORS")
	if folder == "" {
		t.Skip("KARAT_VECTORS is not set")
	}
	content, err := os.ReadFile(filepath.Join(folder, file))
	require.NoError(t, err)
	current := stanza{}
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
			current = stanza{}
		}
	}
	require.NotEmpty(t, stanzas, "%s has no %s", file, key)
	return stanzas
}

func (s stanza) magnitude(t *testing.T, key string, base int) *Nat {
	x, ok := new(Nat).SetString(strings.TrimPrefix(s[key], "-"), base)
	require.True(t, ok, "%s in %v", key, s)
	return x
}

func TestVectorSums(t *testing.T) {
	eachFamily(t, func(t *testing.T) {
		for _, s := range readVectors(t, "boringssl/sum_tests.txt", "Sum") {
			// A + B − Sum = 0: the positive terms balance the negative ones.
			sides := map[bool]*Nat{false: {}, true: {}}
			for _, key := range []string{"A", "B", "Sum"} {
				side := sides[strings.HasPrefix(s[key], "-") != (key == "Sum")]
				side.Add(side, s.magnitude(t, key, 16))
			}
			require.Empty(t, new(Nat).Sub(sides[false], sides[true]).Limbs(), s)
		}
	})
}

func TestVectorProducts(t *testing.T) {
	eachTuning(t, func(t *testing.T) {
		for _, s := range readVectors(t, "boringssl/product_tests.txt", "Product") {
			got := new(Nat).Mul(s.magnitude(t, "A", 16), s.magnitude(t, "B", 16))
			require.Zero(t, got.Cmp(s.magnitude(t, "Product", 16)), s)
		}
		for _, s := range readVectors(t, "boringssl/product_tests.txt", "Square") {
			a := s.magnitude(t, "A", 16)
			require.Zero(t, a.Mul(a, a).Cmp(s.magnitude(t, "Square", 16)), s)
		}
		for _, s := range readVectors(t, "facts/rsa_factored.txt", "N") {
			require.Equal(t, s["N"], new(Nat).Mul(s.magnitude(t, "P", 10), s.magnitude(t, "Q", 10)).String())
		}
	})
}
