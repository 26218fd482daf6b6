//go:build !purego

package family

import "golang.org/x/sys/cpu"

// A CPU with AVX2 has leaf 7.
var slowFloats = cpu.X86.HasAVX2 && isSlowWithFloats(identify())

// identify returns EAX of CPUID's leaf 1, and ECX of its leaf 7.
func identify() (signature, features uint32)

func isSlowWithFloats(signature, features uint32) bool {
	const intel, zen, hygon, gfni = 0x06, 0x17, 0x18, 1 << 8
	family := signature>>8&0xf + signature>>20&0xff
	return family == intel && features&gfni == 0 || family == zen || family == hygon
}
