//go:build !purego

package family

import "golang.org/x/sys/cpu"

func assembly() []Family {
	x := &cpu.X86
	hasADX := x.HasADX && x.HasBMI2 && x.HasAVX && x.HasAVX2 && x.HasFMA
	hasIFMA := x.HasAVX512 && x.HasAVX512F && x.HasAVX512BW && x.HasAVX512DQ && x.HasAVX512VL &&
		x.HasAVX512IFMA && x.HasAVX512VBMI
	switch {
	case hasADX && hasIFMA:
		return []Family{AMD64, ADX, IFMA}
	case hasADX:
		return []Family{AMD64, ADX}
	}
	return []Family{AMD64}
}
