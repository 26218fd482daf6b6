//go:build !purego

package family

import "golang.org/x/sys/cpu"

func floatSpeed() FloatSpeed {
	if !cpu.X86.HasAVX2 { // and so it may have no leaf 7
		return SlowFloats
	}
	return floatSpeedOf(identify())
}

// identify returns EAX of CPUID's leaf 1, and ECX of its leaf 7.
func identify() (signature, features uint32)

func floatSpeedOf(signature, features uint32) FloatSpeed {
	const intel, zen, hygon, zen5, gfni = 0x06, 0x17, 0x18, 0x1a, 1 << 8
	switch family := signature>>8&0xf + signature>>20&0xff; {
	case family == intel && features&gfni == 0 || family == zen || family == hygon:
		return SlowFloats
	case family >= zen5:
		return FastFloats
	}
	return MiddlingFloats
}
