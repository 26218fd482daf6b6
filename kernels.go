package karat

import (
	"github.com/karat/karat/internal/family"
	"github.com/karat/karat/internal/tuning"
)

// The family in use and its thresholds. Only tests change them.
var (
	kernels = family.Best()
	tuned   = tuning.Of[kernels]
)

// Kernels returns the name of the kernel family in use: "ifma", "adx", "amd64",
// "arm64" or "generic". It is chosen once, at start-up, from the CPU's features.
func Kernels() string { return kernels.String() }
