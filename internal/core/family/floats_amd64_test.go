//go:build !purego

package family

import (
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestFloatSpeedOfEachCore(t *testing.T) {
	for name, core := range map[string]struct {
		signature, features uint32
		speed               FloatSpeed
	}{
		"Broadwell": {0x406f1, 0, SlowFloats}, "Skylake": {0x506e3, 0, SlowFloats}, "Alder Lake": {0x90672, 1 << 8, MiddlingFloats},
		"Zen": {0x800f11, 0, SlowFloats}, "Zen+": {0x810f81, 0, SlowFloats}, "Dhyana": {0x900f01, 0, SlowFloats},
		"Zen 2": {0x830f10, 0, SlowFloats}, "Zen 3": {0xa00f11, 0, MiddlingFloats}, "Zen 5": {0xb00f21, 1 << 8, FastFloats},
	} {
		assert.Equal(t, core.speed, floatSpeedOf(core.signature, core.features), name)
	}
}
