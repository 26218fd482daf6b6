package main

import (
	"testing"

	"github.com/stretchr/testify/assert"
)

// Floors come from tables, their medians, the fresh processes, the safe primes and the arm64 model.
func TestFloorsOfEverySourceAreListed(t *testing.T) {
	listed := map[string][2]float64{}
	for _, list := range floorLists() {
		for _, r := range list.rows {
			name := list.table + "/" + r.label
			assert.NotContains(t, listed, name)
			assert.NotContains(t, r.least, 0.0, name)
			listed[name] = r.least
		}
	}
	for name, want := range map[string][2]float64{
		"Mul/1024":                      {6.2, 3.4},
		"Mul/1500":                      {4.96, 2.72}, // 80% of the floors at 1024
		"Unedited libraries/the median": {1.4, 1.4},
		"Fresh process/first Mul 8192":  {2.5, 1.5},
		"RandSafePrime/1024 bits":       {12, 3},
		"arm64, modelled/Mul 1024":      {2.7, 2},
	} {
		assert.Equal(t, want, listed[name], name)
	}
	assert.NotContains(t, listed, "Mul/1", "a row with no floor")
}
