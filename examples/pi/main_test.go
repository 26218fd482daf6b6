package main

import (
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestKnownDigits(t *testing.T) {
	assert.Equal(t, "3.1", pi(1))
	assert.Equal(t, "3.14159265358979323846264338327950288419716939937510", pi(50))
	assert.Equal(t, "134999999", pi(767)[760:], "six nines start at place 762")
	if !testing.Short() {
		assert.Equal(t, "5779458151", pi(1_000_000)[2+999_990:])
	}
}
