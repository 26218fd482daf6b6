//go:build !purego

package family

import "golang.org/x/sys/cpu"

var slowFloats = cpu.X86.HasAVX2 && !hasRDPID()

// hasRDPID reads leaf 7 of CPUID, which a CPU with AVX2 has.
func hasRDPID() bool
