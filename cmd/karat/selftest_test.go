package main

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/karat/karat/internal/tests/rig"
)

func TestSelfTest(t *testing.T) {
	if testing.Short() {
		t.Skip("package selftest has a shorter run")
	}
	got := runLine("selftest --quick")
	assert.Equal(t, outcome{stdout: got.stdout}, got)
	assert.Contains(t, got.stdout, "\nPASS")

	rig.LowerLimit(t, 64) // so that karat panics where math/big has a result
	got = runLine("selftest --quick")
	assert.Equal(t, outcome{statusFailure, got.stdout, ""}, got)
	assert.Contains(t, got.stdout, "\nFAIL generic: ")
}

func TestSelfTestOnAFullDisk(t *testing.T) {
	var stderr strings.Builder
	status := run([]string{"selftest"}, &console{stdout: fullDisk{}, stderr: &stderr})
	assertRefusal(t, outcome{status, "", stderr.String()}, statusFailure, "cannot write the report: no space left")
}
