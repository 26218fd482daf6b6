package main

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestMul(t *testing.T) {
	for _, c := range []struct {
		args, stdout, stderr string
		status               int
	}{
		{"mul 345 876", "302220\n", "", 0},
		{"mul 12x4 2", "", "karat: \"12x4\" is not a natural number in decimal\n", 1},
		{"mul 1", "", "karat: usage: karat mul A B\n", 2},
	} {
		var stdout, stderr strings.Builder
		assert.Equal(t, c.status, run(strings.Fields(c.args), &stdout, &stderr), c.args)
		assert.Equal(t, c.stdout, stdout.String())
		assert.Equal(t, c.stderr, stderr.String())
	}
}
