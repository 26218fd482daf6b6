package main

import (
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func quietly(digits int64) string { return pi(digits, &progress{out: io.Discard}) }

func TestKnownDigits(t *testing.T) {
	assert.Equal(t, "14159265358979323846264338327950288419716939937510", quietly(50))
	assert.Equal(t, "134999999", quietly(767)[758:], "six nines start at place 762")
	if !testing.Short() {
		assert.Equal(t, "5779458151", quietly(1_000_000)[999_990:])
	}
}

// Each count cuts the series, and shortens its sums, in other places.
func TestFewerDigitsAreAPrefix(t *testing.T) {
	all := quietly(30_000)
	for digits := int64(1); digits < 30_000; digits += 1 + digits/40 {
		require.Equal(t, all[:digits], quietly(digits))
	}
}

func TestProgressReachesTheEndAndIsErased(t *testing.T) {
	var terminal strings.Builder
	status := &progress{out: &terminal}
	pi(60_000, status)
	status.clear()
	lines := strings.Split(terminal.String(), "\r")
	assert.Equal(t, []string{"summing the series: 100%", "dividing                ", "converting to decimal", strings.Repeat(" ", 21), ""}, lines[len(lines)-5:])

	file, err := os.Create(filepath.Join(t.TempDir(), "log"))
	require.NoError(t, err)
	assert.Equal(t, io.Discard, newProgress(file).out)
	require.NoError(t, file.Close())
}
