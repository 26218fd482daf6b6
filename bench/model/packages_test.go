package model

import (
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestMissingPackagesAreNamed(t *testing.T) {
	present := Package{"here", func() bool { return true }}
	assert.NoError(t, missingOf([]Package{present}))
	t.Setenv("PATH", t.TempDir())
	assert.ErrorContains(t, Require(present), "\tapt-get update && apt-get install gcc qemu-user llvm-19")
	assert.ErrorContains(t, Require(Command("libgmp-dev:arm64", "absent")), "dpkg --add-architecture arm64 && ")
}
